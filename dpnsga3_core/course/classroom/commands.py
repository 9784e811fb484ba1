"""The classroom's subcommands of `dpnsga3`. Each imports its work only when it is called."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._contest import NOT_A_SANDBOX

_LESSONS: dict[str, Any] = {
    "nargs": "+",
    "default": [],
    "metavar": "NUMBER",
    "help": "the questions of these lessons, such as 00b 01, or all",
}
_FROM: dict[str, Any] = {
    "dest": "source",
    "type": Path,
    "metavar": "FILE",
    "help": "the questions of an assignment file, which `dpnsga3 questions --out` starts",
}
_COUNT: dict[str, Any] = {
    "type": int,
    "metavar": "N",
    "help": "choose N questions at random, spread over the lessons; default: all",
}
_SEED = "a secret text that draws the same numbers again; default: a new one"


def add_commands(command: Callable[[Any, str, str], argparse.ArgumentParser]) -> None:
    """`command(action, name, summary)` makes a subcommand's parser."""
    _questions_options(command(_questions, "questions", "list the questions that you can assign"))
    _assign_options(command(_assign, "assign", "make a worksheet or an exam for each student"))
    _grade_options(command(_grade, "grade", "mark what was handed in, and run none of its code"))
    _totals_options(command(_totals, "totals", "join the marks of several assignments"))
    _quiz_options(command(_quiz, "quiz", "write questions for Moodle, for Canvas or for paper"))
    _project_options(command(_project, "project", "start a student's project in a folder"))
    _contest_options(command(_contest, "contest", "run students' algorithms, and rank them"))


def _questions_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--lessons", **_LESSONS)
    add("--paper", action="store_true", help="only the questions that need no computer")
    add("--questions", **_COUNT)
    add("--out", type=Path, metavar="FILE", help="write an assignment file (.toml) to edit")


def _questions(args: argparse.Namespace) -> None:
    from ._assignment.listing import questions

    print(*questions(args.lessons, args.out, args.paper, args.questions), sep="\n")


def _assign_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "folder", type=Path, metavar="DIR", help="a new folder, or an assignment to add students to"
    )
    what = parser.add_mutually_exclusive_group().add_argument
    what("--lessons", **_LESSONS)
    what("--from", **_FROM)
    who = parser.add_mutually_exclusive_group(required=True).add_argument
    who("--roster", type=Path, metavar="FILE", help="a CSV file with id,name, or an LMS's export")
    who("--students", type=int, metavar="N", help="N students called s001, s002, ...")
    add("--id-column", default="", metavar="NAME", help="the roster's column of student ids")
    add("--paper", action="store_true", help="make an exam to print, in place of worksheets")
    add("--seed", help=_SEED)


def _assign(args: argparse.Namespace) -> None:
    from .assigning import assign

    who = args.roster or args.students
    options = {"source": args.source, "paper": args.paper, "id_column": args.id_column}
    print(*assign(args.folder, args.lessons, who, args.seed, **options), sep="\n")


def _grade_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the folder that `assign` made")
    places = add(
        "places",
        nargs="+",
        default=[],
        type=Path,
        metavar="SUBMISSIONS",
        help="folders, zips or files, or a paper exam's answers.csv. With none, the same work is "
        "marked again, with your changes to adjustments.csv, written.csv and answers.csv",
    )
    places.required = False  # with nargs="*", argparse would refuse `grade DIR --add late.zip`
    earlier = parser.add_mutually_exclusive_group().add_argument
    earlier("--add", action="store_true", help="keep what was marked before, as for late work")
    earlier("--replace", action="store_true", help="discard what was marked before")


def _grade(args: argparse.Namespace) -> None:
    from .grading import grade

    print(*grade(args.folder, args.places, add=args.add, replace=args.replace), sep="\n")


def _totals_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folders", nargs="+", type=Path, metavar="DIR", help="assignments that are marked")
    add("--out", type=Path, required=True, metavar="FILE", help="the CSV file to write")


def _totals(args: argparse.Namespace) -> None:
    from ._results.totals import totals

    print(*totals(args.folders, args.out), sep="\n")


def _quiz_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    what = parser.add_mutually_exclusive_group(required=True).add_argument
    what("--lessons", **_LESSONS)
    what("--from", **_FROM)
    add("--variants", type=int, default=20, metavar="N", help="of each question; default: 20")
    add("--questions", **_COUNT)
    formats = "moodle for Moodle, qti for Canvas, or html for paper"
    add("--format", choices=["moodle", "qti", "html"], required=True, help=formats)
    add("--out", type=Path, required=True, metavar="FILE", help="a file that does not exist yet")
    add("--seed", help=_SEED)


def _quiz(args: argparse.Namespace) -> None:
    from .quizzing import quiz

    settings = (args.variants, args.format, args.questions, args.seed)
    print(*quiz(args.out, args.lessons, *settings, source=args.source), sep="\n")


def _project_options(parser: argparse.ArgumentParser) -> None:
    meaning = "gets entry.py and project.ipynb. A file that exists is never replaced"
    parser.add_argument("folder", type=Path, metavar="DIR", help=meaning)


def _project(args: argparse.Namespace) -> None:
    from .project import start_project

    print(*start_project(args.folder), sep="\n")


def _contest_options(parser: argparse.ArgumentParser) -> None:
    parser.description = f"Run students' algorithms, and rank them. {NOT_A_SANDBOX}"
    parser.epilog = (
        "The same --out resumes a contest, or adds late entries, with the same settings."
    )
    add = parser.add_argument
    add("entries", type=Path, metavar="ENTRIES", help="a folder, an LMS's zip, or one .py file")
    add("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")
    add("--problems", nargs="+", metavar="NAME", help="default: C2DTLZ2 DC1DTLZ3 MW8 MW14")
    add("--objectives", nargs="+", type=int, metavar="M", help="default: 3")
    add("--runs", type=int, metavar="N", help="on each problem; default: 5")
    add("--max-evals", type=float, metavar="N", help="the budget of a run; default: 6000")
    add("--pop-size", type=int, metavar="N", help="the solutions that count; default: 40")
    add("--time-limit", type=float, metavar="SECONDS", help="for one run; default: 30")
    add("--memory-limit", type=float, metavar="MB", help="for one run; default: 2000")
    add("--seed", help="a secret text that transforms the problems; default: a new one")
    add("--jobs", type=int, metavar="N", help="processes; default: one per core")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _contest(args: argparse.Namespace) -> None:
    from ._contest.command import contest

    contest(args.entries, args.out, vars(args), args.jobs, args.scheduler)
