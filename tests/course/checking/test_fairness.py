"""No student gets an easier version of a question, and no answer can be had without the work."""

import re
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.lessons.replay_figures.questions import missing_corner
from dpnsga3_core.course.lessons.your_own_problem.questions import own_tank

TEMPLATES = [template for templates in bank().values() for template in templates]
EXAMPLES = {template.name: template.draw(0) for template in TEMPLATES}
CONCLUSIONS = r"\b(\w+est|best|worst|most|least|only|missing|convex|concave|linear|straight)\b"


def each_template(wanted):
    chosen = [template for template in TEMPLATES if wanted(EXAMPLES[template.name])]
    return pytest.mark.parametrize("template", chosen, ids=lambda template: template.name)


@pytest.mark.slow
@each_template(lambda question: question.form.options)
def test_every_letter_is_right_equally_often(template):
    drawn = [template.draw(seed) for seed in range(200)]
    answers = [each.answer[:1] if each.form.kind == "order" else each.answer for each in drawn]
    counts = Counter(letter for answer in answers for letter in answer)
    # About 30 questions are tested, so a fair bank fails by chance for 0.3% of sets of seeds.
    assert chisquare([counts[letter] for letter in drawn[0].form.options]).pvalue > 1e-4, counts


@pytest.mark.parametrize("draws", [5, pytest.param(100, marks=pytest.mark.slow)])
@each_template(lambda question: question.form.kind == "choices")
def test_the_number_of_right_letters_is_fixed_and_stated(template, draws):
    """Otherwise the same omission costs one student more than another."""
    count = len(EXAMPLES[template.name].answer)
    word = {2: "two", 3: "three", 4: "four"}[count]
    for question in map(template.draw, range(draws)):
        assert len(question.answer) == count
        assert f"which {word} " in question.text.lower()


@each_template(lambda question: question.alt)
def test_alt_text_gives_the_data_and_no_conclusion(template):
    for question in map(template.draw, range(3)):
        assert not re.search(CONCLUSIONS, question.alt), question.alt
        mentions = {len(re.findall(rf"\b{each}\b", question.alt)) for each in question.form.options}
        assert len(mentions) <= 1, question.alt


def test_the_missing_corner_can_be_found_from_the_lines_in_the_alt_text():
    for question in map(missing_corner.draw, range(10)):
        lines = question.alt.split("One reaches")[1:]
        assert len(lines) == len(question.data["F"])
        corners = {int(axis) for axis in re.findall(r"reaches 1 on axis (\d+)", question.alt)}
        axes = set(range(1, len(question.data["F"][0]) + 1))
        assert axes - corners == {question.answer}


@pytest.mark.slow
@each_template(lambda question: question.form.kind == "rows" and question.form.most > 2)
def test_rows_with_one_value_in_a_column_do_not_earn_full_points(template):
    for question in map(template.draw, range(50)):
        for column, values in enumerate(np.transpose(question.answer)):
            for value in (values.min(), values.max()):
                lazy = np.array(question.answer)
                lazy[:, column] = value
                assert question.mark(lazy).share < 1


@pytest.mark.parametrize("draws", [3, pytest.param(200, marks=pytest.mark.slow)])
def test_tanks_that_were_not_optimised_earn_nothing(draws):
    for question in map(own_tank.draw, range(draws)):
        widest, slim = question.data["widest"], question.data["slim"]
        heights = np.linspace(1, int(2 * slim * widest), 20).round()
        for radii in (np.full(20, widest), np.linspace(0.5, widest, 20)):
            assert question.mark(np.column_stack([radii, heights])).share == 0
        tall = np.linspace(heights[-1], 1, 20).round().clip(min=2)
        assert question.mark([[widest, height] for height in tall]).share < 0.5


@each_template(lambda question: question.form.kind == "rows")
def test_too_many_rows_get_a_hint(template):
    question = EXAMPLES[template.name]
    too_many = [question.answer[0]] * 92
    for value in (too_many, np.array(too_many)):
        share, message = question.mark(value)
        assert share == 0 and "92 rows" in message
