"""Claims as other authors would write them."""

import pytest

from windteach.verify import check_file

SITE = 'given = { k = 2.24, c = "7.31 m/s", rho = "1.24 kg/m^3" }'


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("weibull.energy_density", "0.5*rho*c**3*scipy.special.gamma(1 + 3/k)"),
        ("weibull.energy_density", "½ρc³Γ(1+3/k)"),
        ("weibull.energy_density", r"\frac{\rho V_m^3}{2} \frac{\Gamma(1+3/k)}{\Gamma^3(1+1/k)}"),
        ("weibull.energy_density", r"\frac{\bar P}{A} = \frac12 \rho \int_0^\infty V^3 f(V)\,\mathrm{d}V"),
        ("weibull.std", r"\sqrt{c^2 \Gamma(1+2/k) - V_m^2}"),
        ("weibull.pdf", r"f(V) = \frac{d}{dV} F(V)"),
        ("weibull.pdf", r"f = \frac{dF}{dV}"),
        ("weibull.mean", "mean speed = c gamma(1 + 1/k)"),
        ("rayleigh.pdf", r"\frac{2V}{c^2} e^{-V^2/c^2}"),
        ("disc.betz_limit", "16/27"),
        ("disc.betz_limit", "59.3 %"),
        ("disc.power_coefficient", "C_P = C_T (1 - a)"),
        ("atmosphere.power_law", r"V_{ref} (z/z_{ref})^\alpha"),
        ("atmosphere.power", r"\frac{\pi}{8} \rho D^2 V^3"),
        ("blade.tip_loss", r"\frac{2}{\pi}\arccos e^{-\frac{B}{2}\frac{R-r}{r\sin\phi}}"),
        ("blade.axial_induction", r"\frac{a}{1-a} = \frac{\sigma C_n}{4 F \sin^2\phi}"),
        ("blade.axial_induction", r"1/(1 + 4 \sin^2\phi/(\sigma (C_L \cos\phi + C_D \sin\phi)))"),
        ("", r"\int_0^\infty x e^{-x} dx = 1"),
        ("", "(1 - a)^2 = 1 - 2a + a^2"),
        ("", "20 °C = 293 K"),
    ],
)
def test_a_sound_formula_is_correct_in_any_form(check, formula, printed):
    assert check(formula, printed).verdict == "correct"


@pytest.mark.parametrize(
    ("formula", "printed", "slip", "words"),
    [
        ("weibull.energy_density", "rho c^3 gamma(1 + 3/k)", "factor", "2 times"),
        ("rayleigh.energy_density", "3 rho V_m^3", "factor", "pi times"),
        ("disc.thrust_coefficient", "4a(a - 1)", "sign", "wrong sign"),
        ("weibull.energy_density", "rho c^2 gamma(1 + 3/k)/2", "dimension", "2 where 3 belongs"),
        ("weibull.energy_density", "0.5 rho V^3", "missing", "does not depend on k"),
        ("weibull.mean", "c sqrt(pi)/2", "special case", "k = 2"),
        ("weibull.most_frequent_speed", "c((k + 1)/k)^(1/k)", "sign", "before 1"),
        ("disc.power_coefficient", "4a(1 - a)", "power", "lacks the square on 1 - a"),
        ("atmosphere.log_law", "V_ref ln(z_ref/z_0)/ln(z/z_0)", "swap", "swapped"),
        ("estimators.shape_from_std", "(sigma/V_m)^1.086", "swap", "swapped"),
    ],
)
def test_a_wrong_formula_gets_its_kind_of_slip_and_a_counterexample(check, formula, printed, slip, words):
    finding = check(formula, printed)
    assert (finding.verdict, finding.slip) == ("wrong", slip)
    assert words in finding.reason
    assert finding.counterexample.printed != pytest.approx(finding.counterexample.right)


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("289.4 W/m²", "correct"),
        (r"0,289\,\mathrm{kW/m^2}", "correct"),
        ("290 W m-2", "correct"),
        ("2.89e2 W/m^2", "correct"),
        ("289.418", "correct"),
        ("289.9 W/m^2", "rounded"),
        ("298 W/m^2", "wrong"),
        ("289 kW/m^2", "wrong"),
        ("289 W", "wrong"),
        ("579 W/m^2", "wrong"),
        (r"E_D \approx 0.28 kW/m^2", "rounded"),
        (r"E_D \approx 270 W/m^2", "approximation"),
        (r"0.5 \cdot 1.24 \cdot 7.31^2 \cdot 1.195 = 289 W/m^2", "wrong"),
        (r"E_D = \rho c^3 \Gamma(1 + 3/k) = 289 W/m^2", "wrong"),
        (r"E_D = \frac12 \rho c^3 \Gamma(1 + 3/k) = 289 W/m^2", "correct"),
        ("0.289", "unchecked"),
        ("2,894 W/m^2", "unchecked"),
    ],
)
def test_a_worked_example(check, printed, verdict):
    assert check("weibull.energy_density", printed, SITE).verdict == verdict


def test_a_table_value_has_no_intermediate_results_to_blame(check):
    assert check("weibull.gamma_function", "0.8957", "given = { y = 1.3 }").verdict == "wrong"
    assert check("weibull.gamma_function", "0.8974", "given = { y = 1.3 }").verdict == "rounded"


def test_an_input_is_worked_out_from_what_is_given(check):
    assert (
        check("weibull.energy_density", "401 W/m^2", 'given = { k = 2, V_m = "7 m/s", rho = 1.225 }').verdict
        == "correct"
    )
    assert (
        check("atmosphere.power", "4.81 kW", 'given = { D = "10 m", V = "16.7 km/h", rho = 1.225 }').verdict
        == "rounded"
    )


def test_an_example_may_start_from_an_earlier_result(check):
    given = 'given = { E_D = "0.289 kW/m^2", T = "8760 h" }'
    assert check("weibull.energy_over_period", "2531.64 kWh/m^2", given).verdict == "correct"


def test_inequalities_and_proportions(check):
    assert check("disc.power_coefficient", r"C_P \le 16/27").verdict == "correct"
    assert check("disc.power_coefficient", "C_P < 0.5").verdict == "wrong"
    assert check("atmosphere.power_density", r"P \propto V^3").verdict == "correct"
    assert check("atmosphere.power_density", r"P \propto V^2").verdict == "wrong"


def test_energy_may_be_given_per_period(check):
    given = 'given = { V_m = 7, rho = 1.225, T = "1 year" }'
    assert check("rayleigh.energy_over_period", "3515 kWh/m^2/year", given).verdict == "correct"


def test_a_known_fit_is_an_approximation_and_an_unknown_one_only_if_the_text_says_so(check):
    assert check("weibull.scale_from_mean", "V_m k^2.6674/(0.184 + 0.816 k^2.73855)").verdict == "approximation"
    assert check("weibull.mean", "c (0.568 + 0.433/k)^(1/k)").verdict == "wrong"
    assert check("weibull.mean", r"V_m \approx c (0.568 + 0.433/k)^(1/k)").verdict == "approximation"
    assert check("weibull.mean", r"V_m \approx 3 c").verdict == "wrong"


def test_a_rounded_constant_is_no_error_but_a_different_one_is(check):
    assert check("rayleigh.scale_from_mean", "1.128 V_m").verdict == "rounded"
    assert check("rayleigh.scale_from_mean", "1.182 V_m").verdict == "wrong"
    assert check("atmosphere.power_density", "0.5 rho V^3 * 1.005").verdict == "wrong"


@pytest.mark.parametrize(
    ("formula", "printed", "reason"),
    [
        ("weibull.mean", r"\lambda \Gamma(1 + 1/k)", "lambda where c belongs"),
        ("atmosphere.log_law", "V(10) ln(z/z_0)/ln(z_ref/z_0)", "looks like a function"),
        ("blade.axial_induction", r"\frac{\sigma C_n V_{rel}^2}{4 F V_\infty^2 (1 - a)}", "how V_inf and V_rel"),
        ("", "y = 1 + 1/k", "Nothing says"),
        ("weibull.mean", "6.5 m/s", "without k"),
        ("weibull.mean", r"c \Gamma(1 + 1/k", "never closed"),
        ("weibull.mean", "__import__('os').system('true')", "cannot be read"),
        ("weibull.mean", "c 9^9^9^9^9", "too large"),
        ("weibull.mean", "(" * 900 + "c" + ")" * 900, "limit"),
        ("weibull.mean", r"\int_0^\infty c\,dV", "does not converge"),
        ("weibull.mean", "", "Nothing is printed"),
    ],
)
def test_what_cannot_be_decided_is_unchecked_with_the_reason(check, formula, printed, reason):
    finding = check(formula, printed)
    assert finding.verdict == "unchecked"
    assert reason in finding.reason


def test_two_cells_that_disagree_cannot_say_which_is_wrong(claim_file):
    cell = '[[claim]]\nid = "{0}"\nformula = "rayleigh.{0}"\nprinted = "{1} m/s"\nrow = "a"\nlost = "V_m"\n'
    findings = check_file(claim_file("format = 1\n" + cell.format("std", 3.66) + cell.format("max_energy_speed", 15.2)))
    assert [finding.verdict for finding in findings] == ["unchecked", "unchecked"]
