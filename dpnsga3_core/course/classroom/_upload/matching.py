"""Find each student's number in Moodle or Canvas. A doubtful student gets none."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ..roster import Student
from .senders import Sender

Pair = tuple[str, str]  # a student's id, and a sender's number


def match_numbers(
    students: Sequence[Student],
    known: Mapping[str, str],
    senders: Sequence[Sender],
    sent_worksheet: set[Pair],
) -> dict[str, str]:
    """The numbers by student id: those that are `known` from the roster, and those of `senders`.

    `sent_worksheet` has a pair wherever the sender handed in the student's worksheet.
    """
    ids_by_name = defaultdict(list)
    for student in students:
        ids_by_name[_letters(student.name)].append(student.id)
    ids_by_name.pop("", None)
    same_name = {
        (student_id, sender.number)
        for sender in senders
        for student_id in ids_by_name.get(_letters(sender.name), [])
    }
    named_on_roster = {number for _, number in same_name}
    under_another_name = {pair for pair in sent_worksheet if pair[1] not in named_on_roster}

    numbers = dict(known)
    for evidence in (same_name & sent_worksheet, same_name, under_another_name):  # best first
        taken = set(numbers.values())
        pairs = [pair for pair in evidence if pair[0] not in numbers and pair[1] not in taken]
        numbers.update(_one_to_one(pairs))
    return numbers


def _one_to_one(pairs: list[Pair]) -> Iterable[Pair]:
    """The pairs that share neither their student nor their sender with another pair."""
    students = Counter(student_id for student_id, _ in pairs)
    senders = Counter(number for _, number in pairs)
    return [pair for pair in pairs if students[pair[0]] == senders[pair[1]] == 1]


def _letters(name: str) -> str:
    """A name's letters, sorted. The systems drop its punctuation, and Canvas turns it round."""
    return "".join(sorted(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold())))
