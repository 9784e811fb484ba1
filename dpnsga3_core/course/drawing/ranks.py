"""The algorithms' mean ranks over a study's instances, for `dpnsga3 report` and the lessons."""

import numpy as np
import pandas as pd

from ...study.comparisons import Ranking, _rankings, mean_ranks
from .palette import GREY, INK, MARKS, PALE
from .plots import literal
from .style import Panel, Picture, canvas, dots, frame

_WORDS = {"+": "better", "-": "worse", "=": "no difference shown"}


def plot_ranks(runs: pd.DataFrame, baseline: str | None = None) -> Picture:
    """A panel for each measure that has ranks. With none, `mean_ranks` says what is missing."""
    rankings = _rankings(runs, baseline) or {"igd": mean_ranks(runs, "igd", baseline)}
    height = len(rankings) * (1.2 + 0.34 * runs.algorithm.nunique())
    picture, panels = canvas("Mean ranks of the algorithms", len(rankings), height, len(rankings))
    said = [ranks_panel(panel, *each) for panel, each in zip(panels, rankings.items(), strict=True)]
    picture.shows = " ".join(said)
    return picture


def ranks_panel(panel: Panel, metric: str, ranking: Ranking) -> str:
    """One row for each algorithm, with its test against the baseline. Returns the same in words."""
    table, count, said = ranking.table, len(ranking.table), []
    for y, row in enumerate(table.itertuples()):
        look = MARKS.get(row.Index, {"color": INK})
        panel.plot([1, count], [y, y], color=PALE, lw=0.6)
        dots(panel, np.array([[row.mean_rank, y]]), **look, ms=10)
        test = f"{_WORDS[row.mark]} (p = {row.p_holm:.2g})" if row.mark else "the reference"
        panel.text(count + 0.04 * count, y, f"{row.mean_rank:.2f}  {test}", va="center")
        said.append(f"{row.Index} {row.mean_rank:.2f}, {test}")
    panel.axvline(table.mean_rank[ranking.baseline], color=GREY, ls="--", lw=1)
    title = (
        f"{metric.upper()} on {ranking.instances} instances. "
        f"Do the algorithms differ at all? p = {ranking.p:.2g}"
    )
    below = "mean rank (1 is best), with Holm's p-value against the reference"
    frame(panel, title, below, "", xlim=(0.9, 1.8 * count - 0.6), ylim=(count - 0.5, -0.5))
    panel.set_xticks(range(1, count + 1, 1 + count // 12))
    panel.set_yticks(range(count), [literal(str(name)) for name in table.index])
    panel.spines["bottom"].set_bounds(1, count)
    return f"Mean ranks in {metric.upper()}: {'; '.join(said)}."
