"""Lesson 03b: five rules for constraints, in one small algorithm."""

from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

from ...._arrays import Floats
from ...._inputs import look_up
from ...checking.beside import show_beside
from ...checking.exercise import Answer
from ...drawing import controls
from ...drawing.explorer import Explorer
from ...drawing.palette import BLUE, FEASIBLE, INFEASIBLE, INK, RED
from ...drawing.style import Panel, Panels, Picture, canvas, dots, frame, log_ticks
from .problems import TASKS
from .rules import GENERATIONS, RULES, History, Rule, search, with_coin, with_weight
from .stored import WEIGHTS, stored_gaps

_WINDOWS = {  # the part of each problem that is drawn
    "g24": ((-0.1, 3.1), (-0.1, 4.15)),
    "g08": ((-0.1, 3), (-0.1, 6)),
    "g06": ((12.9, 16), (-0.2, 9.8)),
    "band": ((-0.6, 16), (-0.8, 16)),
}
_GAP = "optimality gap (%)"
_LEAST, _NONE = 1e-3, 1e4  # where smaller gaps are drawn, and runs that found nothing feasible
_LABELS = {rule: rule for rule in RULES} | {"discard": "death penalty"}


@cache
def _regions(name: str) -> list[Any]:
    """The outlines of the feasible and the infeasible region."""
    task, (across, up) = TASKS[name], _WINDOWS[name]
    ends = np.clip([across, up], task.lower[:2, None].clip(0), task.upper[:2, None])
    x, y = np.meshgrid(*(np.linspace(low, high, 250) for low, high in ends))
    worst = np.max(task.formulas(np.column_stack([x.ravel(), y.ravel()]))[1], axis=0)
    filled = Figure().add_subplot().contourf(x, y, worst.reshape(x.shape), [-1e30, 0, 1e30])
    return list(filled.get_paths())


def _decision_space(name: str, panel: Panel, title: str) -> None:
    looks = {"feasible": (FEASIBLE, 0.5), "infeasible": (INFEASIBLE, 0)}
    for path, (label, (colour, edge)) in zip(_regions(name), looks.items(), strict=True):
        panel.add_artist(PathPatch(path, facecolor=colour, lw=edge, label=label, zorder=edge))
    dots(panel, TASKS[name].optimum[:2], label="optimum", marker="*", mfc="white", ms=15, zorder=2)
    across, up = _WINDOWS[name]
    rest = "length of x₂ … x₁₀" if name == "band" else "x₂"
    frame(panel, title, "x₁", rest, xlim=across, ylim=up)
    panel.locator_params(nbins=5, integer=True)


def _population(name: str, panel: Panel, state: tuple[Any, ...], title: str) -> None:
    X, _, cv, _ = state
    points = np.column_stack([X[:, 0], np.linalg.norm(X[:, 1:], axis=1)])  # x₂ is never negative
    _decision_space(name, panel, title)
    dots(panel, points[cv == 0], label="feasible member", color=BLUE)
    dots(panel, points[cv > 0], label="infeasible member", color=RED, marker="X", ms=8)
    if away := (points > np.array(_WINDOWS[name])[:, 1]).any(axis=1).sum():
        box = {"facecolor": "white", "edgecolor": INK, "lw": 0.5}
        place = {"transform": panel.transAxes, "ha": "right", "va": "top"}
        panel.text(0.96, 0.96, f"{away} outside the picture", fontsize=9, bbox=box, **place)


def _drawn(gaps: Floats) -> Floats:
    return np.clip(gaps, _LEAST, _NONE)


def _gap_axis(panel: Panel) -> None:
    panel.set(yscale="log", ylim=(_LEAST / 3, _NONE * 3))
    log_ticks(panel, [_LEAST, 0.1, 10, 1000, _NONE], ["≤ 0.001", "0.1", "10", "1000", "none"])


@lru_cache(maxsize=32)
def _run(name: str, rule: str | float, seed: int) -> History:
    """`rule` is a name, or a penalty's weight."""
    return search(TASKS[name], RULES[rule] if isinstance(rule, str) else with_weight(rule), seed)


def problems() -> Picture:
    picture, panels = canvas("Four problems in decision space", 4, 3.1)
    picture.shows = (
        "g24's feasible region has three peaks, with the optimum on the right one. g08's is a "
        "patch, with the optimum inside. g06's is a thin crescent, with it at the lower tip. "
        "The band is an infeasible ring, with the optimum inside, near the origin."
    )
    for panel, name in zip(panels, TASKS, strict=True):
        _decision_space(name, panel, name if name == "g24" else f"part of {name}")
    return picture.with_key()


def cheap_fine() -> Picture:
    picture, panels = canvas("A penalty with a weight of 0.1, on g24", 3, 3.3)
    picture.shows = "The population leaves the feasible region, and ends in the top right corner."
    for panel, generation in zip(panels, (0, 3, GENERATIONS), strict=True):
        _population("g24", panel, _run("g24", 0.1, 1)[generation], f"Generation {generation}")
    return picture.with_key(5)


def _watch(panels: Panels, name: str, rule: str | float, generation: int, seed: int) -> str:
    history = _run(name, rule, seed)
    if isinstance(rule, str):
        setting = _LABELS[rule]
    else:
        rounded = float(f"{rule:.3g}")
        setting = f"weight {rounded:,.7g}"  # without an exponent
    _population(name, panels[0], history[generation], f"{name}: {setting}")
    panels[0].yaxis.set_major_formatter("{x:\u2007>2g}")  # one layout must fit the band's 12
    gaps = TASKS[name].gap(np.array([best for *_, best in history]))
    panels[1].plot(_drawn(gaps), color=BLUE, lw=2, drawstyle="steps-post")
    panels[1].axvline(generation, color=INK, lw=1, ls=":")
    frame(panels[1], "The best feasible solution so far", "generation", _GAP, xlim=(-2, 102))
    _gap_axis(panels[1])
    cv, gap = history[generation][2], gaps[generation]
    members = f"{(cv == 0).sum()} of the {len(cv)} members are feasible."
    if not np.isfinite(gap):
        return f"{members} No feasible solution has been found."
    rounded = float(f"{gap:.2g}")
    return f"{members} The best feasible solution found so far has a gap of {rounded:g}%."


def _settings(rule: controls.Control) -> dict[str, controls.Control]:
    return {
        "name": controls.choice("Problem", TASKS),
        "rule": rule,
        "generation": controls.Stepper("Generation", GENERATIONS, GENERATIONS, pause_ms=250),
        "seed": controls.slider("Seed", 1, 10, 1),
    }


def weight() -> Explorer:
    settings = _settings(controls.factor("Weight", -4, 6, 0.1))
    return Explorer("The penalty weight", _watch, settings, key_columns=5)


def five_rules() -> Explorer:
    options = [(label, rule) for rule, label in _LABELS.items()]
    settings = _settings(controls.choice("Rule", options, "ε"))
    return Explorer("Five rules in one algorithm", _watch, settings, key_columns=5)


def _stored_runs(label: str, places: dict[str, float], height: float) -> tuple[Picture, Panels]:
    """For each problem, the stored runs of some rules, each rule at its place across the panel."""
    picture, panels = canvas(label, len(TASKS), height)
    for panel, name in zip(panels, TASKS, strict=True):
        gaps = _drawn(np.array([stored_gaps()[name, rule] for rule in places]))
        x = np.array(list(places.values()))
        spread = x[:, None] + np.linspace(-0.25, 0.25, gaps.shape[1])
        runs = np.column_stack([spread.ravel(), gaps.ravel()])
        dots(panel, runs, label="one of 30 runs", color=BLUE, ms=3, alpha=0.5)
        middle = np.column_stack([x, np.median(gaps, axis=1)])
        dots(panel, middle, label="their median", marker="_", ms=11, mew=2)
        frame(panel, name, "", _GAP if panel is panels[0] else "")
        _gap_axis(panel)
        panel.tick_params(labelleft=panel is panels[0])
    return picture.with_key(), panels


def all_weights() -> Picture:
    places = {rule: np.log10(weight) for rule, weight in WEIGHTS.items()}
    picture, panels = _stored_runs("The final gap for eleven weights", places, 3.6)
    picture.shows = (
        "g24 does best with a weight of 1, g08 needs 100 or more, and g06 has large gaps with any "
        "weight. On the band, only the smallest weights come near the optimum."
    )
    for panel in panels:
        panel.set_xticks(range(-4, 7, 2), ["10⁻⁴", "10⁻²", "1", "10²", "10⁴", "10⁶"], fontsize=8)
        panel.set_xlabel("weight")
    return picture


def all_rules() -> Picture:
    places = {rule: float(i) for i, rule in enumerate(RULES)}
    picture, panels = _stored_runs("The final gap for each rule", places, 4.8)
    picture.shows = (
        "Stochastic ranking with P = 0.6 is the worst on g24 and g08, but it crosses the band. "
        "On g06 all gaps are large, and the death penalty usually finds no feasible solution."
    )
    for panel in panels:
        panel.set_xticks(list(places.values()), _LABELS.values(), rotation=90, fontsize=9)
    return picture


def run_ranking(answer: Answer, problem: str = "band", P: float = 0.6) -> None:
    """Compare a student's stochastic ranking with the original and with feasibility first."""
    name = look_up(problem, TASKS, "problem")
    if not 0 <= P <= 1:
        raise ValueError(f"P is a probability, from 0 to 1; got {P}.")

    def run(rule: Rule, seed: int) -> tuple[float, Any]:
        end = search(TASKS[name], rule, seed)[-1]
        return float(TASKS[name].gap(np.array(end[-1]))), end

    rules = {
        "yours": with_coin(P, answer),
        "the original": with_coin(P),
        "feasibility first": RULES["feasibility first"],
    }
    runners = {label: partial(run, rule) for label, rule in rules.items()}
    show_beside(runners, partial(_population, name), _GAP)
