"""The `dpnsga3` command. Each subcommand imports only what it needs, to start quickly."""

import argparse
import csv
import errno
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import numpy as np

from . import __version__, get_problem, hypervolume, igd, minimize
from ._inputs import suggestion
from .course.classroom.commands import add_commands
from .result import Result
from .warm_up import warm_up, warm_up_in_background


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand. Bad input is one line on stderr and exit code 2."""
    _use_utf8()
    try:
        args, unknown = _parser().parse_known_args(argv)
        if unknown and args.command != "lab":
            flags = re.findall(r"--[\w-]+", args.parser.format_usage())
            guess = suggestion(unknown[0], flags).replace("'", "")
            raise ValueError(f"unknown argument {unknown[0]}.{guess}")
        args.unknown = unknown
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print(f"dpnsga3: {message}", file=sys.stderr)
            code = int(args.action(args) or 0)
        sys.stdout.flush()
        return code
    except (ValueError, TypeError, OSError) as error:
        if _is_closed_pipe(error):  # as in `dpnsga3 report | head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        message = " ".join(str(error).split())
        if os.name == "nt" and isinstance(error, PermissionError):
            message += ". Close any program that has it open."
        print("dpnsga3: error:", message, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\ndpnsga3: interrupted. What was finished is saved.", file=sys.stderr)
        return 130


def _use_utf8() -> None:
    """On Windows, a pipe or a file would get the local code page, which lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None  # Windows also gives EINVAL for a bad file name
    return isinstance(error, BrokenPipeError)


def _parser() -> argparse.ArgumentParser:
    top = _Parser(prog="dpnsga3", description="DP-NSGA-III: a course, a solver and a replication.")
    top.add_argument("--version", action="version", version=__version__)
    commands = top.add_subparsers(dest="command", required=True)

    def command(action: object, name: str, summary: str) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        parser.set_defaults(action=action, parser=parser)
        return parser

    def sizes(parser: argparse.ArgumentParser) -> None:
        for flag, kind, meaning in [
            ("--max-evals", float, "the most evaluations that a run may use"),
            ("--pop-size", int, "the population size"),
        ]:
            parser.add_argument(
                flag, type=kind, metavar="N", help=f"{meaning} (default: the paper's)"
            )

    lab = command(_lab, "lab", "copy the lessons to DIR and open JupyterLab there")
    lab.usage = "dpnsga3 lab [DIR] [--copy-only] [options for JupyterLab]"
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")

    run = command(_run, "run", "run one algorithm on one benchmark")
    run.add_argument("problem", help="a benchmark problem, such as C1DTLZ3")
    run.add_argument("--objectives", type=int, default=3, metavar="M", help="how many (default: 3)")
    run.add_argument("--algorithm", default="DP-NSGA-III", help="default: DP-NSGA-III")
    run.add_argument("--seed", type=int, help="default: a random seed, which is printed")
    sizes(run)
    run.add_argument("--out", type=Path, metavar="FILE", help="save the solutions found, as CSV")
    run.add_argument("--plot", type=Path, metavar="FILE", help="draw them, as .png, .pdf or .svg")

    figures = command(_figures, "figures", "draw the paper's Figures 2-12 from the stored runs")
    figures.add_argument(
        "--out", type=Path, default=Path("figures"), metavar="DIR", help="default: figures"
    )
    figures.add_argument("--format", choices=["png", "pdf", "svg"], default="png")
    figures.add_argument(
        "--only", type=int, nargs="+", choices=range(2, 13), metavar="NUMBER", help="which figures"
    )
    figures.add_argument("--recompute", action="store_true", help="repeat the runs that are drawn")

    study = command(_study, "study", "make many runs and save their scores (default: the paper's)")
    study.add_argument("--problems", nargs="+", metavar="NAME", help="default: all 13 benchmarks")
    study.add_argument("--objectives", nargs="+", type=int, metavar="M", help="default: 3 5 10 15")
    which = study.add_mutually_exclusive_group()
    which.add_argument("--algorithms", nargs="+", metavar="NAME", help="default: the paper's five")
    which.add_argument(
        "--ablation", action="store_true", help="run DP-NSGA-III with parts removed or changed"
    )
    study.add_argument("--runs", type=int, metavar="N", help="use seeds 1 to N (default: 30)")
    sizes(study)
    study.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="the folder for runs.csv"
    )
    study.add_argument("--jobs", type=int, metavar="N", help="processes (default: one per core)")
    study.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    study.add_argument(
        "--medians", action="store_true", help="also save the median runs' populations"
    )

    report = command(_report, "report", "print a study's tables and statistical tests")
    report.add_argument(
        "study", nargs="?", type=Path, metavar="DIR", help="default: our stored study"
    )
    report.add_argument("--format", choices=["text", "csv", "latex"], default="text")
    report.add_argument(
        "--baseline",
        metavar="NAME",
        help="compare the others with this algorithm (default: DP-NSGA-III)",
    )
    report.add_argument("--plot", type=Path, metavar="FILE", help="draw the mean ranks")
    report.add_argument("--agreement", action="store_true", help="compare with the paper instead")

    add_commands(command)
    command(
        lambda args: warm_up(),
        "compile",
        "compile the fast loops now, so that first runs are quick",
    )
    return top


def _lab(args: argparse.Namespace) -> int:
    # First, because after a fresh install the imports below take as long as lesson 00's kernels.
    compiler = None if args.copy_only else warm_up_in_background()
    try:
        from .course.lab import copy_lessons, launch, split_arguments

        folder, options = split_arguments(args.unknown)
        print(copy_lessons(folder), flush=True)
        if args.copy_only:
            return 0
        print("Opening JupyterLab. To stop it, press Ctrl-C here.", flush=True)
        return launch(folder, options, compiler=compiler)
    finally:
        if compiler:
            compiler.terminate()
            compiler.wait()


def _check_writable(plot: Path | None, *others: Path | None) -> None:
    """Refuse a file that cannot be written before the work is done, and not after."""
    if plot and plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"--plot must end in .png, .pdf or .svg; got {plot}.")
    for path in filter(None, [plot, *others]):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise ValueError(f"Cannot write to {path}. Name a file in a writable folder.")
        if path.is_file():
            path.open("ab").close()  # on Windows, a spreadsheet may have it open


def _run(args: argparse.Namespace) -> int:
    problem = get_problem(args.problem, args.objectives)
    _check_writable(args.plot, args.out)
    result = minimize(
        problem,
        args.algorithm,
        seed=args.seed,
        max_evals=args.max_evals,
        pop_size=args.pop_size,
        progress=None if sys.stderr.isatty() else False,
    )
    front = problem.pareto_front()
    print(result)
    print(f"IGD {igd(result.F, front):.4e}, HV {hypervolume(result.F, front):.4f}")
    if not len(front):
        print("The sampled reference front is empty here, so IGD and HV are undefined.")
    elif 0 < (outliers := (2 * front.max() < result.F).any(axis=1).sum()) < len(result.F):
        print(
            f"Solutions far behind the front: {outliers}. Nothing found dominates them, but IGD "
            "and HV depend on the nearer solutions (lesson 08)."
        )
    if args.out:
        _write_front(result, args.out)
    if args.plot:
        from .course.drawing.plots import plot_result

        plot_result(result, front).savefig(args.plot, dpi=150)
    return 130 if result.interrupted else 0


def _write_front(result: Result, path: Path) -> None:
    parts = {"x": result.X, "f": result.F, "g": result.G}
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(f"{k}{i + 1}" for k, part in parts.items() for i in range(part.shape[1]))
        writer.writerows(np.hstack(list(parts.values())).tolist())


def _figures(args: argparse.Namespace) -> None:
    from .course.drawing.figures import NUMBERS, figure

    args.out.mkdir(parents=True, exist_ok=True)
    for number in args.only or NUMBERS:
        path = args.out / f"figure-{number:02}.{args.format}"
        figure(number, recompute=args.recompute).savefig(path, dpi=150)
        print(path, flush=True)


def _study(args: argparse.Namespace) -> None:
    from .study.ablation import VARIANTS
    from .study.medians import store_medians
    from .study.runner import run_study

    runs = run_study(
        args.out,
        problems=args.problems,
        objectives=args.objectives or ([3] if args.ablation else None),
        algorithms=VARIANTS if args.ablation else args.algorithms,
        runs=args.runs,
        pop_size=args.pop_size,
        max_evals=args.max_evals,
        jobs=args.jobs,
        scheduler=args.scheduler,
    )
    if args.medians:
        store_medians(args.out, args.jobs)
    print(f"{args.out / 'runs.csv'} holds {len(runs)} runs. For the tables: dpnsga3 report DIR")


def _report(args: argparse.Namespace) -> None:
    from .study.stored import DATA, load_runs
    from .study.tables import agreement_report, report

    runs = load_runs(args.study or DATA)
    _check_writable(args.plot)
    if args.plot:  # first, since a closed pipe ends the command
        from .course.drawing.ranks import plot_ranks

        plot_ranks(runs, args.baseline).savefig(args.plot, dpi=150)
    text = agreement_report(runs) if args.agreement else report(runs, args.format, args.baseline)
    print(text, end="", flush=True)
