"""Drive every control of every explorer. ipywidgets swallows errors, so nbval alone won't do."""

import time

import pandas as pd
import pytest

from dpnsga3_core.course.catalogue import explorers
from dpnsga3_core.course.controls import slider
from dpnsga3_core.course.explorer import Explorer
from dpnsga3_core.course.views import design, replay, replication

pytestmark = pytest.mark.filterwarnings("error")


def settings(control):
    """Both ends of a slider, and every option of anything else."""
    if hasattr(control, "options"):
        return control.options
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
    assert bytes(explorer.image.value) == first or name == "replay.laboratory"  # it lays out anew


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


def banner(laboratory):
    return laboratory._picture.get_suptitle()


def run_live(laboratory):
    press(laboratory, "Run")
    laboratory.worker.join()
    assert laboratory.error is None and banner(laboratory).startswith("LIVE")
    return laboratory.films["DP-NSGA-III"][-1][1].tobytes(), bytes(laboratory.image.value)


def test_every_live_setting_changes_the_run():
    laboratory = replay.laboratory()
    assert banner(laboratory).startswith("STORED")
    laboratory.set(**{"name": "C2DTLZ2", "NSGA-III": False})
    for control in laboratory.settings.values():
        default, outcomes = control.value, []
        for value in settings(control):
            control.value = value
            outcomes.append(run_live(laboratory))
        assert all(a != b for a, b in zip(*outcomes, strict=True)), control.description
        control.value = default
    laboratory.set(spent=0)
    assert "generation 0:" in laboratory.text and bytes(laboratory.image.value) != outcomes[-1][1]
    laboratory.set(name="MW4")
    assert banner(laboratory).startswith("STORED")


def test_the_laboratory_marks_the_gap_in_mw14s_front_alone():
    laboratory = replay.laboratory()
    for name in ("MW14", "MW8"):
        laboratory.set(name=name, n_obj=10)
        labels = laboratory._picture.axes[0].get_legend_handles_labels()[1]
        assert ("a gap in the front" in labels) == (name == "MW14")


def test_the_stop_button():
    laboratory = replay.laboratory()
    laboratory.set(name="DC2DTLZ3", n_obj=10)
    press(laboratory, "Run")
    while not laboratory.bar.value and laboratory.worker.is_alive():
        time.sleep(0.01)
    press(laboratory, "Stop")
    laboratory.worker.join()
    assert "STOPPED EARLY" in banner(laboratory) and laboratory.error is None
    assert list(laboratory.films) == ["NSGA-III"] and laboratory.bar.value < 0.5


def test_choosing_and_exporting_a_design(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chooser = design.choose()
    press(chooser, "Save as CSV")
    chooser.set(f1=(0, 27))
    press(chooser, "Save as CSV")
    first, second = (pd.read_csv(f"design-{number}.csv").iloc[0] for number in (1, 2))
    assert first.weight > 27 >= second.weight and list(second) == pytest.approx(
        list(chooser.choice)
    )
    chooser.set(f1=(0, 28), f3=(0, 11))
    assert "No design" in chooser.text
