"""Score a front on a problem whose Pareto front is not known, by comparison with other runs."""

from dataclasses import dataclass

import moocore
import numpy as np

from .._arrays import Floats


@dataclass(frozen=True)
class Reference:
    """All that a score needs to know of the pooled front: its range, and its hypervolume."""

    low: list[float]
    span: list[float]
    volume: float

    @classmethod
    def pooled(cls, fronts: list[Floats]) -> "Reference":
        front = moocore.filter_dominated(np.vstack(fronts).astype(float))
        low, span = front.min(axis=0).tolist(), np.ptp(front, axis=0).tolist()
        return cls(low, span, cls(low, span, volume=1).score(front))

    def score(self, F: Floats) -> float:
        """The hypervolume of F as a share of the pooled front's. An empty F scores 0."""
        if not len(F):
            return 0.0
        scaled = (F - np.array(self.low)) / self.span
        return float(moocore.hypervolume(scaled, ref=1.1)) / self.volume
