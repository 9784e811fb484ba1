"""One question with its numbers, as plain data. Practice, worksheets and exams are made from it.

`Question.load(json.loads(json.dumps(question.dump())))` is the same question. So a worksheet is
marked from what was stored when it was handed out, and never from its generator, which may change.
`Form.read`, `Question.mark` and each `judge_` function must give the same share in every release.
"""

from dataclasses import asdict, dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from .form import Form

LESSONS = __name__.rsplit(".", 2)[0] + ".lessons"
KINDS = {"hand": 2, "picture": 2, "design": 3, "instance": 4}  # and the points for each


class Mark(NamedTuple):
    share: float  # of the question's points, from 0 to 1
    message: str  # plain text, which never gives the answer away


@dataclass(frozen=True)
class Question:
    """`text`, `working` and options are Markdown, with pipe tables and no TeX. Hints are plain."""

    text: str  # to be followed by the picture, the code, the options, and "Give " + form.wanted()
    form: Form
    answer: Any  # earns full points. Where there is a judge, so do others
    working: str
    slips: list[Any] = field(default_factory=list)  # pairs: a common wrong answer, and its hint
    svg: str = ""
    alt: str = ""  # the picture in words
    code: str = ""  # Python that defines the question's data, for a cell above the answer
    data: dict[str, Any] = field(default_factory=dict)  # the numbers that were drawn
    judge: str = ""  # a function judge_...(value, **data) -> (share, remarks), beside the generator
    # `bank.Template.draw` fills in the rest.
    name: str = ""  # "epsilon_schedule.halfway": the lesson's folder, and the generator
    lesson: str = ""  # "03"
    title: str = ""
    kind: str = "hand"  # one of KINDS; or "fixed" or "written", from an instructor's file
    points: float = 0
    tolerance: float = 0  # for each number, either way

    def dump(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def load(cls, stored: dict[str, Any]) -> "Question":
        return cls(**{**stored, "form": Form(**stored["form"])})

    def mark(self, value: Any) -> Mark:
        """Judge any value at all. It runs nothing of the student's, and draws no random number."""
        try:
            value = self.form.read(value)
        except ValueError as error:
            return Mark(0.0, str(error))
        if self.form.kind == "text":
            return Mark(0.0, "Not marked yet.")
        if self.judge:
            share, remarks = self._judged(value)
            hints = [hint for slip, hint in self.slips if value == slip]
        else:
            share, remarks = self._share(value, self.answer), ""
            hints = [hint for slip, hint in self.slips if self._share(value, slip) == 1]
        verdict = {1.0: "Right.", 0.0: "Not right."}.get(share, "Partly right.")
        return Mark(share, " ".join(filter(None, [verdict, remarks, *hints[:1]])))

    def _judged(self, value: Any) -> tuple[float, str]:
        if not self.judge.startswith("judge_"):
            raise ValueError(f"{self.judge!r} is not the name of a judge.")
        lesson = import_module(f"{LESSONS}.{self.name.partition('.')[0]}.questions")
        data = {key: np.array(v) if isinstance(v, list) else v for key, v in self.data.items()}
        with np.errstate(all="ignore"):
            share, message = getattr(lesson, self.judge)(np.array(value), **data)
        return round(float(np.clip(np.nan_to_num(float(share)), 0, 1)), 4), message

    def _share(self, value: Any, target: Any) -> float:
        """The share of the points that `value` earns, if `target` is the right answer."""
        if self.form.kind == "choice":
            return float(value == target)
        if self.form.kind == "choices":  # to tick everything earns nothing
            hits = len(set(value) & set(target))
            wrong_options = max(len(self.form.options) - len(target), 1)
            return max(hits / len(target) - (len(value) - hits) / wrong_options, 0.0)
        if self.form.kind == "order":  # each pick depends on those before it
            return float(np.cumprod(np.array(value) == np.array(target)).mean())
        return float(np.mean(abs(np.subtract(value, target)) <= self.tolerance))
