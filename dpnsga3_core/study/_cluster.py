"""Run a study's tasks as Dask futures, so that each runs on a worker, whenever that joins."""

import itertools
import uuid
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any

from .._progress import say
from .._version import __version__

_LEAST_QUEUED = 200  # an adaptive cluster asks for workers by the length of the queue
_POLL_SECONDS = 1


def on_cluster(
    function: Callable[..., Any], tasks: Sequence[tuple], address: str
) -> Generator[Any, None, None]:
    """`function(*task)` for each task, in the order in which they finish."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError('A cluster needs Dask. In the clone: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except OSError:
        raise ValueError(f"No Dask scheduler answers at {address}. Is it running?") from None
    saved = "The finished runs are saved: give the same command again."
    with client:
        try:
            yield from _finished(client, function, iter(tasks))
        except KilledWorker:
            raise OSError(
                f"One run ended several workers in turn. Do they have enough memory? {saved}"
            ) from None
        except Exception:
            if _answers(client):
                raise
            raise OSError(f"The Dask scheduler at {address} has gone. {saved}") from None


def _answers(client: Any) -> bool:
    try:
        client.nthreads()
    except Exception:  # a closed connection fails in many ways
        return False
    return bool(client.status == "running")


def _finished(client: Any, function: Callable[..., Any], tasks: Iterator[tuple]) -> Iterator[Any]:
    from distributed import wait

    pending: set[Any] = set()
    waiting, study = False, uuid.uuid4().hex
    numbers = itertools.count()
    while True:
        threads = sum(client.nthreads().values())
        room = max(_LEAST_QUEUED, 3 * threads) - len(pending)
        for task in itertools.islice(tasks, max(room, 0)):
            key = ("run-" + study, next(numbers))  # one group, which the scheduler then queues
            pending.add(client.submit(_on_worker, __version__, function, task, key=key))
        if not pending:
            return
        if not threads and not waiting:
            say(f"Waiting for a worker to join {client.scheduler.address}.")
        waiting = not threads
        try:
            with client.as_current():
                done, pending = wait(pending, _POLL_SECONDS, return_when="FIRST_COMPLETED")
        except TimeoutError:
            continue
        for future in sorted(done, key=lambda each: each.status == "error"):  # save what there is
            yield future.result()


def _on_worker(version: str, function: Callable[..., Any], task: tuple) -> Any:
    if version != __version__:
        raise ValueError(
            f"A worker has dpnsga3 {__version__}, and this machine {version}. "
            "Install the same version on every machine."
        )
    return function(*task)
