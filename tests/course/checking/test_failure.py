"""A verdict is short, and shows what went wrong, however narrowly."""

import sys

import numpy as np
import pytest

import dpnsga3_core
from dpnsga3_core.course import check
from dpnsga3_core.course.checking import describe, judge, relayed
from tests.support.pasting import edited, pasted


def shown(message, label):
    return next(line for line in message.splitlines() if line.strip().startswith(f"{label}:"))


def test_a_slip_in_one_row_of_many_is_shown_on_that_row():
    def clipped(G):  # wrong only on the last input, which has 12 rows
        return np.maximum(G, 0)[:, :4].sum(axis=1)

    message = judge("summed_violation", clipped).message
    assert len(message.splitlines()) == 5 and shown(message, "G").endswith("]]")


def test_where_no_row_can_go_only_the_wrong_one_is_compared():
    def short(G):
        return np.maximum(G, 0).sum(axis=1) + (np.arange(len(G)) == 11)

    assert shown(judge("summed_violation", short).message, "looking at").endswith("row 11")


def test_a_shrunken_input_is_still_a_fair_one():
    message = judge("survivors", lambda score, n: np.argsort(score[:30])[:n]).message
    assert "the fitness values of the survivors" in message
    message = judge("median_run", edited("median_run", ("(scores)  #", "(scores[:25])  #"))).message
    assert "IndexError" not in message and "scores: [" in message


@pytest.mark.parametrize(
    ("name", "changes", "digits"),
    [
        ("constrained_front", [("G <= 0", "G <= 1e-6")], "0.000000001"),
        ("summed_violation", [("np.maximum(G, 0)", "(G * (G > 1e-6))")], "0.0000001"),
        ("dominates", [("a < b", "a < b - 1e-6")], "0.000000001"),
    ],
)
def test_a_slip_on_a_boundary_gets_the_digits_that_show_it(name, changes, digits):
    assert digits in judge(name, edited(name, *changes)).message


def test_a_plain_slip_gets_no_more_digits():
    message = judge("halley_step", edited("halley_step", ("2 * slope", "slope"))).message
    assert "[0.6, 0.8]" in message and len(shown(message, "yours").split(": ")[1]) <= 7


@pytest.mark.parametrize("point", [[0.707, 0.707], [0.71, 0.70], [0.6, 0.8]])
def test_a_point_of_the_circle_may_be_rounded(point):
    far = [[1.15, 0], [0.8, 0.8], [0, 1.15]]
    assert judge("disagreement", lambda: (far, [point])).passed
    assert "inside the circle" in judge("disagreement", lambda: (far, [[0.7, 0.7]])).message


@pytest.mark.parametrize("flatten", ["np.sign", "np.tanh", "lambda G: G.clip(-5, 5)"])
def test_a_constraint_must_say_by_how_much_it_is_broken(flatten):
    flat = edited(
        "can_constraints", ("np.column_stack(", f"({flatten})(np.column_stack("), ("])", "]))")
    )
    passed, message = judge("can_constraints", flat)
    assert not passed and "how large a violation is" in message


@pytest.mark.parametrize("rule", ['330 - report["volume"]', '1500 - report["load"]'])
def test_so_must_each_of_a_simulators(rule):
    flat = edited("crush_problem", (rule, f"np.sign({rule})"))
    assert "must give a larger violation" in judge("crush_problem", flat).message


def test_a_can_that_is_wrong_only_near_a_limit_is_shown_alone():
    message = judge("can_constraints", edited("can_constraints", ("330", "329.99"))).message
    assert len(message.splitlines()) == 5 and shown(message, "X").endswith("]]")


def test_an_import_inside_an_answer_is_not_borrowing(monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    monkeypatch.delitem(vars(dpnsga3_core), "Problem", raising=False)  # as before its first use

    def summed(G):
        import colorsys

        assert colorsys and dpnsga3_core.Problem
        return np.maximum(G, 0).sum(axis=1)

    assert judge("summed_violation", summed).passed


def test_a_flood_of_print_is_counted_and_not_kept(capsys):
    with relayed(2):
        print("a", "b\n" + "c" * 10**6, end="")
        print("\n" * 5000, end="last")
    assert capsys.readouterr().out.splitlines() == [
        "a b",
        "c" * 1000 + "…",
        "(Your function printed 5,000 more lines.)",
    ]
    check("dominates", lambda a, b: "x" * 10**6)
    assert len(capsys.readouterr().out) < 2000


def test_an_error_inside_a_library_names_the_students_line(tmp_path):
    source = "import statistics\ndef my_wins(a, b):\n    return statistics.mean([])\n"
    (file := tmp_path / "cell.py").write_text(source)
    with pytest.raises(ValueError) as raised:
        pasted("wins", compile(source, file, "exec"))(1, 2)
    assert describe(raised.value).endswith("(at `return statistics.mean([])`)")
