"""The lessons as files: complete, small, in teaching order, and readable without a kernel."""

import html
import re

import nbformat
import pytest

from dpnsga3_core.course.checking.registry import EXERCISES
from dpnsga3_core.course.lab import lessons

LESSONS = {path.name: path for path in lessons()}
each_lesson = pytest.mark.parametrize("name", LESSONS)


def read(name):
    return nbformat.read(LESSONS[name], 4)


def marks(notebook, kind):
    return [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get(kind)]


def is_live(output):
    """A picture that has controls once the lesson runs."""
    label = output.get("data", {}).get("text/plain", "")
    return label.startswith("<") and not label.startswith(("<Picture", "<IPython", "<pandas"))


@each_lesson
def test_a_saved_lesson(name):
    text, notebook = LESSONS[name].read_text(encoding="utf-8"), read(name)
    nbformat.validate(notebook)
    assert len(text.encode()) < 1.5e6 and "jupyter.widget" not in text and "VBox(" not in text
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not any(
        output.get("name") == "stderr" or output.output_type == "error" for output in outputs
    )
    assert any(is_live(each) and "image/png" in each.data for each in outputs)
    links = set(re.findall(r"\]\((\w+\.ipynb)\)", text))
    following = [*LESSONS, "00_start_here.ipynb"][list(LESSONS).index(name) + 1]
    assert links <= set(LESSONS) and following in links
    assert text.count("Predict, then try") >= 2 and "What to remember" in text


@pytest.mark.parametrize("name", list(LESSONS)[1:])
def test_a_lesson_has_a_blank_exercise_with_points_and_a_task_of_the_students_own(name):
    notebook = read(name)
    answers, checks = marks(notebook, "solution"), marks(notebook, "grade")
    assert answers and any("own-work" in cell.metadata.get("tags", []) for cell in notebook.cells)
    for answer, check in zip(answers, checks, strict=True):
        task = answer.metadata.nbgrader.grade_id
        assert f"def my_{task}({', '.join(EXERCISES[task].parameters)}):" in answer.source
        assert "### BEGIN SOLUTION" in answer.source and check.metadata.nbgrader.points > 0
        assert check.source.startswith(f'check("{task}", my_{task})')
        assert check.outputs[0].text.startswith("Not started")


@each_lesson
def test_questions_come_before_their_answers_and_the_code_shown_is_plain(name):
    cells = read(name).cells
    for i, cell in enumerate(cells):
        if cell.cell_type == "markdown" and "Predict, then try" in cell.source:
            assert "<details>" in cell.source
            below = next(each for each in cells[i + 1 :] if each.cell_type == "code")
            assert "with folded():" in below.source or any(map(is_live, below.outputs)), cell.source
        for output in cell.get("outputs", []):
            shown = output.get("data", {}).get("text/markdown", "")
            assert "dpnsga3_core/algorithm" not in shown and "@kernel" not in shown
            for step in re.findall(r"def (\w+)\(", shown):
                assert not any(f"def my_{step}(" in later.source for later in cells[i:]), step


@each_lesson
def test_every_picture_says_what_it_shows(name):
    for output in (each for cell in read(name).cells for each in cell.get("outputs", [])):
        data = output.get("data", {})
        alts = re.findall(r'<img(?: alt="([^"]*)")?', data.get("text/html", ""))
        assert all(len(alt.split()) > 12 for alt in alts), data["text/plain"]
        if "image/png" in data:
            assert [html.unescape(alt) for alt in alts] == [output.metadata["image/png"].alt]


@each_lesson
def test_a_lesson_ends_with_terms_and_readings_and_needs_no_file_beside_it(name):
    text = "\n".join(cell.source for cell in read(name).cells)
    ending = text.partition("## Terms in this lesson\n\n")[2]
    terms, _, rest = ending.partition("## Further reading\n\n")
    assert len(re.findall(r"^- \*\*.+\*\*.*: .+", terms, re.MULTILINE)) >= 3
    readings = re.findall(r"^- .*", rest, re.MULTILINE)
    assert len(readings) in (1, 2) and all(re.search(r" (19|20)\d\d\b", x) for x in readings)
    assert not re.search(r"(?<![/.\w])docs/", text)
    number = name.partition("_")[0]
    assert number == "00" or f'practise("{number}")' in text


def test_the_map_in_lesson_00_has_every_lesson():
    text = LESSONS["00_start_here.ipynb"].read_text(encoding="utf-8")
    assert len(LESSONS) >= 15 and all(f"]({name})" in text for name in list(LESSONS)[1:])
