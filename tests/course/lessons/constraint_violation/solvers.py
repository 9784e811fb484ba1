"""Each question of lesson 02, solved another way from its data."""

import numpy as np


def one_cv(G0, g, floor=1, least=0, count=3):
    scales = [max(floor, *column) for column in zip(*G0, strict=True)]
    return sum(max(v, least) / s for v, s in zip(g, scales, strict=True)) / count


def slip_in_cv(G0, g, got, question):
    results = {
        "the sum": one_cv(G0, g, count=1),
        "below 1": one_cv(G0, g, floor=0),
        "negative": one_cv(G0, g, least=-np.inf),
        "violated constraints only": one_cv(G0, g, count=sum(v > 0 for v in g)),
        "did not divide": one_cv([[1, 1, 1]], g),
    }
    (words,) = [words for words, value in results.items() if abs(value - got) < 0.002]
    return next(letter for letter, text in question.form.options.items() if words in text)


def best_beam(G):
    return "ABCDE"[np.argmin([one_cv(G, g) for g in G])]


def unit_for_winner(G, target):
    factors = np.linspace(0.01, 1, 30) / np.max(G, axis=0)[0]
    return np.median([k for k in factors if best_beam(np.multiply(G, [k, 1])) == "ABCDE"[target]])
