"""The paper's claims, each judged on the stored study by one rule.

1. The evidence is the IGD of all 30 runs, or their HV where the paper names HV. A run that found
   nothing feasible ranks last.
2. A claim is split into checks, one for each baseline or instance that it mentions. A claim with
   "only", "best" or "worst" is one check, since one exception refutes it.
3. A test puts a check for the claim, or against it. If it finds nothing, the check stays open.
   The paper's test asks for p < 0.05. The corrected one asks for less: the threshold that Holm's
   correction sets for the paper's 200 tests of that measure.
4. A claim holds if all checks are for it, and holds in part if more than half are. Otherwise it
   doesn't if any is against it, and is not shown if none is.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import fisher_exact

from .._arrays import Floats, Mask
from ..optimize import ALGORITHMS
from ..problems.budgets import PAPER_OBJECTIVES
from ._samples import samples_by_instance
from .comparisons import holm
from .statistics import ALPHA, METRICS, rank_sum, suite
from .statistics import BASELINE as DP
from .stored import load_published_tallies, load_runs

PEERS = list(ALGORITHMS[:-1])
MOEAD = "MOEA/D-2WA"
# An IGD below this shows that a run crossed the last barrier. Behind it, runs score 14 and 0.55.
_ACROSS = {("C1DTLZ3", 15): 4, ("DC3DTLZ3", 3): 0.5}
_FOR, _OPEN, _AGAINST = 1, 0, -1  # a check's outcome; `min` of several asks that all are so
_SIDES = {"+": _FOR, "=": _OPEN, "-": _AGAINST}

_Instance = tuple[str, int]


class Claim(NamedTuple):
    section: str
    claim: str
    verdict: str
    evidence: str
    passed: int = 0
    checks: int = 0
    against: int = 0


class _Study:
    """The stored runs, and the tests on them at the paper's threshold or at the corrected one."""

    def __init__(self, corrected: bool) -> None:
        self.runs = load_runs()
        scores = {metric: samples_by_instance(self.runs, metric) for metric in METRICS}
        self.igd = {instance: each for instance, each in scores["igd"].items() if each}
        self.boxed = [instance for instance in self.igd if instance[1] == 15]  # in Figure 12
        self.threshold: dict[str, float] = {}
        self.outcomes: dict[str, dict[str, dict[_Instance, int]]] = {}  # by measure and baseline
        for metric, samples in scores.items():
            tests = {
                (name, at): rank_sum(samples[at][DP], samples[at][name])
                for name, at in product(PEERS, self.igd)
            }
            # Holm's steps stop at ALPHA over the number of tests that are not significant.
            n_open = (holm([p for _, p in tests.values()]) >= ALPHA).sum()
            self.threshold[metric] = ALPHA / n_open if corrected else ALPHA
            self.outcomes[metric] = {
                name: {at: self._side(*tests[name, at], metric) for at in self.igd}
                for name in PEERS
            }

    def _side(self, mark: str, p: float, metric: str = "igd") -> int:
        return _SIDES[mark] if p < self.threshold[metric] else _OPEN

    def lower(self, a: Floats, b: Floats) -> int:
        """Whether a tends to be lower than b, by the rank-sum test."""
        return self._side(*rank_sum(a, b))

    def more_often(self, a: Iterable[bool], b: Iterable[bool]) -> int:
        """Whether a larger share of a is true than of b, by Fisher's exact test."""
        counts = np.array([np.bincount(list(each), minlength=2) for each in (a, b)])
        shares = counts[:, 1] / counts.sum(axis=1)
        return self._side("+" if shares[0] > shares[1] else "-", fisher_exact(counts).pvalue)

    def pairs(self, problem: str) -> Iterator[tuple[tuple[int, str], Floats, Floats]]:
        """For each M and baseline: DP-NSGA-III's scores, and the baseline's."""
        for M, name in product(PAPER_OBJECTIVES, PEERS):
            yield (M, name), self.igd[problem, M][DP], self.igd[problem, M][name]


def verdicts(corrected: bool = False) -> pd.DataFrame:
    """Every claim with its verdict. The five that matter most come first, marked as `main`."""
    study = _Study(corrected)
    main = [
        _wins(study, "5", "It is better than each baseline on most of the 50 instances", study.igd),
        _strongest_on_dc(study),
        _only_it_crosses(study, "5.1", ("C1DTLZ3", 15), figure=5),
        _most_stable(study),
        _weakness(study),
    ]
    parts = (_win_counts, _c_dtlz, _dc_dtlz, _mw, _boxes)
    others = [claim for part in parts for claim in part(study)]
    table = pd.DataFrame([*main, *sorted(others, key=lambda claim: claim.section)])
    return table.assign(main=table.index < len(main))


def _claim(section: str, claim: str, checks: Iterable[int], evidence: str) -> Claim:
    """Turn the outcomes of a claim's checks into its verdict."""
    sides = list(checks)
    passed, against = sides.count(_FOR), sides.count(_AGAINST)
    if 2 * passed > len(sides):
        verdict = "holds" if passed == len(sides) else "holds in part"
    else:
        verdict = "doesn't" if against else "not shown"
    return Claim(section, claim, verdict, evidence, passed, len(sides), against)


def _fact(true: object) -> int:
    """A check that needs no test, because one run can refute it."""
    return _FOR if true else _AGAINST


def _often(sides: list[int], least: int) -> int:
    """Whether `least` checks are for a claim. It is refuted only if the open ones cannot help."""
    if sides.count(_FOR) >= least:
        return _FOR
    return _AGAINST if len(sides) - sides.count(_AGAINST) < least else _OPEN


def _listing(values: dict | pd.Series, form: str = "") -> str:
    texts = {name: "failed" if x == np.inf else format(x, form) for name, x in values.items()}
    return ", ".join(f"{name}: {text}" for name, text in texts.items())


def _wins(
    study: _Study,
    section: str,
    text: str,
    instances: Iterable[_Instance],
    metric: str = "igd",
    least: int | None = None,
) -> Claim:
    """A claim that it beats each baseline on `least` of the instances, or by default on most."""
    sides = {name: [each[at] for at in instances] for name, each in study.outcomes[metric].items()}
    checks = [_often(each, least or len(each) // 2 + 1) for each in sides.values()]
    counts = {name: f"{each.count(_FOR)}/{each.count(_AGAINST)}" for name, each in sides.items()}
    return _claim(section, text, checks, f"Wins/losses against {_listing(counts)}")


def _ordering(
    study: _Study, section: str, text: str, at: _Instance, pairs: Iterable[tuple[str, str]]
) -> Claim:
    """One check: that on an instance, the first of every pair is better than the second."""
    scores = study.igd[at]
    check = min(study.lower(scores[a], scores[b]) for a, b in pairs)
    medians = {name: np.median(scores[name]) for name in ALGORITHMS}
    return _claim(section, text, [check], f"Median IGD of {_listing(medians, '.3g')}")


def _exceptions(sides: dict[tuple[int, str], int]) -> str:
    """Of the checks for each M and baseline, those that are not for the claim."""
    parts = []
    for word, side in {"Against": _AGAINST, "Open": _OPEN}.items():
        found = {name: [M for M in PAPER_OBJECTIVES if sides[M, name] == side] for name in PEERS}
        where = "; ".join(f"{name} at M = {str(Ms)[1:-1]}" for name, Ms in found.items() if Ms)
        if where:
            parts.append(f"{word}: {where}")
    return ". ".join(parts) or "No exception"


def _strongest_on_dc(study: _Study) -> Claim:
    checks, shares = [], {}
    on_dc = np.array([suite(problem) == "DC-DTLZ" for problem, _ in study.igd])
    for name, sides in study.outcomes["igd"].items():
        won = np.array(list(sides.values())) == _FOR
        checks.append(study.more_often(won[on_dc], won[~on_dc]))
        shares[name] = f"{won[on_dc].mean():.0%} and {won[~on_dc].mean():.0%}"
    text = "It wins more often on the DC problems than on the others"
    evidence = f"Share of wins on the DC problems and on the others, against {_listing(shares)}"
    return _claim("6", text, checks, evidence)


def _only_it_crosses(study: _Study, section: str, at: _Instance, figure: int) -> Claim:
    across = {name: (study.igd[at][name] < _ACROSS[at]).sum() for name in ALGORITHMS}
    where = f"{at[0]} (M = {at[1]}, Figure {figure})"
    text = f"It is the only algorithm that crosses the infeasible region of {where}"
    check = _fact(across[DP] and not any(across[name] for name in PEERS))
    evidence = f"Runs that cross, out of {len(study.igd[at][DP])}: {_listing(across)}"
    return _claim(section, text, [check], evidence)


def _most_stable(study: _Study) -> Claim:
    """More stable means that its runs tend to lie nearer to their own median."""
    sides, flattest = [], 0
    for at in study.boxed:
        gaps = {name: _from_median(each) for name, each in study.igd[at].items()}
        sides.append(min(study.lower(gaps[DP], gaps[name]) for name in PEERS))
        flattest += min(ALGORITHMS, key=lambda name: _box_height(study.igd[at][name])) == DP
    text = "It is the most stable of the five on most problems (M = 15, Figure 12)"
    evidence = (
        f"Its box is the flattest on {flattest} of {len(sides)}. It is significantly more stable "
        f"than every baseline on {sides.count(_FOR)}, and significantly less stable than some "
        f"baseline on {sides.count(_AGAINST)}"
    )
    return _claim("5.4", text, [_often(sides, len(sides) // 2 + 1)], evidence)


def _weakness(study: _Study) -> Claim:
    scores = {M: study.igd["C3DTLZ4", M] for M in PAPER_OBJECTIVES}
    pairs = {M: (each["NSGA-III"], each[DP]) for M, each in scores.items()}
    gaps = {f"M = {M}": np.median(b) / np.median(a) - 1 for M, (a, b) in pairs.items()}
    text = "It has a weakness: on C3DTLZ4, plain NSGA-III is better"
    evidence = f"Its median IGD relative to NSGA-III's, at {_listing(gaps, '+.1%')}"
    return _claim("6", text, [study.lower(*pair) for pair in pairs.values()], evidence)


def _win_counts(study: _Study) -> Iterator[Claim]:
    printed = load_published_tallies().sort_index()
    for section, name in {"5.1": "C-DTLZ", "5.2": "DC-DTLZ", "5.3": "MW"}.items():
        instances = [at for at in study.igd if suite(at[0]) == name]
        for metric in METRICS:
            least = printed.loc[name, metric].wins.min()
            text = f"{name}, {metric.upper()}: it beats each baseline on at least {least} of "
            yield _wins(study, section, text + str(len(instances)), instances, metric, least)


def _c_dtlz(study: _Study) -> Iterator[Claim]:
    text = "C1DTLZ1, M = 3 (Figure 4): C-TAEA is the worst"
    yield _ordering(study, "5.1", text, ("C1DTLZ1", 3), product(_all_except("C-TAEA"), ["C-TAEA"]))

    text = "C1DTLZ3: it is ten times better than every baseline, at each M"
    tenfold = {key: study.lower(10 * ours, theirs) for key, ours, theirs in study.pairs("C1DTLZ3")}
    yield _claim("5.1", text, tenfold.values(), _exceptions(tenfold))

    text = "C2DTLZ2: it does relatively well (its IGD is below 1.05 times each baseline's)"
    near = {key: study.lower(ours, 1.05 * theirs) for key, ours, theirs in study.pairs("C2DTLZ2")}
    yield _claim("5.1", text, near.values(), _exceptions(near))

    text = "C3DTLZ4, M = 3 (Figure 6): MOEA/D-2WA is the best"
    yield _ordering(study, "5.1", text, ("C3DTLZ4", 3), product([MOEAD], _all_except(MOEAD)))


def _dc_dtlz(study: _Study) -> Iterator[Claim]:
    easy, hard = (
        {key: theirs / np.median(ours) for key, ours, theirs in study.pairs(problem)}
        for problem in ("DC1DTLZ1", "DC1DTLZ3")
    )
    text = "Its lead is larger on DC1DTLZ3 than on DC1DTLZ1 (a baseline's IGD ÷ its median)"
    larger = {key: study.lower(easy[key], hard[key]) for key in easy}
    yield _claim("5.2", text, larger.values(), _exceptions(larger))

    text = "DC1DTLZ1, M = 3 (Figure 7): it is better than MOEA/D-2WA, which misses a piece"
    yield _ordering(study, "5.2", text, ("DC1DTLZ1", 3), [(DP, MOEAD)])

    beats = {key: study.lower(ours, theirs) for key, ours, theirs in study.pairs("DC2DTLZ1")}
    best = [min(beats[M, name] for name in PEERS) for M in PAPER_OBJECTIVES]
    yield _claim("5.2", "DC2DTLZ1: it is the best at each M", best, _exceptions(beats))

    yield _best_two(study, "5.2", "DC2DTLZ3", figure=8)

    found = study.runs.query("problem == 'DC3DTLZ1' and n_obj >= 10").n_feasible > 0
    text = "DC3DTLZ1, M ≥ 10: no algorithm finds a feasible solution"
    evidence = f"{found.sum()} of {len(found)} runs end with feasible solutions"
    yield _claim("5.2", text, [_fact(not found.any())], evidence)

    yield _only_it_crosses(study, "5.2", ("DC3DTLZ3", 3), figure=9)


def _mw(study: _Study) -> Iterator[Claim]:
    yield _best_two(study, "5.3", "MW8", figure=10)
    text = "MW14, M = 15 (Figure 11): MOEA/D-2WA is the worst"
    yield _ordering(study, "5.3", text, ("MW14", 15), product(_all_except(MOEAD), [MOEAD]))


def _boxes(study: _Study) -> Iterator[Claim]:
    text = f"M = 15 (Figure 12): it is better than each baseline on most of the {len(study.boxed)}"
    yield _wins(study, "5.4", f"{text} problems", study.boxed)

    odd = {
        name: np.concatenate([_outliers(study.igd[at][name]) for at in study.boxed])
        for name in ALGORITHMS
    }
    text = "M = 15 (Figure 12): it has fewer outliers than each baseline"
    checks = [study.more_often(odd[name], odd[DP]) for name in PEERS]
    counts = _listing({name: each.sum() for name, each in odd.items()})
    yield _claim("5.4", text, checks, f"Outliers and failed runs of {counts}")


def _best_two(study: _Study, section: str, problem: str, figure: int) -> Claim:
    text = f"{problem}, M = 15 (Figure {figure}): it and MOEA/D-2WA are the best two"
    return _ordering(
        study, section, text, (problem, 15), product([DP, MOEAD], _all_except(DP, MOEAD))
    )


def _all_except(*left_out: str) -> list[str]:
    return [name for name in ALGORITHMS if name not in left_out]


def _from_median(scores: Floats) -> Floats:
    """How far each run lies from the middle of those that did not fail."""
    return abs(scores - np.median(scores[np.isfinite(scores)]))


def _box_height(scores: Floats) -> float:
    """The range of the middle half of the runs. It has no end if failed runs reach into it."""
    if np.isinf(np.quantile(scores, 0.75, method="higher")):
        return np.inf
    return float(np.ptp(np.quantile(scores, [0.25, 0.75])))


def _outliers(scores: Floats) -> Mask:
    """The runs that Figure 12 draws apart from their box, and those that it cannot draw."""
    low, high = np.quantile(scores[np.isfinite(scores)], [0.25, 0.75])
    return (scores < low - 1.5 * (high - low)) | (scores > high + 1.5 * (high - low))
