import inspect

import numpy as np
import pandas as pd
import pint
import pytest
from pytest import approx

import windteach as wt
from windteach.theory import atmosphere, blade, disc, samples, turbine, wake_rotation, weibull

UNITS = pint.UnitRegistry()
Q = UNITS.Quantity


def test_plain_numbers_give_a_float():
    result = weibull.energy_density(rho=1.24, k=2.24, c=7.31)
    assert type(result) is float
    assert result == approx(289.418, abs=1e-3)


def test_arrays_broadcast():
    assert weibull.pdf(V=np.arange(5), k=np.array([[1.5], [2]]), c=7).shape == (2, 5)
    assert weibull.pdf(V=[], k=2, c=7).shape == (0,)


def test_the_result_is_never_the_callers_own_array():
    speeds = np.array([4.0, 5.0])
    assert not np.shares_memory(wt.formula("rayleigh.mean")(V_m=speeds), speeds)


def test_integers_do_not_overflow():
    assert atmosphere.power_density(rho=2, V=np.array([100], dtype=np.int8)) == [1e6]


def test_a_series_stays_one_through_a_piecewise_formula():
    speeds = pd.Series([2, None, 13], index=list("abc"), dtype="Float64")
    power = turbine.power_curve(V=speeds, V_in=3, V_rated=12, V_out=25, n=3, P_rated=5)
    pd.testing.assert_series_equal(power, pd.Series([0, np.nan, 5], index=list("abc")))


def test_series_with_different_labels_are_not_paired_by_position():
    with pytest.raises(ValueError, match="different labels"):
        weibull.mean(k=pd.Series([2, 3], index=[0, 1]), c=pd.Series([7, 8], index=[1, 0]))


def test_masked_values_are_missing():
    assert np.isnan(weibull.mean(k=np.ma.array([2, -999], mask=[False, True]), c=7)).tolist() == [False, True]


def test_quantities_give_a_quantity_of_the_callers_registry():
    result = weibull.energy_density(rho=Q(1.24, "g/l"), k=2.24, c=Q(7.31 * 3.6, "km/h"))
    assert (result + Q(0, "W/m^2")).m_as("kW/m^2") == approx(0.289418, abs=1e-6)


def test_angles_speeds_of_rotation_and_temperatures_are_converted():
    assert blade.tip_loss(blades=3, R=50, r=45, phi=Q(30, "deg")).m == approx(
        blade.tip_loss(blades=3, R=50, r=45, phi=np.pi / 6)
    )
    assert wake_rotation.tip_speed_ratio(Omega=Q(60, "rpm"), R=1, V_inf=1).m == approx(2 * np.pi)
    assert wt.formula("air.density")(p=Q(1013.25, "hPa"), temperature=Q(15, "degC")).m == approx(1.225, abs=1e-4)


def test_an_upper_speed_may_be_infinite():
    assert weibull.quantile(k=2, c=8, cumulative=1) == np.inf
    assert weibull.between(V_1=0, V_2=np.inf, k=2, c=7) == 1
    assert list(weibull.pdf(V=[np.inf, 1e200], k=3, c=7)) == [0, 0]


def test_a_column_of_readings_runs_along_the_last_axis():
    assert list(samples.power_density(V_i=[[5, 15], [10, 10]], rho=[1, 2])) == [875, 1000]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: weibull.mean(k=2), TypeError, r"needs c \(Weibull scale\)"),
        (lambda: weibull.energy_density(roh=1.2, k=2, c=7), TypeError, "takes no roh. Did you mean rho"),
        (lambda: weibull.mean(K=2, c=7), TypeError, "Did you mean k"),
        (lambda: weibull.mean(2, 7), TypeError, "keywords only"),
        (lambda: weibull.mean(k="2", c=7), TypeError, "k must be a number"),
        (lambda: weibull.mean(k=None, c=7), TypeError, "k must be a number"),
        (lambda: weibull.mean(k=2j, c=7), TypeError, "k must be a number"),
        (lambda: weibull.mean(k=0, c=7), ValueError, r"k \(Weibull shape\) must lie in \(0, inf\), but is 0"),
        (lambda: weibull.pdf(V=[3, np.nan, -1], k=2, c=7), ValueError, "V .* but is -1"),
        (lambda: weibull.mean(k=2, c=Q(7, "kg")), ValueError, "c .* needs a unit like m/s, but was given in kilogram"),
        (lambda: weibull.mean(k=Q(2, "rad"), c=7), ValueError, "k .* is a pure number"),
        (lambda: wake_rotation.tip_speed_ratio(Omega=Q(1, "Hz"), R=1, V_inf=1), ValueError, "Omega .* rad/s"),
        (lambda: blade.tip_loss(blades=3, R=50, r=45, phi=30), ValueError, "radians"),
        (lambda: blade.tip_loss(blades=3, R=50, r=55, phi=0.3), ValueError, "R .* at least r"),
        (lambda: atmosphere.log_law(V_ref=5, z=[10, 0.01], z_ref=10, z_0=0.1), ValueError, "z is 0.01 and z_0 is 0.1"),
        (lambda: weibull.between(V_1=9, V_2=4, k=2, c=7), ValueError, "V_2 .* at least V_1"),
        (lambda: disc.wake_area(A_d=1, a=0.6), ValueError, "a .* must lie in"),
        (lambda: weibull.mean(k=[1, 2], c=[5, 6, 7]), ValueError, r"k has shape \(2,\), c has shape \(3,\)"),
        (lambda: samples.power_density(V_i=[5, 6], rho=pd.Series([1, 2])), ValueError, "rho cannot be"),
        (lambda: samples.mean(V_i=5), ValueError, "must be a list"),
        (lambda: wt.formula("weibull.meen"), ValueError, "Did you mean weibull.mean"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_point_without_a_value_is_never_a_silent_nan():
    with pytest.warns(RuntimeWarning, match="no real value"):
        assert np.isnan(samples.variance(V_i=[5]))


def test_help_shows_the_keywords():
    assert str(inspect.signature(blade.axial_induction)) == "(*, solidity, C_n, phi, F=1)"
