"""Run Plus and the baselines on the suites of problems, and score the runs.

A score is a run's hypervolume as a share of a reference: that of all runs pooled, at the time
when the problem was first run. references.json keeps it, so a new run is scored without the old
fronts. Those are only a cache in fronts/, which git ignores.
"""

import json
from dataclasses import dataclass
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
from equalities import EQUALITIES, exact_front
from outside import ABLATIONS, BUDGETS, REWRITINGS, SUITES, final_front

from dpnsga3_core._arrays import Floats
from dpnsga3_core.algorithm import Algorithm
from dpnsga3_core.study._scoring import Reference
from dpnsga3_core.study.plus_results import FOUR_IDEAS, PEERS, PLUS, PLUS_DATA, RIVALS

FRONTS = Path(__file__).with_name("fronts")
REFERENCES = Path(__file__).with_name("references.json")
ALGORITHMS: dict[str, str | Algorithm] = {name: name for name in (PLUS, *RIVALS, *PEERS)}
ALGORITHMS |= ABLATIONS
REWRITTEN = ("RCM2", "RCM19", "DOC1", "DOC7")
# A column of outside.csv, which lesson 13 uses: the first four ideas were not tuned on these.
FIRST_HELD_OUT = (
    *("MW3", "MW7", "MW11", "CTP1", "CTP4", "CTP7"),
    *("DASCMOP2", "DASCMOP5", "DASCMOP8", "TNK", "Welded_beam"),
)


@dataclass(frozen=True)
class Part:
    """The runs whose scores are stored in one file."""

    suites: tuple[str, ...]
    algorithms: tuple[str, ...]
    budget: int | None = None  # in place of each problem's own


PARTS = {
    "outside": Part(("pymoo",), (PLUS, *RIVALS, *ABLATIONS)),
    "hard": Part(("RCM", "DOC", "equalities"), (PLUS, *PEERS, *ABLATIONS)),
    "held-out": Part(("CRE", "CF", "LIR-CMOP", "NCTP"), (PLUS, *PEERS, FOUR_IDEAS)),
    "small": Part(("RCM", "designs"), (PLUS, *PEERS, "no rescale", "no slopes"), budget=4000),
}


def run(part: str, name: str, label: str, seed: int, rewriting: str = "") -> Floats:
    budget = PARTS[part].budget or BUDGETS[name]
    return final_front(name, ALGORITHMS[label], seed, budget, rewriting)


def load_references() -> dict[str, Reference]:
    """By part and problem, as in "hard RCM2"."""
    stored = json.loads(REFERENCES.read_text(encoding="utf-8"))
    return {key: Reference(**values) for key, values in stored.items()}


def save_references(references: dict[str, Reference]) -> None:
    lines = [f"{json.dumps(key)}: {json.dumps(vars(each))}" for key, each in references.items()]
    REFERENCES.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def load_scores(part: str) -> pd.DataFrame:
    """The stored scores of any part: suite, problem, rewriting, algorithm, seed, score."""
    table = pd.read_csv(PLUS_DATA / f"{part}.csv", keep_default_na=False)
    if part == "outside":
        return table.drop(columns="part").assign(suite="pymoo", rewriting="")
    return table


def save_scores(part: str, table: pd.DataFrame) -> None:
    if part == "outside":
        split = np.where(table.problem.isin(FIRST_HELD_OUT), "held out", "development")
        table = table.assign(part=split)[["problem", "part", "algorithm", "seed", "score"]]
    table.round(4).to_csv(PLUS_DATA / f"{part}.csv", index=False, lineterminator="\n")


def cache_file(part: str, label: str, seed: int) -> Path:
    return FRONTS / part / f"{label.replace(' ', '-').replace('/', '')}_{seed}.npz"


def cache_fronts(part: str, label: str, seed: int) -> None:
    """Run one algorithm and seed on all problems of the part."""
    tasks = [(name, "") for suite in PARTS[part].suites for name in SUITES[suite]]
    if part == "hard" and label in (PLUS, "no rescale", "no slopes", FOUR_IDEAS):
        tasks += [(name, rewriting) for name in REWRITTEN for rewriting in REWRITINGS]
    fronts = {
        f"{name} {rewriting}": run(part, name, label, seed, rewriting).astype(np.float32)
        for name, rewriting in tasks
    }
    path = cache_file(part, label, seed)
    unfinished = path.with_suffix(".part")  # so that a killed run leaves no torn file
    with unfinished.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **fronts)
    unfinished.replace(path)


def new_reference(name: str, fronts: list[Floats]) -> Reference:
    """With equalities, a score of 1 is the hypervolume of the exact front."""
    if name not in EQUALITIES:
        return Reference.pooled(fronts)
    exact = exact_front(EQUALITIES[name]())
    pooled = Reference.pooled([exact, *fronts])
    return Reference(pooled.low, pooled.span, pooled.volume * pooled.score(exact))


def update(part: str, labels: list[str] | None, seeds: int, jobs: int) -> None:
    """Make the runs that the cache lacks, and replace the stored scores of these runs."""
    chosen = [label for label in PARTS[part].algorithms if labels is None or label in labels]
    wanted = [(label, seed) for label in chosen for seed in range(1, seeds + 1)]
    missing = [each for each in wanted if not cache_file(part, *each).exists()]
    (FRONTS / part).mkdir(parents=True, exist_ok=True)
    joblib.Parallel(jobs, verbose=10)(joblib.delayed(cache_fronts)(part, *each) for each in missing)

    suite_of = {name: suite for suite in PARTS[part].suites for name in SUITES[suite]}
    rows = []
    for label, seed in wanted:
        for key, front in np.load(cache_file(part, label, seed)).items():
            name, _, rewriting = key.partition(" ")
            rows.append((suite_of[name], name, rewriting, label, seed, front))
    columns = ["suite", "problem", "rewriting", "algorithm", "seed"]
    table = pd.DataFrame(rows, columns=[*columns, "front"])

    references = load_references()
    for name, runs in table.groupby("problem", sort=False):
        key, fronts = f"{part} {name}", list(runs.front)
        if key not in references and any(map(len, fronts)):
            references[key] = new_reference(name, fronts)
        if key in references:
            table.loc[runs.index, "score"] = [references[key].score(front) for front in fronts]
        else:
            print(f"No run found a feasible solution of {name}, so it has no score.")
    save_references(references)

    table = table.drop(columns="front").dropna(subset="score")
    if (PLUS_DATA / f"{part}.csv").exists():
        both = pd.concat([load_scores(part), table])
        table = both.groupby(columns, sort=False, as_index=False).last()
    save_scores(part, table)
