"""The builder's parts, on explorers and pages small enough to know the right answer."""

import itertools
import json
import shutil

import pytest
from nbformat.v4 import new_code_cell, new_output
from playwright.sync_api import expect

from dpnsga3_core.course.drawing.controls import Stepper, between, choice, factor, slider, switch
from dpnsga3_core.course.drawing.explorer import Explorer
from tests.support.browsers import chromium
from website import ROOT, grid
from website.axes import axes_of
from website.build import build
from website.frames import Budget, draw_ahead
from website.links import Links
from website.running import cells_to_run
from website.serving import server

CONTROLS = [grid.levels(21, 7, 4), grid.levels(3, 0, 3), grid.levels(9, 8, 4)]


def test_an_ample_budget_draws_every_setting():
    drawn = list(grid.settings(CONTROLS, [], lambda count: True))
    assert drawn[0] == (7, 0, 8)
    assert set(drawn) == set(itertools.product(range(21), range(3), range(9)))


def test_no_budget_still_sweeps_each_control():
    drawn = list(grid.settings(CONTROLS, [], lambda count: False))
    stops = [sorted(set(each)) for each in zip(*drawn, strict=True)]
    assert stops == [[0, 5, 7, 10, 15, 20], [0, 1, 2], [0, 2, 4, 6, 8]]


def test_no_budget_still_draws_what_is_asked_the_ways_there_and_the_sweeps_from_there():
    drawn = set(grid.settings(CONTROLS, [(1, 2, 3)], lambda count: False, [(1, 2, 3)]))
    assert drawn >= set(itertools.product((7, 1), (0, 2), (8, 3)))
    assert drawn >= {(1, 2, stop) for stop in (0, 2, 4, 6, 8)}
    assert (1, 2, 3) in grid.fewest(CONTROLS, [(1, 2, 3)])


def test_a_slider_gets_finer_only_with_all_its_combinations():
    drawn = set(grid.settings(CONTROLS, [], lambda count: count < 70))
    stops = [set(each) for each in zip(*drawn, strict=True)]
    assert len(stops[0]) > 6 and drawn == set(itertools.product(*stops))


@pytest.mark.parametrize(
    ("control", "values"),
    [
        (slider("x", 0.1, 0.5, 0.3, 0.1), [0.1, 0.2, 0.3, 0.4, 0.5]),
        (slider("x", 0, 10, 1, 4), [0, 1, 4, 10]),
        (factor("x", 0, 1), [10 ** (i / 4) for i in range(5)]),
        (choice("x", [("one", 1), ("two", 2)], 2), [1, 2]),
    ],
)
def test_a_control_has_its_ends_and_its_default_among_its_stops(control, values):
    (axis,) = axes_of("x", control)
    assert axis.values == pytest.approx(values) and axis.values[axis.default] == control.value


def toy(**controls):
    def draw(panels, idle=0, **values):
        return " ".join(f"{name}={value}" for name, value in values.items())

    return Explorer("toy", draw, controls, panels=1, height=1)


def test_two_handles_never_cross_and_what_cannot_work_is_named(tmp_path):
    explorer = toy(x=between("Weight", 0, 100), idle=switch("Idle"))
    explorer.add_button("Save", print)
    about = draw_ahead(explorer, Budget(1e-9, 1), tmp_path)
    assert [axis["label"] for axis in about["axes"]] == ["Weight, from", "Weight, to"]
    assert about["missing"] == ["Idle", "Save"]
    for frame in about["frames"]:
        low, high = (int(about["axes"][i]["texts"][frame["at"][i]]) for i in (0, 1))
        assert low <= high and frame["caption"] == f"x=({low}.0, {high}.0)"


def test_a_setting_that_fails_stops_the_build(tmp_path):
    explorer = Explorer("toy", lambda panels, x: f"{1 / x}", {"x": slider("x", 0, 2, 2)})
    with pytest.raises(RuntimeError, match="fails at {'x': 0}"):
        draw_ahead(explorer, Budget(0, 0), tmp_path)


def test_a_setting_between_two_steps_is_drawn_and_one_out_of_range_stops_the_build(tmp_path):
    explorer = toy(x=between("Cost", 5.0, 22.0))
    about = draw_ahead(explorer, Budget(0, 0), tmp_path, [{"x": [None, 10]}])
    (frame,) = (each for each in about["frames"] if each["at"] == about["asked"][0]["at"])
    assert frame["caption"] == "x=(5.0, 10.0)"
    with pytest.raises(ValueError, match="'x' cannot be 23. It takes 5 to 22"):
        draw_ahead(explorer, Budget(0, 0), tmp_path, [{"x": [None, 23]}])


def test_a_control_moves_only_itself_and_the_page_shows_what_the_controls_say(tmp_path):
    controls = {"t": Stepper("Time", 2, 0, 1), "x": slider("Size", 0, 100, 50)}
    explorer = toy(**controls, who=choice("Who", ["a", "<b>"]))
    asked = [{"x": 33}]
    about = draw_ahead(explorer, Budget(1e-9, 1), tmp_path, asked, asked)  # one control at a time
    shutil.copytree(ROOT / "website" / "static", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "dpnsga3_core/course/drawing/show_me.js", tmp_path)
    (tmp_path / "0.json").write_text(json.dumps(about))
    (tmp_path / "index.html").write_text(
        """<meta charset="utf-8"><button class="show-me" value='{"x": 33}'>Show me</button>"""
        '<div data-live="0.json"><img></div><script type="module" src="site.js"></script>'
    )
    with server(tmp_path) as address, chromium() as browser:
        page = browser.new_page()
        page.goto(address)
        caption, size = page.locator(".live-caption"), page.get_by_label("Size")
        size.press("ArrowRight")
        expect(caption).to_have_text("t=0 x=75 who=a")
        page.get_by_label("Who").select_option("<b>")
        expect(page.locator(".live-notice")).to_contain_text("no picture for this combination")
        expect(caption).to_be_empty()
        expect(size).to_have_attribute("aria-valuetext", "75")
        page.get_by_role("button", name="Set “Size” to 50").click()
        expect(caption).to_have_text("t=0 x=50 who=<b>")

        page.get_by_role("button", name="Show me").click()
        expect(caption).to_have_text("t=0 x=33 who=a")
        page.get_by_role("button", name="Play").click()
        expect(caption).to_have_text("t=2 x=33 who=a")
        expect(page.get_by_role("button", name="Play")).to_be_visible()

        size.dispatch_event("pointerdown")  # a swipe that starts on the slider
        size.dispatch_event("pointercancel")
        page.get_by_role("button", name="Reset").click()
        expect(size).to_have_value(str(about["frames"][0]["at"][1]))


def test_only_the_cells_that_a_live_output_needs_are_run():
    sources = ["import view", "X = view.new()", "view.slow()", "X.append(1)", "view.show(X)", "X"]
    cells = [new_code_cell(source) for source in sources]
    still = {"image/png": "", "text/plain": "<Explorer: toy>"}
    cells[4].outputs = [new_output("display_data", still)]
    assert cells_to_run(cells) == [cells[i] for i in (0, 1, 3, 4)]


def test_links_lead_to_pages(tmp_path):
    page = ROOT / "docs" / "website.md"
    links = Links(tmp_path, [page])
    text = (
        "[a](../README.md#Credit) [b](../start.py#L3) [c](../.github) `[d](../LICENSE)` [e](no.md)"
    )
    assert links.rewrite(text, page) == (
        "[a](../index.md#credit) [b](../source/start.py.source.md) "
        "[c](../source/_github.source.md) `[d](../LICENSE)` [e](no.md)"
    )
    shown = (tmp_path / "source" / "start.py.source.md").read_text(encoding="utf-8")
    assert (ROOT / "start.py").read_text(encoding="utf-8") in shown
    assert (tmp_path / "source/_github/workflows/pages.yml.source.md").exists()


def test_a_folder_of_other_files_is_never_replaced(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(FileExistsError, match="not an earlier build"):
        build(tmp_path)
    assert (tmp_path / "thesis.tex").read_text() == "mine"
