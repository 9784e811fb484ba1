"""Questions that an instructor types into the assignment file. They are the same for everyone."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ...._inputs import nearest
from ...checking.asking import LETTERS
from ...checking.bank import Template
from ...checking.form import LARGEST, Form, choice, choices, number, numbers
from ...checking.presenting import as_markdown
from ...checking.question import Question

_POINTS = 2
_MOST_DECIMALS = 6  # as many as the feedback shows


@dataclass(frozen=True)
class FixedTemplate(Template):
    """Its `make` gives a finished question, so nothing is drawn, rounded or checked."""

    def draw(self, seed: Any = None) -> Question:
        question = self.make(seed)
        assert question is not None
        return replace(question, title=self.title, lesson=self.lesson, points=self.points)


def same_for_everyone(question: Question) -> Template:
    return FixedTemplate(
        name=question.name,
        kind=question.kind,
        title=question.title,
        make=lambda _: question,
        lesson=question.lesson,
        points=question.points,
    )


def fixed_template(entry: dict[str, Any], name: str) -> Template:
    """A question with an `answer`, or without one a written question, which a person marks."""
    question = Question(
        text=as_markdown(entry["text"]),
        form=Form("text"),
        answer="",
        working=as_markdown(entry.get("explanation", "")),
        name=name,
        title="Written answer",
        kind="written",
        points=_POINTS,
    )
    if "answer" not in entry:
        for key in ("options", "tolerance"):
            if key in entry:
                raise ValueError(f"a question with `{key}` needs an `answer`.")
        return same_for_everyone(question)

    question = replace(question, kind="fixed")
    answer = entry["answer"]
    if "options" in entry:
        question = _with_options(question, answer, entry["options"])
    elif isinstance(answer, bool):
        question = _with_options(question, str(answer), ["True", "False"])
    else:
        question = _with_numbers(question, answer, entry.get("tolerance"))
    return same_for_everyone(question)


def _with_options(question: Question, answer: Any, options: Any) -> Question:
    if not isinstance(options, list) or not 2 <= len(options) <= len(LETTERS):
        raise ValueError(f'options must be a list of 2 to {len(LETTERS)}, such as ["yes", "no"].')
    texts = [" ".join(str(option).split()) for option in options]
    if len(set(texts)) < len(texts) or not all(texts):
        raise ValueError("each option must have some text, and differ from the others.")
    lettered = dict(zip(LETTERS, texts, strict=False))
    shown = {letter: as_markdown(text) for letter, text in lettered.items()}
    if not isinstance(answer, list):
        letter = _letter(answer, lettered)
        return replace(question, title="Choose one", form=choice(shown), answer=letter)
    if not answer:
        raise ValueError("answer must name at least one of the options.")
    letters = sorted({_letter(each, lettered) for each in answer})
    return replace(question, title="Choose all that apply", form=choices(shown), answer=letters)


def _letter(answer: Any, options: dict[str, str]) -> str:
    """The letter of the option that `answer` names, by its text or by its letter."""
    wanted = " ".join(str(answer).split())
    for letter, text in options.items():
        if text == wanted:
            return letter
    if wanted.upper() in options:
        return wanted.upper()
    raise ValueError(
        f"the answer {wanted!r} is not one of the options. Did you mean "
        f"{nearest(wanted, options.values())!r}? Give an option's text, or its letter."
    )


def _with_numbers(question: Question, answer: Any, tolerance: Any) -> Question:
    """It asks for as many decimals as `answer` has, and takes any value that rounds to it."""
    values = answer if isinstance(answer, list) else [answer]
    if not values or not all(map(_is_number, values)):
        raise ValueError(
            f"the answer {answer!r} must be a number or a list of numbers, with no quotes. For an "
            "answer in words, give `options`, or leave out `answer` and mark it yourself."
        )
    if tolerance is not None and not (_is_number(tolerance) and tolerance >= 0):
        raise ValueError(f"tolerance must be a number, 0 or more; got {tolerance}.")
    places = max(0, *(-int(Decimal(value).as_tuple().exponent) for value in values))
    if places > _MOST_DECIMALS:
        raise ValueError(f"an answer may have at most {_MOST_DECIMALS} decimals.")
    decimals = None if places == 0 and tolerance else places  # 100 ± 5 allows 98.5
    if tolerance is None:
        tolerance = 0.5 / 10**places if places else 0
    if isinstance(answer, list):
        form = numbers(*(f"number {n}" for n in range(1, len(values) + 1)), decimals=decimals)
    else:
        form = number(decimals)
    return replace(
        question,
        title="Short answer",
        form=form,
        answer=form.read([float(value) for value in values]),
        tolerance=float(tolerance) * 1.000001,  # so that the limit itself is within it
    )


def _is_number(value: Any) -> bool:
    return type(value) in (int, Decimal) and abs(float(Decimal(value))) <= LARGEST
