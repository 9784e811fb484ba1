"""Evaluations in other processes that hang, die, or share their random numbers."""

import os
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import psutil
import pytest
from scipy import stats

from dpnsga3_core import Choice, Problem, Real, minimize, study
from tests.support.own_problems import (  # noqa: F401
    assert_same_run,
    each_algorithm,
    problem,
    simulated,
)

slow = pytest.mark.slow
TINY = {"pop_size": 4, "max_evals": 16, "seed": 1, "progress": False}
START = [[0.125, 0.5], [0.25, 0.5]]  # the first hangs, and the second dies
LIMIT = 2


def treacherous(folder):
    """Before it hangs or dies, it starts a program, and notes both processes in `folder`."""

    def simulate(x):
        if x.tolist() in START:
            solver = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
            for pid in (os.getpid(), solver.pid):
                (folder / f"{pid}.pid").touch()
            time.sleep(300) if x[0] == 0.125 else os._exit(3)
        return [x[0], 1 - x[0] + x[1]], []

    return simulated(simulate)


def assert_none_is_left(folder, count):
    def is_running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    pids, end = [int(path.stem) for path in folder.glob("*.pid")], time.monotonic() + 20
    while any(map(is_running, pids)) and time.monotonic() < end:
        time.sleep(0.05)
    assert len(pids) >= count and not any(map(is_running, pids))


def check_each_costs_one_evaluation(run, folder, **more):
    call = TINY | {"initial": START}
    with pytest.warns(UserWarning, match="NaN or inf"):
        as_nan = run(
            simulated(lambda x: None if x.tolist() in START else ([x[0], 1 - x[0] + x[1]], [])),
            **call,
        )
    call |= {"timeout": LIMIT, "journal": folder / "journal.csv", **more}
    with pytest.warns(UserWarning, match=r"no answer: .*\d ran past timeout=2") as caught:
        assert_same_run(run(treacherous(folder), **call), as_nan)
    assert "ended their process" in str(caught[0].message)
    assert_none_is_left(folder, 4)
    assert pd.read_csv(call["journal"]).sort_values("evaluation").f1.isna()[:2].all()
    return call, as_nan


def test_a_hang_and_a_death_cost_one_evaluation_each(tmp_path):
    check_each_costs_one_evaluation(minimize, tmp_path)


@slow
def test_with_each_algorithm_two_jobs_and_a_journal(run, tmp_path):
    call, as_nan = check_each_costs_one_evaluation(run, tmp_path, jobs=2)
    noted = set(tmp_path.glob("*.pid"))
    with pytest.warns(UserWarning, match="NaN or inf"):
        assert_same_run(run(treacherous(tmp_path), **call), as_nan)
    assert set(tmp_path.glob("*.pid")) == noted


@slow
def test_without_a_timeout_a_death_names_its_input(tmp_path):
    with pytest.raises(Exception, match="timeout=") as caught:
        minimize(treacherous(tmp_path), jobs=2, initial=[[0.5, 0.5], START[1]], **TINY)
    assert caught.value.X.tolist() == START[1] and caught.value.result.n_evals
    assert_none_is_left(tmp_path, 2)


@slow
def test_a_killed_run_leaves_no_process(tmp_path):
    script = """if True:
        import pathlib, sys
        from tests.optimize.test_timeout import START, minimize, treacherous
        minimize(treacherous(pathlib.Path(sys.argv[1])), initial=START, timeout=200)"""
    with subprocess.Popen([sys.executable, "-c", script, tmp_path]) as main:
        while len(list(tmp_path.glob("*.pid"))) < 2 and main.poll() is None:
            time.sleep(0.1)
        main.kill()
    assert_none_is_left(tmp_path, 2)


@slow
def test_a_batch_loses_only_the_solution_that_hangs():
    def objectives(x):
        time.sleep(300 * (x["width"] == 0.125).any())
        return [x["width"], (x["metal"] == "tin") - x["width"]]

    mine = Problem(objectives, variables={"width": Real(0, 1), "metal": Choice(["tin", "lead"])})
    with pytest.warns(UserWarning, match="1 of 16 evaluations"):
        assert minimize(mine, initial=[[0.125, "tin"]], timeout=LIMIT, **TINY).success


@slow
@pytest.mark.filterwarnings("ignore:.*NaN or inf")
def test_a_study(tmp_path):
    mine = simulated(lambda x: os._exit(1) if 0.5 < x[0] < 0.52 else (x, []))
    call = {"algorithms": ["NSGA-II"], "runs": 2, "pop_size": 4, "max_evals": 8, "jobs": 2}
    runs = study.run_study(tmp_path, problems=[mine], timeout=30, progress=False, **call)
    assert len(runs) == 2 and runs.n_feasible.all() and "timeout=30" in runs.settings[0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"timeout": 0}, "above 0"),
        ({"timeout": "60"}, "number of seconds"),
        ({"timeout": 1, "jobs": ThreadPoolExecutor(1)}, "jobs must be a number"),
    ],
)
def test_wrong_uses(settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(problem(), **settings)


@pytest.mark.parametrize(
    "draw",
    [
        np.random.default_rng().random,
        np.random.RandomState().rand,
        random.Random().random,
        stats.uniform().rvs,
        np.random.rand,
        random.random,
        lambda: np.random.default_rng().random(),
    ],
    ids=["Generator", "RandomState", "Random", "scipy", "numpy's", "Python's", "inside"],
)
def test_workers_draw_fresh_numbers_or_say_that_they_do_not(draw, recwarn, tmp_path):
    mine = simulated(lambda x: time.sleep(0.003) or ([x[0], draw()], []))
    minimize(mine, jobs=2, journal=tmp_path / "draws.csv", **TINY | {"max_evals": 64})
    are_fresh = pd.read_csv(tmp_path / "draws.csv").f2.is_unique
    assert are_fresh != any("same random numbers" in str(each.message) for each in recwarn)
