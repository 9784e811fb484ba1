"""The questions of lesson 07: sharing offspring, and ablation studies."""

from itertools import combinations

import numpy as np
from numpy import ndarray as Array
from numpy.random import Generator

from ...checking.asking import LETTERS, letters, listed, show, shuffled_letters, table, wide_table
from ...checking.bank import question
from ...checking.form import choices, number, numbers
from ...checking.formulas import DOMINANCE, DP_NSGA3, FEASIBILITY
from ...checking.question import Question

LESSON = "07"
_GROUPS = ["Population1", "Population2", "Offspring1", "Offspring2"]  # three solutions each
_MAIN, _AUXILIARY, _OFFSPRING1, _OFFSPRING2 = (np.arange(12) // 3 == group for group in range(4))


def _on_a_line(distance: Array, names: str = LETTERS) -> str:
    cells = [f"{name}: {show(d)}" for name, d in zip(names, distance, strict=True)]
    return (
        "Each population has N = 3 members, and ε is 0. All twelve solutions lie on one line from "
        "the origin of objective space, so a nearer one dominates a farther one. These are their "
        "distances from the origin:" + table(_GROUPS, *np.reshape(cells, (4, 3)).T)
    )


def _nearest(distance: Array, allowed: Array) -> Array:
    """True for the three nearest of the allowed solutions."""
    return allowed & (distance <= np.sort(distance[allowed])[:3].max())


@question("hand", "The next Population1", [DOMINANCE, FEASIBILITY, DP_NSGA3])
def next_main(rng: Generator) -> Question | None:
    inner = int(rng.integers(3, 6))
    outer = inner + int(rng.integers(3, 6))
    possible = np.arange(15, 160, 2) / 10  # none is whole, so none is on an edge of the band
    far = rng.choice(possible[possible > outer], 6, replace=False)
    near = rng.choice(possible[possible < outer], 6, replace=False)
    offspring1 = rng.permutation([far[3], far[4], near[3]])
    offspring2 = rng.permutation([far[5], near[4], near[5]])
    distance = np.concatenate([far[:3], near[:3], offspring1, offspring2])
    feasible = (distance < inner) | (distance > outer)
    kept = _nearest(distance, ~_AUXILIARY & feasible)
    if not (kept & _MAIN).any() or not (kept & _OFFSPRING2).any():
        return None
    names = shuffled_letters(rng, 12)

    def in_words(mask: Array) -> str:
        return listed(sorted(letters(mask, names)))

    return Question(
        f"{_on_a_line(distance, names)}Distances between {inner} and {outer} are infeasible. Which "
        "three solutions form the next **Population1**?",
        choices(LETTERS),
        letters(kept, names),
        "Population1 selects from its own members, Offspring1 and Offspring2, but not from "
        "Population2's members. Of those nine solutions, it rejects the infeasible: "
        f"{in_words(~_AUXILIARY & ~feasible)}. The three nearest of the others are "
        f"{in_words(kept)}, including {in_words(kept & _OFFSPRING2)} from Offspring2. Population2 "
        f"ignores the constraints, so it keeps {in_words(_nearest(distance, ~_MAIN))}.",
        slips=[
            (letters(_nearest(distance, allowed), names), hint)
            for allowed, hint in [
                (feasible, "The populations share their offspring, but not their members."),
                ((_MAIN | _OFFSPRING1) & feasible, "Population1 also selects from Offspring2."),
                (~_AUXILIARY, "Population1 prefers feasible solutions."),
                (~_MAIN, "That is the next Population2."),
            ]
        ],
        data={"distance": distance, "band": [inner, outer], "names": names},
    )


@question("hand", "The transfer rate")
def import_share(rng: Generator) -> Question | None:
    now, which = int(rng.integers(12, 90)), int(rng.integers(1, 3))
    born, origin = now - rng.choice([0, 0, 0, 1, 2, 5], 9), rng.integers(1, 3, 9)
    new, from_other = born == now, origin != which
    imports = int(np.sum(new & from_other))
    if not 0 < imports < new.sum():
        return None
    share = imports / new.sum()
    return Question(
        f"This is **Population{which}** at the end of generation {now}. The table shows in which "
        "generation each member was made, and whether its parents were in Population1 or 2."
        + wide_table(["Member", "Generation", "Parents"], zip(born, origin, strict=True))
        + "What is the transfer rate, from 0 to 1? It is the fraction of this generation's "
        "surviving offspring that the other population made.",
        number(decimals=2),
        share,
        f"The surviving offspring are from generation {now}: {listed(letters(new))}. Of these, "
        f"Population{3 - which} made {listed(letters(new & from_other))}. So the fraction is "
        f"{imports} / {new.sum()} = {share:.2f}. Older members are not counted, because they do "
        "not show whether sharing offspring still helps.",
        slips=[
            (1 - share, f"The other population is Population{3 - which}."),
            (from_other.mean(), "Count only the members that were made in this generation."),
            (imports / 9, "Divide by the number of surviving offspring, not of members."),
        ],
        data={"born": born, "origin": origin, "now": now, "which": which},
    )


_PATTERNS = {  # whether the algorithm works without ε, without Population2, and without both
    "needs Population2, but does not need ε": (1, 0, 0),
    "needs ε, but does not need Population2": (0, 1, 0),
    "needs at least one of the two parts, but either one is enough": (1, 1, 0),
    "needs neither part": (1, 1, 1),
}


@question("picture", "Read an ablation study")
def read_ablation(rng: Generator) -> Question | None:
    names, asked = list(_PATTERNS), int(rng.integers(3))
    other = rng.choice([kind for kind in range(4) if kind != asked])
    kinds = rng.permutation([0, 1, 2, 3, asked, other])
    works = np.array([(1, *_PATTERNS[names[kind]]) for kind in kinds])
    wins = np.where(works, rng.integers(28, 31, works.shape), rng.integers(0, 6, works.shape))
    versions = ["Full algorithm", "Without ε", "Without Population2", "Without both"]
    return Question(
        "An imaginary ablation study removes parts of DP-NSGA-III. The table counts the successful "
        "runs, out of 30, on six problems. A difference of a few runs may be due to chance."
        + wide_table(["Problem", *versions], wins)
        + f"On which two problems does it show that the algorithm **{names[asked]}**?",
        choices("ABCDEF"),
        letters(kinds == asked),
        "If a version fails, the part that was removed is needed on that problem. If only the "
        "version without both fails, each part can replace the other. Removing one part at a time "
        "would then have made both look useless.\n\n"
        + "\n".join(
            f"- On {listed(letters(kinds == kind))}, it {name}." for kind, name in enumerate(names)
        ),
        slips=[
            (letters(kinds == kind), f"There, the algorithm {name}.")
            for kind, name in enumerate(names)
            if kind != asked
        ],
        data={"wins": wins, "asked": names[asked]},
    )


def _survivors(distance: Array, inner: float, outer: float) -> tuple[Array, list[int]]:
    """The next Population1, and how many of it are new, from Offspring2, and in Population2."""
    feasible = (distance <= inner) | (distance >= outer)
    kept = _nearest(distance, ~_AUXILIARY & feasible)
    shared = kept & _nearest(distance, ~_MAIN)
    return kept, [int(np.sum(each)) for each in (kept & ~_MAIN, kept & _OFFSPRING2, shared)]


@question("design", "Design an infeasible band")
def band_to_order(rng: Generator) -> Question | None:
    ranked = np.sort(rng.choice(np.arange(2, 40), 12, replace=False))
    distance = ranked[[8, 10, 11, *rng.permutation([*range(8), 9])]]  # Population1 is far behind
    edges = np.sort(distance[distance < distance[_MAIN].min()]) + 0.5
    bands = list(combinations([1, *edges], 2))
    results = [_survivors(distance, *band)[1] for band in bands]
    chosen = int(rng.integers(len(bands)))
    band, wanted = bands[chosen], results[chosen]
    new, imports, shared = wanted
    if results.count(wanted) > 3 or imports == 0 or shared == 3:
        return None
    kept, _ = _survivors(distance, *band)
    return Question(
        f"{_on_a_line(distance)}Choose an infeasible band: the distances strictly between `inner` "
        "and `outer` will be infeasible. Population1's members must stay feasible, so `outer` is "
        f"at most {distance[_MAIN].min()}. After both populations have selected their survivors, "
        "all of these must be true:\n\n"
        f"- The number of new members in Population1 is {new}.\n"
        f"- The number of those that come from Offspring2 is {imports}.\n"
        f"- The number of offspring that both populations keep is {shared}.",
        numbers("inner", "outer"),
        band,
        "Start with Population2, because the band does not affect it. From its own members and "
        f"all the offspring, it keeps {listed(letters(_nearest(distance, ~_MAIN)))}. Then list "
        "Population1 and all the offspring in order of distance. A band removes consecutive "
        "solutions from this list, and the first three that remain survive. The band from "
        f"{show(band[0])} to {show(band[1])} leaves {listed(letters(kept))}, which meets all "
        "three conditions.",
        data={"distance": distance, "wanted": wanted},
        judge="judge_band",
    )


def judge_band(band: Array, distance: Array, wanted: Array) -> tuple[float, str]:
    if not band[0] < band[1] <= distance[_MAIN].min():
        return 0, f"inner must be below outer, and outer must be at most {distance[_MAIN].min()}."
    kept, counts = _survivors(distance, *band)
    return counts == list(wanted), (
        f"Population1 keeps {listed(letters(kept))}. New members: {counts[0]}. From Offspring2: "
        f"{counts[1]}. Kept by both populations: {counts[2]}."
    )
