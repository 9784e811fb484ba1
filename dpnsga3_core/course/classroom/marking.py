"""Give each handed-in file to its student, and work out each student's result."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..checking.question import Question
from ._results.answers import UNJUDGED, Answer, ReceivedFile, mark_submission
from ._results.owners import FileOwners
from ._wording import listed
from .files import progress
from .key import CODE, Key, Worksheet
from .submission import Submission, read_submission
from .uploads import Unreadable, Upload

__all__ = ["UNJUDGED", "Answer", "Correction", "Marked", "mark"]

_SEARCHED_BYTES = 200_000  # of an unreadable file, for its worksheet's code
_MOST_TRIES = 3  # the best of so many different files counts; of more, the newest


class Correction(NamedTuple):
    """Points that the instructor gave, in `adjustments.csv` or `written.csv`."""

    points: float
    reason: str


@dataclass(eq=False)
class Marked:
    """One student's result. The dicts go by the question's number, from 1."""

    sheet: Worksheet
    answers: list[Answer] = field(default_factory=list)  # none if there is no worksheet to mark
    files: list[str] = field(default_factory=list)  # the one that was marked comes first
    unrun: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # for the instructor only
    received: list[ReceivedFile] = field(default_factory=list)  # unreadable files too
    counted: ReceivedFile | None = None
    rule: str = "best"  # or "newest": how the counted file was chosen
    written: dict[int, Correction] = field(default_factory=dict)
    adjusted: dict[int, Correction] = field(default_factory=dict)
    dropped: dict[int, str] = field(default_factory=dict)  # with the reason
    added_to_total: list[Correction] = field(default_factory=list)

    @property
    def points(self) -> list[float]:
        """For each question, with the instructor's corrections. A dropped question has 0."""
        points = self.points_for(self.answers)
        for number, correction in (self.written | self.adjusted).items():
            points[number - 1] = correction.points
        for number in self.dropped:
            points[number - 1] = 0.0
        return points

    @property
    def total(self) -> float:
        added = sum(correction.points for correction in self.added_to_total)
        return max(0.0, round(sum(self.points) + added, 2))

    @property
    def out_of(self) -> float:
        dropped = sum(self.sheet.questions[number - 1].points for number in self.dropped)
        return round(self.sheet.out_of - dropped, 2)

    @property
    def unmarked(self) -> list[int]:
        """The written answers that still wait for the instructor."""
        settled = {*self.written, *self.adjusted, *self.dropped}
        return [number for number in self.written_answers if number not in settled]

    @property
    def written_answers(self) -> dict[int, str]:
        return {
            number: value
            for number, (question, value, _) in enumerate(self.shares(), start=1)
            if question.form.kind == "text" and value is not None
        }

    def shares(self) -> Iterator[tuple[Question, Any, float]]:
        for question, answer in zip(self.sheet.questions, self.answers, strict=False):
            yield question, answer.value, answer.share

    def points_for(self, answers: list[Answer]) -> list[float]:
        """What these answers earn in each question, with no corrections."""
        if not answers:
            return [0.0] * len(self.sheet.questions)
        pairs = zip(self.sheet.questions, answers, strict=True)
        return [round(question.points * answer.share, 2) for question, answer in pairs]

    def take(self, submission: Submission) -> None:
        """Mark one more file, and count the best one."""
        self.received.append(mark_submission(submission, self.sheet))
        self.choose_file()

    def choose_file(self, key: Key | None = None) -> None:
        """Decide which of the student's files counts, by the rules of the assignment's format."""
        worksheets = [file for file in self.received if file.answers]
        if not worksheets:
            return
        candidates = worksheets
        if key and key.format >= 2:
            # A classmate's copy can neither raise nor lower the mark of one who handed in.
            own = [file for file in worksheets if not file.sent_by_other] or worksheets
            candidates = sorted(own, key=_arrival, reverse=True)
            different = {repr(file.answers) for file in candidates}
            if key.paper or len(different) > _MOST_TRIES:
                self.rule, candidates = "newest", candidates[:1]
        counted = max(candidates, key=lambda file: round(sum(self.points_for(file.answers)), 2))
        self.counted, self.answers, self.unrun = counted, counted.answers, counted.unrun
        self.files = [counted.name, *(file.name for file in worksheets if file is not counted)]


def usual_out_of(results: Sequence[Marked]) -> float:
    """The full points of most students. A question may have been dropped for just a few."""
    return statistics.mode(result.out_of for result in results)


def _arrival(file: ReceivedFile) -> tuple[int, str, int, str]:
    """Newer files sort later. At equal times, "copy 10" comes after "copy 9"."""
    return file.batch, file.modified, len(file.name), file.name


def mark(key: Key, uploads: Sequence[Upload]) -> tuple[list[Marked], list[str]]:
    """A result for everyone on the roster, and a note on each file that belongs to none of them."""
    marker = _FileMarker(key)
    for upload in progress(uploads, "Marking"):
        marker.receive(upload)
    results = list(marker.results.values())
    for result in results:
        result.choose_file(key)
    return results, marker.strays


class _FileMarker:
    """Marks one file at a time, and adds it to each student whom it concerns."""

    def __init__(self, key: Key) -> None:
        self.results = {sheet.code: Marked(sheet) for sheet in key.worksheets}
        self.strays: list[str] = []
        self._assignment = key.assignment
        self._owners = FileOwners(key.worksheets)

    def receive(self, handed_in: Upload) -> None:
        try:
            inside = handed_in.unpacked()
        except Unreadable as fault:
            self._note(handed_in, str(fault), self._sender(handed_in))
            return
        for upload in inside:
            try:
                self._mark(upload)
            except Exception as error:  # whatever is in one file, the others are still marked
                fault_text = str(error) if isinstance(error, Unreadable) else "could not be marked"
                owner = self.results.get(_code_in(upload)) or self._sender(upload)
                self._note(upload, fault_text, owner)

    def _mark(self, upload: Upload) -> None:
        submission = read_submission(upload.name, upload.read())
        owner, sender = self.results.get(submission.code), self._sender(upload)
        if owner is None:
            is_this_assignment = submission.code.split("-")[3] == self._assignment
            whose = "someone not on the roster" if is_this_assignment else "another assignment"
            self._note(upload, f"is a worksheet of {whose}", sender)
        else:
            self._add(upload, mark_submission(submission, owner.sheet), owner)
            if sender and sender is not owner:
                self._note(upload, f"is the worksheet of {owner.sheet.student.id}", sender)
                self._note(upload, f"bears the name of {sender.sheet.student.id}", owner)

        codes = [submission.code, *submission.other_codes]
        mixed = [self.results[code] for code in codes if code in self.results]
        if mixed and submission.other_codes:
            whose = listed(result.sheet.student.id for result in mixed)
            if len(mixed) < len(codes):
                whose += " and an unknown worksheet"
            counts = f"counts for {owner.sheet.student.id} only" if owner else "was not marked"
            for result in mixed:
                self._note(upload, f"mixes cells of {whose}, and {counts}", result)

    def _sender(self, upload: Upload) -> Marked | None:
        sheet = self._owners.owner(upload.path or upload.name)
        return self.results[sheet.code] if sheet else None

    def _add(self, upload: Upload, file: ReceivedFile, result: Marked) -> None:
        sent_by_other = self._sender(upload) not in (None, result)
        result.received.append(
            replace(file, path=upload.path, modified=upload.modified, sent_by_other=sent_by_other)
        )

    def _note(self, upload: Upload, fault: str, result: Marked | None) -> None:
        note = f"{upload.name} {fault}"
        if result:
            self._add(upload, ReceivedFile(upload.name, notes=[note]), result)
        else:
            self.strays.append(note)


def _code_in(upload: Upload) -> str:
    try:
        found = CODE.search(upload.read(_SEARCHED_BYTES).decode("latin-1"))
    except Unreadable:
        return ""
    return found[0] if found else ""
