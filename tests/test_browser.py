"""Every lesson in JupyterLab, in Chromium."""

import os
import re
import shutil
import sys

import pytest
from jupyter_lab import QUIET, command, open_lesson, run_all, serve
from playwright.sync_api import expect, sync_playwright

from dpnsga3_core.course.lab import lessons

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("DPNSGA3_REQUIRE_BROWSER"),
    reason="Chromium is not on the PATH",
)
ERRORS = (
    ".dpnsga3-error, [data-mime-type*='stderr'], [data-mime-type*='error'], "
    ".jupyter-widgets-error-widget"
)
expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def url(home):
    with serve([sys.executable, "-m", "dpnsga3_core", "lab", "mes leçons"], home) as url:
        yield url


@pytest.fixture(scope="module")
def browser():
    assert CHROMIUM, "Chromium is required here, but is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_context(
            viewport={"width": 1400, "height": 1000}
        )


@pytest.fixture
def page(browser):
    page = browser.new_page()
    page.set_default_timeout(60_000)
    yield page
    page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
    page.close()


def slide(explorer, share):
    """Drag the first slider's handle to this share of its track."""
    track = explorer.locator(".noUi-base").first
    position = {"x": share * track.bounding_box()["width"], "y": 2}
    track.locator(".noUi-handle").last.drag_to(track, target_position=position)


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_a_lesson_runs_and_responds(page, url, home, lesson):
    open_lesson(page, url(f"lab/workspaces/w{lesson.name[:2]}/tree/{lesson.name}"))
    expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
    run_all(page)
    explorers = page.locator(".dpnsga3-explorer")
    expect(explorers).to_have_count(lesson.read_text(encoding="utf-8").count("<Explorer"))

    explorer = explorers.first
    explorer.scroll_into_view_if_needed()
    picture = explorer.locator("img")
    expect(picture).to_have_attribute("src", re.compile("blob:"))
    before = picture.screenshot()
    source = picture.get_attribute("src")
    if explorer.locator("select").count():
        explorer.locator("select").first.select_option(index=1)
    else:
        slide(explorer, 0.7)
    expect(picture).not_to_have_attribute("src", source)
    assert picture.screenshot() != before

    if lesson.name.startswith("00"):
        readout = explorer.locator(".widget-readout")
        shown = readout.inner_text()
        explorer.locator(".widget-play button").first.click()
        expect(readout).not_to_have_text(shown)
        command(page, "docmanager:save")
        saved = (home / "mes leçons" / lesson.name).read_text(encoding="utf-8")
        assert saved != lesson.read_text(encoding="utf-8") and "jupyter.widget" not in saved
    if lesson.name.startswith("09"):
        explorer.locator("select").first.select_option("DC2DTLZ3")
        slide(explorer, 0.99)  # M = 15: long enough to stop
        expect(explorer.locator(".widget-readout").first).to_have_text("15")
        explorer.locator("button", has_text="Run").click()
        explorer.locator("button", has_text="Stop").click()
        expect(explorer.get_by_role("status")).to_contain_text("Stopped early")

    expect(page.locator(ERRORS)).to_have_count(0)
    assert "Error displaying widget" not in page.content()
