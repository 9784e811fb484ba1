"""Programs written against a release, and students' copies of its lessons, keep working."""

import json
import pkgutil

import numpy as np
import pytest
from IPython.display import display

from dpnsga3_core.course import check
from dpnsga3_core.course.checking import find
from tests.support.released import RELEASES, parameters

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
BY_NAME = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")


def stored(part):
    return {path.parent.name: json.loads(path.read_text()) for path in RELEASES.glob(f"*/{part}")}


def cases(part):
    return [
        pytest.param(name, value, id=f"{version}-{name}")
        for version, entries in stored(part).items()
        for name, value in entries.items()
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("lesson", "cells"), cases("lessons.json"))
def test_a_released_lesson_runs(lesson, cells, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__", "display": display}  # which every notebook has
    for number, cell in enumerate(cells, 1):
        exec(compile(cell, f"<{lesson}, code cell {number}>", "exec"), names)
    checks = sum(cell.startswith("check(") for cell in cells)
    assert capsys.readouterr().out.count("Not started") >= checks


@pytest.mark.parametrize(("name", "worked"), cases("answers.json"))
def test_a_released_answer_is_still_right(name, worked, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")  # so that a wrong answer raises
    names = {"__name__": "__main__", "np": np}
    for earlier in find(name).builds_on:
        exec(stored("answers.json")["1.3.0"][earlier], names)
    exec(worked, names)
    check(name, names[f"my_{name}"])


def accepts_every_call(new, old):
    """Does a function with the parameters `new` take each call that one with `old` took?"""
    kinds, named = {kind for _, kind, _ in new}, {p[0] for p in new if p[1] in BY_NAME}
    places = [name for name, kind, _ in new if kind in BY_POSITION]
    for place, (name, kind, _) in enumerate(old):
        if kind.startswith("VAR_") and kind not in kinds:
            return False
        if kind in BY_NAME and name not in named and "VAR_KEYWORD" not in kinds:
            return False
        if kind in BY_POSITION:
            if place >= len(places) and "VAR_POSITIONAL" not in kinds:
                return False
            if place < len(places) and kind in BY_NAME and places[place] != name:
                return False

    def required(signature):
        return {name for name, kind, default in signature if not default and "VAR_" not in kind}

    return required(new) <= required(old)


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a=0, b=1, c=2, d=3: 0, True),
        (lambda *args, **options: 0, True),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, d=3, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_the_comparison_of_signatures(new, fits):
    assert accepts_every_call(parameters(new), parameters(lambda a, b=1, *, c=2: 0)) == fits


@pytest.mark.parametrize("version", stored("names.json"))
def test_every_released_name_imports_and_takes_the_same_calls(version):
    broken = []
    for name, old in stored("names.json")[version].items():
        try:
            thing = pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            broken.append(f"{name} is gone")
            continue
        new = parameters(thing)
        if old is not None and not (
            callable(thing) if new is None else accepts_every_call(new, old)
        ):
            broken.append(f"{name} took {old}, and now takes {new}")
    assert not broken, "\n".join(broken)
