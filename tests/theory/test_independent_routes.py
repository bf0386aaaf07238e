"""The derived results against quadrature, root finding, SciPy's distributions and published figures."""

import random

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy import integrate, optimize, stats

from windteach.theory import (
    air,
    atmosphere,
    blade,
    disc,
    estimators,
    rayleigh,
    samples,
    turbine,
    wake_rotation,
    weibull,
)

CHANCE = random.Random(7)
SITES = [{"k": CHANCE.uniform(1.1, 5), "c": CHANCE.uniform(3, 14)} for _ in range(8)]
each_site = pytest.mark.parametrize("site", SITES, ids=lambda site: f"k={site['k']:.2f}")


def peer(site):
    return stats.weibull_min(site["k"], scale=site["c"])


def quad(function, low=0, high=np.inf):
    return integrate.quad(function, low, high, epsabs=0, epsrel=1e-11)[0]


def argmax(function, low, high):
    return optimize.minimize_scalar(lambda x: -function(x), bounds=(low, high), options={"xatol": 1e-11}).x


@each_site
def test_weibull_probabilities_are_scipys(site):
    speeds, distribution = np.array([0, 1e-6, 0.5, 6, 25, 40]), peer(site)
    assert weibull.pdf(V=speeds, **site) == approx(distribution.pdf(speeds), rel=1e-11, abs=0)
    assert weibull.cdf(V=speeds, **site) == approx(distribution.cdf(speeds), rel=1e-11, abs=0)
    assert weibull.exceedance(V=speeds, **site) == approx(distribution.sf(speeds), rel=1e-11, abs=0)
    assert weibull.between(V_1=4, V_2=11, **site) == approx(quad(distribution.pdf, 4, 11))
    assert weibull.time_above(V=9, T=24, **site) == approx(24 * distribution.sf(9))
    assert weibull.quantile(cumulative=0.3, **site) == approx(distribution.ppf(0.3))


@each_site
def test_weibull_moments_and_energy_agree_with_quadrature(site):
    pdf = peer(site).pdf
    mean = quad(lambda v: v * pdf(v))
    assert weibull.mean(**site) == approx(mean, rel=1e-9)
    assert weibull.variance(**site) == approx(quad(lambda v: (v - mean) ** 2 * pdf(v)), rel=1e-9)
    assert weibull.std(**site) == approx(peer(site).std(), rel=1e-9)
    assert weibull.energy_density(rho=1.2, **site) == approx(quad(lambda v: 0.6 * v**3 * pdf(v)), rel=1e-9)
    assert weibull.moment(order=2.5, k=site["k"]) == approx(quad(lambda v: (v / site["c"]) ** 2.5 * pdf(v)), rel=1e-9)
    assert weibull.scale_from_mean(V_m=mean, k=site["k"]) == approx(site["c"], rel=1e-9)


@each_site
def test_weibull_peaks_agree_with_a_search(site):
    log_pdf = peer(site).logpdf
    assert weibull.most_frequent_speed(**site) == approx(argmax(log_pdf, 0, 40), rel=1e-6)
    assert weibull.max_energy_speed(**site) == approx(argmax(lambda v: 3 * np.log(v) + log_pdf(v), 0, 60), rel=1e-6)


def test_the_density_peaks_at_calm_when_k_is_at_most_one():
    assert list(weibull.most_frequent_speed(k=[0.5, 1], c=7)) == [0, 0]


def test_density_at_calm_depends_on_k():
    assert list(weibull.pdf(V=0, k=[0.5, 1, 2], c=4)) == [np.inf, 0.25, 0]


@pytest.mark.parametrize("name", ["pdf", "cdf", "between", "variance", "energy_density", "max_energy_speed", "std"])
def test_rayleigh_is_weibull_with_k_2(name):
    special, general = getattr(rayleigh, name), getattr(weibull, name)
    values = {
        "V": 5.0,
        "V_1": 3.0,
        "V_2": 9.0,
        "rho": 1.2,
        "k": 2,
        "c": 8.0,
        "V_m": stats.rayleigh(scale=8 / 2**0.5).mean(),
    }
    assert special(**{key: values[key] for key in special.inputs}) == approx(
        general(**{key: values[key] for key in general.inputs})
    )


def test_exact_constants():
    assert rayleigh.energy_pattern_factor.expr == 6 / sympy.pi
    assert disc.betz_limit.expr == sympy.Rational(16, 27)
    assert disc.betz_limit() == approx(max(disc.power_coefficient(a=np.linspace(0, 1, 30001))))


@each_site
@pytest.mark.parametrize("n", [1, 2.5, 3])
def test_capacity_factor_agrees_with_quadrature(site, n):
    pdf = peer(site).pdf
    rising = quad(lambda v: (v**n - 3**n) / (12**n - 3**n) * pdf(v), 3, 12)
    speeds = {"V_in": 3, "V_rated": 12, "V_out": 25, "n": n}
    assert turbine.capacity_factor(**speeds, **site) == approx(rising + quad(pdf, 12, 25), rel=1e-9)
    assert turbine.energy(P_rated=2, T=5, **speeds, **site) == approx(10 * (rising + quad(pdf, 12, 25)), rel=1e-9)


def test_capacity_factor_keeps_its_digits_at_a_site_that_hardly_reaches_cut_in():
    pdf = stats.weibull_min(3, scale=1).pdf
    rising = quad(lambda v: (v**3 - 64) / (12**3 - 64) * pdf(v), 4, 6)
    assert turbine.capacity_factor(V_in=4, V_rated=12, V_out=25, n=3, k=3, c=1) == approx(rising, rel=1e-9, abs=0)


def test_power_curve_has_four_regions():
    power = turbine.power_curve(V=[0, 3, 7.5, 12, 25, 25.01], V_in=3, V_rated=12, V_out=25, n=1, P_rated=100)
    assert list(power) == [0, 0, 50, 100, 100, 0]


def glauert_by_search(tsr):
    def best_ring(ratio):
        def gain(a):
            return (1 - a) * (np.sqrt(1 + 4 * a * (1 - a) / ratio**2) - 1) / 2

        return gain(argmax(gain, 0, 0.5)) * ratio**3

    return 8 / tsr**2 * integrate.quad(best_ring, 0, tsr)[0]


@pytest.mark.parametrize(("tsr", "published"), [(0.5, 0.2894), (1, 0.4155), (2, 0.5112), (5, 0.5704), (10, 0.5852)])
def test_glauerts_optimum(tsr, published):
    found = wake_rotation.max_power_coefficient(tsr=tsr)
    assert found == approx(published, abs=5e-5)
    assert found == approx(glauert_by_search(tsr), rel=1e-8)


def test_glauerts_optimum_runs_from_nothing_to_betz():
    still, slow, fast = wake_rotation.max_power_coefficient(tsr=[0, 1e-6, 1e4])
    assert still == 0
    assert slow == approx(3**0.5 / 2 * 1e-6, rel=1e-5)
    assert 0 < 16 / 27 - fast < 1e-7


@pytest.mark.parametrize("seed", range(5))
def test_inductions_balance_the_forces_on_blade_and_air(seed):
    chance = random.Random(seed)
    phi, solidity, C_n, C_t, F = (
        chance.uniform(*span) for span in ((0.1, 1), (0.01, 0.1), (0.5, 1.4), (0.05, 0.4), (0.5, 1))
    )
    a = optimize.brentq(lambda a: 4 * F * a * (1 - a) - solidity * C_n * (1 - a) ** 2 / np.sin(phi) ** 2, 0, 0.999)
    spin = optimize.brentq(lambda s: 4 * F * s - solidity * C_t * (1 + s) / (np.sin(phi) * np.cos(phi)), 0, 5)
    assert blade.axial_induction(phi=phi, solidity=solidity, C_n=C_n, F=F) == approx(a)
    assert blade.tangential_induction(phi=phi, solidity=solidity, C_t=C_t, F=F) == approx(spin)


def test_tip_loss_is_total_at_the_tip_and_nothing_inboard():
    tip, near, inboard = blade.tip_loss(blades=3, R=50, r=[50, 48, 5], phi=0.1)
    assert tip == 0
    assert near == approx(2 / np.pi * np.arccos(np.exp(-1.5 * 2 / 48 / np.sin(0.1))))
    assert inboard == approx(1)


def test_the_standard_atmosphere():
    assert air.density_at_altitude(altitude=[0, 1000, 5000, 11000]) == approx(
        [1.2250, 1.1116, 0.7361, 0.3639], abs=6e-5
    )
    assert air.pressure_at_altitude(altitude=11000) == approx(22632, abs=1)


def test_profiles_pass_through_their_measurements():
    assert list(atmosphere.log_law(V_ref=6, z=[0.1, 10, 100], z_ref=10, z_0=0.1)) == approx([0, 6, 9])
    speed = atmosphere.power_law(V_ref=6, z=80, z_ref=10, shear=1 / 3)
    assert speed == approx(12)
    assert atmosphere.shear_exponent(V=speed, V_ref=6, z=80, z_ref=10) == approx(1 / 3)
    aloft = atmosphere.roughness_change(V_ref=6, z=60, z_ref=10, z_01=0.1, z_02=0.7)
    assert aloft == approx(atmosphere.log_law(V_ref=6, z=60, z_ref=10, z_0=0.1))


READINGS = stats.weibull_min(2.3, scale=8).rvs(200, random_state=3)


def test_sample_statistics_are_numpys():
    assert samples.mean(V_i=READINGS) == approx(READINGS.mean())
    assert samples.std(V_i=READINGS) == approx(READINGS.std(ddof=1))
    assert samples.power_weighted_speed(V_i=READINGS) == approx(np.cbrt(np.mean(READINGS**3)))
    assert samples.correlation(P_i=READINGS, Q_i=READINGS**2) == approx(np.corrcoef(READINGS, READINGS**2)[0, 1])


def test_the_likelihood_equation_gives_scipys_fit():
    shape, _, scale = stats.weibull_min.fit(READINGS, floc=0)
    k = optimize.brentq(lambda k: estimators.likelihood_equation(k=k, V_i=READINGS), 0.5, 10)
    assert (k, estimators.likeliest_scale(k=k, V_i=READINGS)) == approx((shape, scale), rel=1e-4)


@each_site
def test_each_estimator_recovers_the_distribution_from_its_exact_statistics(site):
    k, c, distribution = site["k"], site["c"], peer(site)
    mean, cube = distribution.mean(), distribution.moment(3)
    assert estimators.variation(k=k) == approx(distribution.std() / mean)
    assert estimators.energy_pattern_factor(k=k) == approx(cube / mean**3)
    assert estimators.share_above_mean(V_m=mean, mean_cube=cube, k=k) == approx(distribution.sf(mean))
    assert estimators.shape_from_quartiles(V_25=distribution.ppf(0.25), V_75=distribution.ppf(0.75)) == approx(k)
    assert estimators.scale_from_median(V_50=distribution.median(), k=k) == approx(c)
    assert estimators.scale_from_intercept(Y_0=np.log(-np.log(distribution.sf(1))), k=k) == approx(c)
    assert estimators.shape_from_std(sigma=distribution.std(), V_m=mean) == approx(k, rel=0.016)
