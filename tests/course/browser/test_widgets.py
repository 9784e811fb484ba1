"""The browser widgets on a page with no kernel: their formulas, and every way of working them."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from dpnsga3_core import Problem, get_problem, hypervolume, igd, minimize
from dpnsga3_core.algorithm.p_norm import estimate_p, p_norm
from dpnsga3_core.algorithm.sorting import front_ranks
from dpnsga3_core.course.browser import drag_contour, drag_dominance, drag_measures, play
from dpnsga3_core.course.browser.widget import javascript
from tests.support.browsers import launch, needs_chromium

pytestmark = [pytest.mark.slow, needs_chromium]
SMALL = {"pop_size": 20, "max_evals": 2000, "seed": 1, "history": True, "progress": False}


@pytest.fixture(scope="module")
def browser():
    with launch(viewport={"width": 950, "height": 800}, has_touch=True) as context:
        yield context


@pytest.fixture
def page(browser):
    """A page that must raise no error and fetch nothing."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: faults.append(request.url))
    yield page
    page.close()
    assert not [each for each in faults if not str(each).startswith(("data:", "blob:"))]


@pytest.fixture(scope="module")
def result():
    return minimize(get_problem("DC3DTLZ3", 3), **SMALL)


def show(page, widget):
    page.set_content(widget.html())
    return page.locator(".dpnsga3-widget")


def in_javascript(page, name, cases):
    script = """async ([source, name, cases]) => {
        const file = new Blob([source], {type: "text/javascript"});
        const module = await import(URL.createObjectURL(file));
        return cases.map((each) => module[name](...each));
    }"""
    cases = [[np.asarray(each).tolist() for each in case] for case in cases]
    return page.evaluate(script, [javascript("formulas"), name, cases])


def test_the_formulas_equal_pythons(page):
    rng = np.random.default_rng(0)
    sets = [rng.integers(0, 15, (n, 2)) / 10 for n in rng.integers(1, 15, 150)]  # with many ties
    best = [F[front_ranks(F) == 0].tolist() for F in sets]
    assert in_javascript(page, "nonDominated", [[F] for F in sets]) == best

    fronts = [drag_measures().spec["front"], rng.uniform(0.1, 1.2, (7, 2))]
    cases = [(F, front) for F in sets for front in fronts]
    for measure in (igd, hypervolume):
        wanted = [measure(*case) for case in cases]
        assert in_javascript(page, measure.__name__, cases) == pytest.approx(wanted, abs=1e-12)

    cases = list(zip(rng.integers(0, 110, (600, 2)) / 100, rng.uniform(0.1, 20, 600), strict=True))
    assert in_javascript(page, "pNorm", cases) == pytest.approx([p_norm(*case) for case in cases])
    fitted = in_javascript(page, "fitP", [case[:1] for case in cases])
    assert [p or 1 for p in fitted] == pytest.approx([estimate_p(point) for point, _ in cases])


def centre(element):
    box = element.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def swipe(page, start, end):
    """Drag with a finger."""
    session = page.context.new_cdp_session(page)
    for kind, points in [
        ("Start", [start]),
        ("Move", [(start + end) / 2]),
        ("Move", [end]),
        ("End", []),
    ]:
        touches = [{"x": x, "y": y} for x, y in points]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})


def test_dominance_by_keyboard_mouse_and_finger(page):
    root = show(page, drag_dominance())
    star, status, heading = (
        root.locator(".dp-handle"),
        root.get_by_role("status"),
        root.locator("figcaption"),
    )
    expect(status).to_contain_text("Dominating you: 2, at (2, 5), (4, 3).")
    opening = centre(star)
    for key in ["Left", "Left", "Left", "Up"]:
        star.press(f"Shift+Arrow{key}")
    expect(heading).to_have_text("You are at (3, 6)")
    expect(status).to_contain_text("You are dominated")
    root.get_by_role("checkbox").check()
    expect(status).to_contain_text("You are non-dominated")

    unit = (centre(star) - opening) / [-3, 1]
    page.mouse.move(*centre(star))
    page.mouse.down()
    page.mouse.move(*centre(star) + unit * [-1, -2])
    page.mouse.up()
    expect(heading).to_have_text("You are at (2, 4)")
    expect(status).to_contain_text("You are infeasible")
    swipe(page, centre(star), centre(star) + unit * [10, 3])
    expect(heading).to_have_text("You are at (10, 7)")
    root.get_by_role("button", name="Reset").click()
    expect(heading).to_have_text("You are at (6, 5)")


def test_the_contour_ranks_the_front_fairly_only_with_its_own_p(page):
    root = show(page, drag_contour())
    status = root.get_by_role("status")
    expect(status).to_contain_text("4 have a larger norm than you")
    for front, p in [("linear", "1"), ("concave", "2"), ("convex", "0.5")]:
        root.get_by_label("Front").select_option(label=front)
        expect(status).not_to_contain_text("all have")
        root.get_by_role("slider").fill(p)
        expect(status).to_contain_text("all have the norm 1.00")
    root.get_by_role("button", name="Fit p").click()
    expect(root.locator(".dp-value")).to_have_text(f"{estimate_p(np.array([0.62, 0.62])):.3g}")


@pytest.mark.parametrize("p", ["0.3", "0.5", "2"])
def test_the_star_stays_inside_the_axes_of_the_norms(page, p):
    root = show(page, drag_contour())
    root.get_by_label("Front").select_option(label="convex")
    root.get_by_role("slider").fill(p)
    norms = root.locator("figure").last
    axes, (_, y) = norms.locator(".dp-spine").bounding_box(), centre(norms.locator(".dp-ink"))
    assert axes["y"] < y < axes["y"] + axes["height"]


def test_the_measures_shown_are_those_of_the_set_shown(page):
    widget = drag_measures()
    root, F, front = show(page, widget), np.array(widget.spec["set"]), widget.spec["front"]
    for _ in range(3):
        root.locator(".dp-handle").last.press("Shift+ArrowUp")
    F[-1, 1] += 0.12
    root.get_by_role("button", name="Add one").click()  # a dominated one
    scores = [f"IGD = {igd(F, front):.3f}", f"HV = {hypervolume(F, front):.3f}"]
    expect(root.locator("figcaption")).to_contain_text(scores)
    expect(root.get_by_role("status")).to_contain_text("IGD ignores 1 and HV ignores 2")
    expect(root.get_by_role("status")).to_contain_text("[{:.2f}, {:.2f}]".format(*F[-1]))


def picture(root):
    """The first panel, once it has come to rest."""
    root.evaluate("() => new Promise((done) => requestAnimationFrame(done))")
    expect(root).to_have_attribute("data-settled", "true")
    return root.locator("figure canvas").first.evaluate("canvas => canvas.toDataURL()")


def test_the_player_plays_pauses_steps_and_scrubs(page, result):
    root = show(page, play(result, start=20))
    expect(root).to_contain_text("generation 20")
    root.get_by_role("button", name="Step forward").tap()
    expect(root).to_contain_text("generation 21")
    root.get_by_role("slider").press("ArrowLeft")
    expect(root).to_contain_text(f"{result.history[20].n_evals} evaluations")
    root.get_by_role("slider").press("End")
    expect(root).to_contain_text(f"{result.population.feasible.sum()} of 20 feasible")
    root.get_by_role("button", name="Play").click()
    expect(root).not_to_contain_text("2,000 evaluations")
    root.get_by_role("button", name="Pause").click()
    expect(root).to_have_attribute("data-playing", "false")
    strip = centre(root.locator(".dp-timeline"))
    swipe(page, strip, strip - [440, 0])
    expect(root).to_have_attribute("data-moment", "0")


def test_each_of_the_players_controls_changes_its_picture(page, result):
    root = show(page, play(result, start=5))
    panel = root.locator("figure canvas")
    seen = [picture(root)]
    for action in [
        lambda: root.get_by_role("button", name="Population2").click(),
        lambda: root.get_by_label("View", exact=True).select_option("lines"),
        lambda: root.get_by_label("View", exact=True).select_option("3d"),
        lambda: panel.press("ArrowUp"),
        lambda: swipe(page, centre(panel), centre(panel) + [80, 0]),
        lambda: root.get_by_label("Zoom").select_option("end"),
        lambda: page.evaluate("document.body.dataset.jpThemeLight = 'false'"),
    ]:
        action()
        assert picture(root) not in seen, len(seen)
        seen.append(picture(root))
    expect(root).to_have_css("color-scheme", "dark")


def test_the_picture_comes_back_when_the_theme_changes_while_it_is_hidden(page, result):
    root = show(page, play(result))
    before = picture(root)
    page.evaluate("""() => new Promise((done) => {
        document.body.hidden = true;
        document.body.dataset.jpThemeLight = "true";
        queueMicrotask(() => requestAnimationFrame(() => done((document.body.hidden = false))));
    })""")
    assert picture(root) == before


def test_an_archive_has_a_panel_even_while_it_is_empty(page):
    run = minimize(get_problem("DC2DTLZ3", 3), "DP-NSGA-III-Plus", **SMALL)
    player = play(run, by_origin=True, start=0)
    assert not len(run.history[0].archive) and player.still.png()
    expect(show(page, player).locator("figcaption").last).to_contain_text("0 of 0 feasible")


def test_by_origin_counts_each_populations_origins_in_a_panel_of_its_own(page, result):
    root, step = show(page, play(result, by_origin=True, start=9)), result.history[9]
    for caption, members in zip(
        root.locator("figcaption").all(), [step.main, step.auxiliary], strict=True
    ):
        for origin in (1, 2):
            expect(caption).to_contain_text(
                f" {(members.origin == origin).sum()} from Offspring{origin}"
            )


@pytest.mark.parametrize("n_obj", [2, 3, 6])
def test_names_stay_text_and_fit_a_phone(page, n_obj):
    name = "</script><b class=made>a & b</b>"
    names = [f"{name}{j}" for j in range(n_obj)]
    problem = Problem(
        lambda X: X, lower=[0] * n_obj, upper=[1] * n_obj, name=name, objective_names=names
    )
    page.set_viewport_size({"width": 360, "height": 700})
    root = show(page, play({name: minimize(problem, "NSGA-III", **SMALL | {"max_evals": 100})}))
    expect(root).to_have_attribute("data-moment", re.compile(r"\d"))
    expect(root.locator("figcaption b")).to_have_text(name)
    assert not page.locator(".made").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
