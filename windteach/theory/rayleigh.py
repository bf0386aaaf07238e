"""The Rayleigh distribution: the Weibull case k = 2, which the mean speed alone describes."""

from sympy import oo

from windteach.core import Derivation
from windteach.core.declaring import SpecialCase, derived
from windteach.symbols import K_e, V, V_m, c, f, k
from windteach.theory import weibull


@derived(c)
def scale_from_mean(d: Derivation) -> None:
    """The scale that gives a known mean speed."""
    d.recall(weibull.scale_from_mean, "Start from the scale of any Weibull distribution.")
    d.substitute({k: 2}, "Set k = 2. Gamma(3/2) is half the root of pi.")


@derived(f, density_of=V)
def pdf(d: Derivation) -> None:
    """Probability density of the speed."""
    d.recall(weibull.pdf, "Start from the Weibull density.")
    d.substitute({k: 2}, "Set k = 2.")
    d.insert(scale_from_mean, why="Write the scale through the mean speed.")


# Each of these takes the steps of its Weibull namesake, from the density above.
_likewise = SpecialCase("rayleigh", {weibull.pdf: pdf})

cdf = _likewise(weibull.cdf)
exceedance = _likewise(weibull.exceedance)
between = _likewise(weibull.between)
time_above = _likewise(weibull.time_above)
time_between = _likewise(weibull.time_between)
mean = _likewise(weibull.mean)
mean_cube = _likewise(weibull.mean_cube)
variance = _likewise(weibull.variance)
std = _likewise(weibull.std)
energy_by_speed = _likewise(weibull.energy_by_speed)
energy_density = _likewise(weibull.energy_density)
mean_power = _likewise(weibull.mean_power)
energy_over_period = _likewise(weibull.energy_over_period)
most_frequent_speed = _likewise(weibull.most_frequent_speed)
max_energy_speed = _likewise(weibull.max_energy_speed)


@derived(K_e)
def energy_pattern_factor(d: Derivation) -> None:
    """How much more power a Rayleigh wind carries than a steady wind of the same mean speed."""
    d.start(mean_cube.symbol / V_m**3, "Power goes with the mean of the cube, not with the cube of the mean.")
    d.insert(mean, mean_cube, why="Insert both; the speed cancels.")


@derived(V_m)
def mean_from_energy_density(d: Derivation) -> None:
    """The mean speed that gives a known energy density, as in the table of wind power classes."""
    d.recall(energy_density, "The energy density depends on the mean speed alone.")
    d.solve(V_m, "Solve for the mean speed.", between=(0, oo))
