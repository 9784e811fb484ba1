"""The formula sheet, and whether a question on paper needs anything else."""

import re

import pytest

from dpnsga3_core.course.checking.bank import bank, formulas_for
from dpnsga3_core.course.checking.formulas import CV
from dpnsga3_core.course.checking.practice import on_paper

ON_PAPER = [template for lesson in bank() for template in on_paper(lesson)]
# A term that a question may ask about, and words that its text or its formulas must then have.
DEFINITIONS = {
    "mating pool": "the winner gets one place",
    "normalised constraint violation": "but at least 1",
    "ε-constrained method": "if cv ≤ ε",
    "cv₀": "mean cv of the initial population",
    "intercept": "f₁ / a₁",
    "niching": "fewest members",
    "survival score?": "divided by its own norm",
    "hypervolume": "dominate the reference point",
    "its IGD?": "mean of these distances",
    "crowding distance": "two neighbours",
    "Tchebycheff": "the larger of",
    "archive": "only feasible solutions",
    "journal": "including one that failed",
}


def test_each_formula_comes_once_and_unknown_names_add_nothing():
    names = ["mine.py:knee", "constraint_violation.one_cv", "", "constraint_violation.best_beam"]
    assert formulas_for(iter(names)) == [CV]
    assert formulas_for([]) == []
    titles = [formula.title for formula in formulas_for(each.name for each in ON_PAPER)]
    assert len(titles) == len(set(titles)) > 20


@pytest.mark.parametrize("template", ON_PAPER, ids=lambda template: template.name)
def test_a_question_on_paper_needs_only_its_formulas(template):
    question = template.draw(0)
    sheet = " ".join(formula.text for formula in formulas_for([template.name]))
    for term, definition in DEFINITIONS.items():
        assert term not in question.text or definition in f"{question.text} {sheet}", term
    assert not question.code
    assert not re.search(r"`|\blesson\b|\bEq\.|\$", f"{question.text} {sheet}")
