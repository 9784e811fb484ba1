"""Write `report.html`: how the class did, its common mistakes, and which lessons to revisit."""

import html
import re
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from ...checking.bank import bank
from ...checking.question import Question
from .._pages import render_page
from ..marking import Marked, usual_out_of
from .answers import Answer

REPORT = "report.html"
_NUMBER = re.compile(r"[−-]?\d+(?:[.,]\d+)*|\b[B-H]\b")  # or the letter of a point or an option
_MOST_WRONG_ANSWERS = 3  # that are listed for a fixed question


@dataclass(frozen=True)
class _QuestionSummary:
    number: int
    question: Question  # the first student's
    mean: float | None  # None if no answer is marked yet
    is_dropped: bool
    outcomes: list[tuple[str, int]]  # such as ("Full points", 12)
    mistakes: list[tuple[str, int]]  # the most common first

    @property
    def share(self) -> float:
        return (self.mean or 0) / self.question.points


def report(title: str, results: list[Marked]) -> str:
    """It is about those who handed in, and names no student."""
    marked = [result for result in results if result.answers]
    count = len(marked[0].answers) if marked else 0
    questions = [_summary(number, marked) for number in range(1, count + 1)]
    counting = [each for each in questions if each.mean is not None and not each.is_dropped]
    return render_page(
        "report.html",
        title=f"{title}: report",
        class_size=len(results),
        totals=[result.total for result in marked],
        spread=_spread(marked) if marked else None,
        waiting=sum(len(result.unmarked) for result in marked),
        questions=questions,
        hardest_first=sorted(counting, key=lambda each: each.share),
        lessons=_lessons(counting),
        lesson_name=_lesson_name,
    )


def _spread(marked: list[Marked]) -> dict[str, object]:
    totals = [result.total for result in marked]
    percents = [100 * result.total / (result.out_of or 1) for result in marked]
    counts, _ = np.histogram(np.clip(np.round(percents, 6), 0, 100), bins=range(0, 101, 10))
    return {
        "out_of": usual_out_of(marked),
        "mean": statistics.mean(totals),
        "median": statistics.median(totals),
        "histogram": counts.tolist(),
    }


def _summary(number: int, marked: list[Marked]) -> _QuestionSummary:
    at = number - 1
    is_dropped = all(number in result.dropped for result in marked)
    question = marked[0].sheet.questions[at]
    points = []
    outcomes = Counter[str]()
    mistakes = []
    for result in marked:
        answer = result.answers[at]
        if number in result.dropped and not is_dropped:
            continue
        if number in result.unmarked:
            outcomes["Not marked yet"] += 1
            continue
        earned = result.points_for(result.answers)[at] if is_dropped else result.points[at]
        points.append(earned)
        outcomes[_outcome(earned, question, answer)] += 1
        if earned < question.points:
            mistakes.append(_mistake(result.sheet.questions[at], answer))
    order = ["Full points", "Some points", "No points", "No answer", "Not marked yet"]
    common = _grouped([each for each in mistakes if each], exactly=question.kind == "fixed")
    return _QuestionSummary(
        number,
        question,
        statistics.mean(points) if points else None,
        is_dropped,
        [(name, outcomes[name]) for name in order if outcomes[name]],
        common,
    )


def _outcome(earned: float, question: Question, answer: Answer) -> str:
    if earned == question.points:
        return "Full points"
    if earned:
        return "Some points"
    return "No answer" if answer.value is None and not answer.raw else "No points"


def _mistake(question: Question, answer: Answer) -> str:
    """The known mistake that this answer shows, in plain text; or nothing."""
    form = question.form
    if answer.raw:
        return "Gave an answer of the wrong shape."
    if answer.value is None or form.kind == "text":
        return ""
    hint = next((hint for _, hint in question.slips if hint in answer.message), "")
    is_worded_option = form.kind == "choice" and form.options[answer.value] != answer.value
    if is_worded_option:
        chosen = html.unescape(re.sub(r"</?span>|\*\*|`", "", form.options[answer.value]))
        return f"Chose “{chosen}”"
    if question.kind == "fixed":
        return f"Answered {', '.join(map(str, np.atleast_1d(answer.value)))}."
    return f"Hint: “{hint}”" if hint else ""


def _grouped(mistakes: list[str], exactly: bool) -> list[tuple[str, int]]:
    """Count the mistakes. Each student's hint has their own numbers, so those are left out."""
    if exactly:
        return Counter(mistakes).most_common(_MOST_WRONG_ANSWERS)
    groups = defaultdict(list)
    for mistake in mistakes:
        groups[_NUMBER.sub("…", mistake)].append(mistake)
    counts = Counter[str]()
    for pattern, members in groups.items():
        counts[members[0] if len(set(members)) == 1 else pattern] = len(members)
    return counts.most_common()


def _lessons(questions: list[_QuestionSummary]) -> list[tuple[str, float]]:
    """Each lesson with the share of its points that the class earned, the lowest first."""
    by_lesson = defaultdict(list)
    for each in questions:
        if each.question.lesson:
            by_lesson[each.question.lesson].append(each)
    shares = {
        lesson: sum(each.mean or 0 for each in group) / sum(each.question.points for each in group)
        for lesson, group in by_lesson.items()
    }
    return sorted(shares.items(), key=lambda pair: pair[1])


def _lesson_name(lesson: str) -> str:
    """Such as "02, constraint violation"."""
    if lesson not in bank():
        return lesson
    folder = bank()[lesson][0].name.partition(".")[0]
    return f"{lesson}, {folder.replace('_', ' ')}"
