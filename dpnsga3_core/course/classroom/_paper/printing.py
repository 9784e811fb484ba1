"""Write what `assign --paper` prints: a named paper for each student, and the formula sheet."""

from pathlib import Path

from ...checking.bank import Template, formulas_for
from .._pages import render_page
from .._wording import counted
from ..files import write_whole
from ..key import Key
from .answer_table import ANSWERS, extend_answer_table

PAPERS, FORMULAS = "papers.html", "formulas.html"


def write_paper_exam(folder: Path, key: Key, templates: list[Template]) -> list[str]:
    """Says what was written."""
    write_whole(folder / PAPERS, render_page("papers.html", title=key.title, key=key))
    write_whole(folder / FORMULAS, formula_sheet(key.title, templates))
    extend_answer_table(folder, key)
    return [
        f"{folder / PAPERS} holds {counted(len(key.worksheets), 'paper')}. Print it one-sided from "
        f"Chrome or Edge, and give each student a copy of {folder / FORMULAS}.",
        f"Afterwards type the answers into {folder / ANSWERS}, and run `dpnsga3 grade {folder}`.",
    ]


def formula_sheet(title: str, templates: list[Template]) -> str:
    from_bank = formulas_for(template.name for template in templates)
    from_anywhere = [formula for template in templates for formula in template.formulas]
    formulas = list(dict.fromkeys(from_bank + from_anywhere))
    return render_page("formulas.html", title=f"{title}: formula sheet", formulas=formulas)
