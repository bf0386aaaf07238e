"""The decorators with which `theory/` declares its formulas."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import Expr, Symbol

from windteach.core.derivation import Derivation
from windteach.core.formula import Formula, Kind, Recipe, StandIn


def derived(symbol: Symbol, **details: Any) -> Callable[[Callable[[Derivation], None]], Formula]:
    """A result that SymPy computes. The function takes the steps, and returns nothing: it has no answer to give.

    `details` are fields of `Recipe`: `within`, `stand_in` or `density_of`.
    """

    def declare(work: Callable[[Derivation], None]) -> Formula:
        return Formula(Recipe(_name(work), symbol, "derived", _doc(work), work, **details))

    return declare


def premise(symbol: Symbol, *, density_of: Symbol | None = None) -> Callable[[Callable[[], Expr]], Formula]:
    """A law, a definition or a modelling assumption, taken as given."""
    return _stated(symbol, "premise", density_of=density_of)


def empirical(
    symbol: Symbol, validity: str, stand_in: StandIn | None = None
) -> Callable[[Callable[[], Expr]], Formula]:
    """A rule fitted to data or to an exact result. `validity` says where it holds."""
    return _stated(symbol, "empirical", validity=validity, stand_in=stand_in)


class SpecialCase:
    """Runs derivations of one topic again in another, where some of the formulas that they use are different."""

    def __init__(self, topic: str, swaps: dict[Formula, Formula]) -> None:
        self._topic, self._swaps = topic, swaps

    def __call__(self, general: Formula) -> Formula:
        name = f"{self._topic}.{general.name.partition('.')[2]}"
        self._swaps[general] = Formula(replace(general._recipe, name=name, swaps=self._swaps))
        return self._swaps[general]


def _stated(symbol: Symbol, kind: Kind, **details: Any) -> Callable[[Callable[[], Expr]], Formula]:
    def declare(state: Callable[[], Expr]) -> Formula:
        why = _doc(state).split("\n\n")[0].replace("\n", " ")
        return Formula(Recipe(_name(state), symbol, kind, _doc(state), lambda d: d.start(state(), why), **details))

    return declare


def _name(function: Callable[..., Any]) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


def _doc(function: Callable[..., Any]) -> str:
    return inspect.getdoc(function) or function.__name__.replace("_", " ").capitalize() + "."
