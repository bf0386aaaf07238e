"""Hostile input, and what fuzzing found. A hang here shows as a test run that never ends; speed is in benchmarks/."""

import threading

import pytest
from latex2mathml.converter import convert

import windteach as wt


@pytest.mark.parametrize(
    ("answer", "limit"),
    [
        ("9^9^9^9^9", "too large"),
        ("(" * 5000 + "c" + ")" * 5000, "2,000"),
        ("c+" * 200_000 + "c", "2,000"),
        ("(" * 100 + "c" + ")" * 100, "nested"),
        (r"\sqrt" * 300 + " c", "nested"),
        ("-" * 1000 + "c", "nested"),
        ("c" + "/c" * 500, "nested"),
        ("1e99999999", "power of ten"),
        ("(10^20)!", "too large"),
        ("sin(10^100)", "too large"),
        (r"\sum_{i=1}^{10^9} c", "terms"),
        (r"\int_0^1\int_0^1\int_0^1 x y z c\,dx\,dy\,dz", "too much work"),
        ("d/dc " * 6 + "c", "nested"),
        (r"\sum_{i=1}^\infty" * 20 + " c", "infinite series"),
        ("c" * 100, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_past_a_limit_the_answer_is_unreadable(answer, limit):
    result = wt.compare_formula(answer, "c")
    assert result.status == "unreadable"
    assert limit in result.message
    assert wt.compare_number(answer, "1").status == "unreadable"
    assert wt.check_steps(["c", answer]).status == "undecided"


def test_a_tower_of_exponentials_gets_an_answer_outside_the_main_thread():
    results = []
    thread = threading.Thread(target=lambda: results.append(wt.compare_formula("exp(exp(exp(exp(exp(c)))))", "c")))
    thread.start()
    thread.join()
    assert results[0].status == "unreadable"


def test_nothing_typed_is_run(tmp_path):
    text = f"__import__('pathlib').Path({str(tmp_path / 'x')!r}).touch()"
    assert wt.compare_formula(text, "x").status == wt.compare_number(text, "1").status == "unreadable"
    assert not wt.check_steps(["x", text])
    assert list(tmp_path.iterdir()) == []


def test_nested_powers_of_functions_are_typeset_once_each():
    assert wt.compare_formula("sin(" * 40 + "c" + ")^c" * 40, "c").status == "wrong"
    assert wt.compare_formula("c" + "!" * 60, "c").status != "correct"


def test_a_search_for_roots_survives_the_poles_of_gamma():
    lines = ["y = c*gamma(1+1/k)", "y = c*gamma(1+1/k) gamma(or c*gamma⁻¹)", "yk(1+1/k)", "gamma(x) = 1e-5", "x = 1"]
    assert wt.check_steps(lines[3:]).status == "wrong"
    assert not wt.check_steps(lines[:3])


def test_a_degree_inside_a_longer_unit_is_a_difference():
    assert wt.compare_number("59,3degC percent", "0.59").status == "wrong-unit"
    assert wt.compare_number("-3.degC1% deg", "-3.5 deg").status == "wrong-unit"
    assert wt.compare_number("3 m2degF1", "3 K m^2").status == "wrong"
    assert wt.compare_number("6.5 °C/km", "0.0065 K/m")


@pytest.mark.parametrize("line", ["y = " + "log_" * 400, "V_r" * 600, "y" + " = c" * 400], ids=lambda line: line[:12])
def test_long_runs_in_a_line_of_working_are_refused(line):
    assert wt.check_steps(["y = c", line]).status == "undecided"


@pytest.mark.parametrize("answer", ["0.5%W", "0.593 %rpm", "7.%/s", "7.31%s^-1"])
def test_a_per_cent_sign_inside_a_unit_is_typeset_and_starts_no_comment(answer):
    result = wt.compare_number(answer, "0.592593 kg")
    assert result.status == "wrong-unit"
    assert "&#x00025;" in convert(result.latex)


def test_an_equation_with_hundreds_of_roots_is_still_judged():
    assert wt.check_steps(["sin(a/x) = 1/2", "2 sin(a/x) = 1"])
    assert wt.check_steps(["sin(a/x) = 1/2", "3 sin(a/x) = 1"]).status == "wrong"


def test_sums_within_sums_are_cut_short():
    assert wt.compare_formula(r"\sum_{i=1}^{n}" * 5 + " c", "c").status in ("wrong", "unreadable")
