"""Notice answers that are wrong on a student's own worksheet, and right on somebody else's."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..checking.question import Question
from .marking import Marked

# The largest chance, as estimated below, that a student who copied nothing is named.
_DOUBT = 2e-3
_SAME_FOR_ALL = ("fixed", "written")


def lookalikes(everyone: Sequence[Marked]) -> Iterator[tuple[Marked, list[Marked], list[int]]]:
    """A student, those whose worksheets their wrong answers fit best, and in which questions.

    Among 300 worksheets, a wrong "B" is right on dozens. So each match counts by how rare it is,
    and together they must outweigh the number of worksheets and of wrong answers to pick from.
    """
    fits: dict[tuple[int, str], set[int]] = defaultdict(set)  # answer: whose worksheets it solves
    seen: dict[tuple[int, str], set[int]] = defaultdict(set)  # and who gave it, or should have
    for at, student in enumerate(everyone):
        for number, (question, value, share) in enumerate(student.shares(), start=1):
            for each in (value, question.answer):
                seen[number, repr(each)].add(at)
            fits[number, repr(question.answer)].add(at)
            if share == 1 or (question.judge and share > 0.5):
                fits[number, repr(value)].add(at)

    for at, student in enumerate(everyone):
        chances: dict[int, dict[int, float]] = defaultdict(dict)
        wrong = 0
        for number, (question, value, share) in enumerate(student.shares(), start=1):
            if value is None or share == 1 or question.kind in _SAME_FOR_ALL:
                continue
            wrong += 1
            # How often the rest of the class has this value. In a small class, a guess decides.
            chance = (len(seen[number, repr(value)]) - 1) / (len(everyone) + _spread(question))
            for other in fits[number, repr(value)] - {at}:
                chances[other][number] = chance
        doubts = {
            other: math.prod(each.values()) * math.comb(wrong, len(each)) * (len(everyone) - 1)
            for other, each in chances.items()
        }
        if doubts and (least := min(doubts.values())) < _DOUBT:
            best = [other for other, doubt in doubts.items() if doubt == least]
            yield student, [everyone[other] for other in best], sorted(chances[best[0]])


def _spread(question: Question) -> float:
    """About how many answers an honest student might give."""
    form = question.form
    count = len(form.options)
    if question.kind == "instance":
        return 1e9
    if form.options:
        return min(2**count / 2 if form.kind == "choices" else math.perm(count, form.most), 50)
    numbers = max(len(form.names), 1) * form.fewest
    return min((5 if form.decimals == 0 else 30) ** numbers, 1000)
