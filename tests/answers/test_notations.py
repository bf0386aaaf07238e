"""Notations of other countries, programs and times. Each right answer has a wrong twin, which must be refused."""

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
        ("c*(V/c)^k", "c.*(V./c).^k;", "c.*V./c.^k;"),
        ("2^k/k", "2.**k/k", "2.*k/k"),
        ("pi*D^2/4", "=PI()*POWER(D;2)/4", "=PI()*POWER(2;D)/4"),
        ("x^(3/2)", "POWER(x;1,5)", "POWER(x;1,6)"),
        ("pi*exp(-x)", "%pi*%e^-x", "%pi*%e^x"),
        ("pi*gamma(k)", r"\uppi \varGamma(k)", r"\varGamma(\uppi k)"),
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
        ("7.31 m/s", "26,3 km/u", "It is 7.31 km/t"),
        ("1.571 rad/s", "15 min⁻¹", "94.2 1/min"),
        ("0.25 Hz", "15 min⁻¹", "94.2 1/min"),
        ("1.25 MW", "1.25 M W", "1.25 k W"),
        ("1.25 MW", '"1250 kW"', "“125 kW”"),
        ("15 rpm", "1.571 rads/s", "15 rads/s"),
        ("1.225 kg/m^3", "1.225 kgs/cum", "1225 kgs/M3"),
        ("288.15 K", "15 deg. C", "25 oC"),
        ("0.593", "593‰", "5.93 pc"),
        ("6.1e-10", "6.1\\times10^{-\n10}", "6.1\\times10^{-\t11}"),
        ("289 W/m^2", "289 W m^-\t2", "28 W m^-\n2"),
        ("7.31 m/s", "٧٫٣١ m/s", "٧٣٫١ m/s"),
    ],
)
def test_number(reference, right, wrong):
    assert wt.compare_number(right, reference).status == "correct"
    assert wt.compare_number(wrong, reference).status == "wrong"
