"""`dpnsga3 assign`: draw a worksheet, or an exam paper, for each student who has none yet."""

import os
import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..checking.bank import Template, bank
from ..checking.practice import lesson_numbers
from ..checking.question import Question
from ._assignment.assignment_file import read_assignment_file
from ._assignment.enrolling import enrol
from ._assignment.fixed import same_for_everyone
from ._assignment.generators import own_template
from ._assignment.plan import (
    Plan,
    bank_by_name,
    bank_questions,
    needs_python,
    on_lessons,
    warn_if_guessable,
)
from ._paper.printing import write_paper_exam
from ._web.worksheet_page import PAGE_NAME, worksheet_page
from ._wording import counted, question_list
from .files import alone_in, progress, write_whole
from .handout import notebook
from .key import NAME, Key, holds_an_assignment
from .roster import MOST_STUDENTS, Roster, Student, identity, load_roster, numbered

MOST_QUESTIONS = 30_000  # over all students: the key is read whole


def assign(
    folder: Path,
    lessons: Sequence[str],
    who: Path | int,
    seed: str | None = None,
    *,
    source: Path | None = None,
    paper: bool = False,
    id_column: str = "",
) -> list[str]:
    """Make or extend the assignment, for a roster or a number of students. Says what was done.

    The questions are those of `lessons`, or those of the assignment file `source`.
    """
    plan = read_assignment_file(source) if source else _whole_lessons(lessons, paper)
    key_as_found = _key_status(folder)
    is_new = key_as_found is None
    if is_new:
        key = _new_key(folder, plan, seed, paper)
    else:
        key = Key.load(folder)
        _check_same_assignment(folder, key, plan, seed, paper)
    if source:
        key.source = _relative_path(folder, source)
    elif not is_new:
        plan = None  # the lessons may have gained questions since
    templates = plan.templates if plan else _templates_as_before(folder, key)
    roster = _roster(who, key, id_column)
    _check_size(key, roster.students, len(templates))

    key.id_column = key.id_column or roster.id_column
    key.canvas_maxima |= roster.canvas_maxima
    remarks = enrol(key, roster.students, templates)

    folder.mkdir(parents=True, exist_ok=True)  # only now, when nothing is left to refuse
    with alone_in(folder):
        if _key_status(folder) != key_as_found:
            raise ValueError(f"Another command has just changed {folder}. Run this one again.")
        key.save(folder)  # first, so that there is never a worksheet that cannot be marked
        if key.paper:
            written = write_paper_exam(folder, key, templates)
        else:
            written = _write_worksheets(folder, key)
    points = counted(key.worksheets[0].out_of, "point")
    lines = [] if isinstance(who, int) else _columns_taken(roster)
    if not is_new:
        lines += remarks
    lines.append(f"Each student has {counted(len(templates), 'question')}, for {points}.")
    return [*lines, *written, f"Keep {folder / NAME} safe and to yourself: the marking needs it."]


def _write_worksheets(folder: Path, key: Key) -> list[str]:
    for sheet in progress(key.worksheets, "Writing"):
        for kind in ("handouts", "solutions"):
            if not (path := folder / kind / f"{sheet.stem}.ipynb").exists():
                write_whole(path, notebook(key, sheet, solved=kind == "solutions"))
    write_whole(folder / PAGE_NAME, worksheet_page(key, folder.resolve().name))
    return [
        f"Post {folder / PAGE_NAME} for the whole class. Each student opens it with their id.",
        f"{folder / 'handouts'} holds a worksheet for each student, {len(key.worksheets)} in all.",
    ]


def _whole_lessons(lessons: Sequence[str], paper: bool) -> Plan | None:
    if not (numbers := lesson_numbers(lessons)):
        return None
    kind = "Exam" if paper else "Worksheet"
    return Plan(f"{kind} on {on_lessons(numbers)}", bank_questions(numbers, without_python=paper))


def _key_status(folder: Path) -> tuple[int, int] | None:
    """What changes when the key is written; None if there is no key."""
    if not (folder / NAME).exists():
        return None
    status = (folder / NAME).stat()
    return status.st_mtime_ns, status.st_size


def _new_key(folder: Path, plan: Plan | None, seed: str | None, paper: bool) -> Key:
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for the assignment.")
    if holds_an_assignment(folder):
        raise ValueError(
            f"{folder} has worksheets but no {NAME}. Restore it, or name a new folder."
        )
    if plan is None:
        raise ValueError(f"A new assignment needs --lessons, from {' '.join(bank())}, or --from.")
    if paper:
        _check_suits_paper(plan)
    warn_if_guessable(seed)
    return Key(
        seed or secrets.token_hex(16),
        plan.title,
        plan.lessons,
        instructions=plan.instructions,
        paper=paper,
        checksum=plan.checksum,
    )


def _check_suits_paper(plan: Plan) -> None:
    unsuitable = [at for at, template in enumerate(plan.templates) if needs_python(template)]
    if not unsuitable:
        return
    first, *others = unsuitable
    more = f" The same holds for {question_list(at + 1 for at in others)}." if others else ""
    raise ValueError(
        f"{plan.places[first]}: {plan.templates[first].name} needs Python, so it cannot be on "
        f"paper. Delete it.{more} `dpnsga3 questions --paper` gives only questions that suit paper."
    )


def _check_same_assignment(
    folder: Path, key: Key, plan: Plan | None, seed: str | None, paper: bool
) -> None:
    same_questions = not plan or (plan.lessons, plan.checksum) == (key.lessons, key.checksum)
    if not same_questions or seed not in (None, key.seed) or (paper and not key.paper):
        raise ValueError(
            f"{folder} holds another assignment, {key.title!r}, and its questions cannot change. "
            "Name a new folder. To add students, give only --roster or --students."
        )


def _relative_path(folder: Path, source: Path) -> str:
    """A relative path, which still holds when the whole course's folder is moved."""
    try:
        return Path(os.path.relpath(source.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(source.resolve())


def _templates_as_before(folder: Path, key: Key) -> list[Template]:
    """Late students get the questions that the others got, whatever is new in the bank since."""
    known = bank_by_name()

    def template(question: Question) -> Template:
        if question.kind in ("fixed", "written"):
            return same_for_everyone(question)
        if ":" in question.name:
            try:
                found = own_template(question.name, (folder / key.source).resolve().parent)
            except ValueError as error:
                raise ValueError(f"To draw {question.name} again, give --from: {error}") from None
        elif question.name in known:
            found = known[question.name]
        else:
            raise ValueError(
                f"This release cannot draw {question.name}. Use the one that made the worksheets."
            )
        return replace(found, title=question.title, lesson=question.lesson)

    return [template(question) for question in key.worksheets[0].questions]


def _roster(who: Path | int, key: Key, id_column: str) -> Roster:
    if not isinstance(who, int):
        enrolled = [sheet.student for sheet in key.worksheets]
        names_are_ids = bool(enrolled) and all(each.id == each.name for each in enrolled)
        return load_roster(who, id_column, key.id_column, names_are_ids)
    if id_column:
        raise ValueError("--id-column names a column of the roster, so it needs --roster.")
    return Roster(numbered(who))


def _columns_taken(roster: Roster) -> list[str]:
    example = roster.students[0].id
    if not roster.id_column:
        return [f"The roster has no column of ids, so each name is the id, such as {example!r}."]
    lines = [f"The ids come from the column {roster.id_column!r}, such as {example!r}."]
    if not any(student.name for student in roster.students):
        lines.append("No names were found. To use them, give their column the header `name`.")
    return lines


def _check_size(key: Key, students: list[Student], questions: int) -> None:
    enrolled = [sheet.student for sheet in key.worksheets]
    count = len({identity(student.id) for student in students + enrolled})
    if count > MOST_STUDENTS or count * questions > MOST_QUESTIONS:
        raise ValueError(
            f"{count:,} worksheets of {questions} questions are too many: the limits are "
            f"{MOST_STUDENTS:,} students and {MOST_QUESTIONS:,} questions in all. Split them."
        )
