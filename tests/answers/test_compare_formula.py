import json
from pathlib import Path

import mpmath
import pytest
import sympy

import windteach as wt
from windteach.theory import weibull

CASES = json.loads((Path(__file__).parent / "cases" / "formulas.json").read_text(encoding="utf-8"))
MEAN = "c*gamma(1 + 1/k)"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["answer"][:40])
def test_each_case_gets_its_status(case):
    fair = case["status"] if isinstance(case["status"], list) else [case["status"]]
    result = wt.compare_formula(case["answer"], case["reference"], case["domain"])
    assert result.status in fair
    assert (result.counterexample is not None) == (result.status == "wrong")


@pytest.mark.parametrize(
    ("answer", "reference"),
    [
        (r"\log_2 8x", "3 + log(x)/log(2)"),
        (r"\ln\sqrt{x}", "ln(x)/2"),
        (r"\sin 2x \cos x", "2*sin(x)*cos(x)**2"),
        (r"\sqrt[3]{-x}", "-x**(1/3)"),
        (r"\left| x - 3 \right| |y|", "y*sqrt((x-3)**2)"),
        (r"\binom{n}{2}", "n*(n-1)/2"),
        (r"\sum_{i=1}^{n} i", "n*(n+1)/2"),
        (r"\int_0^x \frac{dt}{1+t^2}", "atan(x)"),
        (r"\frac{d}{dx} x^x", "x**x*(1 + log(x))"),
        (r"\operatorname{sech}^2 x", "1 - tanh(x)**2"),
        (r"\sin 30^\circ", "1/2"),
        ("E**x", "exp(x)"),
        ("2^-x^2", "1/2**(x**2)"),
        ("x**2/x", "x"),
        ("sin(x)^2 + cos(x)^2 - 1", "0"),
        ("x + y - y", "x"),
        ("(a - x)^6000", "(x - a)^6000"),
        ("(-1)^n cos(x)^n", "(-cos(x))^n"),
        ("mass speed", "speed*mass"),
        ("0.3333333333333333", "1/3"),
        ("C_P = 16/27 ≈ 0.593", "16/27"),
        ("c gamma(1 + 1/k) = V_m", MEAN),
        ("V^2_m + V^{3}_{m}", "V_m**2 + V_m**3"),
        ("lambda x: x**2", "x^2"),
        ("1½x", "3*x/2"),
        ("0·5 x + 2·3", "x/2 + 6"),
        ("4a〖(1-a)〗^2", "4*a*(1-a)**2"),
        (r"\begin{equation} \langle V \rangle = \operatorname{arctg}(∛x) \end{equation}", "atan(x**(1/3))"),
        ("x₁ + x2", "x_1 + x_2"),
    ],
)
def test_the_maths_of_a_first_course(answer, reference):
    assert wt.compare_formula(answer, reference).status == "correct"


@pytest.mark.parametrize(
    ("answer", "reference", "words"),
    [
        ("3.14 r^2", "pi*r**2", "near"),
        ("0.333333333333333", "1/3", "near"),
        ("2^(0.196078431373 t)", "2^(t/5.1)", "near"),
        ("-c gamma(1 + 1/k)", MEAN, "wrong sign"),
        ("3 c gamma(1 + 1/k)", MEAN, "constant factor"),
        ("1000 c gamma(1 + 1/k)", MEAN, "power of ten"),
        ("c sqrt(pi)/2", MEAN, "right only for k = 2"),
        ("gamma(1 + 1/k)", MEAN, "does not depend on c"),
        ("rho V^2/2", "rho*V**3/2", "wrong dimension"),
        ("rho V^3/2 + V", "rho*V**3/2", "mixes dimensions"),
        ("rho v^3/2", "rho*V**3/2", "v does not belong in this formula. Did you mean V?"),
        ("ln(x - x)", "x", "no finite value"),
        ("2 x c", "2*c", "write * and not x"),
        ("c sqrt(-k)", MEAN, "not real"),
        ("V_m = 2c = c gamma(1 + 1/k)", MEAN, "Read as 2*c."),
    ],
)
def test_feedback_says_what_is_off(answer, reference, words):
    result = wt.compare_formula(answer, reference)
    assert result.status == "wrong"
    assert words in result.message


def test_feedback_never_gives_the_reference_away():
    for case in CASES:
        result = wt.compare_formula(case["answer"], case["reference"], case["domain"])
        assert "(" not in result.feedback or result.status == "unreadable" or result.slip in ("near", "dimension")


def test_the_counterexample_lies_in_the_domain_and_is_one():
    point = wt.compare_formula("abs(x)", "x", {"x": (-1e-3, 50)}).counterexample
    assert -1e-3 <= point["x"] < 0


def test_zero_is_sampled_when_the_domain_holds_it():
    assert not wt.compare_formula("max(x, -x, 0.001)", "abs(x)", {"x": (-5, 5)})


def test_a_formula_or_a_sympy_expression_may_be_the_reference_or_the_answer():
    tip_loss = r"\frac2\pi \arccos e^{-B(R-r)/(2r\sin\phi)}"
    assert wt.compare_formula(tip_loss, wt.formula("blade.tip_loss"))
    assert wt.compare_formula("c((k-1)/k)^(1/k)", wt.formula("weibull.most_frequent_speed"))
    assert wt.compare_formula(r"\frac1N \sum_{i=1}^N V_i", wt.formula("samples.mean"))
    assert not wt.compare_formula(r"(\frac1N \sum V_i)^3", wt.formula("samples.mean_cube"))
    x = sympy.Symbol("x")
    assert wt.compare_formula(sympy.expand((x + 1) ** 3), (x + 1) ** 3, {x: (-2, 2)})


@pytest.mark.parametrize(
    "answer",
    [None, b"x", ["x"], float("nan"), True, sympy.eye(2), "x, x", "x > 0", "x % 2", "y != x", "1&x", "1,000x"],
    ids=repr,
)
def test_a_bad_answer_never_raises(answer):
    assert wt.compare_formula(answer, "x").status == "unreadable"


@pytest.mark.parametrize(
    ("reference", "domain"),
    [("", None), ("x +", None), ("1/0", None), ("sqrt(-x)", None), (None, None), ("x", {"x": (2, 1)}), ("x", {"x": 3})],
)
def test_a_bad_reference_raises(reference, domain):
    with pytest.raises(ValueError, match="reference|domain"):
        wt.compare_formula("x", reference, domain)


def test_the_result_does_not_depend_on_the_users_mpmath():
    before = wt.compare_formula("0.33333333 x", "x/3")
    with mpmath.workdps(3):
        assert wt.compare_formula("0.33333333 x", "x/3") == before


def test_a_notebook_shows_how_it_was_read_and_typed_text_stays_text():
    assert r"\frac{x^{1}}{k}" in wt.compare_formula("x^1/k", "x^(1/k)")._repr_markdown_()
    assert "<" not in wt.compare_formula("x <", "x")._repr_markdown_()


@pytest.mark.parametrize("left", ["V_m^2", "2 V_m", "-V_m", "1/V_m", r"\sqrt{V_m}", "Vm + 1"])
def test_a_left_side_that_is_not_solved_for_the_quantity_is_wrong(left):
    result = wt.compare_formula(f"{left} = c gamma(1 + 1/k)", weibull.mean)
    assert result.status == "wrong"
    assert "left side" in result.feedback


@pytest.mark.parametrize("left", ["V_m", r"\bar{V}", "V_m(k, c)", "E[V]", "V_m [m/s]", "mean speed", "(V_m)"])
def test_a_left_side_may_name_the_quantity_in_any_way(left):
    assert wt.compare_formula(f"{left} = c gamma(1 + 1/k)", weibull.mean)
