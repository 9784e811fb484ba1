"""The ideas `rescale` and `slopes`, against scipy and against fronts known by hand."""

import importlib
from itertools import pairwise
from pathlib import Path

import moocore
import numpy as np
import pytest
from scipy import optimize, stats

from dpnsga3_core import Choice, Integer, Problem, Real, hypervolume, minimize
from dpnsga3_core.algorithm import Population, Search
from dpnsga3_core.plus import DPNSGA3Plus
from dpnsga3_core.plus._gradients import UnitBox, choose_step
from dpnsga3_core.plus._local_search import LocalSearch
from dpnsga3_core.plus._perturbation import perturb
from dpnsga3_core.plus._powers import Powers
from dpnsga3_core.plus._projection import project
from dpnsga3_core.plus.rescale import Rescaled
from dpnsga3_core.plus.slopes import lead
from dpnsga3_core.problems.classics import ctp2

PLUS = DPNSGA3Plus()
A, B = np.eye(12)[:2] / 2


def run(problem, algorithm=PLUS, **options):
    options = {"pop_size": 30, "max_evals": 9000, "seed": 1, "progress": False} | options
    return minimize(problem, algorithm, **options)


def on_sphere(equalities=lambda X: (X**2).sum(axis=1) - 1, **options):
    """The best places on the unit sphere are the quarter circle in the first two variables."""
    objectives = lambda X: [((X - A) ** 2).sum(axis=1), ((X - B) ** 2).sum(axis=1)]  # noqa: E731
    return Problem(objectives, equalities=equalities, lower=[-1] * 12, upper=[1] * 12, **options)


def test_the_nearest_step_is_slsqps():
    rng = np.random.default_rng(1)
    normals, wanted, inside = rng.normal(size=(7, 4)), rng.normal(size=(10, 4)), rng.normal(size=4)
    least, most = normals @ inside + rng.random((2, 10, 7)) * np.reshape([-1, 1], (2, 1, 1))
    least[:, 0] = -np.inf
    for step, wish, *ends in zip(
        project(wanted, normals, least, most), wanted, least, most, strict=True
    ):
        found = optimize.minimize(
            lambda x, wish=wish: ((x - wish) ** 2).sum(),
            inside,
            method="SLSQP",
            constraints=optimize.LinearConstraint(normals, *ends),
            tol=1e-12,
        )
        assert np.allclose(step, found.x, atol=1e-5)


def test_with_no_room_there_is_no_step():
    normals, least, most = np.ones((2, 1)), np.array([[1.0, -3]]), np.array([[2.0, -2]])
    assert not project(np.array([[5.0]]), normals, least, most).any()


@pytest.mark.parametrize("units", [(2.0**-20, 2.0**-20), (2.0**20, 2.0**-40)])
def test_a_constraints_unit_changes_nothing(units):
    def problem(a, b):
        return Problem(
            lambda X: [X[:, 0], 1 - X[:, 0] + X[:, 1] + X[:, 2]],
            lambda X: [a * (0.7 - X[:, 1] * X[:, 2]), b * (X[:, 1] + X[:, 2] - 1.7)],
            lower=[0] * 3,
            upper=[1] * 3,
        )

    plain, other = (run(problem(*each), max_evals=3000) for each in ((1, 1), units))
    assert plain.success and np.array_equal(plain.X, other.X)  # powers of 2 lose no bit


def test_one_wild_violation_does_not_switch_the_constraint_off():
    def worst_late_violation(rescale):
        plus = DPNSGA3Plus(rescale=rescale, slopes=False)
        runs = [run(ctp2(), plus, seed=seed, history=True) for seed in (1, 2, 3)]
        worst = [r.history[3 * len(r.history) // 4].main.G.max() for r in runs]
        return max(worst)

    assert worst_late_violation(True) < 0.01 < 1 < worst_late_violation(False)


def test_the_slopes_find_the_front_on_a_curved_equality():
    angle = np.linspace(0, np.pi / 2, 500)
    exact, ref = 1.25 - np.column_stack([np.cos(angle), np.sin(angle)]), [1.35, 1.35]
    on, off = (run(on_sphere(), each) for each in (PLUS, DPNSGA3Plus(slopes=False)))
    share = [hypervolume(r.F, ref=ref) / hypervolume(exact, ref=ref) for r in (on, off)]
    assert share[0] > 0.95 > share[1]
    assert abs((on.X**2).sum(axis=1) - 1).max() <= 1e-4 and 4 in on.population.origin


@pytest.mark.parametrize("budget", [200, 333, 1000])
def test_every_step_counts_against_the_budget(budget):
    calls = []
    problem = on_sphere(lambda X: calls.append(len(X)) or (X**2).sum(axis=1) - 1)
    result = run(problem, pop_size=10, max_evals=budget, history=True)
    assert sum(calls) == result.n_evals == result.history[-1].n_evals <= budget


@pytest.mark.filterwarnings("ignore:.*NaN or inf")
@pytest.mark.parametrize("fault", ["noise", "holes", "flat", "huge"])
def test_a_function_with_no_useful_slope_does_no_harm(fault):
    rng = np.random.default_rng(1)
    spoil = {
        "noise": lambda h: h + 1e-3 * rng.normal(size=len(h)),
        "holes": lambda h: np.where(rng.random(len(h)) < 0.4, np.nan, h),
        "flat": lambda h: np.round(h, 2),
        "huge": lambda h: h * 1e300,
    }[fault]
    result = run(on_sphere(lambda X: spoil((X**2).sum(axis=1) - 1)), max_evals=3000)
    assert result.stop == "budget" and (abs(result.population.X) <= 1).all()


def test_only_real_variables_take_steps():
    def simulate(x):
        assert set(x["metal"]) <= {"a", "b"} and (x["leak"] >= 1e-6).all()
        balance = np.log(x["leak"]) + 10 * x["width"] + x["bolts"]
        return [x["width"] + (x["metal"] == "a"), x["leak"] * x["bolts"]], [], [balance]

    variables = {
        "width": Real(0, 1),
        "leak": Real(1e-6, 1, log=True),
        "bolts": Integer(1, 3),
        "metal": Choice(["a", "b"]),
    }
    result = run(Problem(simulate=simulate, variables=variables), max_evals=3000, history=True)
    stepped = np.vstack([g.archive.X[g.archive.origin == 4] for g in result.history])
    assert len(result.X) > 10 and len(stepped) > 10 and not (stepped[:, 2:] % 1).any()


def test_a_journal_replays_the_steps(tmp_path):
    options = {"max_evals": 2000, "journal": tmp_path / "journal.csv"}
    run(on_sphere(), callback=lambda generation: generation.n_evals > 1500, **options)
    assert np.allclose(run(on_sphere(), **options).X, run(on_sphere(), max_evals=2000).X)


def test_the_slopes_need_the_archive():
    with_them, without = (
        run(on_sphere(), DPNSGA3Plus(archive=False, slopes=each), max_evals=900).population
        for each in (True, False)
    )
    assert np.array_equal(with_them.X, without.X)


@pytest.mark.parametrize("n_obj", [2, 5])
def test_the_lead_is_moocores_additive_epsilon(n_obj):
    rng = np.random.default_rng(n_obj)
    front, F = rng.dirichlet(np.ones(n_obj), (2, 20)) * np.logspace(0, 6, n_obj)
    G, span = rng.normal(size=(20, 1)), np.ptp(front, axis=0)
    archive, solutions = (Population(F, *pair, G, G) for pair in ((front, 0 * G), (F, G)))
    expected = moocore.epsilon_additive(front / span, ref=F[G[:, 0] <= 0] / span)
    assert lead(solutions, archive) == pytest.approx(expected) and expected > 0
    assert lead(archive, archive) == 0 == lead(solutions[G[:, 0] > 0], archive)


def started(problem, x):
    search = Search(problem, 10, 1000, np.random.default_rng(1))
    start, local = (
        search.evaluate(np.array([x], float), np.zeros(1))[0],
        LocalSearch(search, Powers(1)),
    )
    local.observe(start)
    return search, start, local


def test_a_step_reaches_a_constraint_that_holds_only_at_a_bound():
    problem = Problem(lambda X: X, lambda X: 1 - X[:, 0], lower=[0, 0], upper=[1, 1])
    _, start, local = started(problem, [0.5, 0.5])
    assert local.run(start).feasible.any()


def test_steps_stay_within_an_equality_whose_unit_varies():
    def ratio(X):
        return (abs(X[:, 1] + X[:, 2] - 1) - 1e-4) / (X[:, 0] ** 2 + 1e-6)

    problem = Problem(lambda X: X[:, 1:], ratio, lower=[0] * 3, upper=[1] * 3)
    search, start, local = started(problem, [0.9, 0.5, 0.50001])
    local.observe(search.evaluate(np.array([[0, 0.5, 0.5]]), np.zeros(1))[0])  # there it is -100
    X = np.vstack([local.run(start).X for _ in range(5)])
    assert abs(X[:, 1:].sum(axis=1) - 1).max() < 1e-3 and np.ptp(X[:, 1]) > 0.1


def test_a_perturbation_draws_one_variable_anew_and_half_of_the_time_at_a_bound():
    search, start, local = started(on_sphere(), [0.5] * 12)
    perturbed, columns = zip(
        *(perturb(search, start, local.no_gradient) for _ in range(80)), strict=True
    )
    X = np.vstack([each.X for each in perturbed])
    assert np.array_equal((X != 0.5).nonzero(), [np.arange(400), np.concatenate(columns)])
    assert (X != 0.5).any(axis=0).all() and 170 < (abs(X) == 1).sum() < 230


def test_a_perturbation_favours_no_option_and_leaves_a_fixed_variable_alone():
    variables = {"metal": Choice(list("abcd")), "bolts": Integer(2, 2)}
    problem = Problem(lambda x: [x["metal"] == "a", 1.0 * x["bolts"]], variables=variables)
    search, start, local = started(problem, [0, 2])
    X = np.vstack([perturb(search, start, local.no_gradient)[0].X for _ in range(80)])
    assert (X[:, 1] == 2).all() and stats.chisquare(np.bincount(X[:, 0].astype(int))).pvalue > 0.01


def test_a_variable_that_moves_no_objective_is_perturbed_more_and_then_stays_put():
    def objectives(X):
        return [X[:, 0].round() + X[:, 1] + X[:, 2], 1e-9 * X[:, 3] + 1e-9 * X[:, 4]]

    bounds = {"lower": [0] * 5, "upper": [1] * 5}
    problem = Problem(objectives, lambda X: 1 - X[:, 0] - X[:, 1], integers=[4], **bounds)
    search, start, local = started(problem, [0.2, 0.2, 0.2, 0.2, 1])
    for perturbed, first in [(0, 0.2), (1, 0.5)]:
        tried = local.run(start, perturbed)
        assert tried.X[tried.feasible, 0].min() == pytest.approx(first, abs=0.01)
    assert local.no_gradient.tolist() == [True, False, False, False, True]
    columns = np.concatenate([perturb(search, start, local.no_gradient)[1] for _ in range(200)])
    assert np.bincount(columns) / 1000 == pytest.approx([0.35, 0.1, 0.1, 0.1, 0.35], abs=0.05)


def test_with_many_objectives_only_a_thin_constraint_starts_a_local_search():
    def share_spent_at_each_search(problem):
        history = run(problem, history=True).history
        return [b.n_evals / 9000 for a, b in pairwise(history) if b.n_evals - a.n_evals > 60]

    def corner(n_obj):  # each of the six holds for half of all solutions
        return Problem(
            lambda X: X[:, :n_obj] - X[:, 1 : n_obj + 1],
            lambda X: np.sin(1e4 * X[:, 6:] + 1e4 * X.sum(axis=1, keepdims=True)),
            lower=[0] * 12,
            upper=[1] * 12,
        )

    def six(**constraints):
        return Problem(lambda X: X[:, :6], **constraints, lower=[-1] * 12, upper=[1] * 12)

    sphere = six(equalities=lambda X: (X**2).sum(1) - 1)
    shell = six(constraints=lambda X: 1e-6 * (abs((X**2).sum(1) - 1) - 1e-3))
    out_of_reach = six(constraints=lambda X: 2 + X[:, 0])
    assert share_spent_at_each_search(corner(5))[0] < 0.15 and not share_spent_at_each_search(
        corner(6)
    )
    for thin in (sphere, shell):  # they begin once a child has come close
        assert 0.1 <= share_spent_at_each_search(thin)[0] < 0.5
    assert not share_spent_at_each_search(out_of_reach)


def test_searches_that_find_nothing_become_rare():
    never = Problem(lambda X: X, lambda X: np.ones(len(X)), lower=[0, 0], upper=[1, 1])
    history = run(never, pop_size=10, max_evals=8000, history=True).history
    tried = np.diff([each.n_evals for each in history]) > 20
    assert not tried[:38].any() and tried[38:100].mean() > 2 * tried[200:].mean() > 0


def test_a_power_is_told_from_a_unit_that_varies():
    rng, k, powers = np.random.default_rng(1), np.array([1, 2, 3, 1]), Powers(4)
    for h in 10 ** rng.uniform(-6, -1, 40):
        unit = np.array([1e6, 1, 1e-6, 10 ** rng.uniform(-2, 2)])
        powers.learn(-unit * h**k, unit * k * h ** (k - 1))
    assert np.allclose(powers.roots(np.array([-5.0, 4, -8, 5])), [-5, 2, -2, 5])


def test_a_cubed_equality_is_met_as_well_as_a_plain_one():
    def objectives(X):
        return on_sphere().evaluate(X)[0]

    cubed = Problem(
        objectives, lambda X: on_sphere().evaluate(X)[1] ** 3, lower=[-1] * 12, upper=[1] * 12
    )
    plain, other = (hypervolume(run(p).F, ref=[1.35, 1.35]) for p in (on_sphere(), cubed))
    assert other > 0.97 * plain


def three_planes(rounded):
    """The objectives are squared distances from two points, whose projections end the front."""
    rng = np.random.default_rng(8)
    normals, targets = rng.normal(size=(3, 8)), rng.uniform(0.3, 0.7, (2, 8))
    problem = Problem(
        lambda X: rounded(lambda Y: ((Y[:, None] - targets.astype(Y.dtype)) ** 2).sum(axis=2), X),
        equalities=lambda X: rounded(lambda Y: (Y - 0.5) @ normals.T.astype(Y.dtype), X),
        lower=[0] * 8,
        upper=[1] * 8,
    )
    ends = targets - (targets - 0.5) @ np.linalg.pinv(normals) @ normals
    return problem, problem.evaluate(np.linspace(*ends, 200))[0]


@pytest.mark.parametrize(
    "rounded",
    [
        pytest.param(lambda f, X: f(X), id="float64"),
        pytest.param(lambda f, X: f(X.astype(np.float32)), id="float32"),
        pytest.param(lambda f, X: f(X.astype(np.float32)).astype(float) / 3 * 3, id="hidden"),
        pytest.param(lambda f, X: f(X).round(7), id="printed"),
    ],
)
def test_equalities_are_met_by_a_function_with_few_digits(rounded):
    problem, front = three_planes(rounded)
    result = run(problem, pop_size=40)
    ref = front.max(axis=0) + 0.1 * np.ptp(front, axis=0)
    assert len(result.X) >= 35
    assert hypervolume(result.F, ref=ref) > 0.9 * hypervolume(front, ref=ref)


@pytest.mark.parametrize(
    ("constraint", "step"),
    [
        (lambda X: X[:, 0] + X[:, 1], 1e-9),
        (lambda X: np.ones(len(X)), 1e-9),
        (lambda X: 1 + (X[:, 0] - 0.3) ** 2, 1e-9),  # the start is at its minimum
        (lambda X: X.astype(np.float32).sum(axis=1), 1e-5),
        (lambda X: np.where(X[:, 0] > 0.3, np.nan, X[:, 1].astype(np.float32)), 1e-5),
    ],
)
def test_the_step_is_longer_only_where_rounding_hides_the_gradient(constraint, step):
    problem = Problem(lambda X: X, constraint, lower=[0, 0], upper=[1, 1])
    search, start, _ = started(problem, [0.3, 0.7])
    assert choose_step(UnitBox(search, start))[0] == step


def test_giving_up_one_constraint_is_no_cheaper_than_sharing_the_violation():
    start, violation = np.array([[1.0] * 4, [-1.0] * 4]), Rescaled()
    violation(start, start)
    one, shared, less = violation(np.array([[4.0, 0, 0, 0], [1] * 4, [0.9] * 4]), start)
    assert one == shared > less


def test_a_constraint_that_is_seldom_violated_gets_no_extra_weight():
    start, violation = np.array([[-1.0, 1], [-1, -1], [1e-3, 1]]), Rescaled()
    violation(start, start)
    first, second = violation(np.eye(2), start)
    assert first == second


def test_the_violation_survives_zeros_and_extreme_values():
    start, violation = np.array([[0, 1e-300], [0, -1e-300]]), Rescaled()
    violation(start, start)
    assert violation(np.array([[0, 0], [2.0, 0], [0, 1e300]]), start).tolist() == [0, 0.5, 1]
    assert Rescaled()(np.empty((2, 0)), np.empty((2, 0))).tolist() == [0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["120 reals, 40 constraints", "15 integers, 60 constraints"])
def test_with_many_constraints_it_is_feasible_about_as_often_as_the_papers(name, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    problem = importlib.import_module("feasibility").PROBLEMS[name]
    ours, papers = (
        sum(run(problem, each, pop_size=40, max_evals=6000, seed=s).success for s in range(60))
        for each in (PLUS, "DP-NSGA-III")
    )
    assert ours >= papers - 12  # the difference has a standard error of about 5
