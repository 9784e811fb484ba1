"""Mark the answers in one file, and write a note on each question where a mark may be wrong."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...checking.form import LONGEST_TEXT
from ...checking.question import Question
from .._wording import listed, question_list
from ..handout import was_handed_out
from ..key import Worksheet
from ..submission import Submission

UNJUDGED = "This answer could not be judged. Ask your instructor to look at it."
_MOST_COMPARED = 20  # earlier answers to one question


class Answer(NamedTuple):
    value: Any  # as the question's form reads it, or None
    share: float
    message: str
    raw: str = ""  # a value of the wrong shape, as it was given


NOT_ANSWERED = Answer(None, 0, "Not answered.")


@dataclass
class ReceivedFile:
    """A file that concerns one student. `marked.json` stores these, field for field."""

    name: str  # as notes call it
    path: str = ""  # within the zip or folder, as Moodle or Canvas wrote it
    modified: str = ""
    batch: int = 0  # each `grade --add` counts one up
    answers: list[Answer] = field(default_factory=list)  # none, unless it is their worksheet
    unrun: list[int] = field(default_factory=list)  # questions with code but no recorded answer
    doubts: list[str] = field(default_factory=list)  # notes that matter if this file counts
    notes: list[str] = field(default_factory=list)  # notes that always matter
    sent_by_other: bool = False  # its path names another student


def mark_submission(submission: Submission, sheet: Worksheet) -> ReceivedFile:
    questions = dict(enumerate(sheet.questions, start=1))
    file = ReceivedFile(submission.name)
    doubts: dict[str, list[int]] = {}
    for number, question in questions.items():
        answer = _answer(submission, number, question)
        file.answers.append(answer)
        if number in submission.attempted and answer.value is None and not answer.raw:
            file.unrun.append(number)
        elif doubt := _doubt(submission, number, question, answer):
            doubts.setdefault(doubt, []).append(number)
    file.doubts = [doubt.format(question_list(numbers)) for doubt, numbers in doubts.items()]

    if unknown := sorted({*submission.answers, *submission.attempted} - set(questions)):
        numbers = listed(f"q{number}"[:8] for number in unknown)
        file.doubts.append(f"an answer to a question that does not exist: {numbers}")
    return file


def judged(question: Question, value: Any) -> Answer:
    """The mark for a value that the question's form has read."""
    try:
        return Answer(value, *question.mark(value))
    except Exception:  # a fault of ours, or a later release's judge, must not stop the class
        return Answer(value, 0, UNJUDGED)


def refused(error: ValueError, given: Any) -> Answer:
    """The mark for a value that the question's form could not read."""
    try:
        raw = repr(given)[:200]
    except ValueError:  # an integer with thousands of digits
        raw = "a very long number"
    return Answer(None, 0, f"That is not the shape that was asked for. {error}", raw)


def _answer(submission: Submission, number: int, question: Question) -> Answer:
    """The last value that has the right shape counts."""
    refusal = None
    if number in submission.answers:
        for given in [submission.answers[number], *reversed(submission.replaced.get(number, []))]:
            try:
                return judged(question, question.form.read(given))
            except ValueError as error:
                refusal = refusal or refused(error, given)
    if question.form.kind == "text" and (text := _added_text(submission, number, question)):
        return judged(question, text[:LONGEST_TEXT])  # a person can read it, wherever it stands
    if refusal:
        return refusal
    if number in submission.attempted:
        why = "Your answer was not recorded: its cell failed, or was not run and saved."
        return Answer(None, 0, f"{why} Letters need quotes." if question.form.options else why)
    return NOT_ANSWERED


def _doubt(submission: Submission, number: int, question: Question, answer: Answer) -> str:
    """Why the instructor should look at this answer, with {} for the question; or nothing."""
    if answer.message == UNJUDGED:
        return "{} could not be judged: upgrade, or mark by hand"
    if answer.raw:
        return "an answer of the wrong shape in {}"
    if answer.value is None:
        has_text = _added_text(submission, number, question)
        return "no answer to {}, but there is text under it" if has_text else ""
    if submission.recorded.get(number, answer.value) != answer.value:
        return "the text of {} differs from what was recorded; the text was marked"
    if _another_earns_more(submission, number, question, answer):
        return "another answer to {} in the file would earn more"
    is_unsure = number in submission.uncertain or _last_was_refused(submission, number, question)
    may_be_wrong = is_unsure and answer.share < 1 and question.form.kind != "text"
    if number in submission.edited or may_be_wrong:
        return "the text of {} may differ from the value that was marked"
    return ""


def _last_was_refused(submission: Submission, number: int, question: Question) -> bool:
    if number not in submission.answers:
        return False
    try:
        question.form.read(submission.answers[number])
    except ValueError:
        return True
    return False


def _another_earns_more(
    submission: Submission, number: int, question: Question, answer: Answer
) -> bool:
    others = submission.replaced.get(number, [])[-_MOST_COMPARED:]
    return any(judged(question, other).share > answer.share for other in others)


def _added_text(submission: Submission, number: int, question: Question) -> str:
    texts = submission.cells_under.get(number, [])
    return "\n\n".join(text.strip() for text in texts if not was_handed_out(text, number, question))
