"""The exercises of lesson 01: dominance, and the constrained Pareto front."""

from itertools import product

import numpy as np

from ...._arrays import Floats, Mask
from ....textbook import constrained_front, dominates, front_ranks
from ...checking.exercise import Answer, Cases, Exercise

ANGLES = 361  # solutions along the quarter circle, in `fan`


def _pairs(rng: np.random.Generator) -> Cases:
    yield from ((np.array(a), np.array([2, 2])) for a in product([1, 2, 3], repeat=2))
    yield from (tuple(rng.integers(1, 4, (2, M))) for M in (3, 4, 5) for _ in range(20))
    for M in (2, 3, 6):  # the slightest difference counts, in whichever objective it is
        for step in 1e-9 * np.eye(M):
            b = rng.integers(-3, 4, M).astype(float)
            better_elsewhere = np.where(step == 0, b - 1, b + step)
            yield from ((b - step, b), (b + step, b), (better_elsewhere, b))


def _populations(rng: np.random.Generator) -> Cases:
    for n, q, _ in product([1, 2, 3, 5, 9], [1, 2], range(6)):
        yield rng.integers(1, 5, (n, 3 if n > 4 else 2)), rng.integers(-2, 2, (n, q))
    for g in (1e-9, -1e-9):
        yield np.array([[1.0, 1.0], [2.0, 2.0]]), np.array([[g], [-1.0]])
    for n, M in product([6, 12, 30], [2, 4]):
        yield rng.normal(size=(n, M)).round(2), rng.normal(-1, 1, (n, 3)).round(2)


def fan() -> Floats:
    """The objectives of solutions on and behind a quarter circle. The first `ANGLES` lie on it."""
    angle = np.linspace(0, np.pi / 2, ANGLES)
    return np.vstack([r * np.c_[np.sin(angle), np.cos(angle)] for r in np.linspace(1, 1.5, 26)])


def fan_front(constraint: Answer) -> tuple[Mask, Mask]:
    """Which solutions of `fan` satisfy `constraint`, and which form the CPF."""
    F = fan()
    g = np.asarray(constraint(F.copy()))
    if g.shape not in [(len(F),), (len(F), 1)] or g.dtype.kind not in "fiu" or np.isnan(g).any():
        raise ValueError("return one number g for each row of F (a number, not True or False)")
    feasible = g.ravel() <= 0
    front = feasible & (np.arange(len(F)) < ANGLES)
    # Without the slack, gaps in the grid would put a few designs beside a cut on the front.
    covered = (F[front, :1] <= F[:, 0] + 0.005) & (F[front, 1:] <= F[:, 1] + 0.005)
    rows = np.flatnonzero(feasible & ~covered.any(axis=0))
    rows = rows[np.lexsort(F[rows].T[::-1])]  # from left to right, each new low of f2 joins
    lowest_so_far = np.minimum.accumulate(np.r_[np.inf, F[rows, 1]])[:-1]
    front[rows] = F[rows, 1] < lowest_so_far - 1e-12
    return feasible, front


def two_pieces(F: Floats) -> Floats:
    return 0.2 - abs(F[:, 0] - F[:, 1])  # positive, so infeasible, in a strip along the diagonal


def _check_two_pieces(answer: Answer) -> str:
    feasible, front = fan_front(answer)
    if not feasible.any():
        return "No solution is feasible."
    if front[ANGLES:].any():
        f1, f2 = fan()[front][-1]
        return (
            f"The solution ({f1:.2f}, {f2:.2f}) is not on the UPF, but no feasible solution "
            "dominates it. So your CPF is not only a part of the UPF."
        )
    if front[:ANGLES].all():
        return "The whole UPF is still feasible, so this is a Type I problem."
    pieces = (np.diff(front[:ANGLES].astype(int), prepend=0) == 1).sum()
    if pieces != 2:
        found = "1 piece" if pieces == 1 else f"{pieces} pieces"
        return f"This is a Type II problem, but its CPF has {found}, not 2."
    return ""


EXERCISES = {
    "dominates": Exercise(
        dominates,
        _pairs,
        "Two things must be true: a is no worse in every objective, and better in at least one.",
        {
            "a may equal b in some objectives, if a is better in another.": (
                lambda a, b: np.all(a < b)
            ),
            "Equal solutions do not dominate each other.": lambda a, b: np.all(a <= b),
            "a must not be worse than b in any objective.": lambda a, b: np.any(a < b),
            "Objectives are minimised, so smaller is better.": lambda a, b: dominates(b, a),
            "Compare each objective separately. A smaller sum is not enough.": (
                lambda a, b: a.sum() < b.sum()
            ),
        },
    ),
    "constrained_front": Exercise(
        constrained_front,
        _populations,
        "Return True or False for each row. Find the feasible rows first, and compare only those.",
        {
            "Remove the infeasible solutions first. They must not be used in the comparison.": (
                lambda F, G: (G <= 0).all(axis=1) & (front_ranks(F) == 0)
            ),
            "A solution with g = 0 is feasible.": (
                lambda F, G: constrained_front(F, np.where(G == 0, 1, G))
            ),
            "A feasible solution satisfies every constraint.": (
                lambda F, G: constrained_front(F, G.min(axis=1, keepdims=True))
            ),
            "Your function does not use the constraints yet.": lambda F, G: front_ranks(F) == 0,
            "An infeasible row must get False, even if nothing dominates it.": (
                lambda F, G: ~dominates(F[(G <= 0).all(axis=1), None], F).any(axis=0)
            ),
        },
    ),
    "two_pieces": Exercise(
        two_pieces,
        lambda rng: [(fan(),)],
        "Make a middle part of the circle infeasible. The solutions behind that part must be "
        "infeasible too, unless one of the two remaining pieces dominates them.",
        target=_check_two_pieces,
    ),
}
