"""Write `leaderboard.csv`, `leaderboard.html`, and a page of feedback for each entry."""

import base64
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from ...._csv import as_text
from ....study.comparisons import compare
from ...drawing.style import Picture
from .._pages import render_page
from .._tables import table_text
from ..files import progress, write_whole
from .baselines import BASELINES
from .pictures import fronts_pictures, places_picture, scores_picture
from .ranking import standings, with_places
from .rules import Rules

REFERENCE = "DP-NSGA-III"
_MOST_NOTES = 3
_VERDICTS = {"+": "yours is better", "-": "yours is worse", "=": "no difference shown"}


def write_pages(runs: pd.DataFrame, rules: Rules, out: Path) -> None:
    runs = with_places(runs)
    runs["title"] = runs.problem
    if len(rules.objectives) > 1:
        runs["title"] += ", M = " + runs.n_obj.astype(str)
    by_name = runs.groupby("algorithm")
    table = standings(runs)
    table["kind"] = ["baseline" if name in BASELINES else "entry" for name in table.index]
    table["runs"] = by_name.size()
    table["failed"] = by_name.size() - by_name.igd.count()
    table["notes"] = pd.Series({name: _notes(own) for name, own in by_name})
    worst_if_failed = runs.fillna({"igd": np.inf})
    medians = worst_if_failed.groupby(["algorithm", "title"], sort=False).igd.median().unstack()

    shared = {"rules": rules, "table": table, "medians": medians, "as_url": _as_url}
    entries = table.index[table.kind == "entry"].tolist()
    for name in progress(entries, "Writing feedback"):
        own = by_name.get_group(name)
        page = render_page(
            "contest_feedback.html",
            title=f"Contest feedback for {name}",
            name=name,
            own_runs=list(own.itertuples()),
            verdicts=_verdicts(runs, name),
            pictures=fronts_pictures(own),
            **shared,
        )
        write_whole(out / "feedback" / f"{name}.html", page)
    pictures = {"places": places_picture(table), "scores": scores_picture(medians)}
    page = render_page("leaderboard.html", title="Leaderboard", **pictures, **shared)
    write_whole(out / "leaderboard.html", page)
    write_whole(out / "leaderboard.csv", _csv(table, medians))


def _notes(own: pd.DataFrame) -> list[str]:
    """What went wrong in one name's runs, with the most frequent first."""
    notes = own.note.mask(own.igd.isna() & (own.note == ""), "No feasible solution was returned.")
    counts = Counter(filter(None, notes))
    # "Not started" only follows from another note, so it comes last.
    commonest = sorted(counts, key=lambda note: (note.startswith("Not started"), -counts[note]))
    return [f"In {counts[note]} of {len(own)} runs: {note}" for note in commonest[:_MOST_NOTES]]


def _verdicts(runs: pd.DataFrame, name: str) -> dict[str, str]:
    """For each problem on which either has a score, the test against the reference."""
    pair = runs[runs.algorithm.isin([name, REFERENCE])]
    tests = compare(pair, baseline=REFERENCE).merge(pair[["problem", "n_obj", "title"]])
    return dict(zip(tests.title, tests.mark.map(_VERDICTS), strict=True))


def _as_url(picture: Picture) -> str:
    with warnings.catch_warnings():  # the font may lack a name's letters; the table shows them
        warnings.filterwarnings("ignore", "Glyph .* missing")
        return "data:image/png;base64," + base64.b64encode(picture.png(small=True)).decode()


def _csv(table: pd.DataFrame, medians: pd.DataFrame) -> str:
    rows = []
    for name, row in table.iterrows():
        cells = {"entry": as_text(name)}
        for column in ("rank", "rank_low", "rank_high", "kind", "runs", "failed"):
            cells[column] = str(row[column])
        cells["mean_place"] = f"{row.mean_place:.3f}"
        for title, median in medians.loc[name].items():
            cells[f"median IGD {title}"] = f"{median:.5g}" if np.isfinite(median) else ""
        rows.append(cells | {"notes": " ".join(row.notes)})
    return table_text(list(rows[0]), rows)
