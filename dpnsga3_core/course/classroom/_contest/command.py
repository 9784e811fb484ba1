"""Run a contest from start to end: read the entries, make the missing runs, write the pages."""

from functools import partial
from pathlib import Path
from typing import Any

from ....study.plan import still_to_do
from ....study.runner import checked_jobs, run_all, sole_writer
from ....warm_up import warm_up
from .._wording import listed
from . import NOT_A_SANDBOX
from .entries import read_entries, store_entries, stored_entries
from .pages import write_pages
from .rules import rules_for
from .runs import contest_tasks, finished_runs, save_run, score_run


def contest(
    place: Path, out: Path, flags: dict[str, Any], jobs: int | None, scheduler: str | None
) -> None:
    """`flags` has each field of `Rules`, with None for those that were not given."""
    jobs = checked_jobs(jobs)
    arrived, lines = read_entries(place, out)
    rules = rules_for(out, flags)
    contest_tasks(arrived, rules)  # refuse bad settings before anything is written
    with sole_writer(out) as file:
        rules.save(out)
        lines += store_entries(arrived, out)
        entries = stored_entries(out)
        tasks = contest_tasks(entries, rules)
        to_do = still_to_do(tasks, file)
        lines.append(f"Entries: {len(entries)}. Runs to make: {len(to_do):,} of {len(tasks):,}.")
        print(NOT_A_SANDBOX, *lines, sep="\n", flush=True)
        if to_do:
            warm_up()  # or an entry that uses our compiled code would wait for it in its own time
            score, save = partial(score_run, rules), partial(save_run, file)
            run_all(to_do, score, save, jobs, scheduler, progress=True)
        runs = finished_runs(file, entries, rules)
        write_pages(runs, rules, out)
    if len(broken := runs.algorithm[runs.note != ""].unique()):
        print(f"These entries had an error or passed a limit: {listed(broken)}.")
    print(f"Open {out / 'leaderboard.html'}. It links to the pages in {out / 'feedback'}.")
