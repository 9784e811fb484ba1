"""`dpnsga3 project`, and each idea of docs/projects.md, carried out as a student would."""

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from numpy.testing import assert_array_equal

from dpnsga3_core import DPNSGA3, Problem, get_problem, hypervolume, igd, minimize, textbook
from dpnsga3_core.cli import main
from dpnsga3_core.course.classroom import project
from dpnsga3_core.study import agreement, compare, load_runs, run_study

BENCHMARK = get_problem("C2DTLZ2")
FRONT = BENCHMARK.pareto_front()
SIZES = {"pop_size": 28, "max_evals": 2800, "seed": 1, "progress": False}


@pytest.fixture
def folder(tmp_path):
    assert main(["project", str(tmp_path / "my project")]) == 0
    return tmp_path / "my project"


def edited(folder, changes):
    """`solve` after these replacements in entry.py."""
    text = (folder / "entry.py").read_text(encoding="utf-8")
    for old, new in changes.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    (folder / "entry.py").write_text(text, encoding="utf-8")
    return project.load_solve(folder / "entry.py")


def test_the_starter_is_the_textbook_algorithm(folder):
    sizes = {"pop_size": 12, "max_evals": 600, "seed": 1}
    ours = minimize(BENCHMARK, project.load_solve(folder / "entry.py"), **sizes)
    assert ours.success
    assert_array_equal(ours.X, minimize(BENCHMARK, textbook.dp_nsga3, **sizes).X)
    nbformat.validate(nbformat.read(folder / "project.ipynb", as_version=4))


def test_a_students_work_is_never_overwritten(folder, capsys):
    (folder / "entry.py").write_text("mine")
    (folder / "project.ipynb").unlink()
    assert main(["project", str(folder)]) == 0
    assert (folder / "entry.py").read_text() == "mine" and "Kept your" in capsys.readouterr().out
    assert (folder / "project.ipynb").stat().st_size > 1000
    (folder / "project.ipynb").write_text("my report")
    assert main(["project", str(folder)]) == 0 and main(["project", str(folder / "entry.py")]) == 2
    assert (folder / "project.ipynb").read_text() == "my report"


@pytest.mark.slow
def test_the_notebook_notices_an_edit_without_a_restart(folder):
    notebook = nbformat.read(folder / "project.ipynb", as_version=4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    code[0] = code[0].replace("6000", "1600").replace("RUNS = 10", "RUNS = 6")
    no_search = "open('entry.py', 'a').write('\\nvary = lambda parents, *others: parents\\n')"
    notebook.cells = list(map(nbformat.v4.new_code_cell, [*code, no_search, *code]))
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    before, after = (each.text for each in outputs if "corrected p" in each.get("text", ""))
    assert before.count("entry shows no difference") == 2
    assert "C2DTLZ2, 3 objectives: entry is worse" in after
    assert sum("image/png" in each.get("data", {}) for each in outputs) == 6
    assert not [each for each in outputs if each.get("name") == "stderr"]


def changes_the_run_and_still_works(solve):
    ours, original = (minimize(BENCHMARK, each, **SIZES) for each in (solve, textbook.dp_nsga3))
    assert igd(ours.F, FRONT) < 0.2 and igd(ours.F, FRONT) != igd(original.F, FRONT)
    return ours


@pytest.mark.slow
def test_idea_1_an_adaptive_epsilon(folder):
    adaptive = """share = np.all(G1 <= 0, axis=1).mean()
        bound = 0.7 * bound if share < 0.9 else 1.1 * violation(G1, G0).max() + 0.01 * cv0
        bound = bound if spent < 0.8 * max_evals else 0"""
    changes = {"bound = epsilon(spent / max_evals, cv0)": adaptive}
    changes["    Z = reference_directions("] = "    bound = cv0\n    Z = reference_directions("
    changes_the_run_and_still_works(edited(folder, changes))


@pytest.mark.slow
def test_idea_2_stop_population2(folder):
    switch = """parents2 = X2[mate_by_rank(rank, score, rng)]
        if len(helped) >= 5 and np.mean(helped[-5:]) < 0.2:
            parents2 = X1[tournament(violation(G1, G0), bound, rng)]
            STOPPED.append(spent)
        offspring2 = vary(parents2, lower, upper, rng)"""
    selected = "X1, F1, G1 = X1[rows], F1[rows], G1[rows]"
    changes = {
        "offspring2 = vary(X2[mate_by_rank(rank, score, rng)], lower, upper, rng)": switch,
        selected: f"{selected}\n        helped.append(np.mean(rows >= 2 * n))",
        "    Z = reference_directions(": "    helped = []\n    Z = reference_directions(",
        "def dominates(": "STOPPED = []\ndef dominates(",
    }
    solve = edited(folder, changes)
    assert changes_the_run_and_still_works(solve).n_evals == 2800
    assert 0 < len(solve.__globals__["STOPPED"]) < 49


@pytest.mark.slow
def test_idea_3_a_problem_on_which_nsga3_wins(tmp_path):
    def simulate(X):
        """Population2 is drawn far from the feasible region, so its offspring are wasted."""
        distance = 1 + ((X[:, 2:] - 0.5) ** 2).sum(axis=1)
        return [X[:, 0] * distance + X[:, 1], (1 - X[:, 0]) * distance + X[:, 1]], 0.8 - X[:, 1]

    problem = Problem(simulate=simulate, lower=[0] * 30, upper=[1] * 30, name="decoy")
    reference = {"decoy": np.linspace([0.8, 1.8], [1.8, 0.8], 100)}
    study = {"algorithms": ["NSGA-III", "DP-NSGA-III"], "runs": 15, "jobs": 1, "progress": False}
    sizes = {"pop_size": 28, "max_evals": 2000}
    runs = run_study(tmp_path, problems=[problem], reference=reference, **study, **sizes)
    assert compare(runs)[["algorithm", "mark"]].values.tolist() == [["NSGA-III", "+"]]


@pytest.mark.slow
def test_idea_4_a_fixed_or_fitted_p(folder):
    fitted = """guesses = np.linspace(0.3, 4, 38)
        p = guesses[np.argmin([abs(p_norm(T[first], q) - 1).mean() for q in guesses])]"""
    solve = edited(folder, {"p = estimate_p(central_point(T[first], extremes))": fitted})
    changes_the_run_and_still_works(solve)
    fixed = minimize(BENCHMARK, DPNSGA3(estimate_p=lambda point: 2.0), history=True, **SIZES)
    assert {each.p for each in fixed.history} == {2.0}


@pytest.mark.slow
def test_idea_5_a_miss_can_be_found_and_its_run_repeated():
    runs = load_runs()
    misses = agreement(runs).query("not agrees and n_obj == 3 and averaged > 0")
    cell = misses[["problem", "n_obj", "algorithm"]].head(1)
    worst = runs.merge(cell).nlargest(1, "igd").iloc[0]
    problem = get_problem(worst.problem, 3)
    result = minimize(problem, worst.algorithm, seed=worst.seed, history=True, progress=False)
    assert len(result.history) > 100 and result.history[-1].n_evals > 0.99 * worst.max_evals


@pytest.mark.slow
def test_idea_6_a_design_of_ones_own(folder):
    def can(X):
        radius, height = X.T
        surface, volume = 2 * np.pi * radius * (radius + height), np.pi * radius**2 * height
        return [surface, volume], radius - height / 2

    problem = Problem(simulate=can, lower=[2, 5], upper=[8, 20], maximize=1, name="can")
    best = minimize(problem, progress=False, seed=1, max_evals=9200)
    algorithms = ["NSGA-III", "DP-NSGA-III", project.load_solve(folder / "entry.py")]
    study = {"runs": 3, "pop_size": 12, "max_evals": 600, "jobs": 1, "progress": False}
    runs = run_study(
        folder, problems=[problem], algorithms=algorithms, reference={"can": best}, **study
    )
    assert len(runs) == 9 and runs.hv.min() > 0.7 * hypervolume(best.F, best.F)
    assert best.pick().x1 <= best.pick().x2 / 2


@pytest.mark.slow
def test_idea_7_indicator_based_selection(folder):
    niching = "    T = F[np.concatenate([safe, last])]"
    by_indicator = """    rows = np.concatenate([safe, last])
    T = (F[rows] - F[rows].min(axis=0)) / np.ptp(F[rows], axis=0)
    loss = np.exp(-(T[:, None] - T).max(axis=2) / 0.05)  # from the additive epsilon indicator
    alive = np.ones(len(rows), dtype=bool)
    while alive.sum() > n:
        alive[np.where(alive, loss[alive].sum(axis=0), -1).argmax()] = False
    return rows[alive]
"""
    changes_the_run_and_still_works(edited(folder, {niching: by_indicator + niching}))


@pytest.mark.slow
def test_idea_8_a_users_preferences(folder):
    line = "Z = reference_directions(F1.shape[1], n)"
    near_the_middle = "Z = np.vstack([0.25 + reference_directions(3, n - 3) / 4, np.eye(3)])"
    solve = edited(folder, {line: near_the_middle})
    wanted = FRONT[FRONT.min(axis=1) > 0.45]
    ours, original = (minimize(BENCHMARK, each, **SIZES) for each in (solve, textbook.dp_nsga3))
    assert igd(ours.F, wanted) < 0.8 * igd(original.F, wanted)
    assert igd(ours.F, FRONT) > igd(original.F, FRONT)
