"""The dimension of a tree, found by changing the base units and watching how its value changes."""

from fractions import Fraction
from functools import cache

from windteach.answers.evaluate import Evaluator, Point
from windteach.answers.functions import mp
from windteach.answers.unit_names import registry
from windteach.core.meaning import describe
from windteach.core.tree import Node

_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[temperature]": "K"}
_NAMED = ("W/m^2", "J/m^2", "W", "J", "N", "Pa")

Dimension = tuple[Fraction, ...]


@cache
def dimension_of_unit(unit: str) -> Dimension:
    powers = registry().Unit(unit).dimensionality
    return tuple(Fraction(powers[base]).limit_denominator(100) for base in _BASES)


def dimension_of(tree: Node, points: tuple[Point, ...]) -> Dimension | None:
    """None if it has none: it adds unlike quantities, or takes a function of one that has a unit."""
    evaluator, powers = Evaluator(), []
    for base in range(len(_BASES)):
        found = set()
        for point in points:
            rescaled = {
                name: _rescaled(value, dimension_of_unit(describe(name).unit or "")[base])
                for name, value in point.items()
            }
            ratio = evaluator.real(tree, rescaled) / evaluator.real(tree, point) if rescaled != point else mp.one
            power = float(mp.log(abs(ratio) or 1e-99, 2))
            nearest = Fraction(power).limit_denominator(2)
            found.add(nearest if ratio > 0 and abs(power - nearest) < 1e-7 else None)
        if len(found) != 1 or (only := found.pop()) is None:
            return None
        powers.append(only)
    return tuple(powers)


def _rescaled(value: object, power: Fraction) -> object:
    if isinstance(value, tuple):
        return tuple(_rescaled(each, power) for each in value)
    return value * mp.mpf(2) ** float(power) if power else value


def unit_of(dimension: Dimension) -> str:
    if named := next((unit for unit in _NAMED if dimension_of_unit(unit) == dimension), None):
        return named

    def side(sign: int) -> list[str]:
        powers = zip(_BASES.values(), (sign * power for power in dimension), strict=True)
        return [base if power == 1 else f"{base}^{float(power):g}" for base, power in powers if power > 0]

    above, below = " ".join(side(1)), side(-1)
    if not below:
        return above or "a pure number"
    return f"{above or 1}/{below[0] if len(below) == 1 else '(' + ' '.join(below) + ')'}"
