"""The runner: parallel, resumable, and safe from kills and from itself."""

import io
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dpnsga3_core import ALGORITHMS, DPNSGA3, Problem, get_problem, igd, minimize
from dpnsga3_core.algorithm.epsilon import epsilon
from dpnsga3_core.peers import MOEAD2WA
from dpnsga3_core.study import load_published, load_runs, report, run_study, summarise, tally
from dpnsga3_core.study.medians import load_median, store_medians
from dpnsga3_core.study.plan import plan
from dpnsga3_core.study.stored import load_published_tallies

SMALL = {
    "problems": "C2DTLZ2",
    "objectives": 3,
    "runs": 3,
    "max_evals": 1000,
    "jobs": 1,
    "progress": False,
}
COMMAND = [
    sys.executable,
    "-m",
    "dpnsga3_core",
    "study",
    "--problems",
    "C2DTLZ2",
    "--objectives",
    "3",
]
LONGER = ["--algorithms", "NSGA-III", "--runs", "40"]


def wait_for_rows(folder, count, process):
    path, deadline = folder / "runs.csv", time.monotonic() + 180
    while not path.exists() or path.read_text().count("\n") <= count:
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    settings = SMALL | {"algorithms": "NSGA-III", "runs": 40, "max_evals": None}
    return run_study(tmp_path_factory.mktemp("study"), **settings)


def test_rows_are_what_minimize_gives_with_any_number_of_jobs(tmp_path):
    one, two = (run_study(tmp_path / str(jobs), **SMALL | {"jobs": jobs}) for jobs in (1, 2))
    pd.testing.assert_frame_equal(one, two)
    assert len(one) == 15 and set(one.algorithm) == set(ALGORITHMS)
    problem, row = get_problem("C2DTLZ2"), one.iloc[4]
    result = minimize(problem, row.algorithm, seed=row.seed, max_evals=1000)
    assert row.igd == pytest.approx(igd(result.F, problem.pareto_front()))

    store_medians(tmp_path / "1", jobs=1, progress=False)
    final = load_median("C2DTLZ2", 3, "MOEA/D-2WA", tmp_path / "1")
    assert igd(final.F[final.feasible], problem.pareto_front()) == pytest.approx(
        one[one.algorithm == "MOEA/D-2WA"].igd.median()
    )


def test_a_redone_row_replaces_its_median_population(tmp_path):
    for budget in (1000, 2000):  # the same seed both times
        (tmp_path / "runs.csv").unlink(missing_ok=True)
        runs = run_study(
            tmp_path, algorithms="NSGA-III", **SMALL | {"runs": 1, "max_evals": budget}
        )
        store_medians(tmp_path, jobs=1, progress=False)
        final = load_median("C2DTLZ2", 3, "NSGA-III", tmp_path)
        score = igd(final.F[final.feasible], get_problem("C2DTLZ2").pareto_front())
        assert score == pytest.approx(runs.igd.item())


def test_lambdas_in_parallel(tmp_path):
    mine = Problem(
        lambda X: [X[:, 0], 1 - X[:, 0] + X[:, 1]], lower=[0, 0], upper=[1, 1], name="mine"
    )
    algorithms = {"linear": DPNSGA3(epsilon=lambda t, cv0: cv0 * (1 - t)), "plain": "NSGA-III"}
    settings = SMALL | {"problems": mine, "jobs": 2, "algorithms": algorithms}
    runs = run_study(tmp_path, reference={"mine": np.eye(2)}, **settings)
    assert len(runs) == 6 and (runs.igd < 0.2).all() and "IGD on the Other suite" in report(runs)


def test_plus_by_name(tmp_path):
    runs = run_study(tmp_path, algorithms=["dp-nsga-iii-plus", "DP-NSGA-III"], **SMALL)
    assert list(summarise(runs).algorithm) == ["DP-NSGA-III", "DP-NSGA-III-Plus"]
    assert set(runs.settings) == {"", "algorithm_version=2"} and runs.igd.notna().all()
    assert "ties of DP-NSGA-III\n" in report(runs)
    assert "ties of DP-NSGA-III-Plus" in report(runs, baseline="dp-nsga-iii-plus")


def test_a_file_of_format_1_resumes(tmp_path):
    saved = (Path(__file__).parents[1] / "data/runs-format-1.csv").read_bytes()
    (tmp_path / "runs.csv").write_bytes(saved)
    settings = SMALL | {"problems": ["MW4", "C2DTLZ2"], "max_evals": 2000}
    runs = run_study(tmp_path, algorithms=["NSGA-III", "MOEA/D-2WA"], **settings)
    assert list(runs.seed) == [1, 2, 3] * 4
    assert (tmp_path / "runs.csv").read_bytes().startswith(saved)


def test_the_default_is_the_papers_study():
    tasks = plan(None, None, None, None, None, None, {})
    assert len(tasks) == 5 * (50 * 30 + 2 * 5)


@pytest.mark.parametrize(
    "other",
    [
        {"max_evals": 2000},
        {"pop_size": 50},
        {"algorithms": {"DP-NSGA-III": DPNSGA3(epsilon=partial(epsilon, cutoff=1))}},
    ],
)
def test_other_settings_are_refused(tmp_path, other):
    run_study(tmp_path, **SMALL | {"runs": 1})
    before = (tmp_path / "runs.csv").read_bytes()
    with pytest.raises(ValueError, match="same settings or a new folder"):
        run_study(tmp_path, **SMALL | other)
    assert (tmp_path / "runs.csv").read_bytes() == before
    assert len(run_study(tmp_path, **SMALL | {"runs": 2})) == 10


def test_spread_weights_keep_a_label_of_their_own(tmp_path):
    runs = run_study(tmp_path, algorithms=["MOEA/D-2WA", MOEAD2WA(spread=True)], **SMALL)
    assert set(runs.algorithm) == {"MOEA/D-2WA", "MOEA/D-2WA spread=True"}


@pytest.mark.skipif(os.name == "nt", reason="kills a POSIX process group")
@pytest.mark.parametrize(("kill", "jobs"), [("SIGKILL", "2"), ("SIGINT", "1")])
@pytest.mark.slow
def test_a_killed_study_resumes_and_a_second_writer_is_refused(tmp_path, undisturbed, kill, jobs):
    command = [*COMMAND, *LONGER, "--jobs", jobs, "--out", tmp_path]
    with subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL) as study:
        wait_for_rows(tmp_path, 3, study)
        os.killpg(study.pid, signal.SIGSTOP)
        try:
            with pytest.raises(ValueError, match="Another process"):
                run_study(tmp_path, **SMALL)
        finally:
            os.killpg(study.pid, getattr(signal, kill))
            os.killpg(study.pid, signal.SIGCONT)
    saved = (tmp_path / "runs.csv").read_text()
    assert 3 <= len(load_runs(tmp_path)) < 40
    resumed = run_study(
        tmp_path, **SMALL | {"algorithms": "NSGA-III", "runs": 40, "max_evals": None}
    )
    assert (tmp_path / "runs.csv").read_text().startswith(saved)
    pd.testing.assert_frame_equal(resumed, undisturbed)


@pytest.fixture
def made_up():
    scores = {
        "DP-NSGA-III": [1, 2, 3, 4, 5],
        "NSGA-III": [6, 7, 8, np.nan, np.nan],
        "a_b": [0.1, 0.2, 0.3, 0.4, 0.5],
    }
    rows = [
        (name, seed, value) for name, values in scores.items() for seed, value in enumerate(values)
    ]
    runs = pd.DataFrame(rows, columns=["algorithm", "seed", "igd"])
    return runs.assign(
        problem="MW4", n_obj=3, max_evals=9, hv=1 / runs.igd, n_feasible=runs.igd.notna() * 5
    )


def test_the_report(made_up):
    for metric in ("igd", "hv"):
        assert list(summarise(made_up, metric).mark) == ["-", "", "+"]
    text = report(made_up)
    assert "7.0000e+00 (1.00e+00) [2 failed] -" in text
    uncorrected = text.partition("\n\nWith Holm's")[0]
    assert [line.split() for line in uncorrected.splitlines()[-2:]] == [
        ["MW", "NSGA-III", "1/0/0", "1/0/0"],
        ["MW", "a_b", "0/1/0", "0/1/0"],
    ]
    row = pd.read_csv(io.StringIO(report(made_up, "csv"))).iloc[0]
    assert (row["mean"], row.failed, row.mark, row.baseline_wins) == (7, 2, "-", 1)
    latex = report(made_up, "latex")
    assert (
        r"a\_b" in latex
        and latex.count(r"\begin{tabular}") == 6
        and latex.count("{") == latex.count("}")
    )
    with pytest.raises(ValueError, match="different budgets"):
        report(made_up.assign(max_evals=made_up.index))


def test_a_report_counts_the_values_that_it_averaged(made_up):
    assert "over 3-5 runs" in report(made_up)
    unscored = made_up.assign(n_feasible=5)  # so NSGA-III's last two found something
    assert "7.0000e+00 (1.00e+00) [mean of 3] -" in report(unscored)
    assert "over 3 runs" in report(unscored[unscored.algorithm == "NSGA-III"])
    table = pd.read_csv(io.StringIO(report(unscored, "csv")))
    assert list(table.averaged[:3]) == [3, 5, 5] and set(table.runs) == {5}
    unscored.loc[unscored.algorithm == "NSGA-III", "igd"] = [3, *[np.nan] * 4]
    assert summarise(unscored).mark[0] == "="  # they are not ranked as failures


@pytest.mark.parametrize(
    ("name", "csv", "latex"),
    [
        ("=1+1", "'=1+1", "=1+1"),
        ("@a--b", "'@a--b", "@a-{}-b"),
        ("<b>|", "<b>|", r"\textless{}b\textgreater{}\textbar{}"),
        ("[v2] beam", "[v2] beam", "{[}v2{]} beam"),
        ("*ε 5%", "*ε 5%", r"{*}$\epsilon$ 5\%"),
        ("M", "M", "M"),
    ],
)
def test_names_stay_text_in_a_report(made_up, name, csv, latex):
    runs = made_up.assign(problem=name).replace({"algorithm": {"a_b": name}})
    last = pd.read_csv(io.StringIO(report(runs, "csv"))).iloc[-1]
    assert last.problem == last.algorithm == csv
    assert f"\n{latex} & 3 & " in report(runs, "latex")
    assert f"& {latex} " in report(runs, "latex") and name in report(runs, baseline=name)


def test_tallies_of_the_printed_marks_are_the_printed_tallies_but_for_five():
    differs = (tally(load_published()) - load_published_tallies()).any(axis=1)
    assert len(differs) == 24 and set(differs[differs].index) == {
        ("C-DTLZ", "igd", "MOEA/D-2WA"),
        ("C-DTLZ", "hv", "DCNSGA-III"),
        ("DC-DTLZ", "igd", "DCNSGA-III"),
        ("DC-DTLZ", "igd", "MOEA/D-2WA"),
        ("DC-DTLZ", "hv", "DCNSGA-III"),
    }
