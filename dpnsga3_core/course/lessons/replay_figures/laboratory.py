"""Lesson 09's laboratory: shows stored runs on any problem, or makes new runs and plays them."""

import threading
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from .... import DPNSGA3, PROBLEMS, Generation, Result, get_problem, igd, minimize
from ...._arrays import Floats, Mask
from ....algorithm.epsilon import epsilon
from ....optimize import ALL_ALGORITHMS
from ....problems.budgets import paper_budget
from ....study.medians import load_median
from ...browser import BrowserWidget, play
from ...drawing import controls
from ...drawing.explorer import Explorer, Shape
from ...drawing.palette import BLUE, INK, RED
from ...drawing.plots import (
    axis_ends,
    mark_mw14_gap,
    population_panel,
    projection,
    thin_front,
    within_axes,
)
from ...drawing.style import Panels

FRAMES = 100  # late in a run, one generation is kept for each hundredth of the budget
Frame = tuple[int, Floats, Mask]  # generation, objectives, feasibility
_CHOICES = ("name", "n_obj", *ALL_ALGORITHMS)  # the controls that say what to run


class Laboratory(Explorer):
    """Shows the stored median runs. Run swaps them for a player, until a choice changes.

    The run is on a thread of its own, because a kernel that is busy cannot hear a Stop button.
    """

    def __init__(self) -> None:
        self.results: dict[str, Result] = {}
        self.player: BrowserWidget | None = None
        self.worker: threading.Thread | None = None
        self._run_choices: tuple[Any, ...] = ()  # the choices that the results belong to
        self._about, self._stop = "", threading.Event()
        self._screen = widgets.VBox()
        self.settings = {
            "seed": controls.slider("Seed", 1, 100, 1),
            "budget": controls.slider("Budget (% of paper's)", 5, 200, 100, 5),
            **controls.schedule(),
        }
        self._usual = {name: control.value for name, control in self.settings.items()}
        ticked = ("NSGA-III", "DP-NSGA-III")
        chosen = {
            "name": controls.choice("Problem", PROBLEMS, "DC3DTLZ3"),
            "n_obj": controls.slider("Objectives M", 2, 15, 3, slow=True),
            **{name: controls.switch(name, name in ticked) for name in ALL_ALGORITHMS},
            "turn": controls.slider("Turn (°)", -45, 135, 45, 5, slow=True),
            "tilt": controls.slider("Tilt (°)", 0, 90, 25, 5, slow=True),
            "spent": controls.slider("Still picture at (%)", 0, FRAMES, FRAMES),  # for `set` only
        }
        for name in ALL_ALGORITHMS:
            chosen[name].layout.width, chosen[name].indent = "auto", False
        super().__init__("Stored and live runs", self._paint, chosen, self._shape_for, height=5)

        self._run_button = self.add_button("Run", self.run, icon="play")
        self._stop_button = self.add_button("Stop", self._stop.set, icon="stop")
        self._run_button.button_style, self._stop_button.disabled = "primary", True
        self.bar = widgets.FloatProgress(max=1, description="Progress")
        self.buttons.children += (self.bar,)
        layout = {"flex_flow": "row wrap", "max_width": self.image.layout.width}
        more = [*self.settings.values(), chosen["turn"], chosen["tilt"]]
        folded = widgets.Accordion(
            [widgets.Box(more, layout=layout)],
            selected_index=None,
            layout={"max_width": self.image.layout.width},
        )
        folded.set_title(0, "More settings: seed, budget, DP-NSGA-III's ε schedule, point of view")
        self.widget.children = (
            widgets.Box([chosen["name"], chosen["n_obj"]], layout=layout),
            widgets.Box(
                [chosen[name] for name in ALL_ALGORITHMS], layout=layout | {"grid_gap": "0 16px"}
            ),
            folded,
            self.buttons,
            self.image,
            self._screen,
            self.caption,
        )

    @property
    def films(self) -> dict[str, list[Frame]]:
        """For each live run, the generation that it had reached at each hundredth of its cost."""
        films = {}
        for name, run in self.results.items():
            spent = [step.n_evals for step in run.history]
            rows = np.searchsorted(spent, np.linspace(0, spent[-1], FRAMES + 1))
            steps = (run.history[i] for i in rows)
            films[name] = [(step.number, step.main.F, step.main.feasible) for step in steps]
        return films

    def reset(self) -> None:
        self._stop.set()
        if self.worker:
            self.worker.join()
        self.results, self.bar.value = {}, 0
        for name, value in self._usual.items():
            self.settings[name].value = value
        super().reset()

    def run(self) -> None:
        """Start the chosen algorithms in the background."""
        if _ticked(self.values) and not (self.worker and self.worker.is_alive()):
            self._stop.clear()
            self._set_running(True)
            self.say("Running. The picture will change when the runs have finished.")
            work = partial(self._work, {name: self.values[name] for name in _CHOICES})
            self.worker = threading.Thread(target=self.guarded, args=[work], daemon=True)
            self.worker.start()

    def _set_running(self, running: bool) -> None:
        """The problem and the algorithms cannot be changed during a run."""
        self._run_button.disabled = running
        self._stop_button.disabled = not running
        for name in _CHOICES:
            self.controls[name].disabled = running

    def _work(self, values: dict[str, Any]) -> None:
        settings = {name: each.value for name, each in self.settings.items()}
        problem = get_problem(values["name"], values["n_obj"])
        seed = settings.pop("seed")
        budget = paper_budget(problem.name, problem.n_obj) * settings.pop("budget") // 100
        ours = DPNSGA3(epsilon=partial(epsilon, **settings))
        options: dict[str, Any] = {"seed": seed, "max_evals": budget, "progress": False}
        names = _ticked(values)
        results: dict[str, Result] = {}

        def keep(kept: list[Generation], step: Generation) -> bool:
            # A whole history may not fit in memory. Keep every early step, a few later, the last.
            if len(kept) > 1:
                older, newer = kept[-2].n_evals, kept[-1].n_evals
                if newer - older < min(0.02 * older, budget / FRAMES):
                    kept.pop()
                else:
                    self.bar.value = (len(results) + newer / budget) / len(names)
            kept.append(replace(step, offspring=None))
            return self._stop.is_set()

        try:
            for name in names:
                algorithm = ours if name == ours.name else name
                history: list[Generation] = []
                run = minimize(problem, algorithm, callback=partial(keep, history), **options)
                results[name] = replace(run, history=history)
                if self._stop.is_set():
                    break
            else:
                self.bar.value = 1
        finally:
            self._set_running(False)
        if self.player:
            self.player.close()
        view = "3d" if problem.n_obj == 3 else None
        self.player = play(results, problem, view=view, start=run.n_generations)
        self.results = results
        self._run_choices = (problem.name, problem.n_obj, names)
        self._about = f"seed {seed}, budget {budget:,}"
        if self._stop.is_set():
            self._about += ", STOPPED EARLY"
        self.set(spent=FRAMES, **values)  # a click may have arrived before its control was locked

    def _shape_for(self, **values: Any) -> Shape:
        count = max(len(_ticked(values)), 1)
        rows = 2 if count > 3 else 1
        return count, rows, projection(values["n_obj"])

    def _paint(
        self, panels: Panels, name: str, n_obj: int, turn: int, tilt: int, spent: int, **ticks: bool
    ) -> str:
        names = _ticked(ticks)
        live = bool(self.results) and self._run_choices == (name, n_obj, names)
        frames = self.films if live else {who: _stored(name, n_obj, who) for who in names}
        self._screen.children = (self.player,) if live else ()
        self.image.layout.display = "none" if live else None
        self.controls["spent"].disabled = not live
        self.controls["turn"].disabled = self.controls["tilt"].disabled = live or n_obj != 3

        front = get_problem(name, n_obj).pareto_front()
        if live:
            banner, colour = f"LIVE: {name}, M = {n_obj}, {self._about}", RED
        elif any(frames.values()):
            which = "median runs" if len(front) else "one run each"  # no IGD, so no median
            banner, colour = f"STORED: {name}, M = {n_obj}, {which}", BLUE
        else:
            banner, colour = f"{name}, M = {n_obj}: nothing to show yet", INK
        panels[0].figure.suptitle(banner, weight="bold", color=colour)
        if not names:
            panels[0].title.set_text("\n")
            return "Tick at least one algorithm."

        words = [f"{banner}."] if live else []
        for panel, who in zip(panels, names, strict=True):
            if not frames.get(who):
                nothing = np.empty((0, n_obj)), np.empty(0, dtype=bool)
                population_panel(panel, *nothing, front, who, f"{who}\nno run yet", (tilt, turn))
                why = "not run" if live else "no run is stored. In JupyterLab, press Run"
                words.append(f"{who}: {why}.")
                continue
            number, F, feasible = frames[who][min(spent, len(frames[who]) - 1)]
            # A result may hold more than its main population: DP-NSGA-III-Plus adds its archive.
            answer = self.results[who].F if live and spent == FRAMES else F[feasible]
            top, score = axis_ends(frames[who][-1][1], front), igd(answer, front)
            verdict = "no IGD" if np.isnan(score) else f"IGD {score:#.3g}"
            population_panel(panel, F, feasible, front, who, "", (tilt, turn), top)
            panel.title.set_text(f"{who}\n{verdict}")  # a third line would run into the heading
            if name == "MW14" and n_obj > 3:
                mark_mw14_gap(panel, n_obj, "a gap in the front")
            away = 0 if live else (~within_axes(F, top)).sum()
            when = f", generation {number}" if live else ""
            outside = f", {away} outside the axes" if away else ""
            words.append(f"{who}{when}: {verdict}, {feasible.sum()} of {len(F)} feasible{outside}.")
        if not len(front):
            words.append("The sample of the Pareto front is empty here, so IGD is undefined.")
        elif warning := thin_front(name, n_obj):
            words.append(f"Caution: {warning}.")
        return " ".join(words)


def _ticked(values: dict[str, Any]) -> list[str]:
    return [name for name in ALL_ALGORITHMS if values[name]]


def _stored(name: str, n_obj: int, algorithm: str) -> list[Frame]:
    try:
        final = load_median(name, n_obj, algorithm)
    except (FileNotFoundError, KeyError):
        return []
    return [(0, final.F, final.feasible)]
