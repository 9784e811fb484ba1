"""Lesson 12's checks. Right answers draw their random numbers in different orders, so each stage
is judged by what it does: these say how an answer falls short, or "" if it does not."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

import numpy as np

from .... import textbook
from ...._arrays import Floats, Indices
from ....problems import Problem
from ...checking.exercise import Answer
from ...checking.swapping import swapped
from .stages import Solutions

_ONCE = "Evaluate each new solution once, and nothing else."


class Ledger(Problem):
    """A small problem that remembers what it was asked. No two of its answers are the same."""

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
    """How an answer falls short."""


def audit(examine: Any) -> Any:
    """Turn a function that raises `Short` into an exercise's `target`."""

    def target(answer: Answer) -> str:
        try:
            examine(answer)
        except Short as short:
            return str(short)[0].upper() + str(short)[1:]
        return ""

    return target


def _require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise Short(otherwise)


def random_population(answer: Answer) -> None:
    drawn = []
    for n, seed in [(3, 1), (3, 1), (3, 2), (2000, 1)]:
        problem = Ledger()
        problem.rows(made := answer(problem, n, np.random.default_rng(seed)), n, "the population")
        _require(len(problem.seen) == n, f"{n} solutions cost {len(problem.seen)} evaluations.")
        drawn.append(made.X)
    _require(
        np.array_equal(drawn[0], drawn[1]) and not np.array_equal(drawn[0], drawn[2]),
        "The seed should decide the population. Draw from the `rng` that you are given.",
    )
    shares = (drawn[-1] - problem.lower) / (problem.upper - problem.lower)
    _require(((shares >= 0) & (shares <= 1)).all(), "Some variables are outside their bounds.")
    gaps = abs(np.sort(shares, axis=0) - np.linspace(0, 1, n)[:, None]).max(axis=0)
    j = gaps.argmax()
    _require(
        gaps[j] < 0.07 and shares.min() < 0.001 and shares.max() > 0.999,
        f"Variable {j} should cover {problem.lower[j]:g} to {problem.upper[j]:g} evenly. Yours "
        f"runs from {drawn[-1][:, j].min():.2f} to {drawn[-1][:, j].max():.2f}, or is uneven.",
    )
    _require(
        abs(np.corrcoef(shares.T) - np.eye(30)).max() < 0.2,
        "The variables of a solution rise and fall together. Draw a random number for each.",
    )


def children(answer: Answer) -> None:
    # Each population holds three kinds of solution, and a child's variables tell its kind.
    problem, n, rng = Ledger(), 3000, np.random.default_rng(1)
    kinds, kind = rng.uniform(problem.lower, problem.upper, (6, 30)), np.arange(n) % 3
    G = np.array([[-5.0, -1], [32, -1], [48, -1]])[kind]  # cv = 0, 0.16 and 0.24
    main, auxiliary = (Solutions(kinds[kind + k], G[:, ::-1], G[:: 1 - k // 3 * 2]) for k in (0, 3))
    G0, rank, score = np.array([[100.0, 1]]), np.array([0, 0, 1]), np.array([1.0, 5, 9])
    offspring = answer(problem, main, G0, 0.2, auxiliary, rank[kind], score[kind], rng)
    problem.rows(offspring, 2 * n, f"the offspring of two populations of {n}")
    _require(len(problem.seen) == 2 * n, f"{2 * n} offspring cost {len(problem.seen)}. {_ONCE}")

    inherited = np.isclose(offspring.X[:, None], kinds).sum(axis=2)
    parent, changed = inherited.argmax(axis=1), 30 - inherited.max(axis=1)
    _require(
        (changed < 27).all()
        and (problem.lower <= offspring.X).all()
        and (problem.upper >= offspring.X).all(),
        "The offspring should come from `vary`, given the parents' X and the problem's bounds.",
    )
    _require(changed.any(), "The offspring are copies of their parents. Use `vary` to change them.")
    shares = np.bincount(parent, minlength=6) / n
    _require(
        abs(shares[:3].sum() - 1) < 0.01, "Each population should create half of the offspring."
    )
    for yours, right, who in [
        (shares[:3], [4, 4, 1], "With ε = 0.2, Population1's members with cv = 0, 0.16 and 0.24"),
        (
            shares[3:],
            [3, 5, 1],
            "Population2's members with (rank, score) = (0, 1), (0, 5), (1, 9)",
        ),
    ]:
        wanted, got = (", ".join(f"{x:.0%}" for x in each) for each in (np.divide(right, 9), yours))
        _require(
            np.allclose(yours, np.divide(right, 9), atol=0.045),
            f"{who} should produce about {wanted} of its offspring. Yours produce {got}.",
        )
    mixed = (changed > 6).mean()  # 17/27 of the pairs are of two kinds, less a few
    _require(mixed < 0.7, "Parents should mate within their own population: call `vary` for each.")
    _require(mixed > 0.5, "Too few offspring show crossover. Call `vary` for each population.")
    _require(((changed > 0) & (changed < 4)).mean() > 0.15, "The offspring show no mutation.")


def next_main(answer: Answer) -> None:
    rng = np.random.default_rng(1)
    for n_obj, n, bound in [(2, 3, 0.1), (2, 6, 0), (3, 6, 0.02), (2, 6, 0.2), (3, 10, 1)] * 8:
        problem = Ledger(n_obj)
        problem.evaluate(rng.random((3 * n, 30)))
        G0, Z = np.array([[20.0, 9]]), textbook.reference_directions(n_obj, n)
        kept = problem.rows(answer(problem.seen, G0, bound, n, Z, rng), n, "Population1")
        _main(problem.seen, np.arange(3 * n), kept, G0, bound, "")


def next_auxiliary(answer: Answer) -> None:
    for n_obj, n in [(2, 3), (2, 8), (3, 6), (3, 20)]:
        problem = Ledger(n_obj)
        problem.evaluate(np.random.default_rng(1).random((2 * n, 30)))
        given = answer(problem.seen, n)
        _require(
            isinstance(given, tuple | list) and len(given) == 3,
            "Return three things: the survivors, their ranks and their scores.",
        )
        kept = problem.rows(given[0], n, "Population2")
        _auxiliary(problem.seen, np.arange(2 * n), kept, "")
        rows, *wanted = textbook.select_auxiliary(problem.seen.F, n)
        for yours, right, what in zip(given[1:], wanted, ("ranks", "scores"), strict=True):
            _require(
                np.shape(yours) == (n,)
                and np.allclose(np.asarray(yours)[kept.argsort()], right[rows.argsort()]),
                f"The {what} should be those of the survivors, row for row.",
            )


def loop(answer: Answer) -> None:
    for n_obj, n, max_evals in [(2, 4, 8), (2, 4, 23), (2, 4, 24), (3, 12, 600), (2, 20, 1210)]:
        problem, size, count = Ledger(n_obj), 2 * n, max_evals // (2 * n)
        with _tournament_calls() as tournaments:
            history = answer(problem, n, max_evals, np.random.default_rng(max_evals))
        _require(
            len(problem.seen) == count * size,
            f"With n = {n} the start costs {size} evaluations, and so does each generation. A "
            f"budget of {max_evals} pays for {count * size}; your loop used {len(problem.seen)}.",
        )
        _require(
            isinstance(history, list | tuple)
            and len(history) == count
            and all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in history),
            f"Return a list of pairs (main, auxiliary): one for the start, and one for each "
            f"generation. With n = {n} and a budget of {max_evals}, that makes {count}.",
        )
        rows = [
            [problem.rows(pair[k], n, f"Population{k + 1}") for k in (0, 1)] for pair in history
        ]
        _require(
            sorted(np.concatenate(rows[0])) == list(range(size)),
            "The history should begin with two different random populations.",
        )
        G0 = problem.seen.G[rows[0][0]]
        for t in range(1, count):
            offspring, when = (
                np.arange(t * size, (t + 1) * size),
                f"In generation {t}, with {t * size} of {max_evals} evaluations used, ",
            )
            bound = textbook.epsilon(t * size / max_evals, textbook.violation(G0, G0).mean())
            _main(problem.seen, np.append(rows[t - 1][0], offspring), rows[t][0], G0, bound, when)
            _auxiliary(problem.seen, np.append(rows[t - 1][1], offspring), rows[t][1], when)
            cv = np.sort(textbook.violation(problem.seen.G[rows[t - 1][0]], G0))
            _require(
                len(tournaments) != count - 1 or np.allclose(tournaments[t - 1], [bound, *cv]),
                f"{when}the tournament should get Population1's cv, and ε = {bound:.3g}.",
            )
            for parents, who in zip(rows[t - 1], ("Population1", "Population2"), strict=True):
                same = np.isclose(problem.seen.X[offspring, None], problem.seen.X[parents]).sum(
                    axis=2
                )
                _require((same.max(axis=1) > 4).sum() >= n, f"{when}{who} had too few offspring.")
    again = answer(Ledger(n_obj), n, size, np.random.default_rng(max_evals))
    _require(
        np.array_equal(again[0][0].X, history[0][0].X), "Draw from the `rng` that you are given."
    )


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


def _main(
    seen: Solutions, pool: Indices, kept: Indices, G0: Floats, bound: float, when: str
) -> None:
    """Niching chooses at random, so ask whether any choice could have kept these rows."""
    _require(
        np.isin(kept, pool).all(), f"{when}Population1 holds a solution that was not in its pool."
    )
    n, asked = len(kept), []

    def take_all(niche: Indices, distance: Floats, counts: Indices, k: int, _: Any) -> Indices:
        asked.append((niche, distance, counts))
        return np.arange(len(niche))

    Z, cv = textbook.reference_directions(seen.F.shape[1], n), textbook.violation(seen.G[pool], G0)
    eligible = pool[
        swapped(textbook.select_main, niching=take_all)(seen.F[pool], cv, bound, n, Z, None)
    ]
    stays = np.isin(eligible, kept)
    safe = len(eligible) - (len(asked[0][0]) if asked else 0)
    possible = stays.sum() == n and stays[:safe].all()
    if possible and asked:
        (niche, distance, counts), picked = asked[0], stays[safe:]
        held = counts + np.bincount(niche[picked], minlength=len(counts))
        even = picked.all() or held[niche[picked]].max() <= held[niche[~picked]].min() + 1
        empty = [j for j in niche[picked] if counts[j] == 0]
        possible = even and all(
            picked[np.where(niche == j, distance, np.inf).argmin()] for j in empty
        )
    _require(
        possible,
        f"{when}Population1 is not what `select_main` keeps"
        + (" of the old Population1 and all the offspring" if when else " of the pool")
        + f", with cv scaled by G0, ε = {bound:.3g} and the directions for n = {n}.",
    )


def _auxiliary(seen: Solutions, pool: Indices, kept: Indices, when: str) -> None:
    right = pool[textbook.select_auxiliary(seen.F[pool], len(kept))[0]]
    _require(
        set(kept) == set(right),
        f"{when}Population2 is not what `select_auxiliary` keeps"
        + (" of the old Population2 and all the offspring." if when else " of the pool."),
    )
