"""Drive every control of every explorer. ipywidgets swallows errors, so nbval alone won't do."""

from importlib.metadata import version

import pytest

from dpnsga3_core.course.catalogue import explorers
from dpnsga3_core.course.drawing.controls import choice, slider
from dpnsga3_core.course.drawing.explorer import Explorer
from dpnsga3_core.course.lessons.does_it_replicate import views as replication

pytestmark = [pytest.mark.filterwarnings("error")]
if version("ipywidgets").startswith("7."):  # Colab's libraries make deprecated calls of their own
    theirs = "ignore::DeprecationWarning:(ipywidgets|matplotlib|pyparsing)"
    pytestmark.append(pytest.mark.filterwarnings(theirs))


def settings(control):
    """Both ends of a slider, and every option of anything else."""
    if hasattr(control, "options"):
        return control._options_values
    if isinstance(control.value, bool):
        return [False, True]
    ends = [control.min, control.max]
    if isinstance(control.value, tuple):
        return [(end, end) for end in ends]
    return [control.base**end for end in ends] if hasattr(control, "base") else ends


def press(explorer, label):
    next(each for each in explorer.buttons.children if each.description == label).click()


def cut_off(explorer):
    """The titles and axis labels that reach past the picture's edge."""
    edge = explorer._picture.bbox.padded(1)
    texts = (
        text
        for panel in explorer._axes
        for text in (panel.title, panel.xaxis.label, panel.yaxis.label)
        if panel.axison and text.get_text()
    )
    return [
        text.get_text()
        for text in texts
        if not all(edge.contains(*corner) for corner in text.get_window_extent().corners())
    ]


@pytest.mark.parametrize("name", explorers())
@pytest.mark.slow
def test_every_control_changes_the_picture_and_reset_restores_it(name):
    explorer = explorers()[name]()
    explorer.refresh()
    first = bytes(explorer.image.value)
    for key, control in explorer.controls.items():
        if control.disabled:
            continue  # the laboratory's time slider; see the live tests below
        pictures, default = set(), control.value
        for value in settings(control):
            control.value = value
            assert explorer.error is None, f"{key} = {value}: {explorer.error!r}"
            assert not cut_off(explorer), f"{key} = {value}"
            pictures.add(bytes(explorer.image.value))
        assert control.description and len(pictures) == len(settings(control)), key
        if key != list(explorer.controls)[-1]:
            control.value = default
    press(explorer, "Reset")
    assert explorer.values == explorer._defaults
    assert (
        bytes(explorer.image.value) == first or name == "replay_figures.laboratory"
    )  # it lays out anew


def test_long_ticks_leave_room_for_the_label():
    explorer = replication.cell_by_cell()
    explorer.set(name="DC1DTLZ1", n_obj=5, metric="HV")
    assert not cut_off(explorer)


def test_an_error_is_shown_in_place_and_passes():
    explorer = Explorer("test", lambda panels, x: f"{1 / x}", {"x": slider("x", 0, 2, 1)})
    explorer.controls["x"].value = 0
    assert "ZeroDivisionError" in explorer.caption.value and explorer.error
    press(explorer, "Reset")
    assert "1.0" in explorer.caption.value and explorer.error is None
    with pytest.raises(ZeroDivisionError):
        Explorer("test", lambda panels, x: f"{1 / x}", {"x": slider("x", 0, 2, 0)})


def test_a_menu_starts_at_the_value_given_or_else_at_its_first_option():
    assert choice("x", [5, 0], 0).value == 0
    assert choice("x", [("five", 5), ("none", 0)]).value == 5
