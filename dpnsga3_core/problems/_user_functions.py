"""A problem's functions: call them, check what they return, and make F and G of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._arrays import Floats
from ._answers import failure_value, is_plain_row, plain_table, without_labels
from ._calling import Answers, Function, Reply, caller
from ._labels import check_distinct, picked
from ._matching import labels_of, match_labels, numbered
from ._variable_kinds import VariableKinds
from .returns import ONE_AT_A_TIME, as_row, as_table

MAX_OBJECTIVES = 50

_ROLES = ("objectives", "constraints", "equalities")
_PAIR = (
    "The simulate function must return a pair, (objectives, constraints), such as "
    "([f1, f2], [g1]), or ([f1, f2], []) with no constraints"
)


def check_n_obj(n_obj: int) -> None:
    if n_obj < 2:
        raise ValueError(
            f"These algorithms need at least 2 objectives; got {n_obj}. "
            "For one objective, use scipy.optimize (differential_evolution takes constraints)."
        )
    if n_obj > MAX_OBJECTIVES:
        raise ValueError(f"The limit is {MAX_OBJECTIVES} objectives; got {n_obj}.")


@dataclass
class UserFunctions:
    """An evaluation has three steps: `caller()`, which any process can run; `read`; and `join`."""

    by_role: dict[str, Function]  # under "simulate", or else under those of _ROLES
    repair: Function | None
    kinds: VariableKinds
    variable_names: tuple[str, ...]  # these two are empty if the user gave none
    objective_names: tuple[str, ...]
    maximize: Any
    widths: dict[str, int] = field(default_factory=dict)  # each role's columns, once they are seen
    _signs: Floats = field(default_factory=lambda: np.ones(0))

    @property
    def n_obj(self) -> int:
        return self.widths.get("objectives", len(self.objective_names))

    @property
    def signs(self) -> Floats:
        if len(self._signs) != self.n_obj:
            self._signs = self.signs_for(self.n_obj)
        return self._signs

    def signs_for(self, n_obj: int) -> Floats:
        """-1 for each maximised objective and 1 for the others, if there are n_obj of them."""
        names = self.objective_names or numbered("f", n_obj)
        return np.where(picked(self.maximize, names, "maximize", "objective"), -1.0, 1.0)

    def caller(self) -> Callable[[Floats], Reply]:
        return caller(self.by_role, self.kinds.argument_maker())

    def read(self, reply: Reply, given: Floats) -> Answers:
        """A checked table for each role, from the call on `given`: one solution, or a batch.

        A lone NaN or inf stands as a single column.
        """
        answers, error = reply
        if error is not None:
            self._explain(error, list(self.by_role)[len(answers)], given)
            raise error
        if "simulate" in answers:
            answers = self._split_simulation(answers["simulate"], is_batch=given.ndim == 2)
        if given.ndim == 1:
            return {role: self._row(role, value) for role, value in answers.items()}
        return {role: self._table(role, value, len(given)) for role, value in answers.items()}

    def join(self, parts: list[Answers], n_rows: int, tolerance: float) -> tuple[Floats, Floats]:
        """F and G from one batch's tables, or from those of several single solutions."""
        F = self._joined("objectives", parts, n_rows)
        G = self._joined("constraints", parts, n_rows)
        if self.widths.get("equalities", "equalities" in self.by_role):
            G = np.hstack([G, np.abs(self._joined("equalities", parts, n_rows)) - tolerance])
        if self.maximize is not None and self.n_obj:
            F = F * self.signs
        return F, G

    def _row(self, role: str, value: Any) -> Any:
        if is_plain_row(value, self.widths.get(role)):
            return value
        if (failure := failure_value(value)) is not None:
            return np.full((1, 1), failure)
        table = as_row(self._in_order(role, value), role, self._who(role))[None]
        self._check_width(role, *table.shape)
        return table

    def _table(self, role: str, value: Any, n_rows: int) -> Floats:
        if role in self.widths:
            if (table := plain_table(value, n_rows, self.widths[role])) is not None:
                return table
            if (failure := failure_value(value)) is not None:
                return np.full((n_rows, 1), failure)
        table = as_table(self._in_order(role, value), n_rows, role, self._who(role))
        self._check_width(role, *table.shape)
        return table

    def _who(self, role: str) -> str:
        if "simulate" in self.by_role:
            return f"For its {role}, the simulate function"
        return f"The {role} function"

    def _in_order(self, role: str, value: Any) -> Any:
        """An answer that has labels, in the order of the objectives' names."""
        names = self.objective_names or numbered("f", len(labels_of(value)))
        return without_labels(value, names if role == "objectives" else (), self._who(role))

    def _split_simulation(self, answer: Any, is_batch: bool) -> Answers:
        if isinstance(answer, dict):  # its keys may say which part is which
            roles = _ROLES[: len(answer)]
            named = all(match_labels(list(answer), roles))
            answer = without_labels(answer, roles if named else (), "The simulate function")
        if failure_value(answer) is not None and (self.widths or not is_batch):
            return {"objectives": answer}
        if not isinstance(answer, list) or len(answer) not in (2, 3):
            raise TypeError(f"{_PAIR}; got {answer!r:.80}.")
        if len(answer) == 3 and (type(answer[2]) is dict or isinstance(answer[2], str)):
            raise TypeError(
                "A third value from the simulate function is its equalities: a list of numbers "
                f"that must each be 0. It got {answer[2]!r:.80}. If those are extra readings, "
                "return only the first two values, and save the readings inside the function."
            )
        if failure_value(answer[0]) is not None:
            return {"objectives": answer[0]}
        answers = dict(zip(_ROLES, [*answer, None], strict=False))
        for role in _ROLES[1:]:
            if self.widths.get(role):
                continue
            if answers[role] is None:
                answers[role] = []
            elif (
                failure_value(answers[role]) is not None
            ):  # and there is no column yet to show it in
                return {"objectives": np.nan}
        return answers

    def _joined(self, role: str, parts: list[Answers], n_rows: int) -> Floats:
        """One role's table. Until its width is known, one column stands for it."""
        is_expected = bool(parts) and (role == "objectives" or role in self.by_role)
        width = (self.n_obj if role == "objectives" else self.widths.get(role)) or 0
        if is_expected and not width and role not in self.widths:
            width = 1
        values = [part.get(role, np.nan) for part in parts]
        if len(parts) == 1 and getattr(values[0], "shape", None) == (n_rows, width):
            return np.asarray(values[0])
        if len(parts) == n_rows and set(map(type, values)) == {list}:
            return np.array(values, dtype=float)
        table = np.empty((n_rows, width))
        for row, value in enumerate(values):
            table[row if len(parts) > 1 else ...] = value
        return table

    def _check_width(self, role: str, n_rows: int, width: int) -> None:
        if role == "objectives" and role not in self.widths:
            if width < 2 and "simulate" in self.by_role:
                raise ValueError(f"{_PAIR}, and 2 objectives or more; got {width}.")
            if self.objective_names and width != self.n_obj:
                raise ValueError(
                    f"objective_names has {self.n_obj} names, but the function returned {width} "
                    "objectives. Give one name for each."
                )
            check_n_obj(width)
            self._signs = self.signs_for(width)
            check_distinct(self.variable_names + (self.objective_names or numbered("f", width)))
        expected = self.widths.setdefault(role, width)
        if width != expected:
            raise ValueError(
                f"{self._who(role)} changed its width: expected shape ({n_rows}, {expected}), "
                f"got ({n_rows}, {width}). It must return the same columns at every call."
            )

    def _explain(self, error: Exception, role: str, given: Floats) -> None:
        """Add advice to an error in a function's first call, or raise a clearer error."""
        if ("objectives" if role == "simulate" else role) in self.widths:
            return
        if self.kinds.by_name and isinstance(error, KeyError | AttributeError):
            error.add_note(f"With variables= it gets a dict, as in x[{self.variable_names[0]!r}].")
        if not isinstance(error, IndexError | TypeError | ValueError):
            return
        if given.ndim == 2 and self._works_on(given[0], role):
            raise ValueError(
                f"The {role} function failed on an array of {len(given)} solutions but works on "
                f"one. {ONE_AT_A_TIME}"
            ) from error
        if given.ndim == 1 and "too many indices" in str(error):
            error.add_note("With vectorized=False it gets one solution: x[0], not x[:, 0].")
        has_whole_numbers = (np.atleast_2d(given) % 1 == 0).all(axis=0).any()
        wants_integers = "integer" in str(error) or "indices" in str(error)
        if has_whole_numbers and wants_integers and not self.kinds.by_name:
            error.add_note("Whole numbers arrive as floats: use int(x[0]) or X.astype(int).")

    def _works_on(self, x: Floats, role: str) -> bool:
        try:
            value = self.by_role[role](self.kinds.argument_maker()(x))
            as_row(value[0] if role == "simulate" else value, "objectives")
        except Exception:
            return False
        return True
