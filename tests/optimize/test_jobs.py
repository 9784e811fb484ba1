"""jobs=: the same run, through joblib or any executor."""

import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from pymoo.problems.multi.clutch import Clutch

from dpnsga3_core import get_problem, minimize
from tests.support.own_problems import assert_same_run, each_algorithm, problem, simulated  # noqa: F401

SMALL = {"pop_size": 10, "max_evals": 100, "seed": 1, "progress": False}


def with_lambdas():
    weights = np.random.default_rng(0).random((30, 2))
    box = {"lower": np.zeros(30), "upper": np.ones(30)}
    return [
        simulated(lambda x: None if x[0] > 0.6 else ([x[0], 1 - x[0] + x[1]], 0.2 - x[0])),
        problem(lambda X: [X @ weights[:, 0], -X @ weights[:, 1]], lambda X: X[:, 0] - 1, **box),
    ]


@pytest.mark.filterwarnings("ignore:.*NaN or inf")
def test_any_number_of_jobs_gives_the_same_run(run):
    for one, other in zip(with_lambdas(), with_lambdas(), strict=True):
        assert_same_run(run(one, jobs=2, max_evals=100), run(other, jobs=1, max_evals=100))
    assert_same_run(run(simulated(), jobs=1, max_evals=100), run(simulated(), max_evals=100))


def dask_client():
    from distributed import Client

    return Client(n_workers=1, threads_per_worker=2, dashboard_address=None, host="127.0.0.1")


@pytest.mark.filterwarnings("ignore:.*NaN or inf")
@pytest.mark.parametrize(
    "make",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
        lambda: multiprocessing.get_context("spawn").Pool(1),
        dask_client,
    ],
    ids=["threads", "processes", "pool", "dask"],
)
def test_executors(make):
    with make() as executor:
        for one, other in zip(with_lambdas(), with_lambdas(), strict=True):
            assert_same_run(minimize(one, jobs=executor, **SMALL), minimize(other, jobs=1, **SMALL))


@pytest.mark.parametrize("make", [lambda: get_problem("C2DTLZ2"), Clutch])
def test_anything_with_map_and_any_kind_of_problem(make):
    result = minimize(make(), jobs=SimpleNamespace(map=map), **SMALL)
    assert_same_run(result, minimize(make(), jobs=1, **SMALL))


def test_evaluations_do_overlap_and_run_in_other_processes():
    together = threading.Barrier(2, timeout=60)
    calls = iter(range(1000))
    meeting = simulated(lambda x: ([x[0], next(calls) < 2 and together.wait()], []))
    with ThreadPoolExecutor(2) as threads:
        assert minimize(meeting, jobs=threads, **SMALL).success
    result = minimize(simulated(lambda x: ([x[0], os.getpid()], [])), jobs=2, **SMALL)
    assert os.getpid() not in result.population.F[:, 1]


def test_an_error_in_a_worker_comes_back_whole():
    def fragile(x):
        if x[0] > 0.9:
            raise OSError(28, "no space")
        return x, []

    with pytest.raises(OSError) as caught:
        minimize(simulated(fragile), jobs=2, **SMALL)
    error = caught.value
    assert error.errno == 28 and "in fragile" in error.__notes__[0] and error.X[0] > 0.9
    assert error.result.success and error.result.seed == 1


def test_the_time_limit_holds_with_workers():
    with ThreadPoolExecutor(2) as threads:
        for jobs in (2, threads):
            result = minimize(
                simulated(), jobs=jobs, max_seconds=0.2, max_evals=1e8, progress=False
            )
            assert result.stop == "time" and result.n_evals


@pytest.mark.parametrize(
    ("jobs", "message"),
    [
        *[(each, "number of processes") for each in (0, -2, 1.5, "4", True)],
        (10**6, "limit"),
        (ThreadPoolExecutor, "not its class"),
        (SimpleNamespace(map=lambda function, items: []), "one answer per item"),
    ],
)
def test_wrong_uses(jobs, message):
    with pytest.raises((TypeError, ValueError), match=message):
        minimize(simulated(), jobs=jobs)


def test_a_function_that_cannot_travel():
    lock = threading.Lock()
    with pytest.raises(TypeError, match="ThreadPoolExecutor"):
        minimize(simulated(lambda x: lock and (x, [])), jobs=2)
