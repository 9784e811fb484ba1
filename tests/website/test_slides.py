"""Every lesson's deck, in Chromium."""

import io
import re

import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect

from dpnsga3_core.course.lab import lessons
from website.slides.inspecting import SCREEN, SETTLED, inspect_deck

EPSILON = "slides/03_epsilon_schedule.html"


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_a_lesson_links_to_a_deck_that_fits_the_screen(page, address, site, lesson):
    link = f'href="../slides/{lesson.stem}.html"'
    assert link in (site / "notebooks" / f"{lesson.stem}.html").read_text(encoding="utf-8")
    assert f'href="{lesson.stem}.html"' in (site / "slides/index.html").read_text(encoding="utf-8")
    pictures, faults = inspect_deck(page, f"{address}slides/{lesson.stem}.html")
    assert not faults
    assert len(set(pictures)) == len(pictures)


def go_to(page, heading):
    headings = page.locator("section :is(h1, h2)").all_text_contents()
    number = next(i for i, each in enumerate(headings) if heading in each)
    page.evaluate("number => Reveal.slide(number)", number)
    return page.locator("section.present")


def test_a_key_press_shows_the_answer_and_its_settings(page, address):
    page.set_viewport_size(SCREEN)
    page.goto(address + EPSILON)
    page.evaluate(SETTLED)
    slide = go_to(page, "steepness 1")
    answer, steepness = slide.locator(".answer"), slide.get_by_label("Steepness")
    expect(answer).to_be_hidden()
    expect(steepness).to_have_attribute("aria-valuetext", "20")
    slide.get_by_role("button", name="Reset").click()  # the keys still work after a click
    page.keyboard.press("ArrowRight")
    expect(answer).to_be_visible()
    expect(steepness).to_have_attribute("aria-valuetext", "1")
    expect(slide.locator(".live-caption")).to_contain_text("with 0% of its members feasible. Feas")
    page.keyboard.press("ArrowLeft")
    expect(steepness).to_have_attribute("aria-valuetext", "20")


def test_a_deck_prints_one_page_for_each_slide_with_its_answer(page, address):
    page.set_viewport_size(SCREEN)
    page.goto(f"{address}{EPSILON}?print-pdf")
    slide = page.locator(".pdf-page", has_text="(steepness 1)")
    expect(slide.get_by_label("Steepness")).to_have_attribute("aria-valuetext", "1")
    expect(slide.locator(".answer")).to_be_visible()
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == page.locator("section").count()


def test_a_deck_that_is_opened_as_a_file_shows_its_pictures(browser, site):
    with browser.new_page(viewport=SCREEN) as page:
        page.goto((site / EPSILON).as_uri())
        page.wait_for_function("Reveal.isReady()")
        slide = go_to(page, "steepness 1")
        picture = Image.open(io.BytesIO(slide.locator("img").screenshot())).convert("L")
        assert ImageChops.invert(picture).getbbox() and picture.height > 400
        expect(slide).to_contain_text("web server")
