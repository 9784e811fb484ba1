"""Every exercise and question gets the same words under Pyodide as in this Python."""

import contextlib
import io
from functools import cache

import nbformat
import pytest

from dpnsga3_core.course.checking import check, find, practice, presenting
from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.lab import lessons
from tests.support.browsers import chromium, firefox, launch, needs_firefox
from tests.support.pasting import pasted
from website.exercises import tasks

MISTAKE = """
worked = my_{name}

def my_{name}(*arguments):
    right = worked(*arguments)
    return {spoilt}
"""
SPOILT = ["right + 1", "right[::-1]", "dict(zip(right, reversed(right.values())))", "None"]


def exercises():
    """Each exercise, with what its page holds above it once the student has solved all that."""
    for lesson in lessons():
        above = []
        for task in tasks(nbformat.read(lesson, 4).cells):
            yield pytest.param(task.name, [*above, *task.given], id=task.name)
            above += [*task.given, find(task.name).worked]


@pytest.fixture(scope="module", params=[chromium, pytest.param(firefox, marks=needs_firefox)])
def ask(request, address):
    """One Python for all these tests in each browser, asked as a page asks it."""
    script = """async (request) => (await import(request.from)).ask(
      request.question, { signal: new AbortController().signal, seconds: 60, report() {} })"""
    module = f"{address}_static/exercises/python.js"
    with launch(request.param) as visitor:
        page = visitor.new_page()
        page.goto(f"{address}search.html")
        yield lambda **question: page.evaluate(script, {"from": module, "question": question})


@cache
def said_here(name, source):
    with contextlib.redirect_stdout(said := io.StringIO()):
        check(name, pasted(name, source))
    return said.getvalue().strip()


def with_a_mistake(name):
    """The worked answer with its result spoilt, in the first way that is wrong without raising."""
    for spoilt in SPOILT:
        source = find(name).worked + MISTAKE.format(name=name, spoilt=spoilt)
        said = said_here(name, source)
        if said.startswith("✗") and "Error" not in said:
            break
    return source, said


@pytest.mark.parametrize(("name", "earlier"), list(exercises()))
def test_the_worked_answer_and_a_mistake_get_jupyters_verdicts(ask, name, earlier):
    right = find(name).worked, said_here(name, find(name).worked)
    for passed, (source, said) in [(True, right), (False, with_a_mistake(name))]:
        code = [[f"Cell {i}", each] for i, each in enumerate([*earlier, source])]
        reply = ask(task="check", name=name, function=f"my_{name}", code=code)
        assert (reply.get("passed"), reply["text"]) == (passed, said)


@pytest.mark.parametrize("lesson", bank())
def test_each_practice_question_is_asked_and_marked_as_in_jupyter(ask, lesson):
    for seed in range(len(practice.on_paper(lesson))):
        question = practice.ask(lesson, seed)
        reply = ask(task="ask", lesson=lesson, seed=seed)
        assert reply.get("question") == presenting.as_html(presenting.posed(question)), reply
        for value in (question.answer, *(slip for slip, _ in question.slips[:1])):
            reply = ask(task="mark", lesson=lesson, seed=seed, typed=str(value))
            assert (reply["passed"], reply["text"]) == practice.reply(question, str(value))
            assert reply["passed"] == (value is question.answer)
