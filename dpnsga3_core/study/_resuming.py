"""Whether the rows that a `runs.csv` holds can stand beside those that a study would add."""

import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from .._options import default_pop_size
from .._run.function import FunctionAlgorithm
from ..problems import Benchmark
from ._cell import Cell
from ._settings import parse_settings, problem_digests
from .measures import igd
from .runs_file import KEY, Row, RunsFile

_REMEDY = "Use the same settings or a new folder."


def spellings(asked: set[str], file: RunsFile, column: str) -> dict[str, list[str]]:
    """How the file spells each name. The last spelling is the one for new rows."""
    filed = list(dict.fromkeys(row[column] for row in file.rows))
    alike = {
        name: [each for each in filed if each.casefold() == name.casefold() and each not in asked]
        for name in asked
    }
    for name, others in alike.items():
        if name in filed or not others:
            others.append(name)
    return alike


class StoredRun(NamedTuple):
    cell: Cell
    seed: int
    igd: float


def function_runs_to_repeat(tasks: list[tuple[Cell, int]], file: RunsFile) -> dict[str, StoredRun]:
    """For each algorithm that is a function, by its label: the first stored run that has an IGD."""
    labels = spellings({cell.label for cell, _ in tasks}, file, "algorithm")
    names = spellings({cell.filed_name for cell, _ in tasks}, file, "problem")
    igds = {tuple(row[each] for each in KEY): row["igd"] for row in file.rows if row["igd"] >= 0}
    found: dict[str, StoredRun] = {}
    for cell, seed in tasks:
        if isinstance(cell.algorithm, FunctionAlgorithm) and cell.label not in found:
            for label, name in product(labels[cell.label], names[cell.filed_name]):
                if (key := (label, name, cell.problem.n_obj, seed)) in igds:
                    found[cell.label] = StoredRun(cell, seed, igds[key])
    return found


def check_settings(cell: Cell, rows: list[Row], file: RunsFile) -> None:
    """Refuse rows of this cell with another budget, population or algorithm."""
    wanted = cell.row(0)
    # A file without the optional columns can only hold runs with the default settings.
    pop_size = default_pop_size(cell.algorithm, cell.problem.n_obj)
    default: Row = {"pop_size": pop_size, "settings": ""}
    as_stored = {name: wanted[name] for name in file.columns or wanted if name in wanted}
    for row in [*rows, as_stored]:
        row = default | row
        for column in ("max_evals", "pop_size", "settings"):
            found, expected = row[column], wanted[column]
            if column == "settings":
                found, expected = parse_settings(found).options, parse_settings(expected).options
            if str(found).casefold() != str(expected).casefold():
                raise ValueError(
                    f"{file.path} is for {cell.label} on {cell.name} with {column} "
                    f"{found!r}, not {expected!r}. {_REMEDY}"
                )


def check_version(cell: Cell, rows: Iterable[Row], file: RunsFile) -> None:
    """Refuse to add runs to those that another version of the algorithm made."""
    version = cell.algorithm.algorithm_version
    for row in rows:
        if parse_settings(row.get("settings", "")).version != version:
            raise ValueError(
                f"{file.path} has runs of {cell.label} on {cell.name} that another version of the "
                "algorithm made, so new runs cannot be mixed with them. Use a new folder, or give "
                "the old rows another name in the algorithm column."
            )
    if version != 1 and file.columns and "settings" not in file.columns:
        raise ValueError(
            f"{file.path} has no settings column, in which runs of {cell.label} record their "
            "version. Add an empty column named settings, or use a new folder."
        )


def check_scoring(cell: Cell, rows: list[Row], file: RunsFile) -> None:
    """Refuse rows of another problem with this name, and scores against other points."""
    wanted = problem_digests(cell.problem, cell.reference)
    kinds = {(row.get("settings", ""), row["n_feasible"] > 0, row["igd"] >= 0) for row in rows}
    for settings, feasible, scored in kinds:
        found, fault = parse_settings(settings).digests, ""
        if "problem" in found and found["problem"] != wanted.get("problem"):
            fault = "with other bounds, integers=, options, repair=, maximize= or tolerance="
        elif found and found.get("reference") != wanted.get("reference"):
            fault = f"scored with {'another' if 'reference' in found else 'no'} reference="
        elif not found and feasible:
            fault = _fault_without_digests(cell, scored, rows)
        if fault:
            raise ValueError(f"{file.path} has runs on {cell.name} {fault}. {_REMEDY}")


def _fault_without_digests(cell: Cell, scored: bool, rows: list[Row]) -> str:
    """What can be told of a row with no digest: a benchmark's, or one from before version 1.3."""
    if not scored:
        return "scored with no reference=" if cell.reference is not None else ""
    if cell.reference is None:
        return "" if isinstance(cell.problem, Benchmark) else "scored with a reference="
    if isinstance(cell.problem, Benchmark) and not _scores_the_same(cell, rows):
        digest = problem_digests(cell.problem, cell.reference)["reference"]
        return (
            "that do not seem to be scored with this reference=. If they are, add "
            f"reference={digest} to their settings"
        )
    if cell.reference.min() < 0:
        return "whose HV is from before version 1.3, which is wrong for negative objectives"
    return ""


def _scores_the_same(cell: Cell, rows: list[Row]) -> bool:
    """Whether a stored run of this cell, made again, gets its stored IGD."""
    for row in rows:
        if row["algorithm"] == cell.label and row["igd"] >= 0:
            F = cell.run(row["seed"]).F
            return math.isclose(igd(F, cell.front), row["igd"], rel_tol=1e-6)
    return False
