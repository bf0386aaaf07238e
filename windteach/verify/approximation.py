"""How far a formula that stands in for another strays from it."""

from functools import cache

from sympy import sympify

from windteach.answers.closeness import WorstError, worst_error
from windteach.answers.sampling import Domain, Pair
from windteach.core import Formula
from windteach.core.from_sympy import tree_of
from windteach.core.meaning import describe
from windteach.core.tree import symbol

MAX_APPROXIMATION = 0.5  # relative; a stand-in that is further off is wrong


@cache
def stand_in_error(formula: Formula) -> WorstError:
    """For a formula that `theory/` declares as a stand-in for another."""
    stand_in = formula._recipe.stand_in
    assert stand_in
    trees = [tree_of(formula.expr), tree_of(sympify(stand_in.exact, strict=True))]
    for variable, value in reversed(list(stand_in.at.items())):
        trees = [tree.replacing({symbol(variable.name): tree_of(sympify(value, strict=True))}) for tree in trees]
    names = trees[0].names | trees[1].names
    defaults = {name: (default, default) for name in names if (default := describe(name).default) is not None}
    return worst_error(Pair(trees[0], trees[1], Domain.of(names, defaults | {stand_in.variable.name: stand_in.span})))
