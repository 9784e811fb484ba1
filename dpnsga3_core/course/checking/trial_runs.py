"""Run the whole algorithm with one step replaced, over several seeds, and judge the difference."""

import copy
from dataclasses import dataclass, fields
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from ... import DPNSGA3, get_problem, igd, minimize, textbook
from ..._arrays import Floats
from .exercise import Answer, Case, Effect, Run, Trial
from .swapping import swapped

LEVEL = 0.01  # of the rank-sum test. At 0.05, one right answer in ten would seem to differ
TRIFLE = 0.01  # medians that differ by less than this fraction count as equal
FINAL = Effect(
    "final distance to the Pareto front (IGD)", lambda run: igd(run.F, run.problem.pareto_front())
)


@dataclass(frozen=True)
class Outcome:
    """The results of all runs with one version of a step."""

    values: dict[Effect, Floats]  # one value a seed
    F: Floats  # the first seed's result,
    main: Floats  # its final Population1,
    auxiliary: Floats | None  # and its final Population2


def outcome(trial: Trial, step: Answer, seed: int) -> Outcome:
    """Run `trial` with `step` in it, from `seed` and the seeds after it."""
    effects = [trial.effect, FINAL] if trial.effect else [FINAL]
    runs = (run_once(trial, step, seed + i) for i in range(trial.seeds))  # made one at a time
    first = next(runs)
    table = [[effect.measure(run) for effect in effects] for run in chain([first], runs)]
    values = dict(zip(effects, np.array(table, dtype=float).T, strict=True))
    if not first.history:
        return Outcome(values, first.F, first.F, None)
    last = first.history[-1]
    auxiliary = None if last.auxiliary is None else last.auxiliary.F
    return Outcome(values, first.F, last.main.F, auxiliary)


@lru_cache(maxsize=16)
def original(trial: Trial, seed: int) -> Outcome:
    owner = DPNSGA3 if _replaceable(trial) else textbook
    return outcome(trial, getattr(owner, trial.step), seed)


def run_once(trial: Trial, step: Answer, seed: int) -> Run:
    problem = get_problem(trial.problem, trial.n_obj)
    sizes: dict[str, Any] = {"pop_size": trial.pop_size, "max_evals": trial.max_evals, "seed": seed}
    calls: list[tuple[Case, Any]] = []

    def recorded(*arguments: Any) -> Any:
        answer = step(*(copy.copy(a) if isinstance(a, np.ndarray) else a for a in arguments))
        calls.append((arguments, answer))
        return np.asarray(answer) if isinstance(answer, list | tuple) else answer

    change: dict[str, Any] = {trial.step: recorded}
    if not _replaceable(trial):
        loop = swapped(textbook.dp_nsga3, **change)
        _, F = loop(problem.evaluate, problem.lower, problem.upper, **sizes)
        return Run(problem, F, calls, [])
    algorithm = DPNSGA3(auxiliary=trial.auxiliary, **change)
    result = minimize(problem, algorithm, history=True, progress=False, **sizes)
    if result.interrupted:
        raise KeyboardInterrupt
    return Run(problem, result.F, calls, result.history)


def _replaceable(trial: Trial) -> bool:
    return trial.step in {each.name for each in fields(DPNSGA3)}


def difference(effect: Effect, yours: Floats, theirs: Floats) -> str:
    """The word "better" or "worse", or "" if chance could explain how `yours` differs."""
    from scipy.stats import mannwhitneyu  # slow to import

    sign = 1 if effect.better == "lower" else -1
    a, b = (np.nan_to_num(sign * values, nan=np.inf) for values in (yours, theirs))
    if np.isclose(np.sort(a)[len(a) // 2], np.sort(b)[len(b) // 2], rtol=TRIFLE, atol=1e-9):
        return ""
    test = mannwhitneyu(a, b)
    if not test.pvalue < LEVEL:
        return ""
    return "worse" if test.statistic > len(a) * len(b) / 2 else "better"


def in_words(word: str) -> str:
    """The result of `difference`, as a student reads it."""
    if word:
        return f"yours is {word}, by more than chance would explain"
    return "no difference that these runs can show"
