"""A study as the paper's tables: text for a terminal, CSV for a program, LaTeX for a paper."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from .._csv import as_text
from .._inputs import look_up
from .comparisons import Ranking, _rankings, compare
from .statistics import (
    INSTANCE,
    METRICS,
    _baseline,
    agreement,
    suite,
    summarise,
    tally,
)
from .stored import CELL

FORMATS = ("text", "csv", "latex")
_NAMES = ("problem", "algorithm")
_EFFECTS = """
Effect sizes: each entry starts with the median minus that of {baseline} [95% bootstrap interval, \
uncorrected].
Next is A12, the chance that a run scores higher than a run of {baseline}. Last is the mark, after \
Holm's correction for all the tests of that measure. inf: the median run failed."""
_RANKS = """
Mean ranks: on each instance, the algorithms are ranked by their medians, and 1 is best. p: the \
signed-rank test against {baseline}, over all the instances."""
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # else they join the \\ before them
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "λ": r"$\lambda$",  # which Unicode calls lamda
    **{
        letter: f"$\\{unicodedata.name(letter).split()[-1].lower()}$"
        for letter in "αβγδεζηθικμνξπρστυφχψω"
    },
    **{letter: f"$\\{unicodedata.name(letter).split()[-1].title()}$" for letter in "ΓΔΘΞΠΣΦΨΩ"},
}


def report(runs: pd.DataFrame, format: str = "text", baseline: str | None = None) -> str:
    """The paper's Tables A1-A6 and 3-5, and then effect sizes, corrected tallies and mean ranks.

    Marks are against `baseline`: by default DP-NSGA-III, or else the study's last algorithm.
    """
    format, baseline = look_up(format, FORMATS, "format"), _baseline(runs, baseline)
    cells = pd.concat([summarise(runs, metric, baseline) for metric in METRICS])
    compared = [compare(runs, metric, baseline) for metric in METRICS]
    pairs = pd.concat([each for each in compared if len(each)] or compared)
    rankings = _rankings(runs, baseline)
    if format == "csv":
        table = _flat(cells, pairs, rankings)
        return table.to_csv(index=False, float_format="%.6g", lineterminator="\n")

    counted = cells.averaged + cells.failed
    cells["short"] = (cells.averaged > 0) & (counted < cells.runs.max())
    tables = {title: wide(part) for title, part in _by_suite(cells)}
    sizes = cells.averaged[cells.averaged > 0] if cells.averaged.any() else cells.averaged
    counts = "-".join(map(str, sorted({sizes.min(), sizes.max()})))
    key = (
        f"Mean (standard deviation) over {counts} runs. +, -: better or worse than {baseline}. "
        "=: no difference shown (rank-sum test, 5%, uncorrected).\n[k failed]: runs with no "
        "feasible solution, which rank last and are left out of the mean. n/a: no value."
    )
    if cells.short.any():
        key += "\n[mean of k]: this cell has fewer scored runs than others."
    if len(pairs):
        key += _EFFECTS.format(baseline=baseline)
        for title, part in _by_suite(pairs):
            tables[f"Effect sizes in {title}"] = _pivot(part, _effect_text)
        tallies = f"Wins/losses/ties of {baseline}"
        tables[f"Uncorrected, as in the paper. {tallies}"] = wide_tally(tally(cells))
        tables[f"With Holm's correction. {tallies}"] = wide_tally(tally(pairs))
    if rankings:
        key += _RANKS.format(baseline=baseline)
        tables |= dict(_rank_table(*each) for each in rankings.items())
    if format == "latex":
        head = "% Needs \\usepackage{booktabs,graphicx}.\n% " + key.replace("\n", "\n% ")
        return "\n\n".join([head, *(_latex(*each) for each in tables.items())]) + "\n"
    texts = (
        f"{title}\n{table.reset_index(allow_duplicates=True).to_string(index=False)}"
        for title, table in tables.items()
    )
    return "\n\n".join([key, *texts]) + "\n"


def agreement_report(runs: pd.DataFrame) -> str:
    """Markdown: how many cells agree with the published ones, and each cell that does not."""
    both = {metric: agreement(runs, metric) for metric in METRICS}
    if both["igd"].empty:
        raise ValueError("There is nothing to compare: the paper reports no cell of this study.")
    lines = ["| Algorithm | IGD cells that agree | HV cells that agree |", "|---|---|---|"]
    for name in both["igd"].algorithm.unique():
        shares = (table[table.algorithm == name].agrees for table in both.values())
        texts = (f"{each.sum()} of {len(each)} ({each.mean():.0%})" for each in shares)
        lines.append(f"| {name} | {' | '.join(texts)} |")
    for metric, table in both.items():
        heading = f"| Algorithm | Problem | M | Our {metric.upper()} | Published | Ratio |"
        lines += ["", heading, "|---" * 6 + "|"]
        for _, row in table.query("not agrees").sort_values("algorithm", kind="stable").iterrows():
            failed = f", {row.failed} failed" if row.failed else ""
            lines.append(
                f"| {row.algorithm} | {row.problem} | {row.n_obj} | {row['mean']:.3g} "
                f"({row['std']:.2g}){failed} | {row.mean_paper:.3g} ({row.std_paper:.2g}) "
                f"| {row.ratio:.2f} |"
            )
    return "\n".join(lines) + "\n"


def wide(cells: pd.DataFrame) -> pd.DataFrame:
    """One metric's cells as in the appendix: an instance a row, an algorithm a column."""
    return _pivot(cells, _cell_text)


def _by_suite(cells: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    for name, group in cells.groupby(cells.problem.map(suite), sort=False):
        for metric, part in group.groupby("metric", sort=False):
            yield f"{metric.upper()} on the {name} suite", part


def _pivot(cells: pd.DataFrame, text: Callable[[Any], str]) -> pd.DataFrame:
    table = cells.assign(text=cells.apply(text, axis=1))
    order = pd.MultiIndex.from_frame(table[INSTANCE].drop_duplicates())
    table = table.pivot(index=INSTANCE, columns="algorithm", values="text")
    table = table.reindex(index=order, columns=cells.algorithm.unique()).fillna("")
    return table.rename_axis(index=["Problem", "M"], columns=None)


def wide_tally(counts: pd.DataFrame) -> pd.DataFrame:
    """`tally`'s counts as 'wins/losses/ties', with a column for each metric."""
    texts = counts.astype(str).agg("/".join, axis=1)
    table = texts.unstack("metric").reindex(texts.index.droplevel("metric").unique())
    table = table.reindex(columns=list(METRICS)).fillna("").rename(columns=str.upper)
    return table.rename_axis(index=["Suite", "Against"], columns=None)


def _cell_text(row: Any) -> str:
    spread = "" if pd.isna(row["std"]) else f" ({row['std']:.2e})"
    value = "n/a" if pd.isna(row["mean"]) else f"{row['mean']:.4e}{spread}"
    failed = f" [{row['failed']} failed]" if row.get("failed") else ""
    short = f" [mean of {row['averaged']}]" if row.get("short") else ""
    return f"{value}{failed}{short} {row['mark']}".strip()


def _effect_text(row: Any) -> str:
    interval = "" if pd.isna(row.low) else f" [{row.low:.1e}, {row.high:.1e}]"
    return f"{row.difference:+.1e}{interval} {row.a12:.2f} {row.mark}"


def _rank_table(metric: str, ranking: Ranking) -> tuple[str, pd.DataFrame]:
    test = "Friedman's" if len(ranking.table) > 2 else "signed-rank"
    title = (
        f"Mean ranks in {metric.upper()} over {ranking.instances} instances "
        f"({test} test: p = {ranking.p:.2g})"
    )
    table = ranking.table
    columns = {
        "Mean rank": table.mean_rank.map("{:.2f}".format),
        "p": table.p.dropna().map("{:.2g}".format),
        "Holm's p": table.p_holm.dropna().map("{:.2g}".format) + " " + table.mark,
    }
    return title, pd.DataFrame(columns, table.index).fillna("").rename_axis("Algorithm")


def _flat(cells: pd.DataFrame, pairs: pd.DataFrame, rankings: dict[str, Ranking]) -> pd.DataFrame:
    """One table: each cell also carries its tests, its suite's tally and its algorithm's rank."""
    cells = cells.assign(suite=cells.problem.map(suite))
    counts = tally(cells).astype("Int64").add_prefix("baseline_").reset_index()
    table = cells.merge(counts, how="left", on=["suite", "metric", "algorithm"])
    table["averaged"] = table.pop("averaged")
    table = table.merge(pairs, how="left", on=["metric", *CELL], suffixes=("", "_holm"))
    table["mean_rank"] = [
        rankings[metric].table.mean_rank[name] if metric in rankings else None
        for metric, name in zip(table.metric, table.algorithm, strict=True)
    ]
    return table.assign(**{name: table[name].map(str).map(as_text) for name in _NAMES})


def _latex(title: str, table: pd.DataFrame) -> str:
    table = table.reset_index(allow_duplicates=True)
    head, *body = (
        " & ".join(map(_escape, row)) + r" \\" for row in [table.columns, *table.to_numpy()]
    )
    return "\n".join(
        [
            rf"\begin{{table}}\centering\caption{{{_escape(title)}}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{'l' * table.shape[1]}}}\toprule",
            head + r" \midrule",
            *body,
            r"\bottomrule\end{tabular}}\end{table}",
        ]
    )


def _escape(value: object) -> str:
    text = " ".join(str(value).split()).translate(str.maketrans(_LATEX))
    text = re.sub(r"([-',])(?=\1)", r"\1{}", text)  # two in a row would be set as one character
    return re.sub(r" ([-+=])$", r" $\1$", text)
