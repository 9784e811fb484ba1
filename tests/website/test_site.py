"""Read the site in Chromium, and play with its pictures."""

import json
import os
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.drawing.figures import NUMBERS
from dpnsga3_core.course.lab import lessons
from tests.website.helpers import PHONE, serious_faults
from website import ROOT
from website.running import all_live_outputs
from website.visiting import watch_the_race

OTHER_PAGES = [
    "index",
    "gallery",
    "worksheet",
    *(f"docs/{each.stem}" for each in ROOT.glob("docs/*.md")),
]
each_lesson = pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)


@cache
def soup(file):
    return BeautifulSoup(file.read_text(encoding="utf-8"), "html.parser")


def reads_well(page):
    """Every formula is typeset, and nothing makes the page scroll sideways."""
    expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def move(control):
    """Use a control by keyboard."""
    if control.get_attribute("type") == "checkbox":
        control.press("Space")
    elif control.get_attribute("type") == "range":
        before = control.get_attribute("aria-valuetext")
        control.press("Home")
        if control.get_attribute("aria-valuetext") == before:  # there is no lower stop
            control.press("End")
    else:
        control.press("ArrowUp" if control.evaluate("menu => menu.selectedIndex") else "ArrowDown")


def try_explorer(explorer):
    picture = explorer.locator("img")
    first = picture.get_attribute("src")
    controls = explorer.locator(":is(input, select):enabled").all()
    for control in controls:
        move(control)
        expect(picture).not_to_have_attribute("src", first)
        assert picture.evaluate("each => each.decode().then(() => each.alt)")
        explorer.get_by_role("button", name="Reset").press("Enter")
        expect(picture).to_have_attribute("src", first)
    assert controls


def try_widget(widget):
    look = "widget => [...widget.querySelectorAll('canvas')].map(each => each.toDataURL()).join()"
    look += " + [...widget.querySelectorAll('svg')].map(each => each.innerHTML).join()"
    widget.scroll_into_view_if_needed()
    widget.page.wait_for_timeout(200)  # for its first drawing
    before = widget.evaluate(look)
    if widget.locator(".dp-handle").count():
        widget.locator(".dp-handle").first.press("ArrowUp")
    else:
        slider = widget.locator("input[type=range]").first
        slider.press("End" if slider.input_value() == "0" else "Home")
    widget.page.wait_for_function(
        f"([widget, before]) => ({look})(widget) !== before", arg=[widget.element_handle(), before]
    )


def open_lesson(page, address, lesson):
    page.goto(f"{address}notebooks/{lesson.stem}.html")
    assert all_live_outputs(lesson)
    expect(page.locator(".live.ready")).to_have_count(len(all_live_outputs(lesson)))
    expect(page.locator(".task:not(:has(button))")).to_have_count(0)
    reads_well(page)


def try_every_control(page):
    for explorer in page.locator(".live.explorer").all():
        try_explorer(explorer)
    for widget in page.locator(".live:not(.explorer)").all():
        try_widget(widget)


@each_lesson
def test_a_lesson_is_accessible_and_light_and_its_controls_work(page, address, lesson):
    open_lesson(page, address, lesson)
    assert not serious_faults(page)
    sizes = page.evaluate(
        """performance.getEntriesByType("resource").filter(({ name }) =>
          /exercises|python/.test(name)).map((each) => each.encodedBodySize)"""
    )
    written = page.locator(".task").evaluate_all("all => all.map(each => each.dataset.about)")
    assert 0 < sum(sizes) + 3 * len("".join(written)) < 100_000
    try_every_control(page)
    for button in page.locator("button.show-me").all():
        button.click()  # a setting that its picture lacks is a script error
        expect(page.locator(".no-picture")).to_have_count(0)


def test_lesson_07_shows_what_its_answer_says(page, address):
    page.goto(f"{address}notebooks/07_coevolution.html")
    explorer = page.locator(".explorer", has=page.get_by_label("Population2", exact=True))
    box, time = explorer.get_by_label("Population2", exact=True), explorer.get_by_label("Budget")
    box.uncheck()
    time.press("End")
    expect(explorer).to_have_attribute("aria-busy", "false")
    expect(box).not_to_be_checked()
    expect(time).to_have_attribute("aria-valuetext", "100")
    expect(explorer.locator("img")).to_be_visible()


@pytest.mark.parametrize("name", ["gallery", "notebooks/03_epsilon_schedule"])
def test_a_tap_enlarges_a_picture_on_a_phone(page, address, name):
    page.goto(f"{address}{name}.html")
    picture = page.locator(".picture").first
    assert "Tap" in picture.evaluate("each => getComputedStyle(each, '::after').content")
    picture.locator("img").click()
    assert picture.locator("img").bounding_box()["width"] > 2 * PHONE["width"]
    reads_well(page)


@each_lesson
def test_answers_are_folded_and_the_lesson_can_be_taken_away(site, lesson):
    html = soup(site / "notebooks" / f"{lesson.stem}.html")
    cells = json.loads(lesson.read_text(encoding="utf-8"))["cells"]
    source = "\n".join("".join(cell["source"]) for cell in cells)
    assert len(html.select("details.worked pre")) == len(html.select("[data-exercise]"))
    assert [each["data-exercise"] for each in html.select("[data-exercise]")] == re.findall(
        r'^check\("(\w+)"', source, re.MULTILINE
    )
    assert len(html.select("[data-practice]")) == (lesson.name.split("_")[0] in bank())
    folds = html.select("article details:not([open], .worked, .hide)")
    outputs = [json.dumps(each) for cell in cells for each in cell.get("outputs", [])]
    shown = "".join(each for each in outputs if "Not started" not in each)
    assert len(folds) == (source + shown).count("<details>")
    assert "BEGIN SOLUTION" not in html.text and "Not started" not in html.text

    download = site / "notebooks" / html.select_one("a[download]")["href"]
    assert download.read_bytes() == lesson.read_bytes()
    if "DPNSGA3_SITE" not in os.environ:
        binder = (
            f"https://mybinder.org/v2/gh/owner/name/HEAD?urlpath=lab/tree/notebooks/{lesson.name}"
        )
        assert html.find("a", href=binder)


@pytest.mark.parametrize("name", sorted(OTHER_PAGES))
def test_the_other_pages_fit_a_phone(page, address, name):
    page.goto(f"{address}{name}.html")
    reads_well(page)


def test_the_front_page_plays_the_race_on_under_2_mb(page, address):
    assert 100_000 < watch_the_race(page, address)[1] < 2e6


def test_the_sidebar_lists_the_manual_as_the_readme_does(site):
    front = soup(site / "index.html")
    table, sidebar = (
        [link["href"] for link in front.select(f"{where} a[href^='docs/']")]
        for where in ("#manual", ".bd-sidenav")
    )
    assert sidebar == table and table[0] == "docs/install.html"


def test_search_finds_a_lesson(page, address):
    page.goto(f"{address}search.html?q=Halley")
    expect(page.locator("#search-results a[href*='05_halley']").first).to_be_visible()


def test_search_excerpts_have_no_tex(page, address):
    page.goto(f"{address}search.html?q=steepness")
    expect(page.locator("#search-results li:has(a[href*='03_epsilon']) .context")).to_be_visible()
    assert "\\" not in page.locator("#search-results").inner_text()


def test_the_example_worksheet_has_questions_and_feedback(site):
    assert "answer(1, " in soup(site / "worksheet.html").select_one("div.example").text
    assert "s002" in soup(site / "example" / "s002.html").text


def test_the_gallery_has_every_figure(site):
    assert len(soup(site / "gallery.html").select("article img[alt]")) == len(NUMBERS)


def test_every_picture_says_what_it_shows(site):
    pages = (each for each in site.rglob("*.html") if "_static" not in each.parts)
    alts = {each["src"]: each.get("alt", "") for page in pages for each in soup(page)("img")}
    for file in site.glob("live/*/*.json"):
        frames = json.loads(file.read_text(encoding="utf-8")).get("frames", [])
        alts |= {f"{file}: {each['at']}": each["alt"] for each in frames}
    assert len(alts) > 100
    assert not {name: alt for name, alt in alts.items() if len(alt.split()) < 5 or alt[0] == "<"}


def test_no_link_is_broken(site):
    broken = []
    for file in (each for each in site.rglob("*.html") if "_static" not in each.parts):
        for tag in soup(file).select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src") or "")
            if (link.scheme and tag.name == "a") or link.scheme == "data":
                continue
            target = (file.parent / unquote(link.path)).resolve() if link.path else file
            found = not link.netloc and target.is_relative_to(site) and target.is_file()
            if not found or (link.fragment and not soup(target).find(id=unquote(link.fragment))):
                broken.append(f"{file.relative_to(site)}: {link.geturl()}")
    assert not broken
