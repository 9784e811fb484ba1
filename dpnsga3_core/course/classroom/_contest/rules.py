"""A contest's settings and its secret seed, which `contest.json` keeps for later entries."""

import json
import secrets
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ...._inputs import look_up, whole_number
from ....problems import PROBLEMS, get_problem
from .._stored_files import read_stored
from ..files import write_whole

FORMAT = 1
FILE = "contest.json"


@dataclass(frozen=True)
class Rules:
    """Each field is a flag of the command. They are the same for every entry."""

    problems: tuple[str, ...] = ("C2DTLZ2", "DC1DTLZ3", "MW8", "MW14")
    objectives: tuple[int, ...] = (3,)
    runs: int = 5
    pop_size: int = 40
    max_evals: int = 6000
    time_limit: float = 30  # seconds for one run
    memory_limit: float = 2000  # megabytes
    seed: str = field(default_factory=lambda: secrets.token_hex(16))

    def checked(self) -> "Rules":
        """A copy with each value in its standard form. A value that cannot work is an error."""
        names = {look_up(name, PROBLEMS, "problem") for name in self.problems}
        for name in names:
            for n_obj in self.objectives:
                if not len(get_problem(name, n_obj).pareto_front()):
                    raise ValueError(
                        f"{name} has no sampled Pareto front at {n_obj} objectives, so runs on it "
                        "cannot be ranked. Leave it out of --problems."
                    )
        for name in ("time_limit", "memory_limit"):
            if not 0 < getattr(self, name) < float("inf"):
                raise ValueError(f"{_flag(name)} must be above 0; got {getattr(self, name):g}.")
        return replace(
            self,
            problems=tuple(sorted(names, key=PROBLEMS.index)),
            objectives=tuple(sorted(set(self.objectives))),
            runs=whole_number(self.runs, "--runs", least=1),
            max_evals=whole_number(self.max_evals, "--max-evals", least=1),
        )

    def save(self, folder: Path) -> None:
        write_whole(folder / FILE, json.dumps({"format": FORMAT, **asdict(self)}, indent=1) + "\n")


def rules_for(folder: Path, flags: dict[str, Any]) -> Rules:
    """The folder's rules if it has any, or else new ones. Only the number of runs may change."""
    given = {name: flags[name] for name in asdict(Rules()) if flags[name] is not None}
    if not (folder / FILE).exists():
        if (folder / "runs.csv").exists():
            raise ValueError(
                f"{folder} has a runs.csv, but no {FILE}. Put that file back, or use a new folder."
            )
        return Rules(**given).checked()
    stored = read_stored(folder / FILE, FORMAT, _load_rules, "Restore it, or use a new folder.")
    wanted = replace(stored, **given).checked()
    for name in given:
        if name != "runs" and getattr(wanted, name) != getattr(stored, name):
            raise ValueError(
                f"The contest in {folder} was started with another {_flag(name)}, which {FILE} "
                "shows. Leave that option out to continue, or use a new folder."
            )
    return wanted


def _load_rules(stored: dict[str, Any]) -> Rules:
    return Rules(**{name: stored[name] for name in asdict(Rules())}).checked()


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
