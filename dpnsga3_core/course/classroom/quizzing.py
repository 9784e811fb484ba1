"""`dpnsga3 quiz`: variants of the questions that need no computer, for an LMS or for paper."""

import secrets
from collections.abc import Sequence
from pathlib import Path

from ..checking.bank import Template
from ..checking.practice import lesson_numbers
from ._assignment.assignment_file import read_assignment_file
from ._assignment.plan import (
    Plan,
    bank_questions,
    needs_python,
    on_lessons,
    spread_over_lessons,
    warn_if_guessable,
    with_seed_words,
)
from ._paper.printing import formula_sheet
from ._wording import counted, listed
from .exam import exam, exam_key
from .files import progress, write_whole
from .key import digest
from .lms import Pools, canvas_package, moodle_xml

MOST_VARIANTS = 200


def quiz(
    out: Path,
    lessons: Sequence[str],
    variants: int,
    format: str,
    count: int | None = None,
    seed: str | None = None,
    *,
    source: Path | None = None,
) -> list[str]:
    """Write the file, and for paper its key and formulas beside it. Says what was done.

    The questions are those of `lessons`, or those of the assignment file `source`.
    """
    plan = read_assignment_file(source) if source else _whole_lessons(lessons)
    left_out = [template.name for template in plan.templates if needs_python(template)]
    suitable = [template for template in plan.templates if not needs_python(template)]
    if not suitable:
        raise ValueError(f"Every question in {source} needs Python, so none suits a quiz.")
    if not 1 <= variants <= MOST_VARIANTS:
        raise ValueError(f"--variants must be from 1 to {MOST_VARIANTS}; got {variants}.")
    key, formulas = (out.parent / f"{out.stem}-{each}{out.suffix}" for each in ("key", "formulas"))
    for path in [out, key, formulas] if format == "html" else [out]:
        if path.exists():
            raise ValueError(f"{path} exists, and is kept. Give another --out, or delete it.")
    warn_if_guessable(seed)
    seed = seed or secrets.token_hex(8)
    templates = spread_over_lessons(suitable, count, int(digest(seed), 16))
    pools = _pools(templates, variants, seed)

    lines = [f"{out} holds {counted(len(pools), 'question')}, in {counted(variants, 'variant')}."]
    if format == "html":
        papers = [list(paper) for paper in zip(*pools, strict=True)]
        write_whole(key, exam_key(plan.title, papers))
        write_whole(formulas, formula_sheet(plan.title, templates))
        write_whole(out, exam(plan.title, papers, plan.instructions))
        lines.append(f"The key is {key}, and the formula sheet is {formulas}.")
    else:
        export = moodle_xml if format == "moodle" else canvas_package
        pools = [pool[:1] if pool[0].kind in ("fixed", "written") else pool for pool in pools]
        write_whole(out, export(plan.title, pools))
    if left_out:
        lines.append(f"Left out, because they need Python: {listed(left_out)}.")
    return [*lines, f"To draw the same again: --seed {seed}"]


def _whole_lessons(lessons: Sequence[str]) -> Plan:
    numbers = lesson_numbers(lessons)
    return Plan(f"DP-NSGA-III, {on_lessons(numbers)}", bank_questions(numbers, without_python=True))


def _pools(templates: list[Template], variants: int, seed: str) -> Pools:
    pools = []
    for template, words in with_seed_words(progress(templates, "Drawing")):
        seeds = [int(digest(seed, *words, str(variant)), 16) for variant in range(variants)]
        pools.append([template.draw(each) for each in seeds])
    return pools
