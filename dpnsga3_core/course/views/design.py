"""Lesson 11: from a front to one design."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import Result, minimize
from ...problems.engineering import CAR_OBJECTIVES, CAR_VARIABLES, car_side_impact
from ..controls import between
from ..explorer import Explorer
from ..plots import parallel_lines
from ..style import BLUE, GREY, INK, PALE, RED, Panels, Picture, canvas, dots, frame


def guessing(result: Result) -> Picture:
    """Random car designs beside the optimised ones, for the same number of evaluations."""
    picture, panels = canvas("Random designs fall short of optimised ones", 2, 3.6)
    car = car_side_impact()
    F, G = car.evaluate(
        np.random.default_rng(1).uniform(car.lower, car.upper, (result.n_evals, car.n_var))
    )
    F = F[(G <= 0).all(axis=1)]
    for panel, j in zip(panels, (1, 2), strict=True):
        dots(panel, F[:, [0, j]], label="feasible random design", color=GREY, ms=1.5)
        dots(panel, result.F[:, [0, j]], result.algorithm, result.algorithm, ms=4)
        frame(panel, "", CAR_OBJECTIVES[0], CAR_OBJECTIVES[j])
    picture.suptitle(f"{result.n_evals:,} evaluations each", fontsize=11)
    return picture.with_key()


def scores(hv: pd.DataFrame) -> Picture:
    """Each run's hypervolume. `hv` has a column for each algorithm."""
    picture, (panel,) = canvas("Hypervolume of each run, by algorithm", height=3)
    for place, name in enumerate(hv):
        dots(
            panel,
            np.column_stack([place + np.linspace(-0.15, 0.15, len(hv)), hv[name]]),
            str(name),
            ms=7,
        )
    frame(
        panel,
        "One mark a run; higher is better",
        "",
        "HV",
        xticks=range(hv.shape[1]),
        xticklabels=hv.columns,
    )
    return picture


class Chooser(Explorer):
    """Narrow a front with a range on each objective. `choice` is the most balanced design left."""

    def __init__(
        self, result: Result, objectives: Sequence[str] = (), variables: Sequence[str] = ()
    ) -> None:
        if not result.success:
            raise ValueError(f"There is nothing to choose from. {result.message}")
        self._names = list(objectives) or [f"f{j + 1}" for j in range(result.F.shape[1])]
        variables = list(variables) or [f"x{j + 1}" for j in range(result.X.shape[1])]
        if (len(self._names), len(variables)) != (result.F.shape[1], result.X.shape[1]):
            raise ValueError(
                f"Give {result.F.shape[1]} objective and {result.X.shape[1]} variable names."
            )
        self.designs = pd.DataFrame(
            np.hstack([result.F, result.X]), columns=[*self._names, *variables]
        )
        self._low, self._span = result.F.min(axis=0), np.ptp(result.F, axis=0)
        self._span[self._span == 0] = 1
        self._scaled = (result.F - self._low) / self._span
        ranges = {
            f"f{j + 1}": between(name, self._low[j], self._low[j] + self._span[j])
            for j, name in enumerate(self._names)
        }
        super().__init__("Choose one design", self._paint, ranges, panels=1, height=3.7)
        self.add_button("Save as CSV", lambda: self.say(f"Saved as {self.export()}."), icon="save")

    @property
    def choice(self) -> pd.Series:
        """The chosen design's objectives and variables."""
        if self._best is None:
            raise ValueError("No design lies within all the ranges. Widen one.")
        return self.designs.iloc[self._best]

    def export(self, folder: str | Path = ".") -> Path:
        """Write the chosen design to design-1.csv, or to the next number that is free."""
        paths = (Path(folder) / f"design-{number}.csv" for number in count(1))
        path = next(path for path in paths if not path.exists())
        self.choice.to_frame().T.to_csv(path, index=False)
        return path

    def _paint(self, panels: Panels, **ranges: Any) -> str:
        (panel,), scaled = panels, self._scaled
        low, high = (np.array(list(ranges.values())).T - self._low) / self._span
        inside = ((low - 1e-9 <= scaled) & (scaled <= high + 1e-9)).all(axis=1)
        self._best = (
            int(np.where(inside, scaled.max(axis=1), np.inf).argmin()) if inside.any() else None
        )
        axes = np.arange(1, len(low) + 1)
        parallel_lines(panel, scaled[~inside], color=PALE, alpha=1, label="ruled out")
        parallel_lines(panel, scaled[inside], color=BLUE, alpha=0.4, label="within your ranges")
        panel.vlines(axes, low, high, color=INK, lw=5)
        for x, least, span in zip(axes, self._low, self._span, strict=True):
            panel.text(x, -0.03, _plain(least), ha="center", va="top")
            panel.text(x, 1.02, _plain(least + span), ha="center", va="bottom")
        limits = {
            "xlim": (0.7, len(axes) + 0.3),
            "ylim": (-0.12, 1.12),
            "yticks": [0, 1],
            "yticklabels": ["best", "worst"],
        }
        frame(panel, "", "", "", xticks=axes, xticklabels=self._names, **limits)
        if self._best is None:
            return "No design lies within all the ranges. Widen one."
        panel.plot(
            axes,
            scaled[self._best],
            color=RED,
            lw=3,
            marker="o",
            label="the most balanced of those",
        )
        values = ", ".join(
            f"{name} {_plain(value)}" for name, value in self.choice.iloc[: len(axes)].items()
        )
        return (
            f"{inside.sum()} of {len(inside)} designs are left. "
            f"The one whose worst objective is least bad has {values}."
        )


def _plain(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"


def choose(
    result: Result | None = None, objectives: Sequence[str] = (), variables: Sequence[str] = ()
) -> Chooser:
    """An explorer for picking one design from `result`; by default, from a run on the car."""
    if result is None:
        return Chooser(minimize(car_side_impact(), seed=1), CAR_OBJECTIVES, CAR_VARIABLES)
    return Chooser(result, objectives, variables)
