"""Give a resumed run the stored values of the solutions that it makes.

Another version or CPU may make other solutions. The stored ones then take their places.
"""

import warnings
from functools import cached_property

import numpy as np

from .._arrays import Floats, Indices, Mask
from .._evaluation.repair import clipped_and_rounded, repaired
from .file import REMEDY, JournalFile
from .recheck import rounding_error

ROUNDING = 1e-5  # as a share of a variable's size; a spreadsheet keeps at least this much


class Replay:
    """Hands out each stored evaluation once."""

    def __init__(self, file: JournalFile) -> None:
        self._file, self._problem = file, file.problem
        self._unused = dict(file.stored)
        self.has_diverged = False  # whether the run has made a solution other than the stored one

    @property
    def n_used(self) -> int:
        return len(self._file.stored) - len(self._unused)

    def take(self, first: int, X: Floats, n_initial: int) -> tuple[Floats, Mask, Floats, Floats]:
        """X as the run must use it, which of its rows the journal holds, and their F and G.

        `first` counts from 0. The run's first `n_initial` solutions are the user's own.
        """
        numbers = np.arange(len(X)) + first + 1
        known = np.array([number in self._unused for number in numbers.tolist()], dtype=bool)
        if not known.any():
            return X, known, X[:0], X[:0]
        stored, F, G = self._file.split([self._unused.pop(n) for n in numbers[known].tolist()])
        X = X.copy()
        X[known] = self._solutions_to_use(X[known], stored, numbers[known], n_initial)
        self._problem.declare_n_obj(F.shape[1])
        return X, known, F, G

    def take_rest(self) -> tuple[Floats, Floats, Floats] | None:
        """X, F and G of what a diverged run left unused, since its generations had another size."""
        if not (self.has_diverged and self._unused):
            return None
        X, F, G = self._file.split(list(self._unused.values()))
        self._unused = {}
        return clipped_and_rounded(self._problem, X), F, G

    def _solutions_to_use(
        self, made: Floats, stored: Floats, numbers: Indices, n_initial: int
    ) -> Floats:
        """Those just made, until the run diverges. After that the stored ones, if valid."""
        problem, file = self._problem, self._file
        valid = clipped_and_rounded(problem, stored)
        size = np.maximum(abs(problem.lower), abs(problem.upper))
        slack = ROUNDING * np.where(problem.variable_kinds.logs, valid, size) * ~problem.integers
        gap = abs(made - stored)
        is_same = (gap <= slack).all(axis=1)
        if not (is_same.all() or file.is_exact) and np.isfinite(stored).all():
            wider_slack = np.maximum(slack, rounding_error(stored, 3) * ~problem.integers)
            is_same = (gap <= wider_slack).all(axis=1)
        if is_same.all() and not self.has_diverged:
            return made

        fact = f"its evaluation {numbers[is_same.argmin()]} is not the solution that this run makes"
        is_invalid = not (abs(valid - stored) <= slack).all()
        if is_invalid or self._was_edited(numbers[~is_same]) or self._has_too_few_digits:
            raise file.too_rounded(fact)
        other_settings = f"{file.path} is a journal of other settings: {fact}"
        if (abs(repaired(problem, valid, np.random.default_rng(0)) - valid) > slack).any():
            raise ValueError(f"{other_settings}, so repair= has changed. {REMEDY}")
        if (numbers[~is_same] <= n_initial).any():
            raise ValueError(f"{other_settings}, so initial= has changed. {REMEDY}")
        if not self.has_diverged:
            self.has_diverged = True
            warnings.warn(
                f"This run differs from the one in {file.path}, as after an upgrade, on another "
                "CPU, or if its numbers were rounded. All the stored evaluations are used, but "
                "the run will not end exactly as an uninterrupted one would.",
                stacklevel=1,
            )
        return valid

    def _was_edited(self, numbers: Indices) -> bool:
        """A few changed rows were edited. If there are many, the whole file was rounded."""
        changed = self._file.wrong_checksums
        return len(changed) <= len(self._file.stored) / 20 and not changed.isdisjoint(numbers)

    @cached_property
    def _has_too_few_digits(self) -> bool:
        """Whether most values of some variable are too short to say what was evaluated."""
        if self._file.is_exact:
            return False
        problem = self._problem
        X = self._file.split(list(self._file.stored.values())[:200])[0]
        X = X[np.isfinite(X).all(axis=1)]
        free = ~problem.integers & (problem.lower < X) & (problem.upper > X)
        short = free & (rounding_error(X, 1) > ROUNDING * abs(X))
        return bool((2 * short.sum(axis=0) > free.sum(axis=0)).any())
