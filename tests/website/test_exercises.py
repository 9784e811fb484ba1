"""Do the exercises on their pages, as a student would, and as one would by mistake."""

import json

import nbformat
from playwright.sync_api import expect

from dpnsga3_core.course.checking import NOT_STARTED, find, practice
from tests.website.helpers import PHONE, serious_faults
from website.visiting import answer, verdict

STEP, ESTIMATE = find("halley_step").worked, find("estimate_p").worked
BUILT_ON_IT = ESTIMATE.split("\n\n\ndef ")[0].replace("halley_step(", "my_halley_step(")
HALLEY = "notebooks/05_halley_p_norm.html"
MARKUP = "<img src=x onerror=alert(1)></textarea>"


def test_no_answer_can_freeze_the_page_or_spoil_the_next_check(page, address):
    page.clock.install()
    page.goto(address + HALLEY)
    step = page.locator("[data-exercise=halley_step]")
    step.get_by_role("button", name="Check").click()
    assert verdict(step.get_by_role("status")) == NOT_STARTED

    for code, said in [
        ("def my_halley_step(point, p):\n    return point[7]", "(at `return point[7]`)"),
        ("x = 1\ndef my_halley_step(point, p)\n    pass", "line 2:\n    def my_halley_step("),
        ("x = 1\nx.y", "(at `x.y`)"),
        ("def other(): pass", "a function named my_halley_step"),
        ("def my_halley_step(point, p):\n    raise SystemExit", "(at `raise SystemExit`)"),
        ("def my_halley_step(point, p):\n    return my_halley_step(point, p)", "RecursionError"),
        ("input()", "EOFError"),
        ("import scipy", "download the notebook"),
        (f"print('x' * 10**7, *range(10**5), sep='\\n')\n{STEP}", "more lines.)\n✓ Correct"),
        (f"print('{MARKUP}')\n{STEP}", f"{MARKUP}\n✓ Correct"),
    ]:
        shown = verdict(answer(page, "halley_step", code))
        assert said in shown and len(shown) < 3000
    expect(step.locator("img")).to_have_count(0)
    assert verdict(answer(page, "estimate_p", BUILT_ON_IT)).startswith("✓")
    answer(page, "halley_step", "def my_halley_step(:")
    assert "halley_step cannot be read" in verdict(answer(page, "estimate_p", BUILT_ON_IT))

    status = answer(page, "halley_step", "while True: print('again')")
    expect(status).to_have_text("Checking…")
    step.get_by_role("button", name="Stop").press("Enter")
    assert verdict(status) == "Stopped."
    expect(step.get_by_role("button", name="Check")).to_be_focused()

    status = answer(page, "halley_step", "while True: pass")
    waiting = answer(page, "estimate_p", ESTIMATE)
    expect(status).to_have_text("Checking…")
    page.clock.fast_forward(31_000)
    assert verdict(status).startswith("Stopped after 30 seconds")
    assert verdict(waiting).startswith("✓")
    assert not serious_faults(page)


def test_answers_are_kept_and_come_back_in_the_notebook(page, address, site):
    page.goto(address + HALLEY)
    assert verdict(answer(page, "halley_step", STEP)).startswith("✓")
    draft = f"# ε {MARKUP}\n\ndef my_fooling_point():\n    return [1, 2]"
    page.get_by_role("textbox", name="my_fooling_point").fill(draft)

    page.goto(f"{address}index.html")
    expect(page.locator(".bd-sidenav a[href*='05_halley'] .solved")).to_have_text("1/3")
    page.goto(address + HALLEY)
    step = page.locator("[data-exercise=halley_step]")
    expect(step).to_contain_text("✓ Solved")
    step.get_by_role("textbox").fill(f"{STEP}\n1 / 0")
    expect(step).not_to_contain_text("Solved")
    expect(page.locator(".bd-sidenav .solved")).to_have_count(0)
    step.get_by_role("textbox").fill(STEP)
    expect(step).to_contain_text("✓ Solved")
    step.get_by_role("button", name="Start again").click()
    expect(step).not_to_contain_text("Solved")
    page.reload()
    step.get_by_role("button", name="Bring mine back").click()
    expect(step.get_by_role("textbox")).to_have_value(STEP)

    with page.expect_download() as download:
        page.get_by_role("link", name="Download this lesson").click()
    assert download.value.suggested_filename == "05_halley_p_norm.ipynb"
    mine = nbformat.read(download.value.path(), 4)
    nbformat.validate(mine)
    original = nbformat.read(site / "download" / "05_halley_p_norm.ipynb", 4)
    changed = {
        old.metadata.nbgrader.grade_id: new.source
        for old, new in zip(original.cells, mine.cells, strict=True)
        if old.source != new.source
    }
    assert changed == {"halley_step": STEP, "fooling_point": draft}
    users = [cell for cell in mine.cells if "my_halley_step" in cell.source]
    assert "Not started" not in str([cell.get("outputs") for cell in users])


def test_an_answer_that_release_1_4_0_kept_opens_and_a_stopped_check_is_not_solved(page, address):
    page.goto(address + HALLEY)
    kept = json.dumps({"code": "while True: pass", "passed": True})
    page.evaluate("kept => localStorage.setItem('dpnsga3:/course/:halley_step', kept)", kept)
    page.reload()
    step = page.locator("[data-exercise=halley_step]")
    expect(step.get_by_role("textbox")).to_have_value("while True: pass")
    expect(step).to_contain_text("✓ Solved")
    step.get_by_role("button", name="Check").click()
    step.get_by_role("button", name="Stop").click()
    expect(step).not_to_contain_text("Solved")


def test_a_browser_that_keeps_nothing_says_so(page, address):
    page.goto(address + HALLEY)
    page.evaluate("void (Storage.prototype.setItem = () => { throw new Error('full') })")
    page.get_by_role("textbox", name="my_halley_step").fill("# mine")
    expect(page.get_by_text("not keeping your answers")).to_be_visible()


def test_the_students_own_loop_crosses_the_band_in_the_player(page, address):
    page.goto(f"{address}notebooks/12_build_it_yourself.html")
    for name in (*find("loop").builds_on, "loop"):
        page.locator(f"[data-exercise={name}] textarea").fill(find(name).worked)
    watch = page.locator("[data-watch]")
    watch.get_by_role("button", name="Run my loop").click()
    expect(watch.locator("progress[value]")).to_be_visible()
    assert verdict(watch.get_by_role("status")) == "Your loop crossed the band."
    player = page.get_by_role("group", name="Your loop on C1DTLZ3", exact=True)
    expect(player).to_have_attribute("data-playing", "true")

    code = "my_loop = lambda problem, n, _, rng: [(my_random_population(problem, n, rng),) * 2]"
    page.locator("[data-exercise=loop] textarea").fill(code)
    watch.get_by_role("button", name="Run my loop").click()
    assert verdict(watch.get_by_role("status")) == "Your loop did not cross the band."
    expect(player).to_have_count(1)


def test_practice_asks_marks_and_explains(page, address):
    page.add_init_script("Math.random = () => 0")  # so that the seeds are 1, 2, ...
    page.goto(address + HALLEY)
    box = page.locator("[data-practice]")
    for seed in (1, 2):
        box.get_by_role("button", name="question").press("Enter")
        expect(box.locator(".question")).to_be_focused()
        question = practice.ask("05", seed)
        for typed in (MARKUP, str(question.answer)):
            box.get_by_role("textbox").fill(typed)
            page.keyboard.press("Enter")
            assert verdict(box.get_by_role("status")) == practice.reply(question, typed).message
        box.get_by_text("Show the working").press("Enter")
        expect(box.get_by_text("The right answer")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert not serious_faults(page)
