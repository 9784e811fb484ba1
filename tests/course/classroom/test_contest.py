"""`dpnsga3 contest`: fairness, reading the entries, ranks, and whole contests."""

import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from dpnsga3_core import PROBLEMS, get_problem, igd
from dpnsga3_core.cli import main
from dpnsga3_core.course.classroom._contest.entries import read_entries
from dpnsga3_core.course.classroom._contest.instances import Transformed
from dpnsga3_core.course.classroom._contest.ranking import standings, with_places
from dpnsga3_core.course.classroom._contest.rules import Rules
from dpnsga3_core.problems.landscapes import plane_position, sphere_position
from tests.support import browsers

STORED = Path(__file__).parents[2] / "data/contest-format-1"
SMALL = "--problems C2DTLZ2 --runs 2 --pop-size 12 --max-evals 600 --jobs 1"


def entry(body, top=""):
    """The text of a file. Its body starts at line 4."""
    lines = "".join(f"    {line}\n" for line in body.split("\n"))
    arguments = "evaluate, lower, upper, pop_size, max_evals, seed"
    return f"import os, sys, time, numpy as np\n{top}\ndef solve({arguments}):\n{lines}"


IMPORT = "from dpnsga3_core import textbook"
TEXTBOOK = "return textbook.dp_nsga3(evaluate, lower, upper, pop_size, max_evals, seed)"
GOOD = entry(TEXTBOOK, IMPORT)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


def contest(entries, out, options=SMALL):
    assert main(["contest", str(entries), "--out", str(out), *options.split()]) == 0
    return leaderboard(out)


def leaderboard(out, name="leaderboard.csv"):
    return pd.read_csv(out / name, index_col="entry", converters={"notes": str})


def pareto_set(name, n_obj):
    """Solutions on the Pareto front, from the optima that the benchmarks' authors give."""
    problem = get_problem(name, n_obj)
    front, D = problem.pareto_front()[::25], problem.n_var
    X = np.full((len(front), D), 0.5)
    position = plane_position if name.endswith(("DTLZ1", "MW4")) else sphere_position
    X[:, : n_obj - 1] = front[:, :-1] / 1.5 if name == "MW14" else position(front)
    if name == "C3DTLZ4":  # its front lies on the constraints, at a distance g > 0
        X[:, : n_obj - 1] **= 0.01
        X[:, n_obj - 1 :] += np.sqrt((np.linalg.norm(front, axis=1) - 1).clip(0) / 10)[:, None]
    for j in range(n_obj - 1, D):
        if name == "MW4":
            X[:, j] = (0.5 + j / (2 * D)) ** (1 / (D - n_obj))
        elif name == "MW8":
            X[:, j] = j / D
        elif name == "MW14":
            X[:, j] = (1 - (1.5 * X[:, j - 1] - 0.5) ** 2) / 1.5
    return X, front


def moved(X, problem):
    """Where the transformed problem has the solutions X of the original."""
    X = X.copy()
    X[:, problem.n_obj - 1 :] = (X[:, problem.n_obj - 1 :] - problem.shift) % 1
    return np.where(problem.is_reversed, 1 - X, X)[:, problem.order.argsort()]


@pytest.mark.parametrize("n_obj", [2, 3, 5])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_transformation_keeps_the_front(name, n_obj):
    original, problem = get_problem(name, n_obj), Transformed(name, n_obj, "secret", 1)
    # Every point of the front is still reached, by a solution inside the bounds ...
    X, front = pareto_set(name, n_obj)
    X = moved(X, problem)
    F, G = problem.evaluate(X)
    assert X.min() >= 0 and X.max() <= 1 and G.max() < 1e-6
    assert_allclose(F, front, atol=1e-5)  # the sampled front has 1e-6 in place of each 0
    # ... and every solution has the values of one of the original's, so none is beyond it.
    X = np.random.default_rng(0).random((200, problem.n_var))
    for ours, theirs in zip(problem.evaluate(moved(X, problem)), original.evaluate(X), strict=True):
        assert_allclose(ours, theirs, rtol=1e-7, atol=1e-7)


def test_a_known_optimum_is_as_far_from_the_front_as_a_random_solution():
    original = get_problem("C2DTLZ2")
    optimum = np.full((1, 12), 0.5)
    assert np.linalg.norm(original.evaluate(optimum)[0]) == pytest.approx(1)
    problems = [Transformed("C2DTLZ2", 3, "secret", seed) for seed in range(400)]
    known = [np.linalg.norm(problem.evaluate(optimum)[0]) for problem in problems]
    drawn = original.evaluate(np.random.default_rng(0).random((4000, 12)))[0]
    assert stats.ks_2samp(known, np.linalg.norm(drawn, axis=1)).pvalue > 0.05


def test_the_secret_and_the_seed_decide_the_transformation():
    X, front = pareto_set("MW8", 3)
    X = moved(X, Transformed("MW8", 3, "a", 1))
    scores = [
        igd(Transformed("MW8", 3, *key).evaluate(X)[0], front)
        for key in [("a", 1), ("b", 1), ("a", 2)]
    ]
    assert scores[0] < 1e-6 and min(scores[1:]) > 1
    assert Rules().seed != Rules().seed


def ranked(scores):
    rows = [
        {"algorithm": name, "problem": "P", "n_obj": 3, "seed": seed, "igd": value}
        for name, values in scores.items()
        for seed, value in enumerate(values)
    ]
    table = standings(with_places(pd.DataFrame(rows)))
    return {row.Index: (row.rank, row.rank_low, row.rank_high) for row in table.itertuples()}


def test_ranks_are_certain_only_where_the_runs_agree():
    scores = {"best": [1] * 9, "a": [2, 3] * 4 + [2], "b": [3, 2] * 4 + [3], "failed": [np.nan] * 9}
    assert ranked(scores) == {
        "best": (1, 1, 1),
        "a": (2, 2, 3),
        "b": (3, 2, 3),
        "failed": (4, 4, 4),
    }
    assert ranked({"a": [1] * 5, "twin": [1] * 5}) == {"a": (1, 1, 1), "twin": (1, 1, 1)}
    assert ranked({"a": [1, 1], "b": [2, 2]}) == {"a": (1, 1, 2), "b": (2, 1, 2)}


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (
            {
                "Bo OBrien_4_assignsubmission_file/entry.py": GOOD,
                "Bo OBrien_4_assignsubmission_file/project.ipynb": "{}",
                "Bo OBrien_5_assignsubmission_file/work.zip": zipped(
                    {"p/entry.py": GOOD, "p/plots.py": "x = 1"}
                ),
                "Zoë Ñ_6_assignsubmission_file_mine.py": GOOD.replace("\n", "\r\n").encode(
                    "utf-16"
                ),
            },
            ["Bo OBrien (4)", "Bo OBrien (5)", "Zoë Ñ (6)"],
        ),
        (
            {"obrienbo_LATE_104_9001_entry-1.py": GOOD, "leeann_105_9002_entry.py": GOOD},
            ["leeann (105)", "obrienbo (104)"],
        ),
        ({"all/ann.py": GOOD, "all/bob/entry.py": GOOD, "all/README.txt": ""}, ["ann", "bob"]),
        ({"ann/entry.py": GOOD, "__MACOSX/._entry.py": "\0"}, ["ann"]),
        (
            {"Ann.py": GOOD, "a:b?.py": GOOD, "ann.py": GOOD, "con.py": GOOD, "nsga-ii.py": GOOD},
            ["Ann", "a_b_", "ann_", "_con", "nsga-ii_"],
        ),
    ],
)
def test_each_student_in_a_zip_gets_one_entry(tmp_path, files, names):
    write(tmp_path, {"class.zip": zipped(files)})
    entries, _ = read_entries(tmp_path / "class.zip", tmp_path / "out")
    assert [(each.name, each.source) for each in entries] == [(name, GOOD) for name in names]


def test_a_folder_with_other_files_and_the_contest_inside(tmp_path):
    files = {"ann.py": GOOD, "bob.ipynb": "{}", "cat.zip": "PK", "notes.txt": "", "out/x.py": GOOD}
    entries, lines = read_entries(write(tmp_path, files), tmp_path / "out")
    faults = {each.name: each.fault[:14] for each in entries}
    assert faults == {"ann": "", "bob": "No .py file wa", "cat": "The file is a "}
    assert lines == ["Skipped, since they are not Python files: notes."]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("nowhere --out out", "no folder or zip"),
        ("empty --out out", "holds no entry"),
        ("in --out in", "another folder"),
        ("in --out out --problems C2DLTZ2", "Did you mean"),
        ("in --out out --problems DC3DTLZ1 --objectives 10", "no sampled Pareto front"),
        ("in --out out --runs 0", "--runs must be at least 1"),
        ("in --out out --time-limit nan", "--time-limit must be above 0"),
        ("in --out out --max-evals 10", "first population"),
        ("in --out study", "no contest.json"),
        ("in --out damaged", "is damaged"),
        ("in --out newer", "later release"),
        ("in --out stored --max-evals 700", "another --max-evals"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(tmp_path, monkeypatch, capsys, words, message):
    files = {"in/ann.py": GOOD, "empty/a.txt": "", "study/runs.csv": ""}
    files |= {"damaged/contest.json": '{"format": 1}', "newer/contest.json": '{"format": 2}'}
    shutil.copytree(STORED, tmp_path / "stored")
    monkeypatch.chdir(write(tmp_path, files))
    assert main(["contest", *words.split()]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_the_help_has_the_warning_and_the_true_defaults(capsys):
    with pytest.raises(SystemExit):
        main(["contest", "--help"])
    said, rules = " ".join(capsys.readouterr().out.split()), Rules()
    assert "runs students' code" in said and "not a sandbox" in said and "container" in said
    numbers = (rules.runs, rules.max_evals, rules.pop_size, rules.time_limit, rules.memory_limit)
    for default in (" ".join(rules.problems), *numbers):
        assert f"default: {default} " in said


def test_a_stored_contest_opens_whole(tmp_path, capsys):
    out = shutil.copytree(STORED, tmp_path / "out")
    table = contest(out / "stored-entries", out, "")
    assert "Runs to make: 0 of 11" in capsys.readouterr().out
    assert table.equals(leaderboard(STORED, "expected.csv"))
    assert main(["report", str(out)]) == 0 and "random search" in capsys.readouterr().out


BAD = {
    "error": (entry("return 1 / 0"), "ZeroDivisionError at line 4"),
    "markup": (entry("raise ValueError('<script>x</script>')"), "<script>"),
    "syntax": (entry("return ("), "SyntaxError at line 4"),
    "own error": (entry("raise Mine", "class Mine(Exception): __str__ = 0"), "Mine at line 4"),
    "no solve": ("x = 1", "no function called solve"),
    "arguments": ("def solve(problem): pass", "six arguments"),
    "exit": (entry("sys.exit()"), "called exit() at line 4"),
    "crash": (entry("os._exit(1)"), "crashed or exited"),
    "asks": (entry("input()"), "EOFError"),
    "interrupts": (entry("evaluate([lower])\nraise KeyboardInterrupt"), "KeyboardInterrupt"),
    "hang": ("import time\ntime.sleep(600)", "time limit of 3 s. Look"),
    "printer": (entry("while True: print('x' * 99); os.write(1, b'noise')"), "had printed over"),
    "hog": (entry("held = b'x' * 400_000_000\ntime.sleep(600)"), "memory limit of 400 MB"),
    "greedy": (entry("while True: evaluate([lower] * 50)"), "exceeded its budget"),
    "outside": (entry("return [lower - 1]"), "outside the bounds"),
    "=nothing": (entry("return []"), "No feasible solution"),
}
ODD = {
    "a patcher": entry(TEXTBOOK, IMPORT + "; np.argsort = np.lexsort = None"),
    "chatty": entry("print('x' * 10**6); open('litter', 'w')\n" + TEXTBOOK, IMPORT),
    "liar": entry(TEXTBOOK.replace("return", "X, F =") + "\nreturn X, 0 * F", IMPORT),
    "oracle": entry("X = np.full((12, 12), 0.5)\nX[:, :2] = np.random.rand(12, 2)\nreturn X"),
    "Zoë & #1 李": GOOD,
}


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """A finished contest with every kind of entry, and what it printed."""
    folder = tmp_path_factory.mktemp("mixed")
    files = {name: text for name, (text, _) in BAD.items()} | ODD | {"good": GOOD}
    write(folder / "in", {f"{name}.py": text for name, text in files.items()})
    words = f"contest in --out out {SMALL} --runs 1 --time-limit 3 --memory-limit 400 --seed hush"
    command = [sys.executable, "-m", "dpnsga3_core", *words.split()]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return folder / "out", done.stdout + done.stderr


@pytest.mark.slow
def test_a_bad_entry_costs_only_itself(mixed, tmp_path):
    out, printed = mixed
    table = leaderboard(out)
    for name, (_, note) in BAD.items():
        row = table.loc[name.replace("=", "'=")]
        assert note in row.notes and row.failed == 1 and row["rank"] > table["rank"]["good"], name
    assert len(printed) < 9000 and "Warning" not in printed and "not a sandbox" in printed
    assert "30/30 runs" in printed and not list(out.parent.rglob("litter"))
    scores = table["median IGD C2DTLZ2"]
    alone = contest(
        write(tmp_path / "in", {"good.py": GOOD}), tmp_path / "out", f"{SMALL} --runs 1 --seed hush"
    )
    assert scores[alone.index].equals(alone["median IGD C2DTLZ2"])
    assert scores["good"] == scores["chatty"] == scores["liar"] == scores["Zoë & #1 李"]
    assert table["rank"]["oracle"] > table["rank"]["good"]


@pytest.mark.slow
@browsers.needs_chromium
def test_the_pages_on_a_phone(mixed):
    out, _ = mixed
    secret = json.loads((out / "contest.json").read_bytes())["seed"]
    with browsers.launch(viewport={"width": 390, "height": 800}) as context:
        page = context.new_page()
        page.goto((out / "leaderboard.html").as_uri())
        assert (
            "<script>x</script>" in page.inner_text("main") and not page.locator("script").count()
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        page.get_by_role("link", name="Zoë & #1 李").click()
        assert page.inner_text("h1") == "Contest feedback for Zoë & #1 李"
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.evaluate("document.images[0].naturalWidth") > 500
        assert secret not in page.inner_text("main")


@pytest.mark.slow
def test_an_entry_that_always_hangs_is_given_up(tmp_path):
    folder = write(tmp_path / "in", {"hang.py": entry("time.sleep(600)")})
    notes = contest(folder, tmp_path / "out", f"{SMALL} --runs 9 --time-limit 0.2").notes["hang"]
    assert notes.startswith("In 3 of 9 runs: It did not") and "6 of 9 runs: Not started" in notes


@pytest.mark.slow
def test_an_interrupted_contest_resumes_and_takes_late_entries(tmp_path):
    log, gate, out = tmp_path / "log", tmp_path / "gate", tmp_path / "out"

    def logged(name):
        body = f"print({name!r}, seed, os.getpid(), file=open({str(log)!r}, 'a'), flush=True)\n"
        body += f"while seed == 2 and not os.path.exists({str(gate)!r}): time.sleep(0.02)\n"
        return entry(body + TEXTBOOK, IMPORT)

    def calls():
        return [" ".join(line.split()[:2]) for line in log.read_text().splitlines()]

    log.touch()
    folder = write(tmp_path / "in", {"ann.py": logged("ann")})
    words = ["contest", str(folder), "--out", str(out), *SMALL.split(), "--time-limit", "300"]
    with subprocess.Popen([sys.executable, "-m", "dpnsga3_core", *words]) as running:
        while "ann 2" not in calls():
            assert running.poll() is None
            time.sleep(0.02)
        waiting = psutil.Process(int(log.read_text().split()[-1]))
        running.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
    assert running.returncode == (1 if os.name == "nt" else 130)
    waiting.wait(timeout=60)
    gate.touch()
    before = contest(folder, out, "--jobs 1")
    assert calls() == ["ann 1", "ann 2", "ann 2"] and before.runs["ann"] == 2

    late = write(tmp_path / "bob", {"entry.py": logged("bob")})
    after = contest(late / "entry.py", out, "--jobs 1")
    assert calls()[3:] == ["bob 1", "bob 2"] and after["rank"]["bob"] == after["rank"]["ann"]

    write(folder, {"ann.py": entry("return 1 / 0")})
    (out / "stored-entries/bob.py").unlink()
    changed = contest(folder, out, "--jobs 1")
    assert changed.failed["ann"] == 2 and "bob" not in changed.index and len(calls()) == 5


@pytest.mark.slow
@pytest.mark.parametrize("where", ["processes", "dask"])
def test_other_workers_give_the_same_leaderboard(tmp_path, where):
    folder = write(tmp_path / "in", {"good.py": GOOD, "crash.py": BAD["crash"][0]})
    options = f"{SMALL} --seed hush --objectives 2 4"
    here = contest(folder, tmp_path / "here", options)
    if where == "processes":
        there = contest(folder, tmp_path / "there", f"{options} --jobs 2")
    else:
        from distributed import LocalCluster

        local = {"host": "127.0.0.1", "dashboard_address": None}
        with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
            options += f" --scheduler {cluster.scheduler_address}"
            there = contest(folder, tmp_path / "there", options)
    assert there.equals(here) and here.failed[["good", "crash"]].tolist() == [0, 4]
