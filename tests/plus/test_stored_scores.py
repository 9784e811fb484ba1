"""Today's Plus, run on a few problems of each suite, scores as the stored runs did.

Another CPU takes another path, as another seed would. So a test passes if one of five seeds
comes close to the worst of the ten stored runs.
"""

import importlib
from pathlib import Path

import pytest

from dpnsga3_core.study.plus_results import PLUS

SEEDS = range(1, 6)
QUICK = {
    "outside": ["OSY", "CTP3", "DASCMOP1"],
    "hard": ["RCM8", "RCM11", "DOC1", "planes8", "sphere8"],
    "held-out": ["CRE22", "CRE31", "CF1", "LIRCMOP1", "NCTP16"],
    "small": ["RCM2", "cantilever", "reactors"],
}
SLOW = {"hard": ["DOC2", "DOC6", "chain20"], "held-out": ["CF4", "LIRCMOP4", "NCTP11"]}


def cases(table, *marks):
    return [pytest.param(part, name, marks=marks) for part in table for name in table[part]]


@pytest.fixture
def suites(monkeypatch):
    pytest.importorskip("cmo")
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    return importlib.import_module("suites")


def reaches_the_stored_scores(suites, part, name, label):
    runs = suites.load_scores(part)
    stored = runs[(runs.algorithm == PLUS) & (runs.problem == name) & (runs.rewriting == "")].score
    reference = suites.load_references()[f"{part} {name}"]
    # On NCTP a few runs fail altogether, so there the worst run would be no test.
    needed = max(stored.min() - stored.std(), 0.8 * stored.median())
    assert needed > 0.5, "the stored runs vary too much to show a fault"
    return any(reference.score(suites.run(part, name, label, seed)) >= needed for seed in SEEDS)


@pytest.mark.parametrize(("part", "name"), cases(QUICK) + cases(SLOW, pytest.mark.slow))
def test_plus_reaches_its_stored_scores(suites, part, name):
    assert reaches_the_stored_scores(suites, part, name, PLUS)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("broken", "part", "name"),
    [
        ("no archive", "hard", "RCM8"),
        ("no differential", "outside", "DASCMOP1"),
        ("no slopes", "hard", "planes8"),
        ("no slopes", "small", "reactors"),
        ("DP-NSGA-III", "held-out", "CRE31"),
    ],
)
def test_a_broken_plus_would_be_noticed(suites, broken, part, name):
    assert not reaches_the_stored_scores(suites, part, name, broken)


def test_every_suite_has_a_quick_case(suites):
    for part, names in QUICK.items():
        for suite in suites.PARTS[part].suites:
            assert set(names) & set(suites.SUITES[suite]), suite
