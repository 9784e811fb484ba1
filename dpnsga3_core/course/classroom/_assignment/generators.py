"""Load an instructor's own question generator, named as in `use = "mine.py:knee_point"`."""

import inspect
import re
import runpy
import traceback
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

from ...._inputs import nearest
from ...checking.bank import Make, Template
from ...checking.question import KINDS, Question

_CODE_OR_TAG = re.compile(r"(`+).*?\1|<", re.DOTALL)


@dataclass(frozen=True)
class OwnTemplate(Template):
    """A fault in its generator is reported with its file and line, and without a traceback."""

    path: Path = Path()

    def draw(self, seed: Any = None) -> Question:
        try:
            return super().draw(seed)
        except Exception as error:
            raise ValueError(f"{self.name} failed{_described(error, self.path)}") from None


def own_template(name: str, folder: Path) -> Template:
    """The generator `name`, whose file is in `folder`."""
    file, _, function = name.rpartition(":")
    if not file or not function:
        raise ValueError(f'name a file and a function, as in "mine.py:knee_point"; got {name!r}.')
    path = folder / file
    found = _generators(path)
    if function not in found:
        advice = f" Did you mean {nearest(function, found)!r}?" if found else ""
        raise ValueError(f"{path} has no question called {function!r}.{advice}")
    template = found[function]
    if template.kind not in KINDS:
        raise ValueError(
            f"{name} has the unknown kind {template.kind!r}. "
            f"Did you mean {nearest(template.kind, KINDS)!r}?"
        )
    own = OwnTemplate(
        name=name,
        kind=template.kind,
        title=template.title,
        make=_checked(template.make),
        lesson=str(template.lesson),
        formulas=template.formulas,
        path=path,
    )
    own.draw(0)  # so that a fault is reported with the question's place in the assignment file
    return own


def _generators(path: Path) -> dict[str, Template]:
    """The file's questions. A function without `@question` is taken as one to work by hand."""
    if not path.is_file():
        others = [each.name for each in path.parent.glob("*.py")]
        advice = f" Did you mean {nearest(path.name, others)!r}?" if others else ""
        raise ValueError(f"there is no file {path}.{advice}")
    try:
        defined = runpy.run_path(str(path))
    except Exception as error:
        raise ValueError(f"{path} failed{_described(error, path)}") from None
    found = {}
    for name, thing in defined.items():
        if isinstance(thing, Template):
            found[name] = thing
        elif inspect.isfunction(thing) and thing.__module__ == defined["__name__"]:
            found[name] = Template(name, "hand", name.replace("_", " ").capitalize(), thing)
    return found


def _described(error: Exception, path: Path) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == str(path)]
    place = f" on line {lines[-1]}" if lines else ""
    return f"{place}: {type(error).__name__}: {error}"


def _checked(make: Make) -> Make:
    """`make`, held to what can be marked from `key.json` alone."""

    def checked(rng: Generator) -> Question | None:
        question = make(rng)
        if question is None:
            return None
        if not isinstance(question, Question):
            raise TypeError(f"it must return a Question or None; got {question!r:.60}.")
        form = question.form
        if question.judge or form.kind in ("rows", "text"):
            raise ValueError("your own generator needs one right answer, and cannot have a judge.")
        try:
            answer = np.round(question.answer, form.decimals) if form.decimals else question.answer
            form.read(answer)
        except (ValueError, TypeError):
            raise ValueError(f"its answer {question.answer!r} is not {form.wanted()}.") from None
        is_exact = not form.options and form.decimals is None and not question.tolerance
        if is_exact and np.any(np.mod(question.answer, 1)):
            raise ValueError("say how exact an answer must be, as in number(decimals=2).")
        options = {letter: _without_html(str(text)) for letter, text in form.options.items()}
        return replace(
            question,
            text=_without_html(question.text),
            working=_without_html(question.working),
            form=replace(form, options=options),
            tolerance=float(question.tolerance),
        )

    return checked


def _without_html(markdown: str) -> str:
    """Outside code, "a<b" must not start a tag."""
    return _CODE_OR_TAG.sub(lambda match: "&lt;" if match[0] == "<" else match[0], markdown)
