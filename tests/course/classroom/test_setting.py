"""`dpnsga3 questions`, and the assignment file that `assign --from` and `quiz --from` read."""

import re
import shutil
from pathlib import Path
from xml.etree import ElementTree as xml

import pytest

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.checking.presenting import as_html, as_markdown
from dpnsga3_core.course.classroom.key import Key
from tests.course.classroom.school import (
    FIXED,
    ROSTER,
    assign_from,
    contents,
    grade,
    hand_in,
    read,
    refusal,
    run,
    text_of,
)

MANUAL = (Path(__file__).parents[3] / "docs/instructors.md").read_text(encoding="utf-8")
MANUAL_TOML = re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]
MANUAL_GENERATOR = re.search(r"`mine.py`:\s+```python\n(.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture(autouse=True)
def in_a_course_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MANUAL_GENERATOR, encoding="utf-8")


def test_the_list_names_the_whole_bank(capsys):
    run("questions")
    names = [line.split()[1] for line in capsys.readouterr().out.splitlines()[1:]]
    assert names == [template.name for lesson in bank().values() for template in lesson]


def test_the_file_to_edit_works_as_it_is_and_is_never_replaced(capsys):
    run("questions", "--lessons", "02", "--out", "w.toml")
    run("assign", "w", "--from", "w.toml", "--students", 1)
    (sheet,) = Key.load(Path("w")).worksheets
    assert [each.name for each in sheet.questions] == [each.name for each in bank()["02"]]
    assert "w.toml exists" in refusal(capsys, "questions", "--out", "w.toml")


def test_the_manual_s_file_is_marked_with_the_key_alone():
    sheets = assign_from(week := Path("week"), MANUAL_TOML)
    questions = sheets["1001"].questions
    assert [each.points for each in questions] == [3, 2, 2, 2, 4]
    assert "Hand in by Friday at noon." in read(week / "handouts/1001.ipynb")["cells"][0]["source"]
    a, b = map(int, re.findall(r"\d+", questions[1].text))
    hand_in(week, 1001, [questions[0].answer, (a + b) / 2, 4, "b"], Path("in/a.ipynb"))
    a, b = map(int, re.findall(r"\d+", sheets["1002"].questions[1].text))
    hand_in(week, 1002, [None, a + b, 5, "C"], Path("in/b.ipynb"))

    Path("alone").mkdir()
    shutil.copy(week / "key.json", "alone")
    Path("mine.py").unlink()
    assert [row["points"] for row in grade(Path("alone"), "in")] == ["9", "0", "0"]
    assert "Divide the sum by 2." in text_of(Path("alone/feedback/1002.html"))


def test_a_late_student_gets_the_same_kinds_and_weights(capsys):
    seed = ["--seed", "a seed that is long enough"]
    first = assign_from(Path("week"), MANUAL_TOML, *seed, roster="id\n1\n")
    together = assign_from(Path("both"), MANUAL_TOML, *seed, roster="id\n1\n2\n")
    run("assign", "week", "--roster", "both.csv")
    assert Key.load(Path("week")).worksheets == [first["1"], together["2"]]

    Path("week.toml").write_text(MANUAL_TOML.replace("answer = 4", "answer = 5"))
    assert "cannot change" in refusal(
        capsys, "assign", "week", "--from", "week.toml", "--students", "1"
    )
    Path("mine.py").unlink()
    assert "give --from" in refusal(capsys, "assign", "week", "--students", 1)


def test_two_files_with_one_seed_are_two_assignments():
    assign_from(Path("a"), FIXED, "--seed", "same")
    assign_from(Path("b"), FIXED.replace("How many", "How few"), "--seed", "same")
    assert all("another assignment" in row["notes"] for row in grade(Path("a"), "b/solutions"))


def test_a_question_that_is_asked_twice_has_other_numbers():
    sheets = assign_from(Path("w"), '[[question]]\nuse = "constraint_violation.one_cv"\n' * 2)
    assert all(len({each.text for each in sheet.questions}) == 2 for sheet in sheets.values())


@pytest.mark.parametrize(
    ("lines", "right", "wrong"),
    [
        ("answer = 4", [4, 4.0], [5, 4.2]),
        ("answer = 0.5", [0.5, 0.54], [0.4, 0.6]),
        ("answer = 0.50", [0.504], [0.51]),
        ("answer = 0.333", [1 / 3], [0.33]),
        ("answer = 100\ntolerance = 5", [95, 98.5, 105], [105.1]),
        ("answer = [1, -2.5]", [[1, -2.5]], [[-2.5, 1]]),
        ("answer = false", ["B"], ["A"]),
        ("options = [4, 2, 3]\nanswer = 2", ["B"], ["A", "C"]),
        ('options = ["B", "A"]\nanswer = "A"', ["B"], ["A"]),
        ('options = ["x", "y", "z"]\nanswer = ["z", "a"]', ["AC"], ["B", "ABC"]),
    ],
)
def test_a_fixed_question_s_marks(lines, right, wrong):
    toml = f'[[question]]\ntext = "?"\n{lines}'
    (question,) = assign_from(Path("w"), toml, roster="id\n1\n")["1"].questions
    shares = [question.mark(value).share for value in right + wrong]
    assert shares == [1] * len(right) + [0] * len(wrong)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('use = "constraint_violation.one_vc"', "Did you mean 'constraint_violation.one_cv'?"),
        ('use = "one_cv"', "Did you mean 'constraint_violation.one_cv'?"),
        ('text = "?"\npoint = 3', "Did you mean 'points'?"),
        ('text = "?"\npoints = -1', "points must be a number"),
        ('text = "?"\npoints = nan', "points must be a number"),
        ('text = "?"\npoints = "3"', "with no quotes"),
        ("text = 3", "text must be text in quotes"),
        ("points = 3", "give `use`"),
        ('use = "mine.py:midpoint"\ntext = "?"', "Is a [[question]] line missing?"),
        ('text = "?"\nanswer = "four"', "give `options`"),
        ('text = "?"\noptions = ["yes", "no"]', "needs an `answer`"),
        ('text = "?"\noptions = ["yes", "no"]\nanswer = "yse"', "Did you mean 'yes'?"),
        ('text = "?"\noptions = ["yes", "no"]\nanswer = 1', "not one of the options"),
        ('text = "?"\nlesson = "77"', "These do: 00b"),
        ('use = "mien.py:midpoint"', "Did you mean 'mine.py'?"),
        ('use = "mine.py:midpiont"', "Did you mean 'midpoint'?"),
        ('use = "mine.py"', "a file and a function"),
    ],
)
def test_a_mistake_is_reported_with_its_place(capsys, lines, message):
    Path("w.toml").write_text(f'[[question]]\ntext = "Fine?"\n\n[[question]]\n{lines}\n')
    error = refusal(capsys, "assign", "w", "--from", "w.toml", "--students", "2")
    assert "w.toml, question 2 (line 4)" in error and message in error
    assert not Path("w").exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("title = “Week”", "line 1"),
        ('titel = "Week"', "Did you mean 'title'?"),
        ('[[questions]]\ntext = "?"', "Did you mean 'question'?"),
        ('[question]\ntext = "?"', "Start each one with the line [[question]]"),
        ("", "has no questions"),
    ],
)
def test_a_mistake_outside_the_questions(capsys, content, message):
    Path("w.toml").write_text(content, encoding="utf-8")
    assert message in refusal(capsys, "assign", "w", "--from", "w.toml", "--students", "2")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a == b", "a == c", "on line 9: NameError"),
        ("a == b:", "a == b", "SyntaxError"),
        ("a == b", "True", "refused 5000 draws"),
        ("decimals=1", "decimals=0", "is not one whole number"),
        ("decimals=1", "", "say how exact"),
        ("working=", 'judge="judge_it", working=', "cannot have a judge"),
    ],
)
def test_a_generator_that_fails_writes_nothing(capsys, old, new, message):
    Path("mine.py").write_text(MANUAL_GENERATOR.replace(old, new))
    Path("w.toml").write_text(MANUAL_TOML)
    before = contents(Path())
    assert message in refusal(capsys, "assign", "w", "--from", "w.toml", "--students", "40")
    assert contents(Path()) == before and not Path("w").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_may_come_from_notepad(encoding):
    Path("w.toml").write_text(FIXED.replace("Week", "Übung"), encoding=encoding, newline="\r\n")
    run("assign", "w", "--from", "w.toml", "--students", 1)
    assert Key.load(Path("w")).title == "Übung 1"


@pytest.mark.parametrize(
    "text",
    ["<script>x</script> &amp;", "2*x*y, a_b_c", "$5 or $6 \\n", "1. `a`", "- [a](b)", "# |"],
)
def test_plain_text_comes_through_markdown_unchanged(text):
    paragraph = xml.fromstring(as_html(as_markdown(text)))
    assert "".join(paragraph.itertext()) == text
    assert {each.tag for each in paragraph.iter()} <= {"p", "span"}


def test_an_instructor_s_text_stays_text_everywhere():
    text = "<i>a*b*c</i>"
    keys = f"title = '{text}'\ntext = '{text}'\nexplanation = '{text}'\noptions = ['{text}', 'no']"
    toml = f"title = '{text}'\ninstructions = '{text}'\n[[question]]\n{keys}\nanswer = 'no'\n"
    toml += "[[question]]\nuse = 'mine.py:midpoint'"
    Path("mine.py").write_text(MANUAL_GENERATOR.replace("Two parents", "<i>Two"))
    assign_from(Path("exam"), toml, "--paper", roster=ROSTER.replace("Ada", "</style><i>"))
    assign_from(week := Path("week"), toml)
    hand_in(week, 1001, ["A"], Path("in/a.ipynb"))
    grade(week, "in")
    run("quiz", "--from", "week.toml", "--variants", "1", "--format", "html", "--out", "quiz.html")
    pages = ["exam/papers", "week/feedback/1001", "week/report", "quiz", "quiz-key"]
    for page in (Path(f"{name}.html") for name in pages):
        assert "<i>" not in page.read_text(encoding="utf-8") and text in text_of(page)
    assert "<i>" not in (week / "solutions/1001.ipynb").read_text(encoding="utf-8")


def test_a_quiz_takes_the_file_s_weights_and_says_what_it_left_out(capsys):
    needs_python = "constraint_violation.unit_for_winner"
    Path("w.toml").write_text(f'{MANUAL_TOML}\n[[question]]\nuse = "{needs_python}"')
    run("quiz", "--from", "w.toml", "--variants", "2", "--format", "moodle", "--out", "bank.xml")
    assert f"need Python: {needs_python}" in capsys.readouterr().out
    points = [float(each.text) for each in xml.parse("bank.xml").iter("defaultgrade")]
    assert points == [3, 3, 2, 2, 2, 2, 4]
