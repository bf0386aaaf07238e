"""Notations of other countries and older books. Each right answer has a wrong twin, which must be read and refused."""

import pytest

import windteach as wt


@pytest.mark.parametrize(
    ("reference", "right", "wrong"),
    [
        ("rho*A*V^3/2", r"{1\over2}\rho AV^3", r"{1\over2\rho} AV^3"),
        ("x^(1/k)", r"x^{1 \over k}", r"{x^1 \over k}"),
        ("(a+1)/(b+2)", r"$a+1 \over b+2$", r"a+{1 \over b}+2"),
        ("sqrt(a/b)/c", r"{\sqrt{a \over b} \over c}", r"\sqrt{{a \over b} \over c}"),
        ("x^(1/3)", "³√x", "3√x"),
        ("x^3*sqrt(y)", "x³√y", "x*³√y"),
        ("16*x/27", "¹⁶⁄₂₇ x", "¹⁶⁄₂₅ x"),
        ("3*x", "٣x", "٤x"),
    ],
)
def test_formula(reference, right, wrong):
    assert wt.compare_formula(right, reference).status == "correct"
    assert wt.compare_formula(wrong, reference).status == "wrong"


@pytest.mark.parametrize(
    ("reference", "right", "wrong"),
    [
        ("5400 s", "1 h 30 min", "1 h 50 min"),
        ("3690 s", "1h 1min 30s", "1h 3min 30s"),
        ("-3.5 deg", "-3°30'", "-2°30'"),
        ("0.5125 deg", "0° 30′ 45″", "0° 30′ 5″"),
        ("1.25 MW", "12.5 lakh W", "12.5 crore W"),
        ("4.38 GWh", "4,38 Mio. kWh", "4,38 Mrd. kWh"),
        ("7.31 m/s", "7,31 м/с", "7,31 км/ч"),
        ("4.38 GWh", "4380 МВт·ч", "4380 кВт·ч"),
        ("101325 Pa", "1013 гПа", "1013 кПа"),
        ("7.31 m/s", "٧٫٣١ m/s", "٧٣٫١ m/s"),
    ],
)
def test_number(reference, right, wrong):
    assert wt.compare_number(right, reference).status == "correct"
    assert wt.compare_number(wrong, reference).status == "wrong"
