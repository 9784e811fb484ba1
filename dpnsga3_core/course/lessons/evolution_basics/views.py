"""Lesson 00b: evolution on the bell's two rods, in decision space and objective space."""

from itertools import islice
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap

from ...._arrays import Floats
from ....textbook import crossover, mutate
from ...checking.attempts import show_attempt
from ...checking.exercise import Answer
from ...drawing.controls import Stepper, slider
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, FEASIBLE, GREY, INK, ORANGE
from ...drawing.style import Panel, Panels, Picture, canvas, diagram, dots, frame
from .bell import BEST_SCORE, LOWER, UPPER, Stages, bounds, generations, mass_and_sag, score_of
from .exercises import BROKEN_RUNS, evolve

_N, _GENERATIONS, _SEEDS = 20, 49, range(1, 6)  # 1,000 evaluations a run
_MEMBER = {"color": BLUE, "ms": 7}
_OFFSPRING = {"color": ORANGE, "marker": "D", "ms": 6}
_GONE = {"color": GREY, "marker": "x", "mew": 1.2, "ms": 6, "zorder": 2}


def _decision_space(panel: Panel, title: str = "Decision space") -> None:
    xlim, ylim = np.column_stack([LOWER, UPPER]) + 0.04 * np.outer(UPPER - LOWER, [-1, 1])
    frame(panel, title, "depth x₁ (m)", "diameter x₂ (mm)", xlim=xlim, ylim=ylim)


def bell_spaces(panels: Panels) -> None:
    """Frame both spaces, and shade in each what the bounds allow."""
    corners = np.array([LOWER, [UPPER[0], LOWER[1]], UPPER, [LOWER[0], UPPER[1]]])
    panels[0].fill(*corners.T, color=FEASIBLE, lw=0, label="possible solutions")
    F = mass_and_sag(np.stack(np.meshgrid(*np.linspace(LOWER, UPPER, 30).T), axis=-1))
    panels[1].pcolor(*F.T, np.zeros((29, 29)), cmap=ListedColormap([FEASIBLE]), shading="flat")
    _decision_space(panels[0])
    frame(panels[1], "Objective space", "mass f₁ (kg)", "sag f₂ (mm)", xlim=(0, 5), ylim=(0, 5))


def _both(panels: Panels, X: Floats, label: str, **look: Any) -> None:
    dots(panels[0], X, label=label, **look)
    dots(panels[1], mass_and_sag(X), **look)


def _sketch(panel: Panel, depth: float, diameter: float) -> None:
    panel.plot([-1.15, 1.15], [0, 0], color=GREY, lw=5)
    panel.plot([-1, 0, 1], [0, -depth, 0], color=BLUE, lw=diameter / 3)
    half = np.array([[0, 0], [0.12, -0.04], [0.19, -0.16], [0.23, -0.42], [0.34, -0.58]])
    panel.fill(*(np.vstack([half, half[::-1] * [-1, 1]]) - [0, depth]).T, color=ORANGE, lw=0)
    panel.plot([1.2, 1.2], [-0.08, -depth], color=INK, lw=1, marker="_")
    panel.text(1.27, -depth / 2 - 0.04, "depth", rotation=90, va="center")
    diagram(panel, "The design (phenotype)", xlim=(-1.4, 1.6), ylim=(-2.7, 0.1), aspect="equal")


def two_spaces() -> Explorer:
    def draw(panels: Panels, depth: float, diameter: float) -> str:
        X = np.array([depth, diameter])
        _sketch(panels[0], depth, diameter)
        bell_spaces(panels[1:])
        _both(panels[1:], X, "your solution", color=BLUE, marker="*", ms=17)
        mass, sag = mass_and_sag(X)
        return f"Mass {mass:.2f} kg and sag {sag:.2f} mm, so the fitness is {mass + sag:.2f}."

    controls = {
        "depth": slider("Depth (m)", LOWER[0], UPPER[0], 1.5, 0.1),
        "diameter": slider("Diameter (mm)", LOWER[1], UPPER[1], 11, 0.5),
    }
    return Explorer("One solution in two spaces", draw, controls, panels=3, height=3.3)


def _random_search(
    score: Answer, lower: Floats, upper: Floats, n: int, rounds: int, rng: np.random.Generator
) -> None:
    score(rng.uniform(lower, upper, (n * (rounds + 1), len(lower))))


def _best_so_far(search: Answer, bells: int, seed: int) -> Floats:
    scores = []

    def recorded(X: Floats) -> Floats:
        scores.append(score_of(X))
        return scores[-1].copy()

    search(recorded, *bounds(bells), _N, _GENERATIONS, np.random.default_rng(seed))
    if not scores:
        raise ValueError("it never calls score_of")
    return np.minimum.accumulate(np.concatenate(scores))[: _N * (_GENERATIONS + 1)]


def _race(search: Answer, name: str) -> tuple[Picture, str]:
    picture, panels = canvas(f"Random search and {name}, on one bell and on six", 2, 3.4)
    picture.shows = (
        "The best fitness so far in several runs of each, over 1,000 evaluations. Random search "
        "soon reaches the best possible value with one bell, but stays far above it with six."
    )
    methods = [("random search", _random_search, ORANGE, "--"), (name, search, BLUE, "-")]
    titles = {1: "One bell: 2 decision variables", 6: "Six bells: 12 decision variables"}
    ends = []
    for panel, (bells, title) in zip(panels, titles.items(), strict=True):
        for label, each, colour, dashes in methods:
            runs = [_best_so_far(each, bells, seed) for seed in _SEEDS]
            for best in runs:
                panel.plot(np.arange(len(best)) + 1, best, color=colour, ls=dashes, label=label)
            ends.append(np.mean([best[-1] for best in runs]))
        panel.axhline(BEST_SCORE, color=INK, lw=1, ls=":", label="the best possible")
        frame(panel, title, "evaluations", "best fitness so far", ylim=(2.45, 3.1))
    return picture.with_key(), (
        f"On six bells, the mean final fitness of {len(_SEEDS)} runs is {ends[-1]:.2f} for {name} "
        f"and {ends[-2]:.2f} for random search.\nThe best possible is {BEST_SCORE:.2f}."
    )


def guessing() -> Picture:
    return _race(evolve, "an evolutionary algorithm")[0]


def against_guessing(answer: Answer) -> None:
    """Compare a student's `evolve` with random search."""
    show_attempt(lambda: _race(answer, "your algorithm"))


def children() -> Explorer:
    middle, width, n = (LOWER + UPPER) / 2, UPPER - LOWER, 2000

    def draw(panels: Panels, gap: float, eta_c: int, eta_m: int) -> str:
        rng, parents = np.random.default_rng(0), middle + np.outer([-0.5, 0.5], gap * width)
        a, b = (np.tile(parent, (n, 1)) for parent in parents)
        cases = {
            "Crossover alone": (crossover(a, b, rng, eta_c).clip(LOWER, UPPER), parents),
            "Mutation alone": (mutate(a, LOWER, UPPER, rng, eta_m), parents[:1]),
        }
        steps = []
        for panel, (title, (offspring, used)) in zip(panels, cases.items(), strict=True):
            some = np.vstack([offspring[:150], offspring[-150:]])
            dots(panel, some, label="300 offspring", color=ORANGE, marker="D", ms=4, alpha=0.6)
            dots(panel, used, label="parent", color=BLUE, mfc="none", ms=15, mew=2)
            _decision_space(panel, title)
            moved = abs(offspring[:, 1:] - used[:, 1]).min(axis=1)
            steps.append(np.median(moved[moved > 1e-9]) if moved.max() > 1e-9 else 0)
        return (
            f"When a diameter changes, crossover typically moves it {steps[0]:.2f} mm from the "
            f"nearest parent's value. Mutation typically moves it {steps[1]:.2f} mm."
        )

    controls = {
        "eta_c": slider("Crossover's η", 1, 50, 20),
        "eta_m": slider("Mutation's η", 1, 50, 20),
        "gap": slider("Gap between parents", 0, 0.8, 0.5, 0.1),
    }
    return Explorer("Offspring of crossover and of mutation", draw, controls, height=3.5)


def _among(X: Floats, others: Floats) -> np.ndarray:
    return (X[:, None] == others).all(axis=2).any(axis=1)


def _stage(panels: Panels, now: Stages, step: int) -> str:
    X, picked = now.population, np.bincount(now.parents, minlength=_N)
    if step == 0:
        _both(panels, X, "member", **_MEMBER)
        score = score_of(X)
        return (
            f"The fitness values of the members range from {score.min():.3f} to {score.max():.3f}."
        )
    if step == 1:
        _both(panels, X[picked == 0], "not selected", **_GONE)
        _both(panels, X[picked > 0], "parent", **_MEMBER)
        for x, count in zip(X[picked > 1], picked[picked > 1], strict=True):
            panels[0].annotate(f"×{count}", x, (4, 3), textcoords="offset points", fontsize=9)
        return (
            f"{(picked > 0).sum()} different members fill the {_N} places in the mating pool. "
            "A label such as ×2 marks a member that won more than one tournament."
        )
    if step == 2:
        for pair in X[now.parents.reshape(2, -1).T]:
            panels[0].plot(*pair.T, color=BLUE, lw=0.7, alpha=0.6)
        _both(panels, X[picked > 0], "parent", **_MEMBER | {"ms": 9})
        _both(panels, now.crossed, "offspring", **_OFFSPRING)
        return "Each line joins two parents, which have two offspring. Some offspring are copies."
    if step == 3:
        for path in np.stack([now.crossed, now.children], axis=1):
            panels[0].plot(*path.T, color=INK, lw=1)
            panels[1].plot(*mass_and_sag(path).T, color=INK, lw=1)
        _both(panels, now.children, "offspring", **_OFFSPRING)
        moved = (now.crossed != now.children).any(axis=1).sum()
        return f"Mutation moves {moved} of the {_N} offspring. The lines show how they moved."
    everyone = np.vstack([X, now.children])
    old = _among(now.survivors, X)
    _both(panels, everyone[~_among(everyone, now.survivors)], "removed", **_GONE)
    _both(panels, now.survivors[old], "surviving member", **_MEMBER)
    _both(panels, now.survivors[~old], "surviving offspring", **_OFFSPRING)
    return (
        f"The best {_N} of the {2 * _N} solutions survive. The mean fitness goes from "
        f"{score_of(X).mean():.2f} to {score_of(now.survivors).mean():.2f}."
    )


def step_by_step() -> Explorer:
    run = list(islice(generations(seed=1, n=_N), 12))
    titles = ["the population", "parent selection", "crossover", "mutation", "survivor selection"]
    # The best design is 1 m deep, and its mass, which grows with diameter², is half of its score.
    mass_at_10_mm, _ = mass_and_sag(np.array([1, 10]))
    best = np.array([1, 10 * np.sqrt(BEST_SCORE / 2 / mass_at_10_mm)])

    def draw(panels: Panels, generation: int, step: int) -> str:
        bell_spaces(panels)
        panels[0].figure.suptitle(f"Generation {generation}: {titles[step]}", weight="bold")
        _both(panels, best, "best possible", color=INK, marker="+", mew=2, ms=15, zorder=4)
        return _stage(panels, run[generation - 1], step)

    controls = {"step": Stepper("Step", 4, 0, 2500), "generation": slider("Generation", 1, 12, 1)}
    return Explorer("One generation, step by step", draw, controls, height=4.3, key_columns=5)


def _excess(fault: str | None) -> Floats:
    """The best member's fitness in each generation, in per cent above the best possible."""
    run = islice(generations(seed=1, bells=6, fault=fault), 101)
    return 100 * (np.array([score_of(each.population).min() for each in run]) / BEST_SCORE - 1)


def broken_runs() -> Picture:
    picture, panels = canvas("Four runs with bugs, A to D, and a correct run", 4, 3.1)
    picture.shows = (
        "The correct run falls steadily. A falls more slowly, and often jumps back up. B rises. "
        "C falls for a few generations, and then stays level. D is level from the start."
    )
    correct = _excess(None)
    for panel, (letter, fault) in zip(panels, BROKEN_RUNS.items(), strict=True):
        panel.plot(correct, color=GREY, ls="--", label="correct algorithm")
        panel.plot(_excess(fault), color=BLUE, lw=2, label="with the bug")
        frame(panel, letter, "generation", "", yscale="log", ylim=(0.01, 400), xticks=[0, 50, 100])
        panel.yaxis.set_major_formatter("{x:g}%")
        panel.minorticks_off()
        panel.tick_params(labelleft=panel is panels[0])
    panels[0].set_ylabel("best member's fitness,\nabove the best possible")
    return picture.with_key()
