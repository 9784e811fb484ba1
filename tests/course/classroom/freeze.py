"""`python -m tests.course.classroom.freeze VERSION` stores an assignment as it is marked today.

Run it for a coming release that adds a judge or changes a stored format, and never for a past one.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

from tests.course.classroom.school import assign, executed, grade, save, typed
from tests.support.released import RELEASES


def border(question):
    """Two values on the way from the answer to a slip: just good enough, and just not."""
    good, bad = question.answer, question.slips[0][0] if question.slips else None
    if question.form.options:
        return [*question.form.options][: question.form.most], bad
    if bad is None:
        bad = np.multiply(good, 0.7).tolist()
    if np.shape(good) == np.shape(bad):
        for _ in range(8):
            middle = np.round(
                np.add(good, bad) / 2, 0 if question.form.decimals == 0 else 6
            ).tolist()
            good, bad = (middle, bad) if question.mark(middle).share > 0.5 else (good, middle)
    return good, bad


def freeze(version):
    students = {
        "right": lambda question: question.answer,
        "just": lambda question: border(question)[0],
        "not_quite": lambda question: border(question)[1],
    }
    with tempfile.TemporaryDirectory() as scratch, pytest.MonkeyPatch.context() as patch:
        week = Path(scratch, "week")
        sheets = assign(week, "\n".join(["id", *students]), ["all"])
        for name, pick in students.items():
            values = [pick(question) for question in sheets[name].questions]
            notebook = typed(week / f"handouts/{name}.ipynb", values)
            if name == "right":  # only what is recorded can tell
                for cell in executed(notebook, patch)["cells"]:
                    if cell["source"].startswith("answer("):
                        cell["source"] = cell["source"].replace(", ", ", (lambda: ", 1) + "())"
            save(notebook, week / f"submissions/{name}.ipynb")
        grade(week, week / "submissions")
        for folder in ("handouts", "solutions", "feedback"):
            shutil.rmtree(week / folder)
        (week / ".lock").unlink(missing_ok=True)
        shutil.make_archive(str(RELEASES / version / "assignment"), "zip", week)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    freeze(sys.argv[1])
