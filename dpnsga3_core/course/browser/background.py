"""The player's background: the feasible and infeasible regions, and the Pareto front."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from ..._arrays import Floats
from ...algorithm import Generation
from ...problems import Benchmark, get_problem
from ...problems.landscapes import MW14_GAP
from ..drawing.plots import in_pieces, on_grid

CORNERS = 12_000  # the most that a map's outlines may have, so that it is quick to draw


def has_map(problem: Benchmark) -> bool:
    """Whether feasibility can be drawn in a plane: at M = 2, or from the side of a round front."""
    return problem.n_obj == 2 or (problem.n_obj == 3 and problem.name.endswith("DTLZ3"))


def background(problem: Benchmark, limit: float) -> dict[str, Any]:
    """The front, in the form that each view needs, and the regions out to `limit`."""
    front = problem.pareto_front()
    found: dict[str, Any] = {}
    if len(front):
        found["range"] = np.array([front.min(axis=0), front.max(axis=0)])
        found["gap"] = list(MW14_GAP) if problem.name == "MW14" else None
        if problem.n_obj == 3:  # one point in each cell of a grid, so that the cover stays even
            cells = np.round(34 * front / front.max(axis=0))
            found["surface"] = np.float32(front[np.unique(cells, axis=0, return_index=True)[1]])
    if has_map(problem):
        pieces = in_pieces(get_problem(problem.name, 2).pareto_front())
        found["curves"] = [_thinned(piece, 80) for piece in pieces]
        found |= _regions(problem.name, problem.n_obj, 2 ** int(np.ceil(np.log2(limit))))
    return found


def explored(steps: Sequence[Generation], signs: Floats) -> dict[str, Any]:
    """The regions of any problem with two objectives, guessed from the solutions that runs held.

    It costs no evaluation. Each solution colours its surroundings, and far from all it stays blank.
    """
    held = [each for step in steps for each in (step.main, step.auxiliary) if each is not None]
    held += [step.offspring for step in steps if step.offspring is not None]
    F = np.vstack([each.F for each in held]) * signs
    feasible = np.concatenate([each.feasible for each in held])
    if feasible.all():
        return {}
    low, high = np.quantile(F, [0.001, 0.999], axis=0)
    unit = (F - low) / np.where(high > low, high - low, 1)
    # One solution for each cell of a grid, and a feasible one if the cell has any.
    order = np.argsort(~feasible, kind="stable")
    rows = order[np.unique(np.round(150 * unit[order]), axis=0, return_index=True)[1]]
    if len(rows) < 3 or np.linalg.matrix_rank(unit[rows] - unit[rows[0]], tol=1e-6) < 2:
        return {}  # they lie on one line, which encloses no area
    mesh = Triangulation(*unit[rows].T)
    mesh.set_mask(np.ptp(unit[rows][mesh.triangles], axis=1).max(axis=1) > 0.2)
    filled = Figure().add_subplot().tricontourf(mesh, feasible[rows], [-1, 0.5, 2])
    infeasible, possible = (
        [low + (high - low) * ring for ring in rings if len(ring)] for rings in filled.allsegs
    )
    return {"possible": possible, "infeasible": infeasible, "guessed": True}


def _thinned(points: Floats, most: int) -> Any:
    return np.float32(points[np.linspace(0, len(points) - 1, min(most, len(points))).astype(int)])


@lru_cache(maxsize=16)
def _regions(name: str, n_obj: int, limit: float) -> dict[str, list[Any]]:
    """Closed outlines, to be filled by the even-odd rule. Endless thin rings are cut short."""
    problem = get_problem(name, n_obj)
    reach = 4 * limit if "DTLZ1" in name else 1.5 * limit
    if name == "MW14":
        reach = 400
    columns = 241 if name.startswith(("MW", "C2")) else 91
    while True:
        grid, G = on_grid(problem, reach, 700, columns)
        x, y = grid[..., 0], grid[..., 1]
        contours = contour_generator(x, y, G.max(axis=1).reshape(x.shape), fill_type="OuterOffset")
        outlines = [
            ring
            for points, starts in zip(*contours.filled(0, np.inf), strict=True)
            for ring in np.split(np.asarray(points), np.asarray(starts)[1:-1])
        ]
        if sum(map(len, outlines)) <= CORNERS or reach < 4:
            break
        reach /= 2
    whole = np.vstack([grid[0], grid[::10, -1], grid[-1, ::-1], grid[::-10, 0]])
    return {"possible": [np.float32(whole)], "infeasible": [np.float32(each) for each in outlines]}


scenery = background  # the released name
