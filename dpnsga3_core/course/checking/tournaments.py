"""Describe in words how a binary tournament behaves, by counting its winners over many calls."""

from collections.abc import Callable

import numpy as np

from ..._arrays import Floats, Indices
from ...algorithm.mating import contestants
from .describing import spelled

PLACES = 6000  # mating places filled for each input, which puts a share within 0.03 of its mean
_GAP = 0.065  # chance explains a smaller difference between two counted shares
_RETURNED = "what is returned"
_INDEPENDENT = "each place is filled by its own tournament"
_BINARY = "as much as in a binary tournament"


def watch(play: Callable[[], object], penalty: Floats) -> dict[str, str]:
    """Describe the mating pools that `play` returns. The smaller `penalty` should win."""
    n = len(penalty)
    pools: list[object] = []
    # A small sample is enough to accept an answer. Only the full sample can reject one.
    for places in (PLACES // 8, PLACES // 3, PLACES):
        pools += [play() for _ in range(places // n - len(pools))]
        if not _are_row_numbers(pools, n):
            invalid = next(pool for pool in pools if not _are_row_numbers([pool], n))
            return {_RETURNED: spelled(invalid)}
        seen = _describe(np.array(pools), penalty)
        if {_INDEPENDENT, _BINARY} <= set(seen.values()):
            break
    return seen


def _describe(winners: Indices, penalty: Floats) -> dict[str, str]:
    n = len(penalty)
    shares = np.bincount(winners.ravel(), minlength=n) / winners.size
    seen = {
        _RETURNED: f"{n} row numbers, each an integer from 0 to {n - 1}",
        "which rows are picked most, over many calls": _order(shares),
    }
    if _order(shares) == _order(_exact_shares(penalty, distinct=False)):
        seen["the places in one mating pool"] = _places(winners, shares)
        seen["how much the better rows are favoured"] = _strength(shares, penalty)
    return seen


def duel(penalty: Floats, rng: np.random.Generator) -> Indices:
    """A mating pool: for each place, the smaller `penalty` of two random rows."""
    a, b = contestants(len(penalty), len(penalty), rng)
    return np.where(penalty[b] < penalty[a], b, a)


def _are_row_numbers(pools: list[object], n: int) -> bool:
    try:
        rows = np.array(pools)
    except ValueError:  # of different lengths
        return False
    return rows.shape[1:] == (n,) and rows.dtype.kind in "iu" and 0 <= rows.min() <= rows.max() < n


def _exact_shares(penalty: Floats, distinct: bool) -> Floats:
    """Each row's exact share of the places. With `distinct`, no row is drawn against itself."""
    n = len(penalty)
    wins = (1 + np.sign(penalty - penalty[:, None])).sum(axis=1)  # two for a win, one for a tie
    return (wins - 1) / (n * (n - 1)) if distinct else wins / n**2


def _order(shares: Floats) -> str:
    """Such as "rows 0 and 1 equally often, then row 2"."""
    rows = np.argsort(-shares)
    groups = np.split(rows, np.flatnonzero(-np.diff(shares[rows]) > _GAP) + 1)
    return ", then ".join(
        f"rows {' and '.join(map(str, sorted(group)))} equally often"
        if len(group) > 1
        else f"row {group[0]}"
        for group in groups
    )


def _places(winners: Indices, shares: Floats) -> str:
    by_place = (winners[:, :, None] == np.arange(len(shares))).mean(axis=0)
    repeats = (winners[:, 1:] == winners[:, :-1]).mean() - shares @ shares
    if repeats > _GAP:
        return "the same row appears too often, as if one tournament filled several places"
    if repeats < -_GAP or abs(by_place - shares).max() > _GAP:
        return "some places are not filled by drawing two new random rows"
    return _INDEPENDENT


def _strength(shares: Floats, penalty: Floats) -> str:
    gaps = [abs(shares - _exact_shares(penalty, distinct)).max() for distinct in (False, True)]
    if min(gaps) < _GAP / 2:
        return _BINARY
    more = shares.max() > _exact_shares(penalty, distinct=False).max()
    return f"{'more' if more else 'less'} than in a binary tournament"
