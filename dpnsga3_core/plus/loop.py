"""DP-NSGA-III's loop, with more ways to make offspring, and an archive beside the populations."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

import numpy as np

from .._arrays import Floats, Indices
from .._inputs import suggests_keywords
from ..algorithm import DPNSGA3, Algorithm, Generation, Population, Search
from ._powers import Powers
from .archive import remember
from .blend import blend
from .broods import brood, brood_sizes
from .rescale import Rescaled
from .slopes import Slopes

# Until this share of the budget is spent, the offspring are made as in DP-NSGA-III, and the
# archive has none. With the new ways from the start, more runs end on a local front of MW's.
PAPER_UNTIL = 0.4


@suggests_keywords
@dataclass(frozen=True, kw_only=True)
class DPNSGA3Plus(Algorithm):
    """DP-NSGA-III with six ideas added, each with a switch.

    archive: remember the best feasible solutions. `archive_breeds`, `blend` and `slopes` need it
    archive_breeds: the archive has offspring too, whose `origin` is 3
    differential: some offspring are made by differential evolution
    blend: the result is the best of Population1 and the archive, and not the archive alone
    rescale: the unit of a constraint does not matter
    slopes: where few offspring are feasible, search along the gradients (`origin` 4)

    With the first four off, it is DP-NSGA-III, unless you ask for `rescale=True`.
    """

    name = "DP-NSGA-III-Plus"
    algorithm_version = 2
    has_directions = True

    archive: bool = True
    archive_breeds: bool = True
    differential: bool = True
    blend: bool = True
    rescale: bool | None = None
    slopes: bool = True

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not field.default and not isinstance(value, bool | np.bool_):
                raise TypeError(f"{field.name} must be True or False; got {value!r:.80}.")

    @property
    def _rescales(self) -> bool:
        others = self.archive or self.archive_breeds or self.differential or self.blend
        return others if self.rescale is None else self.rescale

    def first_size(self, pop_size: int) -> int:
        return 2 * pop_size

    def run(self, search: Search, first: Population) -> Iterator[Generation]:
        problem, n, rng = search.problem, search.pop_size, search.rng
        archive = first[:0]

        def breed(_: Search, number: int, parents: Population, mates: Indices) -> list[Floats]:
            late = search.progress >= PAPER_UNTIL
            breeds = late and self.archive_breeds and len(archive) > 0
            sizes = brood_sizes(2 * n, breeds, late and self.differential)
            broods = [brood(parents, mates, sizes[number - 1], problem, rng)]
            if breeds and number == 2:  # the archive's offspring come last
                mates = (rng.random(n) * len(archive)).astype(np.int64)
                broods.append(brood(archive, mates, sizes[2], problem, rng))
            return broods

        powers = Powers(first.G.shape[1])
        paper = DPNSGA3(violation=Rescaled(powers.roots)) if self._rescales else DPNSGA3()
        slopes = Slopes(search, lambda G: paper.violation(G, first.G[:n]), powers)
        for generation in paper.run(search, first, _breed=breed):
            if self.archive:
                new = first if generation.offspring is None else generation.offspring
                if self.slopes:
                    new = slopes.added_to(new, archive, generation.main)
                archive = remember(archive, new, n)
                generation = replace(generation, n_evals=search.n_evals, archive=archive)
            yield generation

    def outcome(self, search: Search, generation: Generation) -> Population:
        main, archive = generation.main, generation.archive
        if archive is None or not len(archive):
            return main
        if not self.blend:
            return archive
        return blend(main, archive, search.pop_size, search.problem, search.directions)
