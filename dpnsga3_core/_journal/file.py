"""The journal's file format: its columns, reading its rows, and appending new ones."""

import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Floats, Indices
from .._csv import CsvFile, Record, SharedCsvFile
from .._csv.cells import to_number
from .._options import RunOptions
from ..problems import Problem
from ..problems._matching import numbered
from ..problems.problem import MAX_OBJECTIVES
from .digests import checksum, describe_algorithm, problem_digest

FORMAT = 1
COUNTS = ("pop_size", "max_evals", "seed")
# `format` is last and one character long, so a row that has it was written whole.
OURS = ("evaluation", "algorithm", *COUNTS, "problem", "code", "format")
REMEDY = "Call minimize as before, or name a new journal."


class JournalFile:
    """Reads the whole file at once, and refuses it before anything is written."""

    def __init__(self, path: Path, problem: Problem, options: RunOptions) -> None:
        self.path, self.problem, self._options = path, problem, options
        self.seed = options.seed_or_random()
        self.stored: dict[int, Floats] = {}  # by evaluation: x, objectives and constraints
        self.wrong_checksums: set[int] = set()  # the evaluations whose numbers have been changed
        self.lacks_checksums = False  # release 1.3.0 wrote none
        self.skips_recheck = False  # the user asks for that by clearing the last `code` cell
        self._choices = problem.variable_kinds.choices if problem.variable_kinds.by_name else {}
        self._csv: SharedCsvFile | None = None  # until the numbers of columns are known
        self._unwritten: list[tuple[int, list[float], list[float], list[float]]] = []
        self._last_sync = 0.0
        self._read()

    @property
    def is_exact(self) -> bool:
        """Whether every stored number is known to be as it was written."""
        return not self.wrong_checksums and not self.lacks_checksums

    def split(self, rows: list[Floats]) -> tuple[Floats, Floats, Floats]:
        """Stored rows as X, F and G. F is minimised."""
        n_var = self.problem.n_var
        X, F, G = np.split(np.array(rows), [n_var, n_var + self.n_obj], axis=1)
        return X, F * self.problem.user_functions.signs_for(self.n_obj), np.ascontiguousarray(G)

    def append(self, positions: Indices, X: Floats, F: Floats, G: Floats) -> None:
        """Add evaluations, counted from 0. Failures wait until a success has shown the columns."""
        if np.isfinite(np.hstack([F, G])).all(axis=1).any():
            if self._csv is None:
                self._set_columns(F.shape[1], G.shape[1])
            if (F.shape[1], G.shape[1]) != (self.n_obj, self.n_constraints):
                raise self.another_problem("its functions return another number of values")
        if F.shape[1] == self.problem.n_obj:
            F = F * self.problem.signs
        columns = (each.tolist() for each in (positions + 1, X, F, G))
        self._unwritten += zip(*columns, strict=True)
        self._write(sync=time.monotonic() > self._last_sync + 1)

    def close(self) -> None:
        try:
            self._write(sync=True)
            if self._csv:
                self._csv.close()
        except OSError as error:
            warnings.warn(
                f"The last {len(self._unwritten)} evaluations are not in {self.path}: {error}",
                stacklevel=1,
            )

    def another_problem(self, why: str) -> ValueError:
        return ValueError(f"{self.path} is the journal of another problem: {why}. {REMEDY}")

    def too_rounded(self, fact: str) -> ValueError:
        return ValueError(
            f"The numbers in {self.path} were rounded or edited, too much to trust: {fact}. Put "
            "back a copy with all its digits, or pass its best rows as initial= with a new journal."
        )

    def _headings(self, n_obj: int, n_constraints: int) -> tuple[dict[str, str], list[str]]:
        """The headings of our own columns, and of the values. Where two clash, the user's stays."""
        objective_names = self.problem.user_functions.objective_names
        taken = set()

        def distinct(name: str) -> str:
            name = " ".join(name.split())
            while name in taken:
                name += "_too"
            taken.add(name)
            return name

        values = list(map(distinct, self.problem.variable_names + objective_names))
        ours = {name: distinct(name) for name in OURS}
        if not objective_names:
            values += map(distinct, numbered("f", n_obj))
        return ours, [*values, *map(distinct, numbered("g", n_constraints))]

    def _set_columns(self, n_obj: int, n_constraints: int) -> SharedCsvFile:
        self.n_obj, self.n_constraints = n_obj, n_constraints
        self._ours, self.value_columns = self._headings(n_obj, n_constraints)
        pop_size, max_evals = self._options.sizes(self.problem, n_obj)
        settings = {
            "algorithm": describe_algorithm(self._options),
            "pop_size": pop_size,
            "max_evals": max_evals,
            "seed": self.seed,
            "problem": problem_digest(self.problem, n_obj, n_constraints),
            "format": FORMAT,
        }
        self._settings = {self._ours[name]: value for name, value in settings.items()}
        first, *last = self._ours.values()
        columns = [first, *self.value_columns, *last]
        self._csv = SharedCsvFile(self.path, columns, kind="this problem's journal")
        return self._csv

    def _write(self, sync: bool) -> None:
        if self._csv is None or not self._unwritten:
            return
        rows = [self._cells(*each) for each in self._unwritten]
        self._unwritten = []  # an interrupt must not double them
        if self._csv.columns and not self.path.exists():
            warnings.warn(
                f"{self.path} was moved or deleted during the run. The rest goes into a new file "
                "of that name. To resume from both later, paste one below the other.",
                stacklevel=1,
            )
            self.path.parent.mkdir(parents=True, exist_ok=True)
        self._csv.append(rows, sync=sync)
        if sync:
            self._last_sync = time.monotonic()

    def _cells(self, number: int, x: list[float], f: list[float], g: list[float]) -> dict[str, Any]:
        if (len(f), len(g)) != (self.n_obj, self.n_constraints):  # it failed
            f, g = [np.nan] * self.n_obj, [np.nan] * self.n_constraints
        values: list[Any] = x + f + g
        code = f"unseen-{checksum(values)}"  # format 1 has room for a digest before the hyphen
        for i in np.flatnonzero(self.problem.integers).tolist():
            values[i] = int(values[i])
        for i, choice in self._choices.items():
            option = choice.options[values[i]]
            values[i] = option if type(option) in (int, float) else choice.labels[values[i]]
        cells = dict(zip(self.value_columns, values, strict=True))
        return cells | self._settings | {self._ours["evaluation"]: number, self._ours["code"]: code}

    def _read(self) -> None:
        ours, values = self._headings(0, 0)
        if self._is_unused(ours["evaluation"]):
            return
        table = self._opened_with(values, ours)
        if first := next(_whole_rows(table, ours), None):
            _check_format(first, ours["format"])
            if self._options.seed is None:
                self.seed = first.whole(ours["seed"])
        table = self._set_columns(*self._count_columns(table, ours))
        previous_settings = None
        for record in _whole_rows(table, ours):
            settings = [record.cells[column] for column in self._settings]
            if settings != previous_settings:  # most rows repeat those of the row above
                self._check_settings(record)
                previous_settings = settings
            self._read_row(record)

    def _opened_with(self, value_columns: list[str], ours: dict[str, str]) -> CsvFile:
        required = list(ours.values())
        return CsvFile(self.path, value_columns + required, kind="a journal", required=required)

    def _read_row(self, record: Record) -> None:
        number = record.whole(self._ours["evaluation"])
        values = [
            self._option_position(record, i) if i in self._choices else record.number(column)
            for i, column in enumerate(self.value_columns)
        ]
        code, _, stored_checksum = record.text(self._ours["code"]).lower().partition("-")
        self.skips_recheck = not code
        if not stored_checksum:
            self.lacks_checksums = True
        elif stored_checksum != checksum(values):
            self.wrong_checksums.add(number)
        if number not in self.stored:
            self.stored[number] = np.array(values)
        elif not np.array_equal(self.stored[number], values, equal_nan=True):
            raise ValueError(f"{record.where}: evaluation {number} is there twice. Delete one.")

    def _option_position(self, record: Record, i: int) -> float:
        choice, column = self._choices[i], self.value_columns[i]
        text = record.text(column)
        position = choice.position_of(text)
        if position is None and (number := to_number(text)) is not None:
            position = choice.position_of(number)
        if position is None:
            raise ValueError(
                f"{record.where}: {column} is {text!r:.60}, which is none of its options, "
                f"{list(choice.labels)!r:.200}. Correct it."
            )
        return float(position)

    def _is_unused(self, first_heading: str) -> bool:
        """Whether the file is missing or empty, or was cut off inside its header."""
        if not self.path.exists():
            return True
        with self.path.open("rb") as file:
            line = file.readline()
        is_cut_off = not line.endswith(b"\n") and b"\r" not in line
        header_start = f"{first_heading},".encode()
        return is_cut_off and header_start.startswith(line[: len(header_start)])

    def _count_columns(self, table: CsvFile, ours: dict[str, str]) -> tuple[int, int]:
        """The numbers of objectives and of constraints that the header has columns for."""
        n_var = self.problem.n_var
        most_objectives = len(self.problem.user_functions.objective_names) or MAX_OBJECTIVES
        names = self._headings(most_objectives, len(table.columns))[1]
        present = set(self._opened_with(names, ours).columns)
        if missing := [name for name in names[: n_var + 2] if name not in present]:
            raise self.another_problem(f"it has no column {missing[0]!r}")
        n_obj = len(present.intersection(names[n_var : n_var + most_objectives]))
        if self.problem.n_obj not in (0, n_obj):
            raise self.another_problem("its objectives differ")
        return n_obj, len(present.intersection(names[n_var + most_objectives :]))

    def _check_settings(self, record: Record) -> None:
        _check_format(record, self._ours["format"])
        for name in ("problem", "algorithm", *COUNTS):
            column = self._ours[name]
            found = record.whole(column) if name in COUNTS else record.text(column)
            wanted = self._settings[column]
            if str(found).lower() == str(wanted).lower():
                continue
            if name == "problem":
                raise self.another_problem(
                    "the name, bounds, integers, options, maximize, tolerance or columns differ"
                )
            raise ValueError(
                f"{record.where}: this journal is of other settings, with {name} {found!r} and not "
                f"{wanted!r}. {REMEDY}"
            )


def _whole_rows(table: CsvFile, ours: dict[str, str]) -> Iterator[Record]:
    """A row without its last cell was cut off, and a spreadsheet has since padded it."""
    return (record for record in table.records() if record.cells[ours["format"]])


def _check_format(record: Record, column: str) -> None:
    if (version := record.whole(column)) > FORMAT:
        raise ValueError(f"{record.where}: format {version} needs a newer dpnsga3. Upgrade it.")
