"""`dpnsga3 grade`: mark the submissions, and write `grades.csv`, the feedback and the report."""

import shutil
import statistics
import warnings
from collections.abc import Sequence
from pathlib import Path

from ._paper.answer_table import ANSWERS, mark_answer_tables
from ._results.adjustments import ADJUSTMENTS, apply_adjustments
from ._results.grades_table import GRADES, grades_text, read_grades
from ._results.notes import UNMARKED, add_notes
from ._results.replacing import replace_results
from ._results.report import REPORT, report
from ._results.stored import MARKED, add_earlier_files, dump_marks, load_marks
from ._results.students import ClassList
from ._results.written import WRITTEN, WrittenMarks
from ._upload.writing import write_upload
from ._wording import counted, listed, printable, shortened
from .feedback import feedback
from .files import alone_in, progress, write_whole
from .key import Key
from .marking import Marked, mark, usual_out_of
from .roster import identity
from .uploads import uploads

__all__ = ["FEEDBACK", "GRADES", "grade"]

FEEDBACK = "feedback"


def grade(
    folder: Path, places: Sequence[Path], *, add: bool = False, replace: bool = False
) -> list[str]:
    """Mark the files in `places`, and say what came of it.

    `add` keeps what was marked before, and so does giving no places. `replace` forgets it.
    """
    key = Key.load(folder)
    add = add or not (places or replace)
    if key.paper and not places:
        places = [folder / ANSWERS]
    _warn_of_other_file_types(folder)
    with alone_in(folder):
        has_earlier = (folder / MARKED).exists() and not replace
        if not places and not has_earlier:
            raise ValueError(f"Name the folder or zip of submissions after {folder}.")
        earlier, earlier_strays = load_marks(folder, key) if has_earlier else ([], [])
        results, strays, names = _mark_new_files(folder, key, places)
        if key.paper:  # a table that is read again replaces its earlier self
            for result in earlier:
                result.received = [file for file in result.received if file.name not in names]
        if earlier and add:
            add_earlier_files(results, earlier, names)
            new_files = tuple(f"{name} " for name in names)
            strays = [note for note in earlier_strays if not note.startswith(new_files)] + strays
        for result in results:
            result.choose_file(key)
        if not replace:
            _refuse_to_lose_marks(folder, results, earlier)

        students = ClassList(results)
        adjustments = apply_adjustments(folder, students)
        written = WrittenMarks(folder, students)
        written.update(earlier)
        add_notes(results)

        draft = folder / ".marking"
        shutil.rmtree(draft, ignore_errors=True)
        _write_results(draft, key, results, strays)
        upload_steps = write_upload(key, results, draft / FEEDBACK, folder)
        written.save()
        backup = replace_results(draft, folder)
        (folder / GRADES).touch()  # `totals` compares its time with that of the corrections

    lines = [_average(results)]
    if earlier and add and places and not key.paper:
        lines.append(_added(results, earlier))
    if adjustments:
        lines.append(f"Applied {counted(adjustments, 'line')} of {folder / ADJUSTMENTS}.")
    lines.append(f"See {folder / GRADES}, {folder / REPORT} and {folder / FEEDBACK}.")
    if backup:
        lines.append(f"The marks that were there before are now in {backup}.")
    if waiting := sum(len(result.unmarked) for result in results):
        lines.append(
            f"Still to mark: {counted(waiting, 'written answer')}. Type the points into "
            f"{folder / WRITTEN}, and run `dpnsga3 grade {folder}`."
        )
    return lines + _notes_to_print(results, strays) + upload_steps


def _write_results(draft: Path, key: Key, results: list[Marked], strays: list[str]) -> None:
    """Whatever is written into `draft` is then moved into the assignment's folder."""
    write_whole(draft / GRADES, grades_text(results, strays))
    write_whole(draft / MARKED, dump_marks(results, strays))
    write_whole(draft / REPORT, report(key.title, results))
    for result in progress(results, "Writing feedback"):
        write_whole(draft / FEEDBACK / f"{result.sheet.stem}.html", feedback(key.title, result))


def _mark_new_files(
    folder: Path, key: Key, places: Sequence[Path]
) -> tuple[list[Marked], list[str], set[str]]:
    """Everyone's result, the notes on files that are nobody's, and the names of all the files."""
    if key.paper:
        results, names = mark_answer_tables(folder, key, places)
        return results, [], names
    for place in places:
        if folder.resolve().is_relative_to(place.resolve()):
            raise ValueError(f"{place} holds the solutions too. Name just the submissions' folder.")
    with uploads(places) as files:
        if places and not files:
            raise ValueError(f"There are no files in {', '.join(map(str, places))}.")
        results, strays = mark(key, files)
    return results, strays, {file.name for file in files}


def _refuse_to_lose_marks(folder: Path, results: list[Marked], earlier: list[Marked]) -> None:
    absent = [result.sheet for result in results if not result.answers]
    if earlier:
        before = {each.sheet.code for each in earlier for file in each.received if file.answers}
        losing = [sheet.student.id for sheet in absent if sheet.code in before]
        advice = "To keep their marks and add these files, use --add."
    elif (folder / GRADES).exists():
        try:
            before = {identity(each.id) for each in read_grades(folder) if each.points}
        except ValueError:  # changed by hand; it is kept in earlier/
            return
        losing = [sheet.student.id for sheet in absent if identity(sheet.student.id) in before]
        advice = (
            f"--add cannot keep them, because there is no {MARKED}, as after an earlier release. "
            "Name all the submissions together this once."
        )
    else:
        return
    if losing:
        raise ValueError(
            f"{counted(len(losing), 'student')} would lose their marks ({listed(losing)}), so "
            f"nothing was changed. {advice} To discard the earlier marks, use --replace."
        )


def _warn_of_other_file_types(folder: Path) -> None:
    """A spreadsheet saves in its own format unless it is told not to."""
    for name in (ADJUSTMENTS, WRITTEN, ANSWERS):
        table = folder / name
        for other in folder.glob(f"{table.stem}.*"):
            is_newer = not table.exists() or other.stat().st_mtime > table.stat().st_mtime
            if is_newer and other.suffix in (".xlsx", ".xls", ".ods", ".numbers", ".txt"):
                message = f"warning: {other} is not read. Save it as {table}, in CSV format."
                warnings.warn(message, stacklevel=1)


def _average(results: list[Marked]) -> str:
    marked = [result for result in results if result.answers]
    line = f"Marked {len(marked)} of {len(results)} students"
    if not marked:
        return f"{line}."
    mean = statistics.mean(result.total for result in marked)
    return f"{line}: {mean:.1f} of {usual_out_of(marked):g} points on average."


def _added(results: list[Marked], earlier: list[Marked]) -> str:
    late = [
        result.sheet.student.id
        for result, before in zip(results, earlier, strict=True)
        if result.counted and result.counted not in before.received
    ]
    return f"New marks for: {listed(late)}." if late else "None of these files changed a mark."


def _notes_to_print(results: list[Marked], strays: list[str]) -> list[str]:
    notes = list(strays)
    for result in results:
        if own := [note for note in result.notes if not note.endswith(UNMARKED)]:
            notes.append(f"{result.sheet.student.id}: {'; '.join(own)}")
    return [f"  {printable(note)}" for note in shortened(notes)]
