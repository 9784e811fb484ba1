"""`worksheet.html`, filled in by a student in Chromium and in Firefox, and then marked."""

import functools
import http.server
import json
import re
import shutil
import threading
import time
from pathlib import Path

import pytest
from markupsafe import Markup
from playwright.sync_api import expect

from dpnsga3_core.course.checking.asking import table
from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.checking.presenting import as_html
from dpnsga3_core.course.classroom._narrow_tables import fit_tables
from dpnsga3_core.course.classroom._pages import render_page
from dpnsga3_core.course.classroom.key import Key
from tests.course.classroom.school import assign, grade, read, run
from tests.course.classroom.web import give, open_worksheet, section
from tests.support.browsers import chromium, firefox, needs_chromium, needs_firefox

AXE = Path(__file__).parents[3] / ".ci/node_modules/axe-core/axe.min.js"
PHONE = {"width": 390, "height": 800}
ROSTER = "id,name\n00770123,Ada Ames\nÉva.Straße@example.com,Éva Brun\n"
ADA, EVA = "00770123", "Éva.Straße@example.com"
MARKUP = "</script><b>bold</b> & $1"
# One question of each form, in this order.
NUMBER, WHOLE, NUMBERS, CHOICE, CHOICES, TEXT, ORDER, ROWS = range(1, 9)
QUESTIONS = f"""
title = "Week 1 {MARKUP}"
instructions = "By Friday. {MARKUP}"
question = [
  {{ text = "A decimal? {MARKUP}", answer = -0.25 }},
  {{ text = "A whole number?", answer = 1000 }},
  {{ text = "Two numbers?", answer = [1.5, 2.5] }},
  {{ text = "One?", options = ["{MARKUP}", "this"], answer = "this" }},
  {{ text = "Some?", options = ["x", "y", "z"], answer = ["x", "z"] }},
  {{ text = "Why?" }},
  {{ use = "other_ways.one_sweep" }},
  {{ use = "your_own_problem.own_tank" }},
]
"""


def test_the_page_shows_nobody_and_no_answer(tmp_path):
    sheets = assign(tmp_path / "week", ROSTER, lessons=["02"])
    page = (tmp_path / "week/worksheet.html").read_text(encoding="utf-8")
    secrets = ["770123", "Ames", "Brun", "example.com", *(sheet.code for sheet in sheets.values())]
    assert not [each for each in secrets if each in page]
    assert not re.search(r"https?:|\bimport\b.* from", page)


def assigned(folder, *what, roster=ROSTER):
    (path := folder.with_suffix(".csv")).write_text(roster, encoding="utf-8")
    run("assign", folder, *what, "--roster", path, "--seed", "the same numbers in every test run")
    return folder


@pytest.fixture(scope="module")
def week(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "week.toml").write_text(QUESTIONS, encoding="utf-8")
    return assigned(folder / "week", "--from", folder / "week.toml")


@pytest.fixture(scope="module")
def whole_bank(tmp_path_factory):
    return assigned(tmp_path_factory.mktemp("bank") / "all", "--lessons", "all")


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture
def download(page, downloads, tmp_path):
    """Press a button, or Enter, and wait for the file. Firefox does not tell Playwright of it."""

    def download(button=None):
        before = set(downloads.iterdir())
        if button:
            page.get_by_role("button", name=button).click()
        else:
            page.keyboard.press("Enter")
        for _ in range(600):
            for path in set(downloads.iterdir()) - before:
                if path.suffix not in (".part", ".crdownload") and path.stat().st_size:
                    return Path(shutil.copy(path, tmp_path))
            time.sleep(0.1)
        raise TimeoutError("Nothing was downloaded.")

    return download


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(chromium, marks=[pytest.mark.slow, needs_chromium]),
        pytest.param(firefox, marks=[pytest.mark.slow, needs_firefox]),
    ],
)
def browser(request, downloads):
    with request.param(downloads_path=downloads) as started:
        yield started


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport=PHONE)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    context.close()
    assert not errors


def visit(page, folder, student_id=ADA):
    page.goto((folder / "worksheet.html").as_uri())
    open_worksheet(page, student_id)


def message(page, number):
    return section(page, number).get_by_role("status")


def test_right_answers_to_the_whole_bank_get_full_marks_in_either_file(page, whole_bank, download):
    sheet = Key.load(whole_bank).worksheets[0]
    assert len(sheet.questions) == sum(map(len, bank().values()))
    visit(page, whole_bank)
    blank = read(download("Download as a notebook"))
    handout = read(whole_bank / f"handouts/{ADA}.ipynb")
    assert blank["cells"][1:] == handout["cells"][1:] and "Ames" not in json.dumps(blank)
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    text = " ".join(page.locator("main").text_content().split())
    assert "Binary tournament" in text  # a formula
    workings = [Markup(as_html(each.working)).striptags() for each in sheet.questions]
    assert not [each for each in workings if each in text]
    assert page.locator("img").count() == sum(bool(each.svg) for each in sheet.questions)

    for number, question in enumerate(sheet.questions, start=1):
        give(page, number, question.form, question.answer)
    for button in ("Save my answers", "Download as a notebook"):
        run("grade", whole_bank, download(button), "--replace")
        ada, _ = grade(whole_bank)
        assert (float(ada["points"]), ada["notes"]) == (sheet.out_of, "")


def test_the_page_and_the_feedback_fit_a_phone(page, whole_bank):
    run("grade", whole_bank, whole_bank / "solutions", "--replace")
    beyond_the_edge = """[...document.querySelectorAll("main *")]
        .filter((each) => each.getBoundingClientRect().right > 390).map((each) => each.outerHTML)"""
    for student_id in (ADA, EVA):
        visit(page, whole_bank, student_id)
        page.get_by_text("Formulas and definitions").click()
        assert not page.evaluate(beyond_the_edge)
        page.goto((whole_bank / f"feedback/{student_id}.html").as_uri())
        assert page.locator("table").count() > 20 and not page.evaluate(beyond_the_edge)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_table_that_is_wide_either_way_fits_a_phone(page):
    wide = table([f"column{n}" for n in range(9)], *[[1234.5678] * 9] * 9)
    style = Markup(render_page("tables.css"))
    page.set_content(
        render_page("page.html", title="", style=style, body=fit_tables(as_html(wide)))
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("td").last.get_attribute("data-label") == "column8"


TYPED = [
    (NUMBER, "-0,25", "is -0.25."),
    (NUMBER, " −1 / 4", "is -0.25."),
    (NUMBER, ",5", "is 0.5. Check that this is exact to 2 decimals"),
    (NUMBER, "2.5e-1", "is 0.25."),
    (NUMBER, "0.25 mm", "is not a number"),
    (NUMBER, "1,000.5", "is not a number"),
    (NUMBER, "1/0", "cannot have 0"),
    (NUMBER, "1e99", "too large"),
    (WHOLE, "1000", "is 1000."),
    (WHOLE, "1,000", "Give a whole number"),
    (WHOLE, "2.5", "Give a whole number"),
    (NUMBERS, "1,5", "too."),
    (ROWS, "1,5 2\n3;4,5\n", "(1.5, 2), (3, 4.5)."),
    (ROWS, "1.5,2\n3, 4", "(1.5, 2), (3, 4)."),
    (ROWS, "1,5\t2", "(1.5, 2)."),
    (ROWS, "[[1.5, 2], [3,4]]", "(1.5, 2), (3, 4)."),
    (ROWS, "[(1.5, 2), (3, 4)]", "(1.5, 2), (3, 4)."),
    (ROWS, "array([[1.5 , 2.  ],\n       [3.  , 4.25]])", "(1.5, 2), (3, 4.25)."),
    (ROWS, "[[1.5e+00 2.0e+00]\n [3.0e+00\n  4.0e-01]]", "(1.5, 2), (3, 0.4)."),
    (ROWS, "[[np.float64(1.5), np.float64(2.0)]]", "(1.5, 2)."),
    (ROWS, "1 2\n3 4 5", "Row 2 needs 2 numbers"),
    (ROWS, "1 2\n" * 92, "You have 92."),
]


def test_it_says_at_once_how_an_answer_is_read(page, week):
    visit(page, week)
    for number, typed, expected in TYPED:
        section(page, number).get_by_role("textbox").first.fill(typed)
        assert expected in message(page, number).inner_text(), typed
    for control in section(page, ORDER).get_by_role("combobox").all()[:2]:
        control.select_option("B")
    expect(message(page, ORDER)).to_contain_text("B twice")
    expect(section(page, ROWS)).to_contain_text("needs Python")
    expect(section(page, NUMBER)).not_to_contain_text("Python")
    assert page.locator("main").inner_text().count(MARKUP) == 4


def test_by_keyboard_alone(page, week, download):
    questions = Key.load(week).worksheets[0].questions
    page.goto((week / "worksheet.html").as_uri())
    page.keyboard.press("Tab")
    page.keyboard.type(f"{ADA}\n")
    expect(section(page, 1)).to_be_visible()
    tab, space = ["Tab"], ["Space"]
    steps = [
        *[tab, tab, tab, "-0,25", tab, "a thousand", tab, "1.5", tab, "5/2"],
        *[tab, ["ArrowDown"], tab, space, tab, tab, space, tab, "Because."],
        *(step for letter in questions[ORDER - 1].answer for step in (tab, letter)),
        *[tab, tab, tab],  # the link to the notebook, the last box, and the button
    ]
    for step in steps:
        if isinstance(step, str):
            page.keyboard.type(step)
        else:
            page.keyboard.press(*step)
    saved = download()
    gaps = "In the wrong form: question 2. Not answered: question 8."
    expect(page.locator("#save-message")).to_contain_text(gaps)

    run("grade", week, saved, "--replace")
    ada, _ = grade(week)
    assert [ada[f"q{number}"] for number in range(1, 9)] == list("20222020")
    assert "wrong shape in q2" in ada["notes"]
    assert "Because." in (week / "written.csv").read_text(encoding="utf-8")


def test_two_students_keep_their_own_answers_over_a_reload(page, week):
    box = section(page, NUMBER).get_by_role("textbox")
    tick = section(page, CHOICES).get_by_role("checkbox").last
    visit(page, week)
    box.fill("1,5")
    tick.check()
    open_worksheet(page, " ÉVA.Straße@EXAMPLE.com ")
    assert box.input_value() == "" and not tick.is_checked()
    box.fill("7")
    page.reload()
    expect(box).to_have_value("7")
    open_worksheet(page, "770123")
    assert box.input_value() == "1,5" and tick.is_checked()

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove my answers").click()
    for student_id, left in [(ADA, ""), (EVA, "7")]:
        open_worksheet(page, student_id)
        expect(box).to_have_value(left)
    open_worksheet(page, "770124")
    expect(page.locator("#id-message")).to_contain_text("no worksheet")
    assert not page.locator("[data-question]").count()


def test_canvas_students_use_an_id_that_they_know(page, download, tmp_path):
    roster = (
        "Student,ID,SIS User ID,SIS Login ID,Section\n"
        '"Ames, Ada",11,12,aames,A\n"Brun, Bo",12,13,bbrun,A\n'
    )
    week = assigned(tmp_path / "week", "--lessons", "02", roster=roster)
    codes = [sheet.code for sheet in Key.load(week).worksheets]
    # Ada's student number is Bo's id in Canvas, so that column is not offered.
    for student_id, code in [("aames", codes[0]), ("11", codes[0]), ("12", codes[1])]:
        visit(page, week, student_id)
        assert read(download("Save my answers"))["worksheet"] == code
    expect(page.locator("#id-hint")).to_have_text("Type your login for Canvas.")


def test_it_needs_no_storage_no_web_crypto_and_no_request(page, week, download):
    """A site with plain http gets no `crypto.subtle`, except on this computer."""
    requested = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            requested.append(self.path)

    page.add_init_script("""delete Crypto.prototype.subtle;
        for (const name of ["localStorage", "sessionStorage"])
          Object.defineProperty(window, name, { get() { throw new Error("refused"); } });""")
    handler = functools.partial(Handler, directory=week)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{server.server_port}/worksheet.html")
        open_worksheet(page, ADA)
        section(page, NUMBER).get_by_role("textbox").fill("3")
        expect(message(page, NUMBER)).to_contain_text("save before you leave")
        assert read(download("Save my answers"))["answers"] == {"1": 3}
        server.shutdown()
    assert requested == ["/worksheet.html"]


@pytest.mark.skipif(not AXE.exists(), reason="needs `npm --prefix .ci ci`")
def test_axe_finds_nothing_serious(page, week, whole_bank):
    def serious():
        page.evaluate(AXE.read_text(encoding="utf-8"))
        found = page.evaluate("axe.run().then((result) => result.violations)")
        return [each["id"] for each in found if each["impact"] in ("serious", "critical")]

    page.goto((week / "worksheet.html").as_uri())
    assert not serious()
    for folder in (week, whole_bank):
        visit(page, folder)
        page.locator("[data-question] [type=text]").first.fill("wrong")
        assert not serious()
    run("grade", week, week / "solutions", "--replace")
    page.goto((week / f"feedback/{ADA}.html").as_uri())
    assert not serious()
