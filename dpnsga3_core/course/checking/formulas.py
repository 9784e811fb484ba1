"""Formulas for the formula sheet of a paper exam, which several lessons' questions need.

A question names its formulas with `@question(kind, title, formulas=[...])`. A formula that only
one lesson needs is defined in that lesson's `questions.py`.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Formula:
    """One entry of a formula sheet. `text` is Markdown with no TeX, as in a question."""

    title: str
    text: str


TOURNAMENT = Formula(
    "Binary tournament",
    "Two members are compared, and the winner gets one place in the **mating pool** of parents.",
)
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
CV = Formula(
    "Normalised constraint violation (cv)",
    "A constraint's **violation** is max(g, 0). Its **scale** is its largest violation in the "
    "initial population, but at least 1. A solution's **cv** is the mean of violation / scale over "
    "all the constraints.",
)
EPSILON_SCHEDULE = Formula(
    "The ε schedule",
    "In ε = cv₀ / (1 + exp(20·(t − 0.4))), cv₀ is the mean cv of the initial population, and t is "
    "the fraction of the evaluation budget that has been used.",
)
EPSILON_RULE = Formula(
    "The ε-constrained method",
    "A solution is **ε-feasible** if cv ≤ ε. Of two ε-feasible solutions, the one with the better "
    "objectives wins. Of any other two, the one with the smaller cv wins.",
)
P_NORM = Formula(
    "The p-norm",
    "‖f‖ = (|f₁|ᵖ + |f₂|ᵖ + …)^(1/p), with one term for each objective. The distance between two "
    "points is the norm of their difference. With p = 2, it is the Euclidean distance.",
)
DP_NSGA3 = Formula(
    "DP-NSGA-III",
    "A run first evaluates two random populations of N members. In each generation, Population1 "
    "makes Offspring1 from its own members, and Population2 makes Offspring2 from its own. These "
    "2N offspring are evaluated once. Each population then selects N survivors from its own "
    "members and all the offspring. Population1 selects parents and survivors by cv and ε, and "
    "survivors also by dominance. Population2 ignores the constraints, and selects by front and "
    "survival score.",
)
IGD = Formula(
    "Inverted generational distance (IGD)",
    "For each point of the Pareto front, find the Euclidean distance to the nearest solution. The "
    "IGD is the mean of these distances. A lower IGD is better.",
)
