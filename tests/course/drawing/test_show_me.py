"""Show me, Reset and the arrow keys, in Python and in a real JupyterLab."""

import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from dpnsga3_core.course.drawing.controls import between, slider
from dpnsga3_core.course.drawing.explorer import Explorer
from tests.support.browsers import launch, needs_chromium
from tests.support.jupyter_lab import open_lesson, run_all, serve

EXPLORER = """
import time
from dpnsga3_core.course.drawing.controls import Stepper, choice
from dpnsga3_core.course.drawing.explorer import Explorer

def draw(panels, step, colour):
    time.sleep(0.15)  # slower than it plays, so that steps queue up
    return f"step {step}, {colour}."

controls = {"step": Stepper("Step", 900, 0, 50), "colour": choice("Colour", ["red", "blue"])}
Explorer("test", draw, controls, height=1.5)
"""
WIDGET = "from dpnsga3_core.course.browser import drag_dominance\ndrag_dominance()"


def test_show_starts_from_the_defaults_and_names_an_unknown_control():
    controls = {"x": slider("x", 0, 2, 1), "cost": between("cost", 5, 20)}
    explorer = Explorer("test", lambda panels, **values: "", controls)
    explorer.set(x=2)
    explorer.show({"cost": [None, 10]})
    assert explorer.values == {"x": 1, "cost": (5, 10)}
    with pytest.raises(ValueError, match="no control 'y'. It has x, cost"):
        explorer.show({"y": 1})


def button(settings):
    tag = f"""<button class="show-me" value='{settings}' hidden="hidden">Show me</button>"""
    return new_markdown_cell(tag)


@pytest.mark.slow
@needs_chromium
def test_in_jupyterlab(tmp_path):
    cells = [
        button('{"step": 7, "colour": "blue"}'),
        new_code_cell(EXPLORER),
        button('{"you": [3, 6], "Constraint": true}'),
        new_code_cell(WIDGET),
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), tmp_path / "test.ipynb")
    command = [sys.executable, "-m", "jupyterlab", "--allow-root"]
    with serve(command, tmp_path) as url, launch() as browser:
        page = browser.new_page()
        open_lesson(page, url("lab/tree/test.ipynb"))
        buttons = page.locator("button.show-me")
        expect(buttons).to_have_count(2)
        expect(buttons.first).to_be_hidden(timeout=3000)
        run_all(page)
        explorer = page.locator(".dpnsga3-explorer")
        caption = explorer.get_by_role("status")

        buttons.first.click()
        expect(caption).to_have_text("step 7, blue.")
        buttons.last.click()
        expect(page.locator(".dp-dominance input")).to_be_checked()
        expect(page.locator(".dp-dominance")).to_contain_text("You are at (3, 6)")

        explorer.locator(".widget-play button").first.click()
        expect(caption).not_to_have_text("step 7, blue.")
        explorer.get_by_role("button", name="Reset").click()
        expect(caption).to_have_text("step 0, red.")
        page.wait_for_timeout(1500)
        expect(caption).to_have_text("step 0, red.")

        explorer.locator("select").focus()
        page.keyboard.press("ArrowDown")
        expect(caption).to_have_text("step 0, blue.")
        expect(explorer.locator("select")).to_be_focused()
