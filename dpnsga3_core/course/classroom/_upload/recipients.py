"""Find each student in Moodle or Canvas, so that their mark and feedback reach the right person."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from ..marking import Marked
from .senders import CANVAS, MOODLE, Sender, moodle_sender, name_words, roster_number, sender_of

_Pair = tuple[Marked, str]  # a student, and a number in the system that may be theirs


class Recipients(NamedTuple):
    found: dict[Marked, Sender]  # a student whose number is unknown or doubtful is left out
    roster_is_stale: bool  # its numbers are those of another Moodle assignment


def find_recipients(results: list[Marked], system: str) -> Recipients | None:
    """None if neither the roster nor the submissions came from this system."""
    known = {
        each: number for each in results if (number := roster_number(each.sheet.student, system))
    }
    files = [(result, file) for result in results for file in result.received]
    files.sort(key=lambda pair: pair[1].batch)  # Canvas takes only the name of a current file

    senders: dict[str, Sender] = {}
    sent_worksheet = set()
    labelled = 0
    for result, file in files:
        sender = sender_of(file.path)
        if sender and sender.system == system:
            labelled += 1
            senders[sender.number] = sender
            if file.answers:
                sent_worksheet.add((result, sender.number))
    if system == CANVAS and not known and 2 * labelled <= len(files):
        return None  # a few names, such as "answers_10_2_final.json", only look like Canvas's
    if not known and not senders:
        return None

    # Moodle numbers its participants anew in each assignment.
    is_stale = system == MOODLE and bool(known and senders) and not senders.keys() & known.values()
    numbers = {} if is_stale else known
    for pairs in _evidence(results, senders, sent_worksheet):
        numbers.update(_certain(pairs, numbers))
    found = {}
    for result in results:
        if number := numbers.get(result, ""):
            found[result] = senders.get(number) or _without_a_file(result, system, number)
    return Recipients(found, is_stale)


def _evidence(
    results: list[Marked], senders: dict[str, Sender], sent_worksheet: set[_Pair]
) -> list[set[_Pair]]:
    """Three sets of likely pairs, with the strongest evidence first."""
    by_name = defaultdict(list)
    for result in results:
        by_name[_letters(result.sheet.student.name)].append(result)
    by_name.pop("", None)
    same_name = {
        (result, number)
        for number, sender in senders.items()
        for result in by_name[_letters(sender.name)]
    }
    named_on_roster = {number for _, number in same_name}
    under_another_name = {pair for pair in sent_worksheet if pair[1] not in named_on_roster}
    return [same_name & sent_worksheet, same_name, under_another_name]


def _certain(pairs: set[_Pair], settled: dict[Marked, str]) -> list[_Pair]:
    """The pairs that share neither their student nor their number with any other pair."""
    taken = set(settled.values())
    free = [(who, number) for who, number in pairs if who not in settled and number not in taken]
    students = Counter(who for who, _ in free)
    numbers = Counter(number for _, number in free)
    return [(who, number) for who, number in free if students[who] == numbers[number] == 1]


def _letters(name: str) -> str:
    """A name's letters, sorted. The systems drop its punctuation, and Canvas turns it round."""
    return "".join(sorted("".join(name_words(name))))


def _without_a_file(result: Marked, system: str, number: str) -> Sender:
    """If the work came by another way, Moodle still takes feedback, and Canvas does not."""
    name = re.sub(r"[^\w -]|_", "", result.sheet.student.name) or "Participant"
    if system == MOODLE and result.answers:
        return moodle_sender(name, number)
    return Sender(system, number, name, prefix="")
