"""Eq. 4: how much violation Population1 tolerates as the run goes on."""

import math


def epsilon(
    progress: float,
    cv0: float,
    *,
    steepness: float = 20,
    midpoint: float = 0.4,
    cutoff: float = 0.9,
) -> float:
    """The bound on cv once the share `progress` of the budget is spent.

    >>> epsilon(0.4, cv0=0.5), epsilon(0.9, cv0=0.5)
    (0.25, 0.0)
    """
    # Not in the paper: Eq. 4 never reaches 0, so a run would end with some members infeasible.
    if progress >= cutoff:
        return 0.0
    exponent = min(steepness * (progress - midpoint), 700)  # exp overflows soon after 700
    return cv0 / (1 + math.exp(exponent))


def no_epsilon(progress: float, cv0: float) -> float:
    """Tolerate nothing: feasibility comes first from the start."""
    return 0.0
