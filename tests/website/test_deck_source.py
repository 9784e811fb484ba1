"""What slides.md and a lesson's predictions mean, and the errors that an author gets."""

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from dpnsga3_core.course.drawing.controls import slider
from dpnsga3_core.course.drawing.explorer import Explorer
from website.predictions import predictions, settings_asked
from website.slides.deck import Deck, names_used

BUTTON = """<button class="show-me" value='{"x": 2}' hidden="hidden">Show me</button>"""
ASKED = "## Guess\n\n{{ prediction('grow') }}\n\nAnswer: 184. Yes.\n\nNotes: Vote.\n"


def lesson(button=BUTTON):
    answer = "<details><summary>Show the answer</summary>\n\nIt does.\n\n</details>"
    live = new_output("display_data", {"image/png": "", "text/plain": "<Explorer: toy>"})
    printed = new_output("stream", name="stdout", text="1 < 2\n\nend")
    return [
        new_markdown_cell("# A <toy> lesson"),
        new_markdown_cell(f"**Predict, then try.** Will it grow?\n\n{button}\n\n{answer}"),
        new_code_cell("view.toy()", outputs=[live]),
        new_code_cell("compare()", outputs=[printed]),
    ]


def built(source, site):
    cells = lesson()
    explorer = Explorer("toy", lambda panels, x: "", {"x": slider("x", 0, 5, 1)}, 1, height=1)
    notebook = site / "01_toy.ipynb"
    deck = Deck(notebook, cells, predictions(cells), [explorer], settings_asked(cells), site)
    deck.run(source, {"share": 0.256})
    deck.write({0: "0.json"})
    html = (site / "slides" / "01_toy.html").read_text(encoding="utf-8")
    return deck, BeautifulSoup(html, "html.parser")


def test_a_prediction_knows_its_settings_and_must_have_them():
    (found,) = predictions(lesson())
    assert (found.question, found.answer) == ("Will it grow?", "It does.")
    assert found.settings == settings_asked(lesson())[0] == [{"x": 2}]
    with pytest.raises(ValueError, match="no Show me button:\nWill it grow"):
        predictions(lesson(button=""))
    with pytest.raises(ValueError, match="not JSON"):
        predictions(lesson(BUTTON.replace('"x"', "x")))
    with pytest.raises(ValueError, match="No live picture is below"):
        settings_asked([*lesson(), new_markdown_cell(BUTTON)])


def test_slides_compute_their_numbers_and_ask_for_their_settings(tmp_path):
    source = (
        "```{python}\nn = 2 + 2\n```\n# T\n\n{{ share:.0% }} of $\\frac{{a}}{ {{ n }} } < 1$\n"
        "---\n{{ live('toy', x=3) }}\n\n. . .\n\n{{ show(x=4) }}\n{{ output('compare') }}\n---\n"
    )
    assert names_used(source) == {"share"}
    deck, html = built(source + ASKED, tmp_path)
    first, second, third = html.select("section")
    assert html.title.text == "A <toy> lesson"
    assert first.p.text == r"26% of \(\frac{{a}}{ 4 } < 1\)"
    assert second.select_one(".fragment pre").text == "1 < 2\n\nend"
    assert deck.asked[0] == [{"x": 2}, {"x": 3}, {"x": 4}]
    assert third.select_one(".answer [data-show]")["data-show"] == '{"x": 2}'
    assert third.select_one(".answer > p").text == "184. Yes."
    assert "It does." in third.aside.text and "Vote." in third.aside.text


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("# T", "No slide asks this prediction:\nWill it grow"),
        (ASKED + "---\n{{ nothing }}", "Slide 2 of slides.md fails at {{ nothing }}\nNameError"),
        ("{{ live('other') }}", "'other' is in 0 of these live pictures"),
        ("{{ live('toy', y=1) }}", "no control 'y'"),
        ("{{ show(x=1) }}", "needs a live picture"),
        ("{{ prediction('grow') }}", "starts with Answer:"),
    ],
)
def test_a_mistake_is_named(source, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        built(source, tmp_path)
