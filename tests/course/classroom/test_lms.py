"""The quiz exports. Each goes through another project's reader, and is then marked."""

import base64
import io
import itertools
import re
import zipfile
from fnmatch import fnmatchcase
from html import unescape
from urllib.parse import unquote
from xml.etree import ElementTree as xml

import pytest
import qti2latex
from moodle_xml_parser.parser import parse_bytes

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.checking.form import choices, number, order
from dpnsga3_core.course.checking.practice import on_paper
from dpnsga3_core.course.checking.presenting import as_html
from dpnsga3_core.course.checking.question import Question
from dpnsga3_core.course.classroom.lms import canvas_package, moodle_xml
from tests.course.classroom.school import run

# The only grades that Moodle's import accepts.
PERCENTS = [0, 5, 75, 250 / 3, 200 / 3, *range(10, 101, 10), *(100 / n for n in range(1, 11))]
QTI = {"": "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"}


@pytest.fixture(scope="module")
def pools():
    return [[each.draw(seed) for seed in (1, 2)] for lesson in bank() for each in on_paper(lesson)]


def words(html):
    return " ".join(unescape(re.sub(r"</?[a-z][^>]*>", " ", html)).split())


def test_moodle(pools):
    questions = [question for pool in pools for question in pool]
    content = moodle_xml("Quiz", pools)
    root = xml.fromstring(content)
    assert content.startswith(b"<?xml") and root.tag == "quiz"
    categories = {each.findtext("category/text") for each in root[::3]}
    assert len(categories) == len(pools) and all(c.startswith("$course$/") for c in categories)
    theirs = {kind: iter(found) for kind, found in parse_bytes(content).items()}

    elements = [each for each in root if each.get("type") != "category"]
    for question, element in zip(questions, elements, strict=True):
        kind, text = element.get("type"), element.findtext("questiontext/text")
        assert element.findtext("name/text") and words(as_html(question.text)) in words(text)
        if question.svg:
            file = element.find("questiontext/file")
            assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in text
            assert base64.b64decode(file.text).decode() == question.svg
        answers = [
            (a.findtext("text"), float(a.get("fraction")), a) for a in element.iter("answer")
        ]
        assert all(min(abs(abs(p) - each) for each in PERCENTS) < 1e-5 for _, p, _ in answers)
        if kind == "multichoice":
            read = next(theirs[kind])
            worth = {words(each.answer)[0]: each.score_fraction / 100 for each in read.options}
            assert read.single == (question.form.kind == "choice") and not read.shuffle_answers
            for value in [question.answer, *(slip for slip, _ in question.slips)]:
                share = max(sum(worth[letter] for letter in value), 0)
                assert share == pytest.approx(question.mark(value).share, abs=1e-4)
        elif kind == "cloze":
            gaps = [gap.options[0].answer.split(":") for gap in next(theirs[kind]).gaps]
            assert question.mark([float(a) + 0.999 * float(b) for a, b in gaps]).share == 1
        elif kind == "shortanswer":
            assert answers[0][:2] == (", ".join(question.answer), 100)
        else:
            assert kind == "numerical" and answers[0][1] == 100
            for value, percent, answer in answers:
                value = float(value) - 0.999 * float(answer.findtext("tolerance")) * percent / 100
                assert (question.mark(value).share == 1) == (percent == 100)


def holds(condition, response):
    """A condition of QTI 1.2's response processing. In Canvas, a bare list is of alternatives."""
    tag, inner = qti2latex.extract_tag(condition), [holds(each, response) for each in condition]
    if tag in ("vargte", "varlte"):
        return (float(response[0]) - float(condition.text)) * (1 if tag == "vargte" else -1) > -1e-9
    return {"and": all(inner), "not": not any(inner), "varequal": condition.text in response}.get(
        tag, any(inner)
    )


def test_canvas(pools, tmp_path):
    (path := tmp_path / "quiz.zip").write_bytes(canvas_package("Quiz", pools))
    package = zipfile.ZipFile(path)
    manifest = xml.fromstring(package.read("imsmanifest.xml"))
    listed = {unquote(each.get("href")) for each in qti2latex.findall_anyns(manifest, "file")}
    assert listed == {name for name in package.namelist() if re.search("/.", name)}
    (quiz,) = manifest.findall(".//*[@type='imsqti_xmlv1p2']/{*}file")
    groups = xml.fromstring(package.read(quiz.get("href"))).findall(".//section/section", QTI)

    for pool, group in zip(pools, groups, strict=True):
        assert group.findtext(".//selection_number", namespaces=QTI) == "1"
        assert float(group.findtext(".//points_per_item", namespaces=QTI)) == pool[0].points
        for question, item in zip(pool, group.findall("item", QTI), strict=True):
            stem = qti2latex.get_item_stem(item)
            assert words(as_html(question.text)) in words(stem)
            if question.svg:
                assert (
                    package.read(re.search(r'FILEBASE%24/([^"]+)', stem)[1]).decode()
                    == question.svg
                )
            labels = {words(text)[0]: ident for ident, text in qti2latex.get_choices(item)}
            (scoring,) = item.findall(".//respcondition[setvar='100']/conditionvar", QTI)

            def is_right(value, labels=labels, scoring=scoring, kind=question.form.kind):
                if kind in ("order", "choices") and not labels:
                    return holds(scoring, [", ".join(value)])
                if labels:
                    return holds(scoring, [labels[letter] for letter in value])
                return holds(scoring, [str(value[-1] if kind == "numbers" else value)])

            assert is_right(question.answer)
            if question.form.kind == "numbers":
                assert f"Give only {question.form.names[-1]}" in words(stem)
                assert not is_right([question.answer[-1] + 1])
            else:
                assert not any(is_right(slip) for slip, _ in question.slips)


def canvas_files(title, pools):
    """The quiz's questions, and its settings."""
    package = zipfile.ZipFile(io.BytesIO(canvas_package(title, pools)))
    names = [name for name in package.namelist() if re.search(r"/.*\.xml", name)]
    settings, quiz = (xml.fromstring(package.read(name)) for name in sorted(names))
    return quiz, settings


def field(item, label):
    fields = item.findall(".//qtimetadatafield", QTI)
    return next(each[1].text for each in fields if each[0].text == label)


def test_every_table_cell_has_its_own_padding_and_border(pools):
    texts = [each.text or "" for each in xml.fromstring(moodle_xml("Quiz", pools)).iter("text")]
    texts += [each.text for each in canvas_files("Quiz", pools[:12])[0].findall(".//mattext", QTI)]
    cells = re.findall(r"<t[dh]\b[^>]*>", "".join(texts))
    assert len(cells) > 500 and all("padding" in cell and "border" in cell for cell in cells)


@pytest.mark.parametrize(("letters", "answer"), [("ABCDE", "ABDCE"), ("ABCDEF", "EAC")])
def test_moodle_marks_every_order_as_we_do_however_it_is_typed(letters, answer):
    question = Question("", order(letters, len(answer)), list(answer), "", points=2)
    rules = list(xml.fromstring(moodle_xml("Quiz", [[question]])).iter("answer"))

    def share(typed):
        """Moodle takes the first answer that fits, and only * is a wildcard."""
        for rule in rules:
            if fnmatchcase(typed.upper(), rule.findtext("text").upper().replace("[", "[[]")):
                return float(rule.get("fraction")) / 100
        return 0

    for picks in itertools.permutations(letters, len(answer)):
        for typed in (", ".join(picks), f"[{', '.join(picks)}]", "".join(picks).lower()):
            assert share(typed) == pytest.approx(question.mark(typed).share, abs=1e-4), typed
    assert share(str(list(answer))) == share(" > ".join(answer)) == 1
    assert share(letters * len(letters)) == 0


def test_ticking_everything_earns_nothing_in_canvas():
    def pool(*answers):
        return [Question("Which?", choices("ABCD"), list(each), "", points=2) for each in answers]

    quiz, _ = canvas_files("Quiz", [pool("A", "BD"), pool("A", "ABD")])
    kinds = [field(item, "question_type") for item in quiz.findall(".//item", QTI)]
    # Canvas gives (right ticks - wrong ticks) / right options, so 3 right of 4 would earn 2/3.
    assert kinds == ["multiple_answers_question"] * 2 + ["short_answer_question"] * 2
    scoring = quiz.findall(".//respcondition[setvar='100']/conditionvar", QTI)[-1]
    assert holds(scoring, ["A, B, D"]) and holds(scoring, ["[A, B, D]"])
    assert not holds(scoring, ["A, B, C, D"])


def test_canvas_is_told_the_points_of_one_attempt_and_exact_limits():
    tiny = Question("How small?", number(6), 0.000012, "", points=1.5, tolerance=1e-6)
    zero = Question("How many?", number(0), 0, "", points=3)
    quiz, settings = canvas_files("Quiz", [[tiny] * 5, [zero]])
    assert {float(each.text) for each in settings.findall(".//{*}points_possible")} == {4.5}
    assert [each.text for each in quiz.findall(".//points_per_item", QTI)] == ["1.5", "3"]
    *_, small, none = quiz.findall(".//respcondition[setvar='100']/conditionvar", QTI)
    assert holds(small, ["0.0000125"]) and not holds(small, ["0.00002"])
    assert holds(none, ["0"]) and not holds(none, ["1"])


def test_an_instructors_own_questions_stay_text(tmp_path):
    text = "Is <b>2*x</b> & $y_1$ {1:x}?"
    (source := tmp_path / "own.toml").write_text(f"""
        title = "Week 1/2 <i>"
        question = [
          {{ text = "{text}", answer = 0.25, points = 0.25 }},
          {{ text = "{text}", options = ["{text}", "no"], answer = "no" }},
          {{ text = "{text}", points = 4 }},
        ]""")
    for kind in ("moodle", "qti"):
        run("quiz", "--from", source, "--format", kind, "--out", tmp_path / kind)
    category, *moodle = xml.parse(tmp_path / "moodle").getroot()
    assert category.findtext("category/text").startswith("$course$/top/Week 1//2 <i>/")
    assert [each.get("type") for each in moodle[::2]] == ["numerical", "multichoice", "essay"]
    assert [each.findtext("defaultgrade") for each in moodle[::2]] == ["0.25", "2", "4"]
    package = zipfile.ZipFile(tmp_path / "qti")
    canvas = xml.fromstring(package.read(max(package.namelist()))).findall(".//item", QTI)
    assert field(canvas[-1], "question_type") == "essay_question"
    stems = [each.findtext("questiontext/text") for each in moodle[::2]]
    stems += map(qti2latex.get_item_stem, canvas)
    assert len(stems) == 6 and all(text in unescape(re.sub("<[^>]*>", "", each)) for each in stems)
