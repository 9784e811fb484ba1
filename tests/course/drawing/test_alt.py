"""Every kind of picture says what it shows, in the forms that JupyterLab and the website read."""

import base64
from html.parser import HTMLParser

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output

from dpnsga3_core.course import folded
from dpnsga3_core.course.browser import drag_dominance
from dpnsga3_core.course.drawing.controls import slider
from dpnsga3_core.course.drawing.explorer import Explorer
from dpnsga3_core.course.drawing.style import canvas, frame


def tags(text):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: found.append((name, dict(attributes)))
    parser.feed(text)
    return found


def picture():
    made, (panel,) = canvas('A "quoted" <b>name')
    made.shows = "A line rises."
    panel.plot([0, 1], label="yours")
    frame(panel, "Two\nlines", "time", "cost")
    return made.with_key()


def explorer():
    def draw(panels, x):
        frame(panels[0], f"At {x}")
        return "A caption."

    return Explorer("Moving", draw, {"x": slider("x", 0, 2, 1)}, panels=1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (picture, "<b>name. A line rises. Panel: Two lines, axes labelled time and cost. Key: you"),
        (explorer, "Moving. Panel: At 1, axes labelled f₁ and f₂. A caption."),
        (drag_dominance, "You are at [6.0, 5.0]"),
    ],
)
def test_a_still_has_the_same_words_as_html_and_as_metadata(make, words):
    data, metadata = make()._repr_mimebundle_()
    name, tag = tags(data["text/html"])[0]
    assert name == "img" and words in tag["alt"] == metadata["image/png"]["alt"]
    assert base64.b64decode(tag["src"].partition(",")[2]) == data["image/png"]


@pytest.mark.parametrize("make", [picture, explorer, drag_dominance])
def test_a_still_shows_its_caption_and_says_how_to_get_its_controls(make):
    beside = make()._repr_mimebundle_()[0]["text/html"].partition('">')[2]
    assert ("Run the cell to get its controls" in beside) == (make is not picture)
    assert ("A caption." in beside) == (make is explorer)


def test_an_explorers_words_follow_its_controls():
    made = explorer()
    made.set(x=2)
    assert "At 2" in made.image.alt


def test_folded_hides_pictures_and_text_in_one_output():
    InteractiveShell.instance()
    try:
        with capture_output() as caught, folded():
            display(picture())
            print("<i>verdict")
    finally:
        InteractiveShell.clear_instance()
    (output,) = caught.outputs
    assert [name for name, _ in tags(output.data["text/html"])] == [
        "details",
        "summary",
        "img",
        "pre",
    ]
    assert not caught.stdout and output.data["text/plain"].endswith("<i>verdict\n")
