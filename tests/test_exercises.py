"""`check` passes what is right, names what is wrong, and the steps run in the real algorithm."""

import numpy as np
import pytest
from answers import OTHER_RIGHT_ANSWERS, pasted_solution

from dpnsga3_core import DPNSGA3
from dpnsga3_core.algorithm.greedy import greedy_picks
from dpnsga3_core.course import check, checking, run_with
from dpnsga3_core.course.checking import judge
from dpnsga3_core.course.exercises import EXERCISES
from dpnsga3_core.course.trial import compare

MISTAKES = [(name, hint) for name, exercise in EXERCISES.items() for hint in exercise.mistakes]
STEPS = [name for name, exercise in EXERCISES.items() if exercise.trial]


def untouched(*args):
    raise NotImplementedError


@pytest.mark.parametrize("name", EXERCISES)
def test_the_worked_solution_passes_and_an_untouched_exercise_does_not(name):
    assert judge(name, pasted_solution(name)).passed
    assert judge(name, untouched) == (False, checking.NOT_STARTED)
    assert "`return`" in judge(name, lambda *args: None).message or name == "tournament"
    assert "ZeroDivisionError" in judge(name, lambda *args: 1 / 0).message


@pytest.mark.parametrize("name", OTHER_RIGHT_ANSWERS)
def test_another_right_answer_passes(name):
    passed, message = judge(name, OTHER_RIGHT_ANSWERS[name])
    assert passed, message


@pytest.mark.parametrize(("name", "hint"), MISTAKES)
def test_each_listed_mistake_gets_its_hint(name, hint, monkeypatch):
    monkeypatch.setattr(checking, "_borrowed", lambda *args: None)  # these live in the package
    passed, message = judge(name, EXERCISES[name].mistakes[hint])
    assert not passed and message.strip().endswith(hint.strip()) and "expected" in message


def test_the_smallest_failing_input_is_shown():
    message = judge(
        "violation", lambda G, G0: (np.maximum(G, 0) / np.maximum(G0.max(0), 1)).sum(1)
    ).message
    assert "not the sum" in message and message.count("[[") == 2 and "G: [[" in message
    assert message.splitlines()[1].endswith("]]")  # one solution is enough to show it


@pytest.mark.parametrize("name", STEPS)
def test_the_packages_own_step_earns_nothing_though_it_is_right(name, monkeypatch):
    own = getattr(DPNSGA3, name)
    assert "package's own" in judge(name, lambda *args: own(*args)).message
    assert not judge(name, own).passed and not judge(name, EXERCISES[name].solution).passed
    monkeypatch.setattr(checking, "_borrowed", lambda *args: None)
    assert judge(name, own).passed


def test_a_compiled_kernel_is_recognised_too():
    def borrowed(front, extremes, p, n):
        return greedy_picks(front, np.ones(len(front)), extremes, p, n)

    assert "package's own" in judge("survival_score", borrowed).message


@pytest.mark.parametrize("name", STEPS)
def test_a_students_step_runs_in_the_whole_algorithm(name, capsys):
    answer = OTHER_RIGHT_ANSWERS.get(name, pasted_solution(name))
    yours, original = (
        float(panel.get_title().split()[-1])
        for panel in compare(EXERCISES[name].trial, answer).axes
    )
    assert max(yours, original) < 0.15
    run_with(name, untouched)
    assert "Not started" in capsys.readouterr().out


def test_check_raises_only_under_nbgrader(monkeypatch, capsys):
    check("dominates", untouched)
    assert "Not started" in capsys.readouterr().out
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    with pytest.raises(AssertionError, match="Not started"):
        check("dominates", untouched)
