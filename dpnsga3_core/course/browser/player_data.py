"""Turn runs into the data that the player draws. The website runs this too, with numpy alone."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..._inputs import whole_number
from ...algorithm import Generation, Population
from ...problems import Benchmark
from ..drawing.palette import GREEN, GREY, MARKS
from .frames import History, choose_frames, follow_each_axis, follow_from_origin, median_distance

ARCHIVE = {"label": "archive", "color": GREEN, "marker": "^"}
ORIGINS = [
    {"label": "initial population", "color": GREY, "marker": "s"},
    {"label": "from Offspring1"} | MARKS["Population1"],
    {"label": "from Offspring2"} | MARKS["Population2"],
    ARCHIVE | {"label": "offspring of the archive"},
]


def player_data(
    runs: Mapping[str, tuple[str, History]],
    signs: Floats,
    benchmark: Benchmark | None,
    by_origin: bool = False,
    start: int | None = None,
) -> dict[str, Any]:
    """The player's data on `runs`, which has an algorithm's name and a history for each label."""
    frames = choose_frames([history for _, history in runs.values()])
    if benchmark:
        least = benchmark.pareto_front().max(initial=0.1)
        ends = [follow_from_origin(steps, least) for steps in frames.steps]
    else:
        ends = [follow_each_axis(steps, signs) for steps in frames.steps]
    if start is None:
        opening = np.searchsorted(frames.clock, 0.5)
    else:
        numbers = [step.number for step in frames.steps[-1]]
        opening = np.searchsorted(numbers, whole_number(start, "start", least=0))

    panels = []
    for label, steps, limits in zip(runs, frames.steps, ends, strict=True):
        algorithm, _ = runs[label]
        for panel in _panels(label, algorithm, steps, signs, by_origin, bool(benchmark)):
            panels.append(panel | {"ends": limits})
    layers = [layer for panel in panels for layer in panel["layers"]]
    has_archive = any((layer["flags"] % 4 == 3).any() for layer in layers)
    sizes = [np.ptp(each[-1], axis=0).max() for each in ends]
    return {
        "zoom": "each" if max(sizes) > 12 * min(sizes) else "together",  # or one flattens the rest
        "clock": frames.clock,
        "evaluations": frames.n_evals,
        "opening": min(int(opening), len(frames.clock) - 1),
        "panels": panels,
        "origins": ORIGINS[: 4 if has_archive else 3] if by_origin else None,
    }


def _panels(
    label: str,
    algorithm: str,
    steps: list[Generation],
    signs: Floats,
    by_origin: bool,
    benchmark: bool,
) -> list[dict[str, Any]]:
    """One panel for the run, or with `by_origin` one for each of its populations."""
    own = MARKS.get(algorithm, MARKS["Population1"])
    paired = steps[-1].auxiliary is not None and algorithm != "C-TAEA"
    parts = {
        "main": {"label": "Population1" if paired else label} | own,
        "auxiliary": {"label": "Population2" if paired else "diversity archive"}
        | MARKS["Population2"],
        "archive": ARCHIVE,
    }
    layers = []
    for part, look in parts.items():
        moments = [getattr(step, part) for step in steps]
        if all(each is not None for each in moments):
            layers.append(look | {"second": part != "main"} | _layer(moments, signs, benchmark))
    common = {
        "generations": np.array([step.number for step in steps]),
        "epsilon": np.array([np.nan if each.epsilon is None else each.epsilon for each in steps]),
    }
    if by_origin and len(layers) > 1:
        return [
            common | {"title": f"{label}: {each['label']}", "layers": [each]} for each in layers
        ]
    return [common | {"title": label, "layers": layers}]


def _layer(moments: list[Population], signs: Floats, benchmark: bool) -> dict[str, Any]:
    """One population through time. Moment t is the rows from starts[t] up to starts[t + 1]."""
    F = np.vstack([each.F for each in moments]) * signs

    def trend(each: Population) -> float:
        return median_distance(each.F) if benchmark else 100 * each.feasible.mean()

    flags = [4 * each.feasible + np.minimum(each.origin, 3) for each in moments]
    return {
        "F": F.astype(np.float32) if benchmark else F,  # a user's values may need every digit
        "flags": np.concatenate(flags).astype(np.uint8),  # 4 if feasible, plus the origin
        "starts": np.cumsum([0, *map(len, moments)]),
        "trend": np.array([trend(each) if len(each) else np.nan for each in moments]),
    }


BROODS, reel = ORIGINS, player_data  # released names
