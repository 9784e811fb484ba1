"""The tables that `plus.py` prints."""

import pandas as pd

from dpnsga3_core.study import load_runs
from dpnsga3_core.study.plus_results import (
    MARGIN,
    PEERS,
    PLUS,
    PLUS_DATA,
    RIVALS,
    behind,
    compare,
    load_outside,
    load_suites,
    mean_scores,
    suite_means,
)
from dpnsga3_core.study.statistics import BASELINE, INSTANCE, rank_sum

BARRIERS = ["C1DTLZ3", "DC2DTLZ3", "DC3DTLZ3"]


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(3).to_string() if len(table) else 'none'}")


def outside_report() -> None:
    runs = load_outside()
    means = mean_scores(runs)
    show("Mean score on each of pymoo's problems", means.sort_index(level=0, sort_remaining=False))
    summary = means.groupby("part").mean().T.assign(all=means.mean())
    show("Mean score, as a multiple of DP-NSGA-III's", summary / summary.loc[BASELINE])
    gains = means[PLUS] / means[BASELINE]
    others = means.drop("CTP2", level="problem").mean()
    print(f"Plus's multiple on the median problem: {gains.median():.3f}")
    print(f"Of the means, without CTP2: {others[PLUS] / others[BASELINE]:.3f}")
    summary["over 2% behind"] = (behind(means) > MARGIN).sum()
    summary["seeds"] = runs.groupby("algorithm").seed.nunique()
    show("Mean score, and the problems on which it is behind the best baseline", summary)
    lag = behind(means)[[PLUS]].assign(rival=means[RIVALS].idxmax(axis=1))
    show("The share by which Plus is behind the best baseline", lag[lag[PLUS] > 0.001])
    marks(runs)


def suites_report(part: str) -> None:
    runs = load_suites(part)
    means = suite_means(runs)
    show(f"Mean score on each problem of {part}.csv", means)
    summary = means.groupby("suite", sort=False).mean().T.assign(all=means.mean())
    gains = means.rsub(means[PLUS], axis=0)
    least = gains[PEERS].min(axis=1)
    print(f"Over each problem's best baseline, Plus's median gain is {least.median():.3f}.")
    summary["Plus's median gain"] = gains.median()
    show(f"Mean score on each suite of {means.groupby('suite').size().to_dict()}", summary)
    marks(runs[runs.rewriting == ""])
    lag = behind(means, PEERS)[[PLUS]].assign(peer=means[PEERS].idxmax(axis=1))
    show("The share by which Plus is behind the best baseline", lag[lag[PLUS] > MARGIN])
    rewritten = runs[runs.rewriting != ""]
    if len(rewritten):
        worst = runs[runs.algorithm == PLUS].groupby(["suite", "problem"]).score.min()
        show("Plus's worst run with equalities", worst["equalities"].to_frame().T)
        rewritten = runs.merge(rewritten[["problem", "algorithm"]].drop_duplicates())
        for statistic in ("mean", "sem"):
            show(
                f"The same feasible set, written in other ways: the {statistic} of the scores",
                rewritten.pivot_table("score", ["algorithm", "problem"], "rewriting", statistic),
            )


def marks(runs: pd.DataFrame) -> None:
    print("\nWhere Plus is significantly better (+) or worse (-)")
    loss = -runs.set_index(["algorithm", "problem"]).score.sort_index()
    for variant in runs.algorithm[runs.algorithm != PLUS].unique():
        found = {p: rank_sum(loss[PLUS, p], loss[variant, p])[0] for p in runs.problem.unique()}
        for sign in "+-":
            names = [problem for problem, mark in found.items() if mark == sign]
            print(f"{variant} {sign}{len(names)}:", *names)


def paper_report() -> None:
    ours, five = load_runs(PLUS_DATA), load_runs()
    paper = five[five.algorithm == BASELINE]
    seeds = ours.groupby(INSTANCE).size().groupby("n_obj").agg(["count", "min", "max"])
    show("The paper's instances, and Plus's seeds on each. The baselines have 30", seeds)
    for metric in ("igd", "hv"):
        for title, others in {BASELINE: paper, "the best of five": five}.items():
            table, heading = compare(ours, others, metric), f"{metric.upper()} beside {title}"
            if others is paper:
                show(f"{heading}: ratio of the means", table.ratio.unstack())
            show(
                f"{heading}: level on {table.level.sum()} of {len(table)}, by the means alone on "
                f"{table.close.sum()}, significantly better on {(table.mark == '+').sum()}. "
                "Over 2% worse:",
                table[~table.close].drop(columns="close"),
            )

    both = pd.concat([ours, paper])
    both = both[both.problem.isin(BARRIERS)]
    usual = both.join(paper.groupby(INSTANCE).igd.median().rename("usual"), on=INSTANCE).usual
    crossed = both.assign(crossed=both.igd.to_numpy() <= 1.25 * usual.to_numpy())
    counts = crossed.groupby(["problem", "algorithm", "n_obj"]).crossed
    show(
        "Runs with an IGD of at most 1.25 times DP-NSGA-III's median",
        counts.agg(lambda runs: f"{runs.sum()}/{len(runs)}").unstack(),
    )
    for variant, runs in load_runs(PLUS_DATA / "ablation").groupby("algorithm"):
        table = compare(runs, ours, "igd")[["seeds", "ratio", "mark"]]
        show(f"Ablation: IGD of the variant '{variant}', beside Plus's", table)


def report() -> None:
    outside_report()
    suites_report("hard")
    suites_report("held-out")
    suites_report("small")
    paper_report()
