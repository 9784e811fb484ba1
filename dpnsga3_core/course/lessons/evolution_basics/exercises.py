"""The exercises of lesson 00b: the steps of a small evolutionary algorithm."""

from collections.abc import Callable

import numpy as np

from ...._arrays import Floats, Indices
from ....textbook import crossover, mutate
from ...checking.describing import spelled
from ...checking.exercise import Answer, Case, Cases, Exercise
from ...checking.tournaments import duel, watch

BROKEN_RUNS = {"A": "no elitism", "B": "backwards", "C": "no mutation", "D": "copies"}


def pick_parents(score: Floats, rng: np.random.Generator) -> Indices:
    winners = []
    for _ in range(len(score)):
        a, b = rng.integers(len(score), size=2)
        winners.append(a if score[a] <= score[b] else b)
    return np.array(winners)


def _scores(rng: np.random.Generator) -> Cases:
    for score in [[3, 5], [7, 4], [2.5001, 2.5], [4, 3, 9], [6, 6, 3], [0, -2, 8, 3]]:
        yield np.array(score, dtype=float), rng


def _watch(function: Answer, case: Case) -> dict[str, str]:
    score, rng = case
    return watch(lambda: function(score.copy(), rng), score)


def survivors(score: Floats, n: int) -> Indices:
    return np.argsort(score)[:n]


def _survivor_inputs(rng: np.random.Generator) -> Cases:
    yield from [(np.array([5.0, 3.0]), 1), (np.array([4.0, 9.0, 3.0, 6.0]), 2)]
    yield from [(np.array([3.0, 7.0, 3.0, 3.0]), 2), (np.array([2.5002, 2.5001, 2.5]), 2)]
    for size, n in [(3, 3), (5, 1), (6, 3), (7, 5), (12, 6), (40, 20)]:
        yield rng.integers(-9, 30, size) / 2, n


def _kept(function: Answer, case: Case) -> dict[str, object]:
    """The fitness values that are kept, so that neither order nor a choice in a tie matters."""
    score, n = case
    answer = function(score.copy(), n)
    rows = np.asarray(answer)
    numbers = rows.shape == (n,) and rows.dtype.kind in "iu"
    if not numbers or len(set(rows) & set(range(len(score)))) != n:
        return {"what is returned": spelled(answer)}
    return {
        "what is returned": "one row number" if n == 1 else f"{n} different row numbers",
        "the fitness values of the survivors": np.sort(score[rows]),
    }


def evolve(
    score_of: "Callable[[Floats], Floats]",
    lower: Floats,
    upper: Floats,
    n: int,
    generations: int,
    rng: np.random.Generator,
) -> Floats:
    X = rng.uniform(lower, upper, (n, len(lower)))
    score = score_of(X)
    for _ in range(generations):
        a, b = rng.integers(n, size=(2, n))  # these two lines do what my_pick_parents does
        parents = X[np.where(score[a] <= score[b], a, b)]
        offspring = crossover(parents[: n // 2], parents[n // 2 :], rng)
        offspring = mutate(offspring, lower, upper, rng)
        X = np.vstack([X, offspring])
        score = np.concatenate([score, score_of(offspring)])
        keep = np.argsort(score)[:n]  # this line does what my_survivors does
        X, score = X[keep], score[keep]
    return X


def _bowl(X: Floats) -> Floats:
    return ((X - 2.1) ** 2).sum(axis=1)


def _recorded_run(answer: Answer, n_var: int, n: int, generations: int) -> tuple[Floats, Floats]:
    """Run `answer` on a bowl. Returns its result, and every solution that it evaluated."""
    scored = [np.empty((0, n_var))]

    def score_of(X: Floats) -> Floats:
        scored.append(np.array(X, dtype=float))
        return _bowl(scored[-1])

    lower, upper = np.full(n_var, 2.0), np.full(n_var, 5.0)
    rng = np.random.default_rng(1)
    return np.asarray(answer(score_of, lower, upper, n, generations, rng)), np.vstack(scored)


def _check_evaluations(answer: Answer) -> str:
    for n, generations in [(4, 1), (6, 3), (10, 25)]:
        X, scored = _recorded_run(answer, 3, n, generations)
        run, budget = f"With n = {n} and generations = {generations}", n * (generations + 1)
        if X.shape != (n, 3):
            return f"{run} and 3 variables, the result should have shape ({n}, 3), not {X.shape}."
        if len(scored) != budget:
            return (
                f"{run}, your function evaluates {len(scored)} solutions. It should evaluate "
                f"{budget}: the initial population, and then the {n} offspring of each generation."
            )
        if scored.min() < 2 or scored.max() > 5:
            return (
                "Your function evaluates solutions outside the bounds. Start inside the bounds, "
                "and call `mutate` after `crossover`."
            )
        if not np.allclose(np.sort(_bowl(X)), np.sort(_bowl(scored))[:n], rtol=1e-12):
            return (
                f"{run}, the result is not the best {n} solutions that were evaluated. Do the "
                "current members compete with the offspring? Does each fitness value stay with "
                "its row?"
            )
    return ""


def _check_offspring(answer: Answer) -> str:
    """Check each step by its effect on the offspring. Copied values identify their parents."""
    n = 600
    for generation in (1, 3):
        scored = _recorded_run(answer, 8, n, generation)[1]
        before, offspring = scored[:-n], scored[-n:]
        if np.ptp(scored[:n], axis=0).min() < 2.9:
            return "The initial population should be spread at random between the bounds."
        members = before[_bowl(before).argsort()[:n]]  # the best comes first
        copied = np.isclose(offspring[:, None], members, rtol=0, atol=1e-12).sum(axis=2)
        if generation == 1 and copied.max(axis=1).mean() > 5.5:
            return "Each offspring is almost a copy of one parent. Do you cross different parents?"
        if copied.max(axis=1).mean() < 2.5:
            return "The offspring are unlike the population. Do you take the parents from it?"
        # The better of two random members is on average a third of the way down the ranking.
        if not 0.27 < copied.argmax(axis=1).mean() / n < 0.41:
            return "The parents do not look like tournament winners from the current population."
    scored = _recorded_run(answer, 1, n, 1)[1]  # a lone variable is always mutated
    if np.isclose(scored[n:], scored[:n, 0], rtol=0, atol=1e-12).any(axis=1).mean() > 0.1:
        return "The offspring are not mutated. `mutate` returns a new array. Do you use it?"
    return ""


def diagnosis() -> dict:
    return {
        "no elitism": "A",  # the best member can be lost, but the tournament still gives progress
        "backwards": "B",  # the best fitness never improves, and often gets worse
        "no mutation": "C",  # premature convergence: progress stops when all members are equal
        "copies": "D",  # nothing new is tried, so the best initial solution stays the best
    }


def _check_diagnosis(answer: Answer) -> str:
    given = answer()
    if isinstance(given, dict) and "no elders" in given:  # its name in the lesson up to 1.4.0
        given = dict(given)
        given["no elitism"] = given.pop("no elders")
    if not isinstance(given, dict) or set(given) != set(BROKEN_RUNS.values()):
        return f"Return a dict with the keys {sorted(BROKEN_RUNS.values())}; got {given!r}."
    right = sum(str(given[fault]).upper() == run for run, fault in BROKEN_RUNS.items())
    if right < len(given):
        return f"You have matched {right} of the {len(given)} bugs correctly."
    return ""


EXERCISES = {
    "pick_parents": Exercise(
        pick_parents,
        _scores,
        "Hold len(score) tournaments. In each, draw two new row numbers and keep the better row.",
        {
            "The lower fitness value wins.": lambda score, rng: duel(-score, rng),
            "Compare the two rows' fitness values, not their row numbers.": (
                lambda score, rng: duel(np.arange(len(score), dtype=float), rng)
            ),
            "Draw two new rows for every tournament. Put the draw inside the loop.": (
                lambda score, rng: duel(score, rng)[:1].repeat(len(score))
            ),
        },
        measure=_watch,
    ),
    "survivors": Exercise(
        survivors,
        _survivor_inputs,
        "np.argsort(score) gives the row numbers in order, from the best fitness to the worst.",
        {
            "The lowest values survive, not the highest.": lambda score, n: np.argsort(score)[-n:],
            "Return the row numbers, not the fitness values.": lambda score, n: np.sort(score)[:n],
            "Return only the first n row numbers.": lambda score, n: np.argsort(score),
        },
        measure=_kept,
    ),
    "evolve": Exercise(
        evolve,
        lambda rng: [(_bowl, np.full(2, 2.0), np.full(2, 5.0), 4, 1, rng)],
        "In each generation, select parents, apply crossover and mutation, evaluate the offspring, "
        "and keep the best n solutions.",
        lends=("crossover", "mutate", "vary"),
        target=lambda answer: _check_evaluations(answer) or _check_offspring(answer),
    ),
    "diagnosis": Exercise(
        diagnosis,
        hint="With which bugs can the best fitness get worse? With which bugs can it get better?",
        target=_check_diagnosis,
    ),
}
