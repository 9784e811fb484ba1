"""Lesson 10: that its verdicts follow its rule, and that its prose is so."""

from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import fisher_exact, mannwhitneyu

from dpnsga3_core import ALGORITHMS, PROBLEMS, get_problem, igd, minimize
from dpnsga3_core.course.drawing.plots import thin_front
from dpnsga3_core.course.lessons.does_it_replicate import exercises
from dpnsga3_core.course.lessons.does_it_replicate import views as view
from dpnsga3_core.course.lessons.does_it_replicate._significance import rank_sum_tests
from dpnsga3_core.peers import NSGA3
from dpnsga3_core.study import (
    claims,
    compare,
    load_ablation,
    load_runs,
    mean_ranks,
    rank_sum,
    tally,
)
from dpnsga3_core.study.stored import CELL, load_published_tallies
from tests.support.recorded_settings import captions

*RIVALS, DP = ALGORITHMS
RUNS = load_runs()
CELLS = RUNS.fillna({"igd": np.inf}).groupby(CELL)


def scores(*cell):
    return CELLS.igd.get_group(cell).to_numpy()


@pytest.fixture(scope="module")
def verdicts():
    return claims.verdicts().rename(lambda row: row + 1)


@pytest.fixture(scope="module")
def corrected():
    return claims.verdicts(corrected=True).rename(lambda row: row + 1)


def test_five_claims_lead_and_every_verdict_follows_from_its_checks(verdicts, corrected):
    assert list(verdicts.index[verdicts.main]) == [1, 2, 3, 4, 5]
    rest = ["not shown", "doesn't", "not shown", "holds in part"]
    assert list(verdicts.verdict[:5]) == ["holds", *rest]
    assert list(corrected.verdict[:5]) == ["holds in part", *rest]
    for table in (verdicts, corrected):
        share, words = table.passed / table.checks, ["holds", "holds in part", "doesn't"]
        expected = np.select([share == 1, share > 0.5, table.against > 0], words, "not shown")
        assert list(table.verdict) == list(expected)
    assert (corrected.passed <= verdicts.passed).all()


def test_a_test_that_finds_nothing_supports_no_claim(monkeypatch):
    monkeypatch.setattr(claims, "rank_sum", lambda a, b: ("=", 1.0))
    monkeypatch.setattr(claims, "fisher_exact", lambda counts: fisher_exact([[1, 1], [1, 1]]))
    assert not claims.verdicts().passed.any()


def test_the_wins_and_losses_against_scipy_and_a_plain_holm(verdicts, corrected):
    instances = set(RUNS.dropna(subset="igd").groupby(CELL[:2]).groups)
    tests = [
        (*mannwhitneyu(scores(*each, DP), scores(*each, rival))[::-1], rival)
        for each in instances
        for rival in RIVALS
    ]
    tests.sort()
    stop = next(k for k, (p, _, _) in enumerate(tests) if p >= 0.05 / (200 - k))
    assert len(tests) == 200 and round(0.05 / (200 - stop), 3) == 0.001
    for table, shown in [(verdicts, [x for x in tests if x[0] < 0.05]), (corrected, tests[:stop])]:
        for rival in RIVALS:
            won = [u < 450 for _, u, name in shown if name == rival]
            assert f" {rival}: {sum(won)}/{len(won) - sum(won)}" in table.evidence[1]
    assert verdicts.evidence[1].endswith("26/15") and corrected.evidence[1].endswith("23/14")


def test_testing_an_algorithm_against_itself_gives_false_positives_that_holm_removes():
    tests = rank_sum_tests(against_itself=True)
    assert len(tests) == 200 and (tests.mark != "=").sum() == 6 and set(tests.corrected) == {"="}
    for row in tests.query("mark != '='").itertuples():
        runs = scores(row.problem, row.n_obj, row.baseline)
        assert mannwhitneyu(runs[:15], runs[15:]).pvalue == pytest.approx(row.p)


def test_the_prose_on_the_wins_and_losses():
    def counts(metric, column, mark):
        tests = rank_sum_tests(metric)
        return (tests[column] == mark).groupby(tests.baseline).sum()[RIVALS].tolist()

    assert counts("igd", "mark", "+") == [38, 43, 37, 26]
    assert counts("igd", "corrected", "+") == [35, 42, 32, 23]
    assert counts("igd", "corrected", "-") == [6, 5, 3, 14]
    assert counts("hv", "corrected", "+") == [29, 39, 24, 28]
    assert counts("hv", "corrected", "-")[3] == 10


def test_the_prose_on_the_verdicts(verdicts):
    assert verdicts.passed[2] == 1 and "NSGA-III: 100% and 57%" in verdicts.evidence[2]
    crossed = [(scores("C1DTLZ3", 15, name) < 4).sum() for name in ALGORITHMS]
    assert crossed[-1] == 30 and max(crossed[:-1]) < 15 and sum(crossed[:-1]) == 23
    assert "flattest on 3 of 12" in verdicts.evidence[4]
    assert verdicts.evidence[5].endswith("3: +3.9%, M = 5: +0.8%, M = 10: +0.4%, M = 15: -3.1%")
    assert "C-TAEA: 30" in verdicts.evidence[19] and verdicts.verdict[19] == "doesn't"
    assert "Figure 11" in verdicts.claim[23] and verdicts.verdict[23] == "doesn't"
    hv = {name: -CELLS.hv.get_group(("MW14", 15, name)) for name in ALGORITHMS}
    assert [rank_sum(each, hv["MOEA/D-2WA"])[0] for each in hv.values()] == list("+++=+")
    assert verdicts.evidence[24].endswith("MOEA/D-2WA: 4/4")


def test_the_prose_on_the_mean_ranks():
    for M in (10, 15):
        assert list(mean_ranks(RUNS[RUNS.n_obj == M]).table.mark[:2].items()) == [
            ("MOEA/D-2WA", "="),
            (DP, ""),
        ]
    for runs in (RUNS, RUNS[RUNS.n_obj == 15]):
        assert list(mean_ranks(runs, "hv").table.mark) == ["", *"----"]


def test_three_instances_have_thin_fronts_and_the_main_result_does_not_need_them():
    thin = [each for each in product(PROBLEMS, (3, 5, 10, 15)) if thin_front(*each)]
    assert thin == [("DC3DTLZ1", 5), ("DC3DTLZ3", 10), ("DC3DTLZ3", 15)]
    others = RUNS.set_index(CELL[:2]).sort_index().drop(thin).reset_index()
    for metric in ("igd", "hv"):
        with_them, without = (mean_ranks(each, metric).table.mark for each in (RUNS, others))
        assert with_them.to_dict() == without.to_dict()
    explorer = view.cell_by_cell()
    assert "Caution" not in explorer.text
    explorer.set(name="DC3DTLZ3", n_obj=15)
    assert explorer.text.startswith("Caution: the front has only 3 points")


@pytest.mark.parametrize(("instance", "limit"), claims._ACROSS.items())
def test_the_limit_for_crossing_lies_in_a_wide_gap(instance, limit):
    everyone = np.concatenate([scores(*instance, name) for name in ALGORITHMS])
    assert everyone[everyone > limit].min() > 3 * everyone[everyone < limit].max()


def test_the_reading_of_figure_12():
    assert scores("C1DTLZ1", 15, "MOEA/D-2WA").max() < scores("C1DTLZ1", 15, DP).min()
    medians = [np.median(scores("C2DTLZ2", 15, name)) for name in ALGORITHMS]
    assert max(medians) < 1.1 * min(medians) and scores("C2DTLZ2", 15, DP).max() < 0.29
    for name in ("NSGA-III", "DCNSGA-III", "MOEA/D-2WA"):
        assert np.quantile(scores("C1DTLZ3", 15, name), 0.25) > 14
        assert (scores("C2DTLZ2", 15, name) > 0.33).sum() >= 5


def test_one_panel_answers_each_question_on_figure_12():
    cells = load_runs().query("n_obj == 15").dropna(subset="igd").groupby(["problem", "algorithm"])
    facts = cells.igd.describe().unstack()
    answers = [
        (facts["max"].min(axis=1) < facts["min"][DP]) & (facts.index != "C1DTLZ1"),
        facts["count"].min(axis=1) < 15,
        facts["75%"][DP] > 2 * facts["25%"][DP],
    ]
    assert [list(facts.index[each]) for each in answers] == [[x] for x in exercises.box_reading()]


def test_the_prose_on_agreement_and_the_exercises_rule():
    table = view.cells("igd").set_index(CELL)
    assert table.agrees.mean() > 0.9 and view.cells("hv").agrees.mean() > 0.9
    for cell, row in table.iterrows():
        ours = np.where(np.isinf(scores(*cell)), np.nan, scores(*cell))
        if row.averaged > 1:
            assert exercises.agrees(ours, row.mean_paper, row.std_paper) == row.agrees
    assert list(table.loc[("C1DTLZ3", 3, "NSGA-III"), ["std", "std_paper"]].map(round)) == [4, 4]
    opening = ("DC1DTLZ3", 5, "MOEA/D-2WA")
    assert scores(*opening) == pytest.approx([0.14] * 30, abs=0.005)
    assert not table.agrees[opening] and round(table.ratio[opening], 2) == 0.1

    odd = table.sort_index().loc["C3DTLZ4", 3]
    medians = sorted(ALGORITHMS, key=lambda name: np.median(scores("C3DTLZ4", 3, name)))
    assert odd["mean"].idxmin() == DP == medians[3]
    assert all(scores("C3DTLZ4", 3, name).max() > 0.8 for name in medians[:3])
    assert odd.agrees["MOEA/D-2WA"] and round(odd.ratio["MOEA/D-2WA"]) == 2
    printed = table.sort_index().loc["C2DTLZ2", 15].mean_paper.round(2)
    assert (printed["NSGA-III"], printed[DP]) == (0.40, 0.27)
    rival = scores("C2DTLZ2", 15, "NSGA-III")
    assert 13 <= (rival < 0.3).sum() <= 17 and abs(rival - rival.mean()).min() > 0.025
    assert (rival < np.median(scores("C2DTLZ2", 15, DP))).sum() == 12


@pytest.mark.slow
def test_the_safeguard_removes_nsga3s_poor_runs_and_the_lead_over_it():
    """Unguarded, about half of the runs score over 0.3, so luck passes this once in 150 tries."""
    problem = get_problem("C2DTLZ2", 15)
    runs = (minimize(problem, NSGA3(safeguard=True), seed=s, progress=False) for s in range(1, 9))
    guarded = [igd(run.F, problem.pareto_front()) for run in runs]
    assert max(guarded) < 0.3 and np.median(guarded) < np.median(scores("C2DTLZ2", 15, DP))


def test_the_explorer_takes_a_log_scale_only_where_igd_ranges_widely():
    explorer = view.cell_by_cell()
    (panel,) = explorer._axes
    explorer.set(name="DC3DTLZ3", n_obj=15)
    assert panel.get_yscale() == "log"
    for setting in ({"metric": "HV"}, {"metric": "IGD", "name": "C2DTLZ2"}, {"name": "DC3DTLZ1"}):
        explorer.set(**setting)
        assert explorer.error is None and panel.get_yscale() == "linear"


def test_the_prose_on_the_ablation():
    runs = load_ablation().fillna({"igd": np.inf}).groupby(["algorithm", "problem"]).igd
    tests, ratios = view._ablated(), runs.median().unstack(0).div(runs.median()[DP], axis=0)
    no_epsilon, alone = tests.loc["no epsilon"], tests.loc["no Population2"]
    assert len(tests) == 39 and no_epsilon.mark.value_counts().to_dict() == {"=": 11, "+": 2}
    assert no_epsilon[["low", "high"]].div(runs.median()[DP], axis=0).abs().max(axis=None) < 0.05
    worse, better = (ratios["no Population2"][alone.index[alone.mark == each]] for each in "-+")
    assert [len(worse), (worse > 10).sum(), (worse < 1.1).sum()] == [7, 3, 4]
    assert len(better) == 1 and better.min() > 0.95
    assert set(ratios.index[np.isinf(ratios["neither"])]) == {"DC2DTLZ1", "DC2DTLZ3"}


@pytest.mark.parametrize("metric", ["igd", "hv"])
def test_the_manual_holds_the_current_wins_and_losses(metric):
    manual = (Path(__file__).parents[4] / "docs/replication.md").read_text(encoding="utf-8")
    tables = view.cells(metric), compare(RUNS, metric)
    counts = [tally(each).groupby("algorithm").sum().astype(str) for each in tables]
    for name, p in mean_ranks(RUNS, metric).table.p_holm.dropna().items():
        row = " | ".join([name, metric.upper(), *("/".join(each.loc[name]) for each in counts)])
        assert any(row in line and f"p = {p:.2g} |" in line for line in manual.splitlines())
    within = ((view.cells("igd").ratio - 1).abs() <= 0.05).sum()
    assert f"{within} of the 250 IGD cells" in manual


def test_the_prose_on_the_tallies():
    ours = tally(pd.concat([view.cells("igd"), view.cells("hv")]))
    gaps = ours - load_published_tallies()
    assert (gaps.wins.abs() <= 2).mean() > 0.75 and gaps.any(axis=1).mean() > 0.75
    assert gaps.losses.sum() > 0


def test_the_size_of_the_lead_on_the_median_instance():
    medians = load_runs().groupby(["problem", "n_obj", "algorithm"])[["igd", "hv"]].median()
    igd, hv = medians.igd.unstack(), medians.hv.unstack()
    lead = (1 - igd.rdiv(igd["DP-NSGA-III"], axis=0)).median()
    assert lead[["NSGA-III", "C-TAEA", "DCNSGA-III"]].round(2).tolist() == [0.03, 0.13, 0.01]
    assert round((hv["DP-NSGA-III"] / hv["MOEA/D-2WA"]).median(), 3) == 1.002


@pytest.mark.slow
def test_each_show_me_button_shows_its_answer():
    in_igd, in_hv = captions("10", view.wins_and_losses)
    assert "MOEA/D-2WA: 23 wins, 14 losses" in in_igd and "DCNSGA-III: 24 wins" in in_hv
    c3dtlz4, c2dtlz2 = captions("10", view.cell_by_cell)
    assert "(published 0.05798)" in c3dtlz4 and "(published 0.4033)" in c2dtlz2
    three, in_igd, in_hv = captions("10", view.ranks)
    assert three != view.ranks().text
    assert "IGD: MOEA/D-2WA" in in_igd and in_hv.count("worse") == 4
