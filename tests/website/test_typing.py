"""Do a whole lesson by keyboard alone, in each browser."""

import pytest
from playwright.sync_api import expect

from tests.support.browsers import chromium, firefox, launch, needs_firefox
from website.visiting import verdict

# Enter indents by itself, and brackets close themselves.
BODIES = {
    "summed_violation": "return np.maximum(G, 0).sum(axis=1)",
    "violation": "scale = G0.max(axis=0).clip(1)\nreturn my_summed_violation(G / scale) / len(G.T)",
    "seventh_beam": "if True:\nreturn 25, 0",
}


def tab_to(page, target):
    for _ in range(200):
        if target.evaluate("each => each === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


@pytest.mark.parametrize("browser", [chromium, pytest.param(firefox, marks=needs_firefox)])
def test_lesson_02_can_be_typed(browser, address):
    with launch(browser) as visitor:
        page = visitor.new_page()
        page.goto(f"{address}notebooks/02_constraint_violation.html")
        keys = page.keyboard
        for name, body in BODIES.items():
            exercise = page.locator(f"[data-exercise={name}]")
            tab_to(page, exercise.get_by_role("textbox"))
            for key in ("ControlOrMeta+End", "Shift+Home", "Backspace", "Tab"):
                keys.press(key)
            keys.type(body)
            if name == "violation":
                keys.press("Shift+Enter")
            else:
                for key in ("Escape", "Tab", "Enter"):
                    keys.press(key)
            said = verdict(exercise.get_by_role("status"))
            assert said.startswith("✓"), (said, exercise.get_by_role("textbox").input_value())
            keys.press("Escape")
        page.reload()
        expect(page.locator(".bd-sidenav .solved")).to_have_text("✓ 3/3")
