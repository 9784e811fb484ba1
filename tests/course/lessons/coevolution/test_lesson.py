"""What lesson 07 says of its runs, and that its family tree is the true one."""

import numpy as np
import pytest

from dpnsga3_core import get_problem, minimize, textbook
from dpnsga3_core.course.lessons.coevolution import views as view
from dpnsga3_core.course.lessons.coevolution.family import generations
from dpnsga3_core.study import episodes

C1DTLZ3 = get_problem("C1DTLZ3", 3)


def radii(F):
    return np.linalg.norm(F, axis=1)


@pytest.mark.parametrize("n", [12, 11])
def test_the_recorded_run_is_the_textbooks(n):
    problem = get_problem("C2DTLZ2", 3)
    *_, family = generations(problem, n, 600, seed=3)
    X, _ = textbook.dp_nsga3(problem.evaluate, problem.lower, problem.upper, n, 600, seed=3)
    final = family.X[family.main]
    assert len(X) and np.array_equal(X, final[textbook.constrained_front(*problem.evaluate(final))])


def test_the_recorded_parents_are_the_ones_that_were_crossed():
    """Crossover keeps the sum of each variable, wherever no mutation or bound interferes."""
    n = 12
    families = list(generations(C1DTLZ3, n, 480, seed=1))
    family, kept = families[-1], []
    for row in range(2 * n, len(family.X)):
        before, parents = families[family.born(row) - 1], family.parents[row]
        assert np.isin(parents, before.main if family.side(row) == 1 else before.auxiliary).all()
        if row % n < n // 2:
            twins = family.X[[row, row + n // 2]]
            kept.append(np.isclose(twins.sum(axis=0), family.X[parents].sum(axis=0), 0, 1e-12))
    assert np.mean(kept) > 0.75  # each twin has one of its 12 variables mutated, on average
    line = family.line(len(family.X) - 1)
    assert family.born(line[0]) == 0
    assert all(a in family.parents[b] for a, b in zip(line, line[1:], strict=False))


def test_the_line_changes_sides_and_then_crosses_in_population2():
    F, born, side, medians = view.crossing(1)
    inside = np.flatnonzero((radii(F) > 4) & (radii(F) < 9))
    assert set(side[: inside[0]]) == {1, 2} and set(side[inside + 1]) == {2}
    assert radii(F)[-1] <= 4 and born[0] == 0 and 9 <= medians[-1, 0] < 11


def test_population1_never_stands_in_the_band_and_ends_as_a_mixture():
    history = minimize(C1DTLZ3, seed=2, max_evals=27_600, history=True, progress=False).history
    assert all(each.epsilon == 0 and each.main.feasible.all() for each in history)
    assert 9 < np.median(radii(history[18].auxiliary.F)) < 20
    first = next(each.main for each in history if radii(each.main.F).min() <= 4)
    assert first.origin[radii(first.F).argmin()] == 2 and radii(history[-1].main.F).max() < 4
    assert 0.15 < np.mean(history[-1].main.origin == 2) < 0.85


def test_imports_go_both_ways_unless_the_fronts_are_apart():
    shares, _ = view.imports("C1DTLZ3", 1)
    early, late = shares[:4].mean(axis=0), shares[10:].mean(axis=0)
    assert np.all(abs(early - 50) < 12) and np.all((late > 5) & (late < early))
    shares, end = view.imports("C3DTLZ4", 1)
    assert shares[10:].max() < 2 and not end.auxiliary.feasible.any()


@pytest.mark.slow
def test_the_ablations():
    def end(name, auxiliary, tolerant):
        return np.median(radii(view._frames(name, auxiliary, tolerant, 1)[-1].main.F))

    assert end("DC3DTLZ3", False, True) > 1.4 and end("DC3DTLZ3", True, True) < 1.1
    assert end("DC2DTLZ3", True, False) < 1.1 and 1.4 < end("DC2DTLZ3", False, True) < 1.8
    runs = view.load_ablation().query("problem == 'DC2DTLZ3'").set_index("algorithm")
    assert runs.igd["no Population2"].between(0.4, 0.8).mean() > 0.8
    assert (runs.n_feasible["neither"] == 0).mean() > 0.5
    table = view.successes()
    assert table["no epsilon"].min() >= 29
    assert [(table["no Population2"] < most).sum() for most in (15, 25)] == [3, 4]


def test_with_epsilon_population1_seldom_needs_a_leap_to_another_island(monkeypatch):
    kind = episodes.KINDS["diversity"]
    monkeypatch.setitem(episodes.KINDS, "diversity", kind._replace(algorithm="DP-NSGA-III"))
    leaps = [episodes.episode("diversity", seed)["gain"] > kind.enough for seed in range(1, 6)]
    assert sum(leaps) <= 1
