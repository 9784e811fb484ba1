"""The tables that ship with the package: our runs, and the paper's printed results."""

from pathlib import Path

import pandas as pd

from . import runs_file

DATA = Path(__file__).with_name("data")
CELL = ["problem", "n_obj", "algorithm"]


def as_frame(rows: list[runs_file.Row]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=list(runs_file.COLUMNS[:-1]))
    return frame.sort_values([*CELL, "seed"], ignore_index=True)


def load_runs(study: str | Path = DATA) -> pd.DataFrame:
    """A study's runs, one a row, from its folder or its file. The default is our stored study."""
    path = Path(study) / "runs.csv" if Path(study).is_dir() else Path(study)
    if not path.is_file():
        raise ValueError(f"There is no study at {path}. Make one with `dpnsga3 study --out DIR`.")
    rows = runs_file.read(path).rows
    if not rows:
        raise ValueError(f"{path} holds no finished run yet.")
    return as_frame(rows)


def load_ablation() -> pd.DataFrame:
    """Our stored runs of DP-NSGA-III with parts changed (see `ablation.py`), and of the whole."""
    whole = load_runs().query("algorithm == 'DP-NSGA-III' and n_obj == 3")
    return pd.concat([whole, load_runs(DATA / "ablation")], ignore_index=True)


def load_published() -> pd.DataFrame:
    """Tables A1-A6 of Geng, Zhou, Shen and Song (2023), doi:10.3390/e25010013, CC BY 4.0.

    `mark` says that this peer is better than (+), worse than (-) or level with (=) DP-NSGA-III.
    """
    return pd.read_csv(DATA / "published.csv").fillna({"mark": ""})


def load_published_tallies() -> pd.DataFrame:
    """The paper's Tables 3-5: DP-NSGA-III's wins, losses and ties against each peer."""
    return pd.read_csv(DATA / "published_tallies.csv", index_col=[0, 1, 2])
