"""The formula sheet of a paper exam, and the formulas that several lessons' questions need.

A question names its formulas with `@question(kind, title, formulas=[...])`. A formula that only
one lesson needs is defined in that lesson's `questions.py`.
"""

from collections.abc import Iterable

from .asking import Formula
from .bank import bank

DOMINANCE = Formula(
    "Dominance",
    "Objectives are minimised, unless a question says otherwise. One solution **dominates** "
    "another if it is no worse in any objective, and better in at least one.",
)
FEASIBILITY = Formula(
    "Constraints",
    "A constraint is a number g, and it is satisfied when g ≤ 0. A solution is **feasible** if it "
    "satisfies every constraint. Its constraint violation cv is then 0, and otherwise above 0.",
)
EPSILON_RULE = Formula(
    "The ε-constraint method",
    "A solution is **ε-feasible** if cv ≤ ε, and its cv then counts as 0. Of two solutions, the "
    "one with the smaller cv wins. If both are ε-feasible, the one with better objectives wins.",
)
P_NORM = Formula(
    "The p-norm",
    "‖f‖ = (|f₁|ᵖ + |f₂|ᵖ + …)^(1/p), with one term for each objective. The distance between two "
    "points is the norm of their difference. With p = 2, it is the Euclidean distance.",
)
IGD = Formula(
    "Inverted generational distance (IGD)",
    "For each point of the Pareto front, find the Euclidean distance to the nearest solution. The "
    "IGD is the mean of these distances. A lower IGD is better.",
)


def formulas_for(question_names: Iterable[str]) -> list[Formula]:
    """The formulas that these questions need, each once, in the order of the course.

    A name is such as "constraint_violation.one_cv". One that is not in the bank adds nothing.
    """
    wanted = set(question_names)
    templates = [each for lesson in bank().values() for each in lesson if each.name in wanted]
    formulas = [formula for template in templates for formula in template.formulas]
    return list(dict.fromkeys(formulas))
