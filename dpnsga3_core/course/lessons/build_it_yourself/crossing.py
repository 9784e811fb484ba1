"""The student's own loop on lesson 00's problem. The website runs this too, with numpy alone."""

from typing import Any, NamedTuple

import numpy as np

from ....algorithm import Generation, Population
from ....problems import Benchmark, get_problem
from ....result import feasible_front
from ...browser.frames import first_within, median_distance
from ...checking import describe, relayed
from ...checking.exercise import Answer
from ...checking.verdict import NOT_STARTED, not_started
from . import stages

BAND = (4, 9)  # the distances from the origin between which C1DTLZ3 is infeasible at M = 3
N, BUDGET = 28, 22_400


class Crossing(NamedTuple):
    label: str
    history: list[Generation]
    start: int | None  # the generation in which Population2 reaches the band
    ending: str


def problem() -> Benchmark:
    return get_problem("C1DTLZ3", 3)


def run(loop: Answer, problem: Benchmark, seed: int) -> Crossing | None:
    """For an unwritten `loop` the worked answer runs, and a broken one gives None. Both say so."""
    label = "Your loop"
    try:
        with relayed():
            history = _generations(loop(problem, N, BUDGET, np.random.default_rng(seed)))
    except NotImplementedError as error:
        if (reason := not_started(error)) != NOT_STARTED:
            print(reason)
        print("Your loop is not finished yet, so this is the worked answer's run.")
        label = "The worked answer"
        history = _generations(stages.loop(problem, N, BUDGET, np.random.default_rng(seed)))
    except Exception as error:
        print(f"✗ Your loop stopped with an error. {describe(error)}\n`check` may say more.")
        return None
    arrival = first_within(history, BAND[1])
    best = feasible_front(history[-1].main).F
    crossed = len(best) and median_distance(best) < BAND[0]
    ending = f"{label} {'crossed' if crossed else 'did not cross'} the band."
    return Crossing(label, history, arrival, ending)


def _generations(history: Any) -> list[Generation]:
    def population(group: Any) -> Population:
        unknown = np.zeros(len(group.X), dtype=np.int64)
        return Population(group.X, group.F, group.G, unknown, unknown)

    if not history:
        raise ValueError("it returned no history. Is a `return` missing?")
    return [
        Generation(t, 2 * N * (t + 1), population(main), population(auxiliary))
        for t, (main, auxiliary) in enumerate(history)
    ]
