"""One grammar for LaTeX, Python, calculator style and Unicode. It builds a tree and evaluates nothing."""

from collections.abc import Callable
from functools import cache
from typing import Any

import lark

from windteach.answers.errors import Unreadable
from windteach.answers.functions import FUNCTIONS, INVERSES
from windteach.answers.lexer import tokens
from windteach.answers.names import Vocabulary
from windteach.answers.spelling import Spelt, respell
from windteach.core.tree import Node, call, constant, number, operation, symbol

MAX_DEPTH = 100

# A product without a sign binds like one with it, so `1/2 rho` is half of rho. Where a rule could end or go on, it
# goes on: `sin 2x` is the sine of 2x, and a sum or derivative takes the whole product that follows.
_GRAMMAR = r"""
?start: sum
?chain: sum | sum (RELATION sum)+                   -> relation
?sum: product | sum PLUS product                    -> add
    | sum MINUS product                             -> add
?product: signed | product _TIMES signed            -> multiply
    | product _OVER signed                          -> divide
    | product factor                                -> multiply
?signed: factor | MINUS signed                      -> negate
    | PLUS signed                                   -> same
?factor: power | application | calculus
?power: postfix | postfix _HAT exponent             -> raise_to
?exponent: power | application | MINUS exponent     -> negate
    | PLUS exponent                                 -> same
?postfix: atom | postfix _BANG                      -> factorial
    | postfix _DEGREE                               -> degrees
    | postfix _HAT _DEGREE                          -> degrees
    | postfix _HAT _OPEN _DEGREE _CLOSE             -> degrees
    | postfix _PERCENT                              -> percent
    | group _BELOW script _HAT script               -> difference
    | postfix _AT _BELOW script _HAT script         -> difference
?atom: leaf | group | called
    | OWN primes group                              -> own
    | _BAR_OPEN sum _BAR_CLOSE                      -> absolute
    | _RADICAL atom                                 -> radical
?leaf: NUMBER -> digits | NAME -> name | CONSTANT -> known | DIFFERENTIAL -> differential
group: _OPEN chain (_COMMA chain)* _CLOSE
primes: prime*
prime: _PRIME
?script: leaf | group | MINUS script                -> negate
head: FUNCTION [_BELOW script] [_HAT script]
application: head run | head MINUS run              -> apply_negated
    | head application | head called
called: head group                                  -> apply
?run: short | run short                             -> multiply
?short: bare | bare _HAT exponent                   -> raise_to
    | bare _DEGREE                                  -> degrees
    | bare _HAT _DEGREE                             -> degrees
?bare: NUMBER -> digits | NAME -> name | CONSTANT -> known | _BAR_OPEN sum _BAR_CLOSE -> absolute
calculus: _INTEGRAL [_BELOW script _HAT script] [sum] END      -> integral
    | _SUM [_BELOW script] [_HAT script] product                -> series
    | DERIVE product                                            -> derive
%declare NUMBER NAME CONSTANT DIFFERENTIAL FUNCTION OWN RELATION PLUS MINUS END DERIVE
%declare _TIMES _OVER _HAT _BELOW _BANG _COMMA _RADICAL _PRIME _DEGREE _PERCENT _OPEN _CLOSE _BAR_OPEN _BAR_CLOSE _AT
%declare _INTEGRAL _SUM
"""


def read(text: str | Spelt, vocabulary: Vocabulary) -> Node:
    """The tree of one expression, or `Unreadable` with the place."""
    spelt = respell(text) if isinstance(text, str) else text
    found = tokens(spelt, vocabulary)
    if not found:
        raise Unreadable("there is nothing to read", spelt.places[-1] or None)
    parser = _parser().parse_interactive("")
    try:
        for token in found:
            parser.feed_token(lark.Token(token.kind, token.value, token.place))
        tree = parser.feed_eof()
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise Unreadable(f"something is missing after the '{found[-1].value}'", found[-1].place) from None
        raise Unreadable(f"I did not expect '{error.token}'", error.token.start_pos) from None
    _require_shallow(tree)
    return tree


def _require_shallow(tree: Node) -> None:
    level = [tree]
    for _ in range(MAX_DEPTH):
        if not (level := [arg for node in level for arg in node.args]):
            return
    raise Unreadable(f"operations are nested past the limit of {MAX_DEPTH}")


class _Fed(lark.lexer.Lexer):
    """Lark asks for a lexer, but `read` feeds it the tokens."""

    def __init__(self, settings: object) -> None:
        pass

    def lex(self, *_: Any) -> Any:
        return iter(())


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_Fed, transformer=_Builder())


_ONE = number(1)
_DEGREE = operation("div", constant("pi"), number(180))
_Head = tuple[lark.Token, Node | None, Node | None]

_SHORTHANDS: dict[tuple[str, int], Callable[..., Node]] = {
    ("log", 1): lambda x: call("ln", x),
    ("log10", 1): lambda x: call("log", x, number(10)),
    ("log10", 2): lambda x, base: call("log", x, base),  # lg(x, base)
    ("log2", 1): lambda x: call("log", x, number(2)),
    ("log1p", 1): lambda x: call("ln", operation("add", _ONE, x)),
    ("expm1", 1): lambda x: operation("add", call("exp", x), number(-1)),
    ("root", 1): lambda x: call("sqrt", x),
    ("cbrt", 1): lambda x: call("root", x, number(3)),
    ("square", 1): lambda x: operation("pow", x, number(2)),
    ("pow", 2): lambda x, y: operation("pow", x, y),
    ("rational", 2): lambda x, y: operation("div", x, y),
    ("hypot", 2): lambda *legs: call("sqrt", operation("add", *(operation("pow", leg, number(2)) for leg in legs))),
    ("radians", 1): lambda x: operation("mul", x, _DEGREE),
    ("degrees", 1): lambda x: operation("div", x, _DEGREE),
}
_CALCULUS = {"integral": ("integral", (2, 4)), "sum": ("sum", (4,)), "diff": ("derivative", (2,))}


def _function(name: lark.Token, arguments: tuple[Node, ...]) -> Node:
    if (name, len(arguments)) in _SHORTHANDS:
        return _SHORTHANDS[name, len(arguments)](*arguments)
    if name in FUNCTIONS and len(arguments) in FUNCTIONS[name].arguments:
        return call(str(name), *arguments)
    if name == "diff" and len(arguments) == 3 and arguments[2] in (_ONE, number(2)):
        once = _function(name, arguments[:2])
        return once if arguments[2] == _ONE else _function(name, (once, arguments[1]))
    if name in _CALCULUS:
        op, counts = _CALCULUS[name]
        arguments = (*arguments[:-1], *_listed(arguments[-1]))
        if len(arguments) in counts and arguments[1].op == "symbol":
            return Node(op, arguments)
    raise Unreadable(f"{name} does not take these arguments", name.start_pos)


def _listed(group: Node) -> tuple[Node, ...]:
    return group.args if group.op == "tuple" else (group,)


def _joined(op: str, left: Node, right: Node) -> Node:
    return Node(op, (*(left.args if left.op == op else (left,)), right))


@lark.v_args(inline=True)
class _Builder(lark.Transformer):
    def digits(self, token: str) -> Node:
        return number(token)

    def name(self, token: str) -> Node:
        return symbol(str(token))

    def known(self, token: str) -> Node:
        return _ONE if token == "1" else constant(str(token))

    def differential(self, token: str) -> Node:
        return operation("differential", symbol(str(token)))

    def group(self, *items: Node) -> Node:
        return items[0] if len(items) == 1 else operation("tuple", *items)

    def relation(self, *parts: Any) -> Node:
        return Node("relation", parts[::2], " ".join(parts[1::2]))

    def add(self, left: Node, sign: str, right: Node) -> Node:
        return _joined("add", left, right if sign == "+" else operation("neg", right))

    def negate(self, _sign: str, value: Node) -> Node:
        return operation("neg", value)

    def same(self, _sign: str, value: Node) -> Node:
        return value

    def multiply(self, left: Node, right: Node) -> Node:
        if left.op == "neg":  # -a b is -(a b), which needs no brackets when it is shown
            return operation("neg", _joined("mul", left.args[0], right))
        return _joined("mul", left, right)

    def divide(self, top: Node, bottom: Node) -> Node:
        if bottom.op == "differential" and top.op == "differential":
            return operation("derivative", top.args[0], bottom.args[0])
        # d(...)/dx and d^2 y/dx^2
        mark, body = top.args if top.op == "mul" and len(top.args) == 2 else (None, top)
        step, two = bottom.args if bottom.op == "pow" else (bottom, None)
        if step.op == "differential" and two is None and mark == symbol("d"):
            return operation("derivative", body, step.args[0])
        if step.op == "differential" and two == number(2) and mark == operation("pow", symbol("d"), two):
            return operation("derivative", operation("derivative", body, step.args[0]), step.args[0])
        return operation("div", top, bottom)

    def raise_to(self, base: Node, exponent: Node) -> Node:
        return call("exp", exponent) if base.op == "constant" and base.text == "e" else operation("pow", base, exponent)

    def factorial(self, value: Node) -> Node:
        return call("factorial", value)

    def degrees(self, value: Node) -> Node:
        return operation("mul", value, _DEGREE)

    def percent(self, value: Node) -> Node:
        return operation("div", value, number(100))

    def absolute(self, value: Node) -> Node:
        return call("abs", value)

    def radical(self, value: Node) -> Node:
        return call("sqrt", value)

    def difference(self, body: Node, low: Node, high: Node) -> Node:
        return operation("difference", body, low, high)

    def head(self, name: lark.Token, base: Node | None, exponent: Node | None) -> _Head:
        if base and name != "log":
            raise Unreadable(f"{name} takes no subscript", name.start_pos)
        return name, base, exponent

    def apply(self, head: _Head, argument: Node) -> Node:
        name, base, exponent = head
        if exponent == number(-1) and name in INVERSES:
            return _function(name.update(value=INVERSES[name]), _listed(argument))
        result = _function(name, (*_listed(argument), *([base] if base else [])))
        return operation("pow", result, exponent) if exponent else result

    application = apply

    def apply_negated(self, head: _Head, _sign: str, argument: Node) -> Node:
        return self.apply(head, operation("neg", argument))

    def prime(self) -> str:
        return "'"

    def primes(self, *marks: str) -> str:
        return "".join(marks)

    def own(self, name: str, primes: str, arguments: Node) -> Node:
        return Node("apply", _listed(arguments), name + primes)

    def integral(self, low: Node | None, high: Node | None, body: Node | None, variable: str) -> Node:
        return operation("integral", body or _ONE, symbol(str(variable)), *([low, high] if low and high else []))

    def series(self, start: Node | None, end: Node | None, body: Node) -> Node:
        if start is None or start.op == "symbol":
            return operation("total", body)
        if end is None or start.text != "=" or start.args[0].op != "symbol":
            raise Unreadable("a sum needs limits such as _{i=1}^{n}")
        index, first = start.args
        is_column = any(name.endswith(f"_{index.text}") for name in body.names) and first == _ONE and not end.args
        return operation("total", body) if is_column else operation("sum", body, index, first, end)

    def derive(self, variable: str, body: Node) -> Node:
        return operation("derivative", body, symbol(str(variable)))
