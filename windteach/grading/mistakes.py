"""The mistakes that students make, each as a wrong version of whichever formulas it can befall."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from windteach.core import Formula
from windteach.core.meaning import describe
from windteach.grading.calculation import Calculation, Function, Values
from windteach.theory import estimators, rayleigh, samples, weibull


@dataclass(frozen=True)
class Situation:
    """What a student had in front of her."""

    calculation: Calculation
    known: Values  # the question's other quantities, by symbol
    units: Mapping[str, str]  # in which each input was written

    @property
    def formula(self) -> Formula:
        return self.calculation.formula

    @property
    def result(self) -> str:
        return self.formula.symbol.name

    def takes(self, name: str) -> bool:
        return name in self.calculation.sources and name in self.formula.inputs

    def scaled(self, factor: float) -> Function:
        return lambda values: factor * self.formula._unchecked(values)

    def with_inputs(self, change: Callable[[Values], Values]) -> Function:
        return lambda values: self.formula._unchecked({**values, **change(values)})

    def written_in(self, unit: str) -> list[str]:
        return [name for name, written in self.units.items() if written == unit]


@dataclass(frozen=True)
class Mistake:
    title: str
    advice: str
    versions: Callable[[Situation], Iterator[Function]]


MISTAKES: dict[str, Mistake] = {}


def _mistake(name: str, title: str) -> Callable[[Callable[[Situation], Iterator[Function]]], None]:
    def enter(versions: Callable[[Situation], Iterator[Function]]) -> None:
        MISTAKES[name] = Mistake(title, versions.__doc__ or "", versions)

    return enter


def _topic(formula: Formula) -> str:
    return "" if formula._replaced else formula.name.partition(".")[0]


@_mistake("cube-of-mean", "the cube of the mean for the mean of the cube")
def _(case: Situation) -> Iterator[Function]:
    """Strong winds count for far more than light ones, so cube each speed first, and average afterwards."""

    def in_sample(values: Values) -> float:
        return samples.mean_cube._unchecked(values) / samples.mean._unchecked(values) ** 3

    factors = {
        "weibull": estimators.energy_pattern_factor._unchecked,
        "rayleigh": rayleigh.energy_pattern_factor._unchecked,
    }
    factor = in_sample if "V_i" in case.formula.inputs else factors.get(_topic(case.formula))
    if factor and (power := {"E_D": 1, "P_m": 1, "E_I": 1, "mean_cube": 1, "V_mp": 1 / 3}.get(case.result)):
        yield lambda values: case.formula._unchecked(values) / factor(values) ** power


@_mistake("scale-for-mean", "the scale c taken for the mean speed, or the reverse")
def _(case: Situation) -> Iterator[Function]:
    """They differ by a gamma function of the shape."""
    if case.formula in (weibull.mean, weibull.scale_from_mean, rayleigh.scale_from_mean):
        yield lambda values: values["c" if case.result == "V_m" else "V_m"]
    elif case.takes("c") and "V_m" in case.known:
        yield case.with_inputs(lambda values: {"c": case.known["V_m"]})
    elif _topic(case.formula) == "rayleigh" and case.takes("V_m"):
        # The mean put into a formula that is written for c.
        yield case.with_inputs(lambda values: {"V_m": weibull.mean._unchecked({"k": 2, "c": values["V_m"]})})


@_mistake("diameter-for-radius", "the diameter used as the radius")
def _(case: Situation) -> Iterator[Function]:
    """The radius is half of the diameter, so the area is four times too large."""
    if case.takes("D"):
        yield case.with_inputs(lambda values: {"D": 2 * values["D"]})
    elif case.takes("A") and "D" in case.known:
        yield case.with_inputs(lambda values: {"A": 4 * values["A"]})


@_mistake("km/h", "km/h taken for m/s")
def _(case: Situation) -> Iterator[Function]:
    """Divide km/h by 3.6 before using it in a formula."""
    if names := case.written_in("km/h"):
        yield case.with_inputs(
            lambda values: {name: np.multiply(values[name], 3.6) for name in names if name in values}
        )


_WITH_A_HALF = {"P_w", "P_e", "E_D", "E_I", "P_m", "E_k", "dL", "dD", "dF_n", "dF_t"}


@_mistake("lost-half", "a lost factor 1/2")
def _(case: Situation) -> Iterator[Function]:
    """Kinetic energy and dynamic pressure both carry a half."""
    if "rho" in case.formula.inputs and (
        case.result in _WITH_A_HALF or (case.result == "P" and _topic(case.formula) != "disc")
    ):
        yield case.scaled(2)


@_mistake("degrees", "degrees taken for radians")
def _(case: Situation) -> Iterator[Function]:
    """Check the mode of your calculator. NumPy's sines take radians."""
    if describe(case.result).unit == "rad":
        yield from (case.scaled(factor) for factor in (math.degrees(1), math.radians(1)))
    elif names := case.written_in("deg"):
        yield case.with_inputs(lambda values: {name: math.degrees(values[name]) for name in names})


@_mistake("variance", "the variance for the standard deviation, or the reverse")
def _(case: Situation) -> Iterator[Function]:
    """The standard deviation is the root of the variance."""
    if power := {"sigma": 2, "variance": 0.5}.get(case.result):
        yield lambda values: case.formula._unchecked(values) ** power
    elif case.takes("sigma"):
        yield case.with_inputs(lambda values: {"sigma": values["sigma"] ** 2})


@_mistake("rayleigh", "the Rayleigh formula where k is not 2")
def _(case: Situation) -> Iterator[Function]:
    """The short cuts with pi in them hold only for k = 2."""
    if case.takes("k"):
        yield case.with_inputs(lambda values: {"k": 2})
    if case.takes("k") and case.takes("c") and "V_m" in case.known:
        yield case.with_inputs(lambda values: {"k": 2, "c": rayleigh.scale_from_mean._unchecked(case.known)})


@_mistake("complement", "the probability of the opposite event")
def _(case: Situation) -> Iterator[Function]:
    """The cumulative distribution counts the speeds below a value, and the exceedance those above it."""
    if case.result in ("cumulative", "P_above", "duration"):
        yield lambda values: values.get("T", 1) - case.formula._unchecked(values)


@_mistake("rpm", "turns a minute taken for rad/s")
def _(case: Situation) -> Iterator[Function]:
    """Multiply rpm by 2 pi, and divide by 60."""
    if names := case.written_in("rpm"):
        yield case.with_inputs(lambda values: {name: values[name] * 60 / math.tau for name in names})


@_mistake("celsius", "degrees Celsius taken for kelvin")
def _(case: Situation) -> Iterator[Function]:
    """The gas law needs the absolute temperature: add 273.15."""
    if names := case.written_in("°C"):
        yield case.with_inputs(lambda values: {name: values[name] - 273.15 for name in names})


# These misread a given number once, and every later use of it follows from that.
MISREADINGS = frozenset(["km/h", "rpm", "celsius"])


def mistaken_values(case: Situation, inputs: Values) -> list[tuple[str, float]]:
    """What each mistake that can befall this calculation would give."""
    found = []
    for name, mistake in MISTAKES.items():
        for version in mistake.versions(case):
            try:
                found.append((name, case.calculation.value_by(version, inputs)))
            except (ValueError, ArithmeticError):
                continue  # a student would have noticed
    # One that changes nothing, as Rayleigh's formula does for k = 2, is none.
    right = case.calculation.value_by(case.formula._unchecked, inputs) if found else 0
    return [(name, value) for name, value in found if abs(value - right) > 1e-9 * abs(right)]
