"""The values that a claim gives to windteach's symbols."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from windteach.answers.errors import Unreadable
from windteach.answers.grammar import read
from windteach.answers.names import FORMULA_NAME, Vocabulary
from windteach.answers.quantities import in_si
from windteach.core.calling import check_orders
from windteach.core.from_sympy import tree_of
from windteach.core.meaning import SYMBOLS, Description, describe, did_you_mean
from windteach.core.tree import Node
from windteach.theory import formula
from windteach.verify.claims import Claim, Fault

_OUR_NAMES = Vocabulary({name: name for name in SYMBOLS})


@dataclass
class Givens:
    numbers: dict[str, Any] = field(default_factory=dict)  # SI; a column is a tuple
    steps: dict[str, Any] = field(default_factory=dict)  # the worth of each one's last digit
    formulas: dict[str, Node] = field(default_factory=dict)
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def names(self) -> set[str]:
        return {*self.numbers, *self.formulas, *self.ranges}

    @property
    def implied(self) -> set[str]:
        """The symbols that the given formulas bring in."""
        return {name for tree in self.formulas.values() for name in tree.names}


def read_givens(claim: Claim) -> Givens:
    givens = Givens()
    for name, value in claim.given.items():
        about = known_symbol(name, "given")
        try:
            if about.series != isinstance(value, list):
                raise ValueError(f"{name} ({about.meaning}) takes {'a list' if about.series else 'one value'}")
            if about.series:
                givens.numbers[name], givens.steps[name] = zip(*(in_si(each, about) for each in value), strict=True)
            elif isinstance(value, str) and not re.match(r"\s*[-+−]?(?:[\d.]|inf\b)", value):
                givens.formulas[name] = in_our_terms(value)
            else:
                givens.numbers[name], givens.steps[name] = in_si(value, about)
        except ValueError as error:
            raise Fault(f"given {name}: {error}") from None
    for name, ends in claim.range.items():
        try:
            low, high = (in_si(end, describe(name))[0] for end in ends)
            if not low < high < math.inf:
                raise ValueError("it must run from a lower value to a higher, finite one")
        except ValueError as error:
            raise Fault(f"range of {name}: {error}") from None
        givens.ranges[name] = (low, high)
    if len({len(value) for value in givens.numbers.values() if isinstance(value, tuple)}) > 1:
        raise Fault("its columns differ in length.")
    try:
        check_orders(givens.numbers)
    except ValueError as error:
        raise Fault(str(error)) from None
    return givens


def known_symbol(name: str, key: str) -> Description:
    if name not in SYMBOLS:
        raise Fault(f"`{key}` names {name}, which is none of windteach's symbols.{did_you_mean(name, SYMBOLS)}")
    return describe(name)


def in_our_terms(text: str) -> Node:
    """A formula's name, or an expression in windteach's symbols."""
    if FORMULA_NAME.fullmatch(text.strip()):
        return tree_of(formula(text.strip()).expr)
    tree = read(text, _OUR_NAMES)
    if strangers := sorted(tree.names - SYMBOLS.keys()):
        raise Unreadable(f"{strangers[0]} is none of windteach's symbols.{did_you_mean(strangers[0], SYMBOLS)}")
    return tree
