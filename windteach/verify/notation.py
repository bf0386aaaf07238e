"""A text's own symbols, and their translation into windteach's."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from windteach.answers.errors import Unreadable
from windteach.answers.names import LONG_NAMES, Vocabulary, bare, letter_of
from windteach.core import Formula
from windteach.core.from_sympy import tree_of
from windteach.core.tree import Node, operation, symbol
from windteach.theory import formulas
from windteach.verify.claims import Fault
from windteach.verify.givens import in_our_terms, known_symbol


@dataclass(frozen=True)
class Meaning:
    tree: Node  # in windteach's symbols
    parameters: tuple[str, ...] = ()  # if the text writes it as a function
    is_declared: bool = False  # by the claim file, and not guessed from the topic


class Notation:
    """The symbols of one claim: those that it declares, then those of its formula and that formula's topic."""

    def __init__(
        self, declared: Mapping[str, str], formula: Formula | None, variable: str, given: Iterable[str]
    ) -> None:
        self._variable = symbol(known_symbol(variable, "variable").name)
        self._declared = dict(_declaration(spelling, meaning) for spelling, meaning in declared.items())
        implied = {name for meaning in self._declared.values() for name in meaning.tree.names}
        usual = _usual_meanings(formula, frozenset(given))
        # A text's U, declared as V, takes an argument if V does.
        renamed = {name: usual.get(own.tree.text) for name, own in self._declared.items() if not own.parameters}
        functions = {name: meaning for name, meaning in renamed.items() if meaning and meaning.parameters == ("z",)}
        self.meanings = usual | self._declared | functions
        self.meanings = {name: Meaning(symbol(name)) for name in implied} | self.meanings

    @cached_property
    def vocabulary(self) -> Vocabulary:
        functions = frozenset(name for name, meaning in self.meanings.items() if meaning.parameters)
        return Vocabulary({name: name for name in (*LONG_NAMES, *self.meanings)}, functions, has_differentials=True)

    def strangers(self, tree: Node) -> list[str]:
        return sorted(tree.names - self.meanings.keys())

    def declared_names(self, tree: Node) -> set[str]:
        """The symbols of windteach that enter the tree through the claim's own declarations."""
        used = {node.text.rstrip("'") for node in tree.walk() if node.op in ("symbol", "apply")}
        return {name for each in used & self._declared.keys() for name in self._declared[each].tree.names}

    def theirs(self, tree: Node, seen: Iterable[str]) -> Node:
        """A tree of windteach's symbols, renamed to those that the text was `seen` to use for them."""
        renamed = {self.meanings[name].tree: symbol(name) for name in sorted(seen) if name in self.meanings}
        return tree.replacing({old: new for old, new in renamed.items() if old.op == "symbol"})

    def ours(self, node: Node, bound: frozenset[str] = frozenset()) -> Node:
        """The same expression in windteach's symbols."""

        def inner(child: Node) -> Node:
            return self.ours(child, bound)

        match node.op:
            case "symbol":
                return node if node.text in bound or node.text not in self.meanings else self.meanings[node.text].tree
            case "apply":
                return self._applied(node, [inner(arg) for arg in node.args])
            case "differential":
                # Every differential is a multiple of that of one variable, so du = u'(V) dV.
                return operation("mul", self._slope(inner(node.args[0])), symbol(f"d{self._variable.text}"))
            case "derivative":
                body, variable = map(inner, node.args)
                if variable.op == "symbol" and variable.text in body.names:
                    return operation("derivative", body, variable)
                return operation("div", self._slope(body), self._slope(variable))
            case "integral" | "sum":
                return self._with_own_variable(node, bound)
        return node.map(inner)

    def _slope(self, tree: Node) -> Node:
        return operation("derivative", tree, self._variable)

    def _with_own_variable(self, node: Node, bound: frozenset[str]) -> Node:
        body, variable, *limits = node.args
        renamed = self.ours(variable, bound)
        if renamed.op != "symbol" or node.op == "sum":  # such as X, which elsewhere is short for (V/c)^k
            renamed, within = symbol(f"{variable.text}_bound"), bound | {f"{variable.text}_bound"}
            body = body.replacing({variable: renamed})
        else:
            within = bound
        body = self.ours(body, within)
        return operation(node.op, body, renamed, *(self.ours(limit, bound) for limit in limits))

    def _applied(self, node: Node, arguments: list[Node]) -> Node:
        name = node.text.rstrip("'")
        meaning, primes = self.meanings[name], len(node.text) - len(name)
        if not meaning.is_declared and not primes and node.args[0].op == "add":
            return operation("mul", meaning.tree, *arguments)
        if len(arguments) != len(meaning.parameters):
            raise Unreadable(f"{name} is declared with {len(meaning.parameters)} argument(s), and has {len(arguments)}")
        parameters = [symbol(parameter) for parameter in meaning.parameters]
        if not primes:
            return meaning.tree.replacing(dict(zip(parameters, arguments, strict=True)))
        body = meaning.tree
        for _ in range(primes):
            body = operation("derivative", body, parameters[0])
        return operation("let", body, parameters[0], arguments[0])


@cache
def _declaration(spelling: str, meaning: str) -> tuple[str, Meaning]:
    try:
        name, _, inside = bare(spelling).partition("(")
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)?'?", name):
            raise ValueError("it is not one symbol")
        parameters = tuple(known_symbol(each, "symbols").name for each in inside.removesuffix(")").split(",") if each)
        return name, Meaning(in_our_terms(meaning), parameters, is_declared=True)
    except ValueError as error:
        raise Fault(f"the symbol {spelling}: {error}") from None


def neighbours(formula: Formula) -> list[Formula]:
    """What it rests on and the rest of its topic, most relevant first."""
    topic = formula.name.partition(".")[0]
    near = [*formula._foundations, *(each for each in formulas() if each.name.startswith(f"{topic}."))]
    below = {each.name.partition(".")[0] for each in formula._foundations}
    near += [
        each
        for each in formulas()
        if each.name.partition(".")[0] in below and each.inputs and set(each.inputs) <= set(formula.inputs)
    ]
    return sorted(dict.fromkeys([formula, *near]), key=lambda each: not each.name.startswith(f"{topic}."))


@cache
def _usual_meanings(formula: Formula | None, given: frozenset[str]) -> dict[str, Meaning]:
    """windteach's own names, and the textbook's letters for them. Nearer formulas have the first call on a letter."""
    near = neighbours(formula) if formula else []
    own = [*formula.inputs, formula.symbol.name] if formula else []
    others = [name for each in near for name in (each.symbol.name, *(s.name for s in each.expr.free_symbols))]
    meanings: dict[str, Meaning] = {}
    for names in ([*own, *sorted(given)], others):
        for spelling, name in [(name, name) for name in names] + [(letter_of(name), name) for name in names]:
            source = next((each for each in near if each.symbol.name == name), None)
            variable = "z" if source is formula and "z" in own else "V"
            is_function = formula and source and variable in source.inputs and name not in formula.inputs
            meaning = Meaning(tree_of(source.expr), (variable,)) if source and is_function else Meaning(symbol(name))
            meanings.setdefault(spelling, meaning)
    return meanings
