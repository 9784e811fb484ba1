"""Write each student's notes in `grades.csv`, which say what the instructor should check."""

from .._wording import listed, question_list, shortened
from ..copying import lookalikes
from ..marking import Marked
from .written import WRITTEN

UNMARKED = f"not marked yet in {WRITTEN}"


def add_notes(results: list[Marked]) -> None:
    for student, others, numbers in lookalikes(results):
        ids = " and ".join(other.sheet.student.id for other in others[:3])
        student.notes.append(f"wrong answers fit the worksheet of {ids} ({question_list(numbers)})")
    for result in results:
        on_files = list(dict.fromkeys(note for file in result.received for note in file.notes))
        result.notes = [*_on_the_marks(result), *result.notes, *shortened(on_files)]


def _on_the_marks(result: Marked) -> list[str]:
    if result.counted is None:
        return ["none handed in that could be marked" if result.received else "none handed in"]
    notes = [_on_several_files(result)] if len(result.files) > 1 else []
    if result.unrun:
        notes.append(f"code but no recorded answer in {question_list(result.unrun)}")
    notes += result.counted.doubts
    is_blank = all(answer.value is None for answer in result.answers)
    if is_blank and not result.unrun and not result.counted.doubts:
        notes.append("the worksheet is blank")
    if result.unmarked:
        notes.append(f"{question_list(result.unmarked)} {UNMARKED}")
    return notes


def _on_several_files(result: Marked) -> str:
    counted, *rest = result.files
    how_many = "two" if len(rest) == 1 else len(result.files)
    note = f"{how_many} handed in: the {result.rule}, {counted}, was marked, and not {listed(rest)}"
    others = [file for file in result.received if file.answers and file is not result.counted]
    worth_a_look = set()
    for file in others:
        triples = zip(result.sheet.questions, result.answers, file.answers, strict=True)
        for number, (question, marked, other) in enumerate(triples, start=1):
            is_other_text = question.form.kind == "text" and other.value not in (None, marked.value)
            if other.share > marked.share or is_other_text:
                worth_a_look.add(number)
    if worth_a_look:
        note += f" (which may be better in {question_list(sorted(worth_a_look))})"
    return note
