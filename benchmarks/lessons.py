"""How quick the course feels: redraws, exercises, and whole lessons on one core. Linux only."""

import os
import statistics
import time

import nbformat
from nbclient import NotebookClient

from dpnsga3_core import ALGORITHMS, PROBLEMS, get_problem, minimize
from dpnsga3_core.course.catalogue import explorers
from dpnsga3_core.course.lab import lessons
from dpnsga3_core.warm_up import warm_up

PEAK = "print(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"


def redraws() -> None:
    """Move each explorer's first slider that acts while it is dragged."""
    for name, make in explorers().items():
        explorer, times = make(), []
        live = [
            c
            for c in explorer.controls.values()
            if getattr(c, "continuous_update", False) and not c.disabled
        ]
        for k in range(9):
            began = time.perf_counter()
            if live and not hasattr(live[0], "base") and not isinstance(live[0].value, tuple):
                live[0].value = live[0].min + (live[0].max - live[0].min) * (k % 3) / 2
            else:
                explorer.refresh()
            times.append(time.perf_counter() - began)
        print(f"{name:28} {1000 * statistics.median(times):4.0f} ms a redraw", flush=True)


def live_runs() -> None:
    for name in ALGORITHMS:
        times = [
            minimize(get_problem(each), name, seed=1, progress=False).seconds for each in PROBLEMS
        ]
        print(
            f"{name:12} M = 3: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
        )


def whole_lessons() -> None:
    for path in lessons():
        notebook = nbformat.read(path, 4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        began = time.perf_counter()
        NotebookClient(notebook).execute()
        peak = int(notebook.cells[-1].outputs[0].text) / 1024
        print(
            f"{path.stem:28} {time.perf_counter() - began:3.0f} s {peak:4.0f} MB "
            f"{path.stat().st_size / 1000:5.0f} kB",
            flush=True,
        )


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warm_up()
    redraws()
    live_runs()
    whole_lessons()
