"""`Formula`: one result, derived on first use, that can be shown, called, and derived again from other premises."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from sympy import Expr, Symbol

from windteach.core import replacing
from windteach.core.calling import Caller, inputs_of
from windteach.core.derivation import Derivation, Steps, Working
from windteach.core.meaning import Description, describe

Kind = Literal["premise", "empirical", "derived"]


@dataclass(frozen=True)
class StandIn:
    """What an approximate formula is measured against, and where."""

    against: str  # in words
    exact: "Expr | Formula"
    variable: Symbol
    span: tuple[float, float]
    at: Mapping[Symbol, "float | Formula"] = field(default_factory=dict)  # its other inputs, in order


@dataclass(frozen=True)
class Recipe:
    """A formula as `theory/` declares it."""

    name: str
    symbol: Symbol
    kind: Kind
    doc: str
    work: Callable[[Derivation], None]
    validity: str = ""  # where an empirical formula holds
    stand_in: StandIn | None = None
    within: Mapping[Symbol, tuple[float, float]] = field(default_factory=dict)  # ranges narrower than the symbols' own
    density_of: Symbol | None = None  # set if a replacement must integrate to 1 over this symbol
    swaps: Mapping["Formula", "Formula"] = field(default_factory=dict)  # for a special case of another derivation


class Formula:
    """A result of `windteach.theory`. Call it with keywords: SI numbers, arrays, pandas Series or Pint quantities."""

    def __init__(
        self,
        recipe: Recipe,
        original: "Formula | None" = None,
        replaced: Mapping["Formula", "Formula"] | None = None,
        own_symbols: Mapping[Symbol, Symbol] | None = None,
    ) -> None:
        self._recipe = recipe
        self._original = original or self  # the formula of `theory/` that this one is a variant of
        self._replaced = dict(replaced or {})
        self._own_symbols = dict(own_symbols or {})  # the user's, by the positive twins that stood in for them
        self.__doc__ = recipe.doc

    @property
    def name(self) -> str:
        """Such as `weibull.mean`."""
        return self._recipe.name

    @property
    def kind(self) -> Kind:
        return self._recipe.kind

    @property
    def symbol(self) -> Symbol:
        """The quantity that it gives."""
        return self._recipe.symbol

    @cached_property
    def expr(self) -> Expr:
        """The result, as a SymPy expression."""
        return self._working.result.xreplace(self._own_symbols)

    @property
    def steps(self) -> Steps:
        """The working. Each step has `.expr` and `.why`."""
        return self._working.steps

    @property
    def premises(self) -> tuple["Formula", ...]:
        """The premises and empirical formulas that it rests on, at any depth."""
        return tuple(formula for formula in self._foundations if formula.kind != "derived")

    @property
    def inputs(self) -> tuple[str, ...]:
        """The keywords that a call takes."""
        return tuple(about.name for about in self._inputs)

    @property
    def latex(self) -> str:
        return r", \quad ".join(line.latex for line in self._working.lines)

    def assuming(self, premises: Mapping["Formula", Any]) -> "Formula":
        """Derive this formula again, with some that it rests on replaced by SymPy expressions or other formulas."""
        if not isinstance(premises, Mapping) or not all(isinstance(old, Formula) for old in premises):
            raise TypeError("assuming takes a dict from formulas to what replaces them, such as {weibull.pdf: ...}.")
        replaced, own_symbols = dict(self._replaced), dict(self._own_symbols)
        for old, new in premises.items():
            self._require_resting_on(old)
            expr, twins = replacing.read(old.name, new.expr if isinstance(new, Formula) else new)
            if (variable := old._recipe.density_of) is not None:
                replacing.require_density(old.name, expr, variable)
            replaced[old._original] = old._replaced_by(expr)
            own_symbols |= twins
        variant = Formula(self._recipe, self._original, replaced, own_symbols)
        with replacing.explaining_failure(self.name):
            variant._working  # noqa: B018  (derive now, so that a failure is reported here)
        for old in premises:
            variant._require_resting_on(old)  # one replacement can hide another
        return variant

    def __call__(self, *positional: object, **values: Any) -> Any:
        if positional:
            raise TypeError(f"{self._caller.usage} takes keywords only, such as {(self.inputs or ('x',))[0]}=...")
        return self._caller(values)

    def _unchecked(self, values: Mapping[str, Any]) -> Any:
        return self._caller.unchecked(values)

    def __str__(self) -> str:
        return ", where ".join(map(str, self._working.lines))

    def __repr__(self) -> str:
        return f"<{self.name}: {self}>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex}$"

    def _sympy_(self) -> Expr:
        return self.expr

    @property
    def __signature__(self) -> inspect.Signature:
        """So that a notebook's help shows the keywords."""
        parameter = inspect.Parameter
        defaults = {about.name: parameter.empty if about.default is None else about.default for about in self._inputs}
        return inspect.Signature([parameter(name, parameter.KEYWORD_ONLY, default=d) for name, d in defaults.items()])

    @property
    def _summary(self) -> str:
        return self._recipe.doc.split("\n\n")[0].replace("\n", " ")

    @cached_property
    def _inputs(self) -> tuple[Description, ...]:
        narrower = {} if self._replaced else {symbol.name: span for symbol, span in self._recipe.within.items()}
        inputs = inputs_of(self._working.result)
        return tuple(about.within(*narrower[about.name]) if about.name in narrower else about for about in inputs)

    @property
    def _narrowed(self) -> dict[str, tuple[float, float]]:
        """The typical values of those inputs for which it does not hold over their whole range."""
        return {about.name: about.typical for about in self._inputs if about.range != describe(about.name).range}

    @cached_property
    def _caller(self) -> Caller:
        return Caller(self.name, self._working.result, self._inputs, describe(self.symbol).unit)

    @cached_property
    def _working(self) -> Working:
        derivation = Derivation(self.symbol, self._resolve)
        self._recipe.work(derivation)
        return derivation._finish()

    @cached_property
    def _foundations(self) -> tuple["Formula", ...]:
        """All that it rests on, nearest first."""
        direct = self._working.used
        found: dict[Formula, Formula] = {}
        for formula in (*direct, *(deeper for each in direct for deeper in each._foundations)):
            found.setdefault(formula._original, formula)
        return tuple(found.values())

    def _resolve(self, formula: "Formula") -> "Formula":
        """What stands for `formula` in this derivation."""
        formula = self._recipe.swaps.get(formula, formula)
        if formula in self._replaced:
            return self._replaced[formula]
        if self._replaced and any(each in self._replaced for each in formula._foundations):
            return Formula(formula._recipe, formula, self._replaced, self._own_symbols)
        return formula

    def _replaced_by(self, expr: Expr) -> "Formula":
        doc = f"Assumed in place of {self.name}."
        recipe = Recipe(self.name, self.symbol, "premise", doc, lambda d: d.start(expr, doc))
        return Formula(recipe, self._original)

    def _require_resting_on(self, other: "Formula") -> None:
        if other._original not in {formula._original for formula in self._foundations}:
            names = ", ".join(formula.name for formula in self._foundations) or "no other formula"
            raise ValueError(f"{self.name} does not use {other.name}. It rests on {names}.")
