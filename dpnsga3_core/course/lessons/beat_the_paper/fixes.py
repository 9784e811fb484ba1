"""Two ways to remove the cause of the failure on CTP2, tried on the same eight seeds."""

import numpy as np
from IPython.display import display

from .... import DPNSGA3, Problem, minimize
from ...._arrays import Floats
from ....problems.classics import ctp2
from ....study.plus_results import scores
from ...checking.exercise import Answer
from ...checking.verdict import describe, find, relayed
from ...drawing.palette import INK
from ...drawing.style import Picture, canvas, dots, frame
from .views import MAX_EVALS, NOT_WRITTEN, POP_SIZE, SEEDS, run, teeth, verdict


def with_constraint(constraint: Answer) -> list[Floats]:
    """The results on CTP2, with its rule written as `constraint(above, tooth)`."""
    X = np.random.default_rng(1).random((2000, 2))
    G = ctp2(constraint).evaluate(X)[1]
    if not np.array_equal(G <= 0, ctp2().evaluate(X)[1] <= 0):
        raise ValueError("that is another problem. g must be <= 0 exactly where above >= tooth")
    return _fronts(ctp2(constraint), DPNSGA3())


def with_violation(measure: Answer) -> list[Floats]:
    """The results on CTP2 as it is, with `measure(x)` as cv."""

    def violation(G: Floats, G0: Floats) -> Floats:
        return np.asarray(measure(np.maximum(G[:, 0], 0) / np.median(G0[G0 > 0])))

    cv = np.asarray(measure(np.array([0, 0.01, 1, 100])))
    if cv.shape != (4,) or cv[0] != 0 or not (cv[1:] > 0).all():
        raise ValueError("return one number for each x: 0 where x is 0, and above 0 elsewhere")
    return _fronts(ctp2(), DPNSGA3(violation=violation))


def _fronts(problem: Problem, algorithm: DPNSGA3) -> list[Floats]:
    sizes: dict = {"pop_size": POP_SIZE, "max_evals": MAX_EVALS, "progress": False}
    return [minimize(problem, algorithm, seed=seed, **sizes).F for seed in SEEDS]


def before_and_after(fronts: list[Floats]) -> Floats:
    """Two rows of scores, before and after the fix, with a column for each seed."""
    return np.reshape(scores([*(run("CTP2", seed).F for seed in SEEDS), *fronts]), (2, -1))


def try_constraint(constraint: Answer) -> None:
    _try(with_constraint, constraint, "rewritten_constraint", "the new constraint")


def try_violation(measure: Answer) -> None:
    _try(with_violation, measure, "robust_violation", "the new violation")


def _try(experiment: Answer, answer: Answer, exercise: str, change: str) -> None:
    """Run the experiment with the student's answer, or with ours if theirs is not written."""
    try:
        with relayed():
            fronts = experiment(answer)
    except NotImplementedError:
        print(NOT_WRITTEN)
        fronts = experiment(find(exercise).solution)
    except Exception as error:
        print(f"✗ Your function stopped the experiment. {describe(error)}")
        return
    both = before_and_after(fronts)
    display(_picture(both, fronts[both[1].argmin()], change))
    print(verdict(both.T, who=change.capitalize()))


def _picture(both: Floats, worst: Floats, change: str) -> Picture:
    picture, (left, right) = canvas(f"DP-NSGA-III on CTP2, with {change}", 2, height=3.4)
    teeth(left, ctp2(), "The worst of the 8 new runs")
    dots(left, worst, "DP-NSGA-III", ms=6, mew=0.5, mec=INK)
    right.plot(both, color=INK, lw=0.6, marker="o", ms=4)
    frame(right, "Each line is one seed", "", "score", xlim=(-0.5, 1.5), ylim=(0, 1.05))
    old, new = both.mean(axis=1)
    right.set_xticks([0, 1], [f"before\nmean {old:.2f}", f"{change}\nmean {new:.2f}"])
    picture.shows = f"The mean score of eight runs goes from {old:.2f} to {new:.2f}."
    return picture
