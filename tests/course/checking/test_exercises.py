"""`check` passes what is right and names what is wrong; `run_with` tells the truth."""

import dataclasses
import sys
import warnings

import numpy as np
import pytest

from dpnsga3_core import DPNSGA3, textbook
from dpnsga3_core.algorithm.greedy import greedy_picks
from dpnsga3_core.course import check, run_with
from dpnsga3_core.course.checking import verdict as checking
from dpnsga3_core.course.checking.attempts import show_attempt
from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.checking.trial import compare, verdict
from dpnsga3_core.course.checking.trial_runs import FINAL, difference, original, outcome
from dpnsga3_core.course.checking.verdict import judge
from tests.support.answers import RIGHT, SLIPS, pasted_solution

REPLACEABLE = ["violation", "epsilon", "tournament", "estimate_p", "survival_score"]
TRIALS = sorted({*REPLACEABLE, *(name for name, each in EXERCISES.items() if each.trial)})


def untouched(*args):
    raise NotImplementedError


@pytest.mark.parametrize("name", EXERCISES)
def test_the_worked_solution_passes_and_an_untouched_exercise_does_not(name):
    passed, message = judge(name, pasted_solution(name))
    assert passed, message
    assert judge(name, untouched) == (False, checking.NOT_STARTED)
    assert not judge(name, lambda *args: None).passed
    assert "ZeroDivisionError" in judge(name, lambda *args: 1 / 0).message


@pytest.mark.parametrize("name", [name for name in EXERCISES if hasattr(textbook, name)])
def test_a_steps_worked_solution_is_the_textbooks_function(name):
    assert EXERCISES[name].solution is getattr(textbook, name)


@pytest.mark.parametrize("name", EXERCISES)
def test_two_answers_written_another_way_pass(name):
    assert len(RIGHT[name]) >= 2
    for answer in RIGHT[name]:
        passed, message = judge(name, answer)
        assert passed, message


@pytest.mark.parametrize("name", EXERCISES)
@pytest.mark.slow
def test_five_slips_fail_and_each_known_one_gets_its_hint(name, monkeypatch):
    monkeypatch.setattr(checking, "borrowed", lambda *args: None)  # these live in the package
    exercise = EXERCISES[name]
    slips = [*exercise.mistakes.items(), *(("", slip) for slip in SLIPS.get(name, []))]
    assert len(slips) >= 5
    for hint, slip in slips:
        passed, message = judge(name, slip)
        assert not passed, hint or slip
        assert exercise.target or message.strip().endswith(hint.strip()), message
        assert len(message.splitlines()) <= 40, message


ROW_NUMBERS = ["pick_parents", "survivors", "tournament", "niching", "archive"]
FLOATS_PASS = ["penalise", "stochastic_ranking", "thin_out", "tchebycheff"]


@pytest.mark.parametrize("name", ROW_NUMBERS + FLOATS_PASS)
def test_row_numbers_in_a_float_array_get_a_hint_about_the_dtype(name):
    right = pasted_solution(name)
    passed, message = judge(name, lambda *case: np.asarray(right(*case), dtype=float))
    assert passed == (name in FLOATS_PASS) and "dtype=int" in message


def test_other_answers_get_no_hint_about_the_dtype():
    assert "dtype" not in judge("penalise", pasted_solution("penalise")).message
    assert "dtype" not in judge("penalise", lambda f, cv, weight: np.zeros(len(f))).message
    assert "dtype" not in judge("survivors", lambda score, n: np.sort(score)[:n]).message


def test_a_finished_answer_that_calls_an_unfinished_one_is_told_which(capsys):
    def my_dominates(a, b):
        raise NotImplementedError

    def my_constrained_front(F, G):
        return my_dominates(F[0], F[0])

    assert judge("dominates", my_dominates).message == checking.NOT_STARTED
    message = judge("constrained_front", my_constrained_front).message
    assert "calls `my_dominates`" in message and "Not started" not in message
    show_attempt(lambda: my_constrained_front([0], [0]))
    assert capsys.readouterr().out.strip() == message


def test_the_smallest_failing_input_is_shown():
    message = judge(
        "violation", lambda G, G0: (np.maximum(G, 0) / np.maximum(G0.max(0), 1)).sum(1)
    ).message
    assert "not the sum" in message and message.count("[[") == 2 and "G: [[" in message
    assert message.splitlines()[1].endswith("]]")  # one solution is enough to show it
    assert "`return`" in judge("violation", lambda G, G0: None).message


@pytest.mark.parametrize("name", REPLACEABLE)
def test_the_packages_own_step_earns_nothing_though_it_is_right(name, monkeypatch):
    own = getattr(DPNSGA3, name)
    assert "package's own" in judge(name, lambda *args: own(*args)).message
    assert not judge(name, own).passed and not judge(name, getattr(textbook, name)).passed
    monkeypatch.setattr(checking, "borrowed", lambda *args: None)
    assert judge(name, own).passed


def test_a_compiled_kernel_is_recognised_too():
    def borrowed(front, extremes, p, n):
        return greedy_picks(front, np.ones(len(front)), extremes, p, n)

    assert "package's own" in judge("survival_score", borrowed).message


@pytest.mark.parametrize("name", TRIALS)
@pytest.mark.slow
def test_a_steps_own_effect_tells_a_wrong_version_from_a_right_one(name):
    trial = EXERCISES[name].trial
    effect, theirs = trial.effect, original(trial, 1).values
    wrong, right = (outcome(trial, step, 1).values for step in (trial.wrong, pasted_solution(name)))
    assert difference(effect, wrong[effect], theirs[effect]) == "worse"
    sign = 1 if effect.better == "lower" else -1
    worst = np.nan_to_num(sign * wrong[effect], nan=np.inf)
    assert np.median(worst) > (sign * theirs[effect]).max()  # the eye can see it too
    assert not any(difference(each, right[each], theirs[each]) for each in theirs)
    assert np.median(right[FINAL]) < 0.15


def test_run_with_gives_a_verdict_or_a_reason(capsys):
    run_with("violation", pasted_solution("violation"))
    assert capsys.readouterr().out.count("no difference that these runs can show") == 2
    run_with("violation", EXERCISES["violation"].trial.wrong)
    assert "yours is worse" in capsys.readouterr().out
    run_with("violation", untouched)
    assert "Not started" in capsys.readouterr().out
    run_with("violation", lambda G, G0: None)
    assert "Your function failed" in capsys.readouterr().out


def test_an_empty_panel_says_why():
    trial = dataclasses.replace(EXERCISES["epsilon"].trial, max_evals=400, seeds=2)
    (note,) = compare(trial, lambda progress, cv0: 0.0).axes[0].texts
    assert "No feasible solution" in note.get_text() and "outside the picture" in note.get_text()


def test_noise_is_no_difference_and_a_failed_run_ranks_last():
    rng = np.random.default_rng(0)
    alarms = sum(bool(difference(FINAL, *rng.random((2, 8)))) for _ in range(400))
    assert alarms <= 8
    assert difference(FINAL, np.full(8, np.nan), rng.random(8)) == "worse"
    assert difference(FINAL, rng.random(8), 1 + rng.random(8)) == "better"
    assert not difference(FINAL, np.full(8, np.nan), np.full(8, np.nan))
    assert not difference(FINAL, np.full(8, 1e-12), np.zeros(8))
    assert not difference(FINAL, np.full(8, 1.005), np.ones(8))
    assert "passes `check`" in verdict({FINAL: "worse"}, 8, right=True)


def test_check_raises_only_under_nbgrader(monkeypatch, capsys):
    check("dominates", untouched)
    assert "Not started" in capsys.readouterr().out
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    with pytest.raises(AssertionError, match="Not started"):
        check("dominates", untouched)


def test_warnings_and_chatter_are_shown_briefly_and_never_on_stderr(capsys):
    def noisy(G):
        warnings.warn("mind the gap", stacklevel=1)
        print("here I am", file=sys.stderr)
        return np.maximum(G, 0).sum(axis=1) + 1 / np.array(np.inf) * np.isinf(1 / np.zeros(1))

    check("summed_violation", noisy)
    out, err = capsys.readouterr()
    assert not err and "✓" in out and "here I am" in out and len(out.splitlines()) < 20
    assert out.count("mind the gap") == out.count("divide by zero") == 1
