"""Check a student's stages of the main loop in lesson 12. A check raises `Short` if one is wrong.

Right answers may draw their random numbers in different orders, so each stage is judged by what it
does, and is not compared with the solution's result.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

import numpy as np

from .... import textbook
from ...._arrays import Floats, Indices, Mask
from ....problems import Problem
from ...checking.exercise import Answer
from ...checking.swapping import swapped
from .stages import Solutions


class Ledger(Problem):
    """A small problem that records its evaluations in `seen`. No two give the same values."""

    def __init__(self, n_obj: int = 2) -> None:
        super().__init__(np.asarray, lower=-3 - np.arange(30) / 10, upper=5 + np.arange(30) / 5)
        self.declare_n_obj(n_obj)
        self._noise = np.random.default_rng(0)
        self.seen = Solutions(np.empty((0, 30)), np.empty((0, n_obj)), np.empty((0, 2)))

    def evaluate(self, X: Any) -> tuple[Floats, Floats]:
        X = np.array(X, dtype=float)
        if X.ndim != 2 or X.shape[1] != self.n_var:
            raise ValueError(
                f"evaluate needs {self.n_var} columns, a row for each solution; got {X.shape}"
            )
        if len(self.seen) > 20_000:
            raise RuntimeError("there are far too many evaluations. Does your loop ever stop?")
        # Objectives and constraints pull against each other, so that every selection matters.
        shares = self._noise.dirichlet(np.ones(self.n_obj), len(X))
        G = self._noise.uniform(-0.4, 1, (len(X), 2)) ** 3 * [40, 3]
        F = shares * (2 - G[:, :1] / 60 + self._noise.random((len(X), 1)) / 2)
        self.seen += Solutions(X, F, G)
        return F.copy(), G.copy()

    def rows(self, group: Any, size: int, what: str) -> Indices:
        """Which of the evaluations so far `group` consists of."""
        if not all(hasattr(group, part) for part in "XFG"):
            raise Short(f"{what} should be a Solutions; yours is {type(group).__name__}.")
        if len(group.X) != size:
            raise Short(f"{what} should have {size} rows here; yours has {len(group.X)}.")
        number = {value: i for i, value in enumerate(self.seen.F[:, 0].tolist())}
        rows = np.array([number.get(np.ravel(row)[0], -1) for row in group.F])
        if not all(np.array_equal(getattr(group, k), getattr(self.seen, k)[rows]) for k in "XFG"):
            raise Short(
                f"In {what}, F and G are not what problem.evaluate gave for those rows of X."
            )
        if len(set(rows)) < size:
            raise Short(f"{what} holds one solution twice. Was it in its pool twice?")
        return rows


class Short(Exception):
    """Says what is wrong with an answer."""


def audit(examine: Any) -> Any:
    """Turn a function that raises `Short` into an exercise's `target`."""

    def target(answer: Answer) -> str:
        try:
            examine(answer)
        except Short as short:
            return str(short)[0].upper() + str(short)[1:]
        return ""

    return target


def random_population(answer: Answer) -> None:
    drawn = []
    for n, seed in [(3, 1), (3, 1), (3, 2), (2000, 1)]:
        problem = Ledger()
        population = answer(problem, n, np.random.default_rng(seed))
        problem.rows(population, n, "the population")
        if len(problem.seen) != n:
            raise Short(f"{n} solutions cost {len(problem.seen)} evaluations.")
        drawn.append(population.X)
    first, same_seed, other_seed, X = drawn
    if not np.array_equal(first, same_seed) or np.array_equal(first, other_seed):
        raise Short(
            "The seed should decide the population. Draw from the `rng` that you are given."
        )
    shares = (X - problem.lower) / (problem.upper - problem.lower)
    if shares.min() < 0 or shares.max() > 1:
        raise Short("Some variables are outside their bounds.")
    gaps = abs(np.sort(shares, axis=0) - np.linspace(0, 1, n)[:, None]).max(axis=0)
    j = gaps.argmax()
    if gaps[j] >= 0.07 or shares.min() >= 0.001 or shares.max() <= 0.999:
        raise Short(
            f"Variable {j} should cover {problem.lower[j]:g} to {problem.upper[j]:g} evenly. Yours "
            f"runs from {X[:, j].min():.2f} to {X[:, j].max():.2f}, or is uneven."
        )
    if abs(np.corrcoef(shares.T) - np.eye(30)).max() >= 0.2:
        raise Short(
            "The variables of a solution rise and fall together. Draw a random number for each."
        )


def children(answer: Answer) -> None:
    # Each population holds three kinds of solution, and a child's variables tell its kind.
    problem, n, rng = Ledger(), 3000, np.random.default_rng(1)
    kinds = rng.uniform(problem.lower, problem.upper, (6, 30))
    kind = np.arange(n) % 3
    G = np.array([[-5.0, -1], [32, -1], [48, -1]])[kind]  # cv = 0, 0.16 and 0.24
    main = Solutions(kinds[kind], G[:, ::-1], G)
    auxiliary = Solutions(kinds[kind + 3], G[:, ::-1], G[::-1])
    G0 = np.array([[100.0, 1]])
    rank, score = np.array([0, 0, 1]), np.array([1.0, 5, 9])
    offspring = answer(problem, main, G0, 0.2, auxiliary, rank[kind], score[kind], rng)
    problem.rows(offspring, 2 * n, f"the offspring of two populations of {n}")
    if len(problem.seen) != 2 * n:
        raise Short(
            f"{2 * n} offspring cost {len(problem.seen)}. "
            "Evaluate each new solution once, and nothing else."
        )

    inherited = np.isclose(offspring.X[:, None], kinds).sum(axis=2)
    parent, changed = inherited.argmax(axis=1), 30 - inherited.max(axis=1)
    within_bounds = (problem.lower <= offspring.X) & (problem.upper >= offspring.X)
    if changed.max() >= 27 or not within_bounds.all():
        raise Short(
            "The offspring should come from `vary`, given the parents' X and the problem's bounds."
        )
    if not changed.any():
        raise Short("The offspring are copies of their parents. Use `vary` to change them.")
    shares = np.bincount(parent, minlength=6) / n
    if abs(shares[:3].sum() - 1) >= 0.01:
        raise Short("Each population should create half of the offspring.")
    who = "With ε = 0.2, Population1's members with cv = 0, 0.16 and 0.24"
    _check_shares(shares[:3], [4 / 9, 4 / 9, 1 / 9], who)
    who = "Population2's members with (rank, score) = (0, 1), (0, 5), (1, 9)"
    _check_shares(shares[3:], [3 / 9, 5 / 9, 1 / 9], who)
    mixed = (changed > 6).mean()  # 17/27 of the pairs are of two kinds, less a few
    if mixed >= 0.7:
        raise Short("Parents should mate within their own population: call `vary` for each.")
    if mixed <= 0.5:
        raise Short("Too few offspring show crossover. Call `vary` for each population.")
    if ((changed > 0) & (changed < 4)).mean() <= 0.15:
        raise Short("The offspring show no mutation.")


def _check_shares(yours: Floats, right: list[float], who: str) -> None:
    if not np.allclose(yours, right, atol=0.045):
        wanted, got = (", ".join(f"{share:.0%}" for share in each) for each in (right, yours))
        raise Short(f"{who} should produce about {wanted} of its offspring. Yours produce {got}.")


def next_main(answer: Answer) -> None:
    rng = np.random.default_rng(1)
    for n_obj, n, bound in [(2, 3, 0.1), (2, 6, 0), (3, 6, 0.02), (2, 6, 0.2), (3, 10, 1)] * 8:
        problem = Ledger(n_obj)
        problem.evaluate(rng.random((3 * n, 30)))
        G0, Z = np.array([[20.0, 9]]), textbook.reference_directions(n_obj, n)
        kept = problem.rows(answer(problem.seen, G0, bound, n, Z, rng), n, "Population1")
        _check_main(problem.seen, np.arange(3 * n), kept, G0, bound)


def next_auxiliary(answer: Answer) -> None:
    for n_obj, n in [(2, 3), (2, 8), (3, 6), (3, 20)]:
        problem = Ledger(n_obj)
        problem.evaluate(np.random.default_rng(1).random((2 * n, 30)))
        given = answer(problem.seen, n)
        if not _has_length(given, 3):
            raise Short("Return three things: the survivors, their ranks and their scores.")
        kept = problem.rows(given[0], n, "Population2")
        _check_auxiliary(problem.seen, np.arange(2 * n), kept)
        rows, *wanted = textbook.select_auxiliary(problem.seen.F, n)
        for yours, right, what in zip(given[1:], wanted, ("ranks", "scores"), strict=True):
            yours, right = np.asarray(yours), right[rows.argsort()]
            if yours.shape != (n,) or not np.allclose(yours[kept.argsort()], right):
                raise Short(f"The {what} should be those of the survivors, row for row.")


def loop(answer: Answer) -> None:
    for n_obj, n, max_evals in [(2, 4, 8), (2, 4, 23), (2, 4, 24), (3, 12, 600), (2, 20, 1210)]:
        problem, size = Ledger(n_obj), 2 * n
        count = max_evals // size
        with _tournament_calls() as tournaments:
            history = answer(problem, n, max_evals, np.random.default_rng(max_evals))
        seen = problem.seen
        if len(seen) != count * size:
            raise Short(
                f"With n = {n} the start costs {size} evaluations, and so does each generation. A "
                f"budget of {max_evals} pays for {count * size}; your loop used {len(seen)}."
            )
        if not _has_length(history, count) or not all(_has_length(pair, 2) for pair in history):
            raise Short(
                "Return a list of pairs (main, auxiliary): one for the start, and one for each "
                f"generation. With n = {n} and a budget of {max_evals}, that makes {count}."
            )
        mains, auxiliaries = [], []  # for each generation, the population's rows of `seen`
        for main, auxiliary in history:
            mains.append(problem.rows(main, n, "Population1"))
            auxiliaries.append(problem.rows(auxiliary, n, "Population2"))
        if sorted([*mains[0], *auxiliaries[0]]) != list(range(size)):
            raise Short("The history should begin with two different random populations.")
        G0 = seen.G[mains[0]]
        for t in range(1, count):
            when = f"In generation {t}, with {t * size} of {max_evals} evaluations used, "
            offspring = np.arange(t * size, (t + 1) * size)
            bound = textbook.epsilon(t * size / max_evals, textbook.violation(G0, G0).mean())
            main, auxiliary = mains[t - 1], auxiliaries[t - 1]
            _check_main(seen, np.append(main, offspring), mains[t], G0, bound, when)
            _check_auxiliary(seen, np.append(auxiliary, offspring), auxiliaries[t], when)
            cv = np.sort(textbook.violation(seen.G[main], G0))
            if len(tournaments) == count - 1 and not np.allclose(tournaments[t - 1], [bound, *cv]):
                raise Short(
                    f"{when}the tournament should get Population1's cv, and ε = {bound:.3g}."
                )
            for parents, who in [(main, "Population1"), (auxiliary, "Population2")]:
                inherited = np.isclose(seen.X[offspring, None], seen.X[parents]).sum(axis=2)
                if (inherited.max(axis=1) > 4).sum() < n:
                    raise Short(f"{when}{who} had too few offspring.")
    again = answer(Ledger(n_obj), n, size, np.random.default_rng(max_evals))
    if not np.array_equal(again[0][0].X, history[0][0].X):
        raise Short("Draw from the `rng` that you are given.")


def _has_length(value: object, length: int) -> bool:
    return isinstance(value, list | tuple) and len(value) == length


@contextmanager
def _tournament_calls() -> Iterator[list[Floats]]:
    """Record ε and the sorted cv at each call of `textbook.tournament`."""
    calls: list[Floats] = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "call" and frame.f_code is textbook.tournament.__code__:
            calls.append(np.append(frame.f_locals["bound"], np.sort(frame.f_locals["cv"])))

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield calls
    finally:
        sys.setprofile(previous)


def _check_main(
    seen: Solutions, pool: Indices, kept: Indices, G0: Floats, bound: float, when: str = ""
) -> None:
    if not np.isin(kept, pool).all():
        raise Short(f"{when}Population1 holds a solution that was not in its pool.")
    cv = textbook.violation(seen.G[pool], G0)
    if not _could_select(seen.F[pool], cv, bound, np.isin(pool, kept)):
        source = "the old Population1 and all the offspring" if when else "the pool"
        raise Short(
            f"{when}Population1 is not what `select_main` keeps of {source}, with cv scaled by G0, "
            f"ε = {bound:.3g} and the directions for n = {len(kept)}."
        )


def _could_select(F: Floats, cv: Floats, bound: float, kept: Mask) -> bool:
    """Whether `select_main` keeps these rows, for some of the random choices of niching."""
    calls = []

    def take_all(niche: Indices, distance: Floats, counts: Indices, k: int, _: Any) -> Indices:
        calls.append((niche, distance, counts))
        return np.arange(len(niche))

    n = int(kept.sum())
    Z = textbook.reference_directions(F.shape[1], n)
    eligible = swapped(textbook.select_main, niching=take_all)(F, cv, bound, n, Z, None)
    if kept[eligible].sum() != n:
        return False
    if not calls:  # too few rows are ε-feasible for niching to be needed
        return True
    niche, distance, counts = calls[0]
    earlier_fronts, picked = np.split(kept[eligible], [len(eligible) - len(niche)])
    if not earlier_fronts.all():
        return False
    held = counts + np.bincount(niche[picked], minlength=len(counts))
    if not picked.all() and held[niche[picked]].max() > held[niche[~picked]].min() + 1:
        return False  # a less crowded niche still had a candidate
    were_empty = [j for j in niche[picked] if counts[j] == 0]  # each must take its closest
    return all(picked[np.where(niche == j, distance, np.inf).argmin()] for j in were_empty)


def _check_auxiliary(seen: Solutions, pool: Indices, kept: Indices, when: str = "") -> None:
    right = pool[textbook.select_auxiliary(seen.F[pool], len(kept))[0]]
    if set(kept) != set(right):
        source = "the old Population2 and all the offspring" if when else "the pool"
        raise Short(f"{when}Population2 is not what `select_auxiliary` keeps of {source}.")
