"""What lesson 06 says of its pictures and examples."""

import re

import nbformat
import numpy as np
import pytest

from dpnsga3_core import textbook
from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial_runs import FINAL, original, outcome
from dpnsga3_core.course.checking.verdict import judge
from dpnsga3_core.course.lab import lessons
from dpnsga3_core.course.lessons.survival_score import views as view


def angles(panel, label):
    (points,) = (line.get_xydata() for line in panel.lines if line.get_label() == label)
    return np.degrees(np.arctan2(points[:, 1], points[:, 0])).round().tolist()


def test_scoring_all_at_once_loses_the_middle():
    left, right = view.loneliest().axes
    assert len(view.FRONT) == 17 and not any(30 < a < 60 for a in angles(left, "kept, all at once"))
    assert 45 in angles(right, "kept, one at a time")


def test_the_scores_by_hand():
    front = np.array([[1, 0], [0, 1], [0.6, 0.8], [0.96, 0.28]])
    assert list(textbook.survival_score(front, [0, 1], 2, 4)[2:].round(2)) == [1.53, 0.92]
    front[2] *= 1.1
    assert list(textbook.survival_score(front, [0, 1], 2, 3)[2:].round(2)) == [0, 1.48]


def test_the_picks_are_the_textbooks_and_go_where_the_lesson_says():
    explorer = view.picks()
    front, bars = explorer._axes
    explorer.set(crowding=True)
    assert angles(front, "newest pick") == [45] and 45 not in angles(
        front, "kept by crowding distance"
    )
    explorer.set(step=5)
    assert "is 0.16. With the crowding distance, it is 0.16." in explorer.text
    explorer.set(step=1, p=1)
    assert angles(front, "newest pick") == [4]
    explorer.set(p=2, step=3)
    score = textbook.survival_score(view.FRONT, view.EXTREMES, 2, 5)
    assert max(bar.get_height() for bar in bars.patches) == pytest.approx(score[score > 0].min())
    explorer.set(step=explorer.controls["step"].max, rule=view.AS_PRINTED)
    assert angles(front, "picked") == [0, 90, 4, 9, 13, 18, 39, 41, 43, 45]


def test_the_misprint_opens_a_wide_gap_and_moves_the_final_score_by_about_one_per_cent_at_most():
    trial = EXERCISES["survival_score"].trial
    wrong, right = outcome(trial, view.as_printed, 1).values, original(trial, 1).values
    assert wrong[trial.effect].min() > 45 and 8 < np.median(right[trial.effect]) < 12
    assert np.median(wrong[FINAL]) == pytest.approx(np.median(right[FINAL]), rel=0.01)


def test_the_code_to_fix_has_exactly_its_two_bugs():
    (path,) = (each for each in lessons() if each.name.startswith("06"))
    (task,) = (c for c in nbformat.read(path, 4).cells if "own-work" in c.metadata.get("tags", []))
    buggy = re.search(r"```python\n(.*)```", task.source, re.DOTALL)[1]

    def verdict(source):
        exec(source, names := {"np": np})
        return judge("thin_out", names["my_thin_out"])

    one, other = ("[:, :2]", "[:, 1:3]"), ("distance[keep]", "distance[keep][:, keep]")
    assert "Both bugs" in verdict(buggy).message
    assert "has been removed" in verdict(buggy.replace(*one)).message
    assert "nearest to any row" in verdict(buggy.replace(*other)).message
    assert verdict(buggy.replace(*one).replace(*other)).passed
