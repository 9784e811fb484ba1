"""An explorer that narrows a front down to one design, and shows that design's variables."""

from collections.abc import Sequence
from itertools import count
from numbers import Real
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd

from ...._arrays import Mask
from ...._csv import as_text
from ....problems.variables import _text
from ....result import Result
from ...drawing.controls import Control, between
from ...drawing.explorer import Explorer
from ...drawing.plots import literal, objective_labels, parallel_lines, plain_number
from ...drawing.style import BLUE, INK, PALE, RED, Panel, Panels, dots, frame

MOST_VARIABLES = 12  # in the picture
NONE_LEFT = "No design is inside all the ranges. Make one of the ranges wider."
# ipywidgets gives a slider's readout the width of one number, and a range has two.
_READOUTS = "<style>.dpnsga3-range .widget-readout {flex: 0 0 110px; max-width: none}</style>"
_LOOKS: dict[str, dict[str, Any]] = {
    "outside your ranges": {"color": PALE, "ms": 3},
    "inside your ranges": {"color": BLUE, "ms": 4},
    "the most balanced design": {"color": RED, "marker": "*", "ms": 15, "mec": INK, "mew": 0.6},
}


class Chooser(Explorer):
    """Narrow a front with a range on each objective. `choice` is the most balanced design left."""

    def __init__(
        self, result: Result, objectives: Sequence[str] = (), variables: Sequence[str] = ()
    ) -> None:
        if not result.success:
            raise ValueError(f"There is nothing to choose from. {result.message}")
        self._names = list(objectives) or list(result.objective_names)
        self._variables = list(variables) or list(result.variable_names)
        n_obj, n_var = result.F.shape[1], result.X.shape[1]
        if (len(self._names), len(self._variables)) != (n_obj, n_var):
            raise ValueError(f"Give {n_obj} objective and {n_var} variable names.")
        table = result.table().set_axis([*self._variables, *self._names], axis=1)
        objectives_first = np.roll(np.arange(n_obj + n_var), n_obj)
        self.designs = table.iloc[:, objectives_first]
        self._result, self._values, self._signs = result, result.F * result.signs, result.signs
        self._span = np.where(np.ptp(result.F, axis=0) > 0, np.ptp(result.F, axis=0), 1)
        self._scaled = (result.F - result.F.min(axis=0)) / self._span  # 0 is best, and 1 worst
        self._saved: dict[int, Path] = {}  # by the design's row
        ranges = {
            f"f{j + 1}": _range(name, column.min(), column.max())
            for j, (name, column) in enumerate(zip(self._names, self._values.T, strict=True))
            if np.ptp(column) > 0
        }
        super().__init__("Choose one design", self._paint, ranges, panels=2, height=3.9)
        self.add_button("Save as CSV", self._save, icon="save")
        self.widget.children += (widgets.HTML(_READOUTS, layout={"display": "none"}),)

    @property
    def choice(self) -> pd.Series:
        """The chosen design's objectives and variables."""
        if self._best is None:
            raise ValueError(NONE_LEFT)
        return self.designs.iloc[self._best]

    def export(self, folder: str | Path = ".") -> Path:
        """Write the chosen design to design-1.csv, or to the next number that is free."""
        row = self.designs.loc[[self.choice.name]].rename(columns=as_text)
        row = row.map(lambda value: value if isinstance(value, Real) else as_text(_word(value)))
        paths = (Path(folder) / f"design-{number}.csv" for number in count(1))
        path = next(each for each in paths if not each.exists())
        row.to_csv(path, index=False)
        return path

    def _save(self) -> None:
        """Save each design once, however often the button is clicked."""
        if self._best is None:
            self.say(f"Not saved. {NONE_LEFT}")
            return
        path = self._saved.get(self._best)
        if path is None or not path.exists():
            path = self.export()
            self._saved = {row: file for row, file in self._saved.items() if file != path}
            self._saved[self._best] = path
        self.say(f"Saved as {path}.")

    def _paint(self, panels: Panels, **ranges: tuple[float, float]) -> str:
        ends = np.array(
            [ranges.get(f"f{j + 1}", (value, value)) for j, value in enumerate(self._values[0])]
        ).T
        slack = 1e-9 * self._span
        inside = ((ends[0] - slack <= self._values) & (self._values <= ends[1] + slack)).all(axis=1)
        self._best: Any = self._result.pick(among=inside).name if inside.any() else None
        groups = [~inside, inside, np.arange(len(inside)) == self._best]

        (self._scatter if len(self._names) == 2 else self._lines)(panels[0], groups, ends)
        self._strips(panels[1], groups)
        if self._best is None:
            return NONE_LEFT
        words = [f"{name} {_word(value)}" for name, value in self.choice.items()]
        goals, settings = words[: len(self._names)], words[len(self._names) :]
        more = " and more (see .choice)" if len(settings) > MOST_VARIABLES else ""
        return (
            f"{inside.sum()} of {len(inside)} designs are left. The most balanced one has "
            f"{', '.join(goals)}. Its decision variables are "
            f"{', '.join(settings[:MOST_VARIABLES])}{more}."
        )

    def _scatter(self, panel: Panel, groups: list[Mask], ends: np.ndarray) -> None:
        for rows, (label, look) in zip(groups, _LOOKS.items(), strict=True):
            dots(panel, self._values[rows], label=label, **look)
        panel.plot(ends[[0, 1, 1, 0, 0], 0], ends[[0, 0, 1, 1, 0], 1], color=INK, lw=1, ls="--")
        low, margin = self._values.min(axis=0), 0.06 * self._span
        x, y = zip(low - margin, self._values.max(axis=0) + margin, strict=True)
        frame(panel, "Objectives", *objective_labels(self._names, self._signs), xlim=x, ylim=y)

    def _lines(self, panel: Panel, groups: list[Mask], ends: np.ndarray) -> None:
        axes, F = np.arange(1, len(self._names) + 1), self._values * self._signs
        parallel_lines(panel, self._scaled[groups[0]], color=PALE, alpha=1)
        parallel_lines(panel, self._scaled[groups[1]], color=BLUE, alpha=0.4)
        parallel_lines(panel, self._scaled[groups[2]], color=RED, alpha=1, lw=3, zorder=3)
        panel.vlines(axes, *((ends * self._signs - F.min(axis=0)) / self._span), color=INK, lw=5)
        turn = {"rotation": 90, "fontsize": 8} if len(axes) > 4 else {}
        for x, best, worst in zip(axes, *np.array([F.min(0), F.max(0)]) * self._signs, strict=True):
            panel.text(x, -0.03, plain_number(best), ha="center", va="top", **turn)
            panel.text(x, 1.02, plain_number(worst), ha="center", va="bottom", **turn)
        room = 0.45 if turn else 0.12
        frame(panel, "Objectives", "", "", xlim=(0.6, len(axes) + 0.4), ylim=(-room, 1 + room))
        panel.set_yticks([0, 1], ["best", "worst"])
        panel.set_xticks(axes, map(literal, self._names), **turn)

    def _strips(self, panel: Panel, groups: list[Mask]) -> None:
        """Each variable on a line of its own, from its least value on the front to its greatest.

        The options of a `Choice` have no order, so each that is on the front gets its name.
        """
        X, options = self._result.X[:, :MOST_VARIABLES].copy(), {}
        for line, name in enumerate(self._result.variable_names[:MOST_VARIABLES]):
            if name in self._result.options:
                used, X[:, line] = np.unique(X[:, line].astype(int), return_inverse=True)
                options[line] = [self._result.options[name][i] for i in used]
        low, span = X.min(axis=0), np.ptp(X, axis=0)
        lines = range(X.shape[1])
        share = np.where(span > 0, (X - low) / np.where(span > 0, span, 1), 0.5)
        for rows, (label, look) in zip(groups, _LOOKS.items(), strict=True):
            points = np.column_stack([share[rows].ravel(), np.tile(lines, rows.sum())])
            dots(panel, points, label=label, **look)
        for line in lines:
            small = {"va": "center", "fontsize": 9}
            if line in options:
                for place, option in zip(np.unique(share[:, line]), options[line], strict=True):
                    above = {"xytext": (0, 12), "textcoords": "offset points", "ha": "center"}
                    panel.annotate(literal(_word(option)), (place, line), **above, **small)
                continue
            panel.text(-0.08, line, plain_number(low[line]), ha="right", **small)
            panel.text(1.08, line, plain_number(low[line] + span[line]), ha="left", **small)
        limits = {"xlim": (-0.4, 1.4), "ylim": (len(lines) - 0.5, -0.5), "xticks": []}
        frame(panel, "Decision variables", "from the lowest value to the highest", "", **limits)
        panel.set_yticks(lines, map(literal, self._variables[:MOST_VARIABLES]))


def _word(value: Any) -> str:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return plain_number(float(value)) if is_number else _text(value)


def _range(name: str, low: float, high: float) -> Control:
    """A slider whose numbers have enough digits to tell its steps apart."""
    control = between(name, low, high)
    control.add_class("dpnsga3-range")
    decimals = max(0, 2 - int(np.floor(np.log10(high - low))))
    plain = decimals <= 6 and max(-low, high) < 1e7
    control.readout_format = f".{decimals}f" if plain else ".3e"
    return control
