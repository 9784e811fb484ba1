"""Runs of two versions of an algorithm are never mixed under one name."""

import shutil

import pandas as pd
import pytest

from dpnsga3_core.study import compare, load_runs, run_study
from tests.support.released import RELEASES

PLUS = "DP-NSGA-III-Plus"
STUDY = {"problems": "C2DTLZ2", "objectives": 3, "max_evals": 2000, "jobs": 1, "progress": False}


@pytest.fixture
def old(tmp_path):
    shutil.copy(RELEASES / "1.4.0/runs.csv", tmp_path)
    return tmp_path


def test_an_old_study_opens_whole_and_an_unchanged_algorithm_gets_more_seeds(old):
    assert len(run_study(old, algorithms=["NSGA-III", PLUS], runs=2, **STUDY)) == 4
    assert len(run_study(old, algorithms="NSGA-III", runs=3, **STUDY)) == 5


def test_more_seeds_of_a_changed_algorithm_are_refused_and_the_remedy_works(old):
    before = (old / "runs.csv").read_text()
    with pytest.raises(ValueError, match="another version.*another name"):
        run_study(old, algorithms=PLUS, runs=3, **STUDY)
    assert (old / "runs.csv").read_text() == before

    (old / "runs.csv").write_text(before.replace(PLUS, "old Plus"))
    for runs in (1, 2):
        table = run_study(old, algorithms=PLUS, runs=runs, **STUDY)
    assert table[table.algorithm == PLUS].settings.tolist() == ["algorithm_version=2"] * 2


def test_joined_studies_of_two_versions_are_not_compared(old):
    new = run_study(old / "new", algorithms=PLUS, runs=3, **STUDY)
    with pytest.raises(ValueError, match=f"two versions of {PLUS}"):
        compare(pd.concat([load_runs(old), new[new.seed == 3]]), "igd")


def test_a_file_that_cannot_record_the_version_is_refused(old):
    runs = pd.read_csv(old / "runs.csv").query("algorithm == 'NSGA-III'")
    runs.drop(columns="settings").to_csv(old / "runs.csv", index=False)
    with pytest.raises(ValueError, match="no settings column"):
        run_study(old, algorithms=PLUS, runs=1, **STUDY)
    assert len(run_study(old, algorithms="NSGA-III", runs=3, **STUDY)) == 3
