"""Look for copying: answers that are wrong on a student's worksheet, and right on another's."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..checking.question import Question
from .marking import Marked

# The largest chance, as estimated below, that a student who copied nothing is named.
_FALSE_ALARM_RATE = 2e-3
_SAME_FOR_ALL = ("fixed", "written")

_Index = dict[tuple[int, str], set[Marked]]  # by a question's number and an answer's repr


def lookalikes(everyone: Sequence[Marked]) -> Iterator[tuple[Marked, list[Marked], list[int]]]:
    """A student, those whose worksheets their wrong answers fit best, and in which questions.

    Among 300 worksheets, a wrong "B" is right on dozens. So each match counts by how rare it is,
    and together they must outweigh the number of worksheets and of wrong answers to pick from.
    """
    right_for, given_by = _index_answers(everyone)
    for student in everyone:
        chances: dict[Marked, dict[int, float]] = defaultdict(dict)  # by classmate and question
        wrong = 0
        for number, (question, value, share) in enumerate(student.shares(), start=1):
            if value is None or share == 1 or question.kind in _SAME_FOR_ALL:
                continue
            wrong += 1
            answer = number, repr(value)
            # How often the rest of the class has this value. In a small class, a guess decides.
            chance = (len(given_by[answer]) - 1) / (len(everyone) + _likely_answers(question))
            for other in right_for[answer] - {student}:
                chances[other][number] = chance
        by_accident = {
            other: math.prod(each.values()) * math.comb(wrong, len(each)) * (len(everyone) - 1)
            for other, each in chances.items()
        }
        least = min(by_accident.values(), default=1)
        if least < _FALSE_ALARM_RATE:
            best = [other for other in everyone if by_accident.get(other) == least]
            yield student, best, sorted(chances[best[0]])


def _index_answers(everyone: Sequence[Marked]) -> tuple[_Index, _Index]:
    """For each answer: on whose worksheets it is right; and who gave it, or should have."""
    right_for: _Index = defaultdict(set)
    given_by: _Index = defaultdict(set)
    for student in everyone:
        for number, (question, value, share) in enumerate(student.shares(), start=1):
            given, right = (number, repr(value)), (number, repr(question.answer))
            given_by[given].add(student)
            given_by[right].add(student)
            right_for[right].add(student)
            if share == 1 or (question.judge and share > 0.5):
                right_for[given].add(student)
    return right_for, given_by


def _likely_answers(question: Question) -> float:
    """About how many answers an honest student might give."""
    form = question.form
    count = len(form.options)
    if question.kind == "instance":
        return 1e9
    if form.options:
        return min(2**count / 2 if form.kind == "choices" else math.perm(count, form.most), 50)
    numbers = max(len(form.names), 1) * form.fewest
    return min((5 if form.decimals == 0 else 30) ** numbers, 1000)
