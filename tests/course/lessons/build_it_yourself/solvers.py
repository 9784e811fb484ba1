"""Each question of lesson 12, solved another way from its data."""

import numpy as np

RIGHT = [  # words that a correct step has, as in `textbook.dp_nsga3`
    "fraction of the budget used, and the initial",
    "from the initial",
    "in Population1, selected by cv",
    "in Population2, selected by front",
    "from Population1, Offspring1 and Offspring2",
    "from Population2, Offspring1 and Offspring2",
    "Add 2N",
]


def progress(n, budget):
    """At each generation's start, as `textbook.dp_nsga3` counts it."""
    return [spent / budget for spent in range(2 * n, budget - 2 * n + 1, 2 * n)]


def generations(n, budget):
    return len(progress(n, budget))


def cut_off(n, budget):
    return next(k for k, share in enumerate(progress(n, budget), 1) if share >= 0.9)


def slip_in_loop(question):
    steps = zip(question.form.options.items(), RIGHT, strict=True)
    (letter,) = [letter for (letter, text), words in steps if words not in text]
    return letter


def catching_test(scale, cv):
    return [[-1, 2 * cv[0] * scale[1]], *np.outer(cv[1:], [2 * scale[0], 0])]
