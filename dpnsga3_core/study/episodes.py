"""Moments of real runs at which Offspring2 did what the paper's Figure 3 sketches.

`python -m dpnsga3_core.study.episodes` searches 30 seeds for each and stores the clearest.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Floats
from ..algorithm import Generation, Population
from ..optimize import minimize
from ..problems import get_problem
from .ablation import VARIANTS
from .plan import PAPER_RUNS
from .stored import DATA

PATH = DATA / "episodes.npz"
POP_SIZE, MAX_EVALS, LATER = 20, 8000, 20


def _sideways(new: Floats, old: Floats) -> Floats:
    """Degrees from each new point to the nearest old one, as seen from the origin."""
    angles = [np.degrees(np.arctan2(F[:, 1], F[:, 0])) for F in (new, old)]
    return np.abs(angles[0][:, None] - angles[1]).min(axis=1)


def _inwards(new: Floats, old: Floats) -> Floats:
    """How far inside C1DTLZ3's band (radii 4 to 6) each new point is, if no old one has crossed."""
    radii = np.linalg.norm(old, axis=1)
    is_stuck = radii.min() > 4 and np.median(radii) < 7
    return 4 - np.linalg.norm(new, axis=1) if is_stuck else np.zeros(len(new))


class Kind(NamedTuple):
    problem: str
    algorithm: Any
    gain: Callable[[Floats, Floats], Floats]
    enough: float  # the gain that counts as a leap


# With ε, Population1 is seldom trapped on one island, so the diversity runs go without it.
KINDS = {
    "diversity": Kind("MW8", VARIANTS["no epsilon"], _sideways, enough=20),
    "convergence": Kind("C1DTLZ3", "DP-NSGA-III", _inwards, enough=0),
}


def _leaps(kind: Kind, before: Generation, after: Generation) -> tuple[float, Population]:
    """Population1's feasible newcomers from Offspring2 that are far from all it had on its own."""
    main, offspring = after.main, after.offspring
    assert offspring is not None
    new = main[(main.born == after.number) & (main.origin == 2) & main.feasible]
    gain = kind.gain(new.F, (before.main + offspring[offspring.origin == 1]).F)
    largest = gain.max(initial=0) if before.main.feasible.all() else 0.0
    return largest, new[gain > kind.enough]


def episode(name: str, seed: int) -> dict[str, Any]:
    """The generation of this run with the largest leap, and Population1 some generations on."""
    kind = KINDS[name]
    sizes: dict[str, Any] = {"pop_size": POP_SIZE, "max_evals": MAX_EVALS, "progress": False}
    run = minimize(get_problem(kind.problem, 2), kind.algorithm, seed=seed, history=True, **sizes)
    steps = run.history
    t = max(range(1, len(steps) - LATER), key=lambda t: _leaps(kind, steps[t - 1], steps[t])[0])
    gain, leaps = _leaps(kind, steps[t - 1], steps[t])
    auxiliary, offspring = steps[t - 1].auxiliary, steps[t].offspring
    assert auxiliary is not None and offspring is not None
    return {
        "seed": seed,
        "generation": t,
        "gain": gain,
        "main": steps[t - 1].main.F,
        "auxiliary": auxiliary.F,
        "brood1": offspring.F[offspring.origin == 1],
        "brood2": offspring.F[offspring.origin == 2],
        "leaps": leaps.F,
        "later": steps[t + LATER].main.F,
    }


def load_episode(name: str) -> dict[str, Any]:
    """The stored episode. `runs_with_leap` says in how many of the 30 runs the like happened."""
    with np.load(PATH) as file:
        return {key.split()[1]: file[key][()] for key in file if key.split()[0] == name}


def store_episodes() -> None:
    arrays: dict[str, Any] = {}
    for name, kind in KINDS.items():
        found = [episode(name, seed) for seed in range(1, PAPER_RUNS + 1)]
        best = max(found, key=lambda each: each["gain"])
        best["runs_with_leap"] = sum(each["gain"] > kind.enough for each in found)
        arrays |= {f"{name} {key}": value for key, value in best.items()}
    np.savez_compressed(PATH, **arrays)


if __name__ == "__main__":
    store_episodes()
