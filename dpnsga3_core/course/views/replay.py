"""Lesson 09: any problem and any algorithms, stored at once or run live."""

import threading
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from ... import ALGORITHMS, DPNSGA3, PROBLEMS, Generation, get_problem, igd, minimize
from ..._arrays import Floats, Mask
from ...algorithm.epsilon import epsilon
from ...problems.budgets import paper_budget
from ...study.medians import load_median
from .. import controls
from ..explorer import Explorer, Shape
from ..plots import axis_ends, mark_mw14_gap, population_panel, projection, within_axes
from ..style import BLUE, RED, Panels

FRAMES = 100
Frame = tuple[int, Floats, Mask]  # generation, objectives, feasibility


class Laboratory(Explorer):
    """Shows the stored median runs until Run is pressed, and again once the problem changes.

    The run is on a thread of its own, because a kernel that is busy cannot hear a Stop button.
    """

    def __init__(self) -> None:
        self.films: dict[str, list[Frame]] = {}
        self.worker: threading.Thread | None = None
        self._filmed: tuple[Any, ...] = ()  # the problem and M that the films belong to
        self._about, self._stopped = "", False
        self._stop = threading.Event()
        self.settings = {
            "seed": controls.slider("Seed", 1, 100, 1),
            "budget": controls.slider("Budget (% of paper's)", 5, 200, 100, 5),
            **controls.schedule(),
        }
        self._usual = {name: control.value for name, control in self.settings.items()}
        chosen = {
            "name": controls.choice("Problem", PROBLEMS, "DC3DTLZ3"),
            "n_obj": controls.slider("Objectives M", 2, 15, 3, slow=True),
            **{
                name: controls.switch(name, name in ("NSGA-III", "DP-NSGA-III"))
                for name in ALGORITHMS
            },
            "turn": controls.slider("Turn (°)", -45, 135, 45, 5),
            "tilt": controls.slider("Tilt (°)", 0, 90, 25, 5),
            "spent": controls.Stepper("Live run so far (%)", FRAMES, FRAMES, pause_ms=400),
        }
        for name in ALGORITHMS:
            chosen[name].layout.width, chosen[name].indent = "165px", False
        super().__init__("Stored and live runs", self._paint, chosen, self._arrange, height=5)

        self._run_button = self.add_button("Run", self.run, icon="play")
        self._stop_button = self.add_button("Stop", self._stop.set, icon="stop")
        self._run_button.button_style, self._stop_button.disabled = "primary", True
        self.bar = widgets.FloatProgress(max=1, description="Progress")
        self.buttons.children += (self.bar,)
        view, *rest = self.widget.children
        heading = widgets.HTML("<b>For the next live run</b> (the last three set DP-NSGA-III's ε)")
        self.widget.children = (
            view,
            heading,
            widgets.Box(list(self.settings.values()), layout=view.layout),
            *rest,
        )

    def reset(self) -> None:
        self._stop.set()
        if self.worker:
            self.worker.join()
        self.films = {}
        self.bar.value = 0
        for name, value in self._usual.items():
            self.settings[name].value = value
        super().reset()

    def run(self) -> None:
        """Start the chosen algorithms in the background."""
        if not (self.worker and self.worker.is_alive()):
            self._stop.clear()
            self._run_button.disabled, self._stop_button.disabled = True, False
            self.say("Running. The picture is not yet this run's.")
            self.worker = threading.Thread(target=self.guarded, args=[self._work], daemon=True)
            self.worker.start()

    def _work(self) -> None:
        values, shape = self.values, {name: each.value for name, each in self.settings.items()}
        problem, seed = get_problem(values["name"], values["n_obj"]), shape.pop("seed")
        budget = paper_budget(problem.name, problem.n_obj) * shape.pop("budget") // 100
        names, films = _ticked(values), dict[str, list[Frame]]()

        def keep(film: list[Frame], step: Generation) -> bool:
            # One frame for each per cent of the budget, and then the newest generation.
            frame, share = (step.number, step.main.F, step.main.feasible), step.n_evals / budget
            film[-1:] = [frame]
            if (due := min(int(FRAMES * share) + 2, FRAMES + 1)) > len(film):
                film += [frame] * (due - len(film))
                self.bar.value = (len(films) - 1 + share) / len(names)
            return self._stop.is_set()

        try:
            for name in names:
                if not self._stop.is_set():
                    algorithm = (
                        DPNSGA3(epsilon=partial(epsilon, **shape)) if name == DPNSGA3.name else name
                    )
                    watch = partial(keep, films.setdefault(name, []))
                    minimize(
                        problem,
                        algorithm,
                        seed=seed,
                        max_evals=budget,
                        callback=watch,
                        progress=False,
                    )
        finally:
            self._run_button.disabled, self._stop_button.disabled = False, True
        self.films, self._filmed = films, (problem.name, problem.n_obj)
        self._stopped = self._stop.is_set()
        self._about = f"seed {seed}, budget {budget:,}" + ", STOPPED EARLY" * self._stopped
        self.controls["spent"].value = FRAMES
        self._redraw()

    def _arrange(self, **values: Any) -> Shape:
        count = max(len(_ticked(values)), 1)
        return count, 1 + (count > 3), projection(values["n_obj"])

    def _paint(
        self, panels: Panels, name: str, n_obj: int, turn: int, tilt: int, spent: int, **ticks: bool
    ) -> str:
        live = bool(self.films) and self._filmed == (name, n_obj)
        self.controls["spent"].disabled = self.controls["spent"].play.disabled = not live
        self.controls["turn"].disabled = self.controls["tilt"].disabled = n_obj != 3
        banner = (
            f"LIVE: {name}, M = {n_obj}, {self._about}"
            if live
            else f"STORED: {name}, M = {n_obj}, median runs"
        )
        panels[0].figure.suptitle(banner, weight="bold", color=RED if live else BLUE)
        front, words = get_problem(name, n_obj).pareto_front(), []
        for panel, who in zip(panels, _ticked(ticks), strict=False):
            film = self.films.get(who) if live else _stored(name, n_obj, who)
            if not film:
                nothing = np.empty((0, n_obj)), np.empty(0, dtype=bool)
                population_panel(panel, *nothing, front, who, f"{who}\npress Run", (tilt, turn))
                continue
            number, F, feasible = film[min(spent, len(film) - 1)]
            top = axis_ends(film[-1][1], front)  # fixed as it plays
            score = igd(F[feasible], front)
            title = f"{who}\n" + ("no IGD" if np.isnan(score) else f"IGD {score:#.3g}")
            population_panel(panel, F, feasible, front, who, title, (tilt, turn), top)
            if name == "MW14" and n_obj > 3:
                mark_mw14_gap(panel, n_obj, "a gap in the front")
            away = (~within_axes(F, top)).sum()
            words.append(
                f"{who}{f', generation {number}' * live}: {feasible.sum()} of {len(F)} feasible"
                + (f", {away} beyond the axes." if away else ".")
            )
        if not _ticked(ticks):
            return "Tick at least one algorithm."
        if live and self._stopped:
            words.append("Stopped early.")
        if not len(front):
            words.append("The sampled front is empty here, so IGD is undefined.")
        return " ".join(words) or "Nothing is stored for this M. Press Run to make these runs live."


def _ticked(values: dict[str, Any]) -> list[str]:
    return [name for name in ALGORITHMS if values[name]]


def _stored(name: str, n_obj: int, algorithm: str) -> list[Frame]:
    try:
        final = load_median(name, n_obj, algorithm)
    except FileNotFoundError:
        return []
    return [(0, final.F, final.feasible)]


def laboratory() -> Explorer:
    return Laboratory()
