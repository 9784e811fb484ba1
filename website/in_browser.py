"""This file runs under Pyodide: it answers the requests of `static/exercises/worker.js`.

No request leaves anything behind for the next, so the page may replace the worker at any time.
"""

import base64
import io
import json
import linecache
import re
import symtable
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, NamedTuple

from dpnsga3_core.course.checking import describe, judge, relayed

Reply = dict[str, Any]
Report = Callable[[float], None]  # told the share of the work that is done
MOST_LINES = 100  # of what an answer prints outside its functions
MISSING = re.compile(r"ModuleNotFoundError: No module named")


class Code(NamedTuple):
    """An answer, or a statement of the lesson."""

    title: str
    source: str


class Refused(Exception):
    """Why an answer could not be run."""


def respond(request: str, report: Report) -> str:
    """JSON in and out. The reply's `text` is what JupyterLab would have printed."""
    arguments = json.loads(request)
    task = TASKS[arguments.pop("task")]
    said, reply = io.StringIO(), {}
    with redirect_stdout(said), redirect_stderr(said):
        try:
            reply = task(report, **arguments)
        except Refused as reason:
            print(f"✗ {reason}")
        except BaseException as error:  # such as SystemExit, which `judge` lets through
            print(f"✗ Your code stopped. {describe(error)}")
    text = said.getvalue().rstrip("\n")
    return json.dumps(reply | {"text": text, "needsNotebook": bool(MISSING.search(text))})


def check(report: Report, name: str, function: str, code: list[list[str]]) -> Reply:
    answer = _defined(function, code)
    with relayed():
        passed, message = judge(name, answer)
    print(message)
    return {"passed": passed}


def watch(report: Report, function: str, code: list[list[str]], seed: int, offset: int) -> Reply:
    """Lesson 12's run. Its arrays follow the `offset` bytes that the page's player has already."""
    from dpnsga3_core.course.browser.packing import pack
    from dpnsga3_core.course.browser.player_data import player_data
    from dpnsga3_core.course.lessons.build_it_yourself import crossing

    loop = _defined(function, code)
    problem = crossing.problem()
    evaluate, spent = problem.evaluate, 0

    def counted(X: Any) -> Any:
        nonlocal spent
        spent += len(X)
        report(spent / crossing.BUDGET)
        return evaluate(X)

    vars(problem)["evaluate"] = counted
    if not (run := crossing.run(loop, problem, seed)):
        return {}
    histories = {run.label: ("DP-NSGA-III", run.history)}
    data = player_data(histories, problem.signs, problem, start=run.start)
    numbers = bytearray(offset)
    spec = pack(data | {"title": f"{run.label} on {problem.name}"}, numbers)
    print(run.ending)
    return {"spec": spec, "numbers": base64.b64encode(numbers[offset:]).decode()}


def ask(report: Report, lesson: str, seed: int) -> Reply:
    from dpnsga3_core.course.checking import practice, presenting

    question = practice.ask(lesson, seed)
    parts = {"question": presenting.posed, "working": presenting.worked}
    return {part: presenting.as_html(write(question)) for part, write in parts.items()}


def mark(report: Report, lesson: str, seed: int, typed: str) -> Reply:
    from dpnsga3_core.course.checking import practice

    right, message = practice.reply(practice.ask(lesson, seed), typed)
    print(message)
    return {"passed": right}


TASKS: dict[str, Callable[..., Reply]] = {"check": check, "watch": watch, "ask": ask, "mark": mark}


def _defined(function: str, code: list[list[str]]) -> Any:
    """Run the last piece of `code`, after the earlier ones that it needs, and return `function`."""
    *earlier, last = (Code(*each) for each in code)
    notebook: dict[str, Any] = {"__name__": "__main__"}
    with redirect_stdout(io.StringIO()), relayed():  # what those print was shown beside them
        for each in _needed(last, earlier):
            _run(each, notebook)
    with relayed(MOST_LINES):
        _run(last, notebook)
    if not callable(notebook.get(function)):
        raise Refused(f"{last.title} should define a function named {function}.")
    return notebook[function]


def _run(code: Code, notebook: dict[str, Any]) -> None:
    file = f"<{code.title}>"
    linecache.cache[file] = (len(code.source), None, code.source.splitlines(True), file)
    try:
        exec(compile(code.source, file, "exec"), notebook)
    except SyntaxError as error:
        shown = "".join(traceback.format_exception_only(error)[1:]).rstrip()
        raise Refused(f"{code.title} cannot be read, at line {error.lineno}:\n{shown}") from None
    except Exception as error:
        raise Refused(f"{code.title} stopped. {describe(error)}") from None


def _needed(last: Code, earlier: list[Code]) -> list[Code]:
    """Running no more than these keeps one broken answer from spoiling the others."""
    imported_by: dict[str, Code] = {}
    defined_by: dict[str, Code] = {}
    for each in earlier:
        defined, imported, _ = _names(each.source)
        for name in imported:
            imported_by.setdefault(name, each)
        for name in defined:
            defined_by[name] = each
    homes = imported_by | defined_by  # for each name: its last definition, or else its first import
    queue = [last]
    for each in queue:
        _, _, used = _names(each.source)
        needed = {homes[name] for name in used if name in homes}
        queue.extend(needed.difference(queue))  # so the loop reaches these too
    return [each for each in earlier if each in queue]


def _names(source: str) -> tuple[set[str], set[str], set[str]]:
    """The global names that `source` defines, imports, and takes from elsewhere."""
    try:
        tables = [symtable.symtable(source, "", "exec")]
    except (SyntaxError, ValueError):
        return set(re.findall(r"^def (\w+)", source, re.MULTILINE)), set(), set()
    own = tables[0].get_symbols()
    defined = {each.get_name() for each in own if each.is_assigned()}
    imported = {each.get_name() for each in own if each.is_imported()}
    for table in tables:
        tables += table.get_children()
    used = {each.get_name() for table in tables for each in table.get_symbols() if each.is_global()}
    return defined, imported, used - defined - imported
