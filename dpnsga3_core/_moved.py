"""Keep released names working: where each module of `course` now lives, and reworded keys."""

import sys
from functools import partial
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import Any

COURSE = f"{__package__}.course."
MOVED = {
    "attempts": "checking.attempts",
    "bell": "lessons.evolution_basics.bell",
    "borrowing": "checking.borrowing",
    "browser.film": "browser.frames",
    "browser.reel": "browser.player_data",
    "browser.scenery": "browser.background",
    "checking.duels": "checking.tournaments",
    "chooser": "lessons.your_own_problem.chooser",
    "controls": "drawing.controls",
    "exercises": "checking.registry",
    "exercises.audits": "lessons.build_it_yourself.audits",
    "exercises.basics": "lessons.evolution_basics.exercises",
    "exercises.building": "lessons.build_it_yourself.exercises",
    "exercises.coevolution": "lessons.coevolution.exercises",
    "exercises.design": "lessons.your_own_problem.exercises",
    "exercises.duels": "checking.tournaments",
    "exercises.epsilon": "lessons.epsilon_schedule.exercises",
    "exercises.exercise": "checking.exercise",
    "exercises.fronts": "lessons.constrained_fronts.exercises",
    "exercises.halley": "lessons.halley_p_norm.exercises",
    "exercises.measuring": "lessons.measuring.exercises",
    "exercises.niching": "lessons.reference_points.exercises",
    "exercises.replay": "lessons.replay_figures.exercises",
    "exercises.replication": "lessons.does_it_replicate.exercises",
    "exercises.research": "lessons.beat_the_paper.exercises",
    "exercises.survival": "lessons.survival_score.exercises",
    "exercises.violation": "lessons.constraint_violation.exercises",
    "explorer": "drawing.explorer",
    "family": "lessons.coevolution.family",
    "figures": "drawing.figures",
    "kernels": "lab.kernels",
    "lessons.beat_the_paper.cures": "lessons.beat_the_paper.fixes",
    "plots": "drawing.plots",
    "refresh": "lab.refresh",
    "saving": "lab.saving",
    "source": "drawing.source",
    "stages": "lessons.build_it_yourself.stages",
    "style": "drawing.style",
    "swapping": "checking.swapping",
    "trial": "checking.trial",
    "trial_runs": "checking.trial_runs",
    "views": "lessons",
    "views.basics": "lessons.evolution_basics.views",
    "views.building": "lessons.build_it_yourself.views",
    "views.coevolution": "lessons.coevolution.views",
    "views.design": "lessons.your_own_problem.views",
    "views.epsilon": "lessons.epsilon_schedule.views",
    "views.fronts": "lessons.constrained_fronts.views",
    "views.halley": "lessons.halley_p_norm.views",
    "views.laboratory": "lessons.replay_figures.laboratory",
    "views.measuring": "lessons.measuring.views",
    "views.niching": "lessons.reference_points.views",
    "views.replay": "lessons.replay_figures.views",
    "views.replication": "lessons.does_it_replicate.views",
    "views.research": "lessons.beat_the_paper.views",
    "views.research_results": "lessons.beat_the_paper.stored",
    "views.start": "lessons.start_here.views",
    "views.survival": "lessons.survival_score.views",
    "views.violation": "lessons.constraint_violation.views",
}
# The released options of explorers' menus that have been reworded.
RENAMED_OPTIONS = {
    "Population1 never sees brood 2": "Population1 never sees Offspring2",
    "too far out": "not converged",
    "never high in f₃": "one corner missing",
    "bunched in the middle": "crowded in the middle",
}


def old_file(package: str, name: str) -> ModuleType:
    """For a package's `__getattr__`: its files were there without an import of their own."""
    if f"{package}.{name}".removeprefix(COURSE) not in MOVED:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


class OldPaths(Loader):
    """For `sys.meta_path`. An old path gives the very module of the new one, and not a copy."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith(COURSE) or (old := name.removeprefix(COURSE)) not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=any(k.startswith(f"{old}.") for k in MOVED))

    def exec_module(self, module: ModuleType) -> None:
        new = import_module(self._new(module.__name__))
        if hasattr(module, "__path__"):  # a package keeps its name, by which its files are found
            old = module.__name__.removeprefix(COURSE)
            for name, thing in vars(new).items():
                # `views.measuring` must not become the whole folder `lessons.measuring`.
                if not name.startswith("_") and f"{old}.{name}" not in MOVED:
                    setattr(module, name, thing)
            vars(module)["__getattr__"] = partial(old_file, module.__name__)
        else:
            sys.modules[module.__name__] = new

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs."""
        source = f"import runpy; runpy.run_module({self._new(name)!r}, run_name='__main__')"
        return compile(source, name, "exec")

    def _new(self, name: str) -> str:
        return COURSE + MOVED[name.removeprefix(COURSE)]


class WithOldKeys(dict[str, Any]):
    """A table that lists only today's keys, but also finds an entry by its released key."""

    def __init__(self, entries: dict[str, Any], renamed: dict[str, str]) -> None:
        super().__init__(entries)
        self.renamed = renamed  # from the released key to today's

    def __missing__(self, key: str) -> Any:
        if key not in self.renamed:
            raise KeyError(key)
        return self[self.renamed[key]]

    def __contains__(self, key: Any) -> bool:
        return super().__contains__(self.renamed.get(key, key))

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(self.renamed.get(key, key), default)
