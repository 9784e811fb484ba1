"""What lesson 13 says of the two fixes for the cause."""

import numpy as np
import pytest

from dpnsga3_core.course.lessons.beat_the_paper import fixes


@pytest.mark.parametrize(
    ("experiment", "answer"),
    [
        (fixes.with_constraint, lambda above, tooth: tooth - above),
        (fixes.with_violation, lambda x: x / (1 + x)),
        (fixes.with_violation, np.log1p),
    ],
)
def test_either_fix_ends_the_failure(experiment, answer):
    before, after = fixes.before_and_after(experiment(answer))
    assert 0.3 < before.mean() < 0.5 and after.mean() > 0.9 and after.min() > 0.8


def test_a_square_root_is_too_weak():
    assert fixes.before_and_after(fixes.with_violation(np.sqrt))[1].mean() < 0.85


def test_a_fix_is_called_better_and_a_mistake_is_named(capsys):
    fixes.try_constraint(lambda above, tooth: tooth - above)
    fixes.try_constraint(lambda above, tooth: above - tooth)
    fixes.try_constraint(lambda above, tooth: None)
    fixes.try_violation(lambda x: 1 / (1 + x))
    fixes.try_violation(np.median)
    _picture, better, *slips = capsys.readouterr().out.splitlines()
    assert better.startswith("The new constraint wins 8 of 8") and "more than luck" in better
    assert ["another problem" in each for each in slips] == [True, True, False, False]
    assert all("0 where x is 0" in each for each in slips[2:])
