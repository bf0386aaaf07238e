"""Respelt text as tokens. All that depends on context is settled here, so the grammar can stay small."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from windteach.answers.errors import Unreadable
from windteach.answers.functions import FUNCTIONS
from windteach.answers.names import Vocabulary
from windteach.answers.spelling import Spelt

MAX_DECIMAL_EXPONENT = 9999
RELATIONS = {"=": "=", "<": "<", ">": ">", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~=", "∝": "~", "~": "~"}

_OPERATORS = {"+": "PLUS", "-": "MINUS", "*": "_TIMES", "/": "_OVER", "^": "_HAT", "_": "_BELOW", "!": "_BANG"}
_OPERATORS |= {
    ",": "_COMMA",
    "√": "_RADICAL",
    "'": "_PRIME",
    "°": "_DEGREE",
    "%": "_PERCENT",
    "·": "_TIMES",
    "|": "BAR",
}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ENDS_VALUE = {
    "NUMBER",
    "NAME",
    "CONSTANT",
    "DIFFERENTIAL",
    "END",
    "_CLOSE",
    "_BAR_CLOSE",
    "_BANG",
    "_PRIME",
    "_DEGREE",
}
_TAKES_LIST = {name for name, function in FUNCTIONS.items() if function.arguments.stop > 2}
_TAKES_LIST |= {"log10", "pow", "hypot", "rational", "integral", "sum", "diff"}

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_COMMA_NUMBER = re.compile(r"([0-9]+)(?:,|(?<=\b0)·)([0-9]+)(?:[eE][+-]?[0-9]{1,4})?")
_MIXED = re.compile(r"(?<![\^_])([0-9]+)\{([0-9])/([0-9]+)\}")  # 1½
_MODULE = re.compile(r"(?:(?:np|numpy|math|cmath|sympy|sym|sp|scipy|special|mpmath|mp|Math)\.)+(?=[A-Za-z])")
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*")
_SUBSCRIPT = re.compile(r"\s*_\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|([A-Za-z0-9]+(?:_[A-Za-z0-9]+)*))")
_PRIME = re.compile(r"\s*(?:'|\^\s*'|\^\s*\{\s*'\s*\})")


class Token(NamedTuple):
    kind: str
    value: str
    place: int


def tokens(spelt: Spelt, vocabulary: Vocabulary) -> list[Token]:
    found = list(_scan(spelt, vocabulary))
    return _with_calculus(_with_roles(found, vocabulary), vocabulary)


def _scan(spelt: Spelt, vocabulary: Vocabulary) -> Iterator[Token]:
    text, index = spelt.text.rstrip().removesuffix(".").removesuffix(";"), 0
    opened: list[tuple[Token, bool]] = []  # each bracket, and whether commas inside it part arguments
    last = Token("", "", 0)
    while index < len(text):
        character, place, new = text[index], spelt.places[index], []
        if character == ";" and opened and opened[-1][1]:  # between arguments, where the comma is a decimal mark
            character = ","
        if mixed := _MIXED.match(text, index):
            kinds = ("_OPEN", "NUMBER", "PLUS", "NUMBER", "_OVER", "NUMBER", "_CLOSE")
            values = ("{", mixed[1], "+", mixed[2], "/", mixed[3], "}")
            new, index = [Token(*pair, place) for pair in zip(kinds, values, strict=True)], mixed.end()
        elif number := _number(
            text, index, place, in_list=";" not in text and any(is_list for _, is_list in opened[-1:])
        ):
            new, index = [Token("NUMBER", number[0], place)], number[1]
        elif character.isascii() and character.isalpha():
            new, index = _word(spelt, index, vocabulary)
        else:
            index += 1
            if character in _CLOSERS:
                new = [Token("_OPEN", character, place)]
                takes_list = last.value in _TAKES_LIST or last.value in vocabulary.functions or last.kind == "_COMMA"
                opened.append((new[0], takes_list))
            elif character in _CLOSERS.values():
                if not opened or _CLOSERS[opened.pop()[0].value] != character:
                    raise Unreadable(f"this {character} closes no bracket of its kind", place)
                new = [Token("_CLOSE", character, place)]
            elif character == "%" and last.kind != "NUMBER" and re.match(r"e\b", text[index:]):  # Maxima's
                new, index = [Token("CONSTANT", "e", place)], index + 1
            elif character == "%" and (last.kind != "NUMBER" or re.match(r"\s*[\w(]", text[index:])):
                raise Unreadable("a % sign can only end a number", place)
            elif character in _OPERATORS or character in RELATIONS:
                new = [Token(_OPERATORS.get(character, "RELATION"), RELATIONS.get(character, character), place)]
            elif not character.isspace():
                raise Unreadable(f"{character!r} is not part of a formula", place)
        if new and new[0].kind == last.kind == "NUMBER" and not _is_product(text, index):
            raise Unreadable("two numbers stand together with no sign between them", place)
        yield from new
        last = new[-1] if new else last
    if opened:
        raise Unreadable(f"this {opened[-1][0].value} is never closed", opened[-1][0].place)


def _is_product(text: str, end: int) -> bool:
    """Whether the number that ends here is clearly a new factor, as the 2 is in `int_0^1 2x` and in `3 2^x`."""
    return bool(
        re.search(r"[\^_]\s*[0-9.]+\s+[0-9.]+$", text[:end]) or re.search(r"\s[1-9][0-9.]*\^$", text[: end + 1])
    )


def _number(text: str, index: int, place: int, in_list: bool) -> tuple[str, int] | None:
    if not in_list and (comma := _COMMA_NUMBER.match(text, index)):
        if len(comma[2]) == 3 and len(comma[1]) <= 3 and comma[1] != "0":
            raise Unreadable(f"{comma[0]} could have a decimal comma or a thousands separator", place)
        return re.sub("[,·]", ".", comma[0]), comma.end()
    if not (number := _NUMBER.match(text, index)):
        return None
    if abs(int(number[1] or 0)) > MAX_DECIMAL_EXPONENT:
        raise Unreadable(f"a power of ten passes the limit of {MAX_DECIMAL_EXPONENT}", place)
    return number[0], number.end()


def _word(spelt: Spelt, index: int, vocabulary: Vocabulary) -> tuple[list[Token], int]:
    text, place = spelt.text, spelt.places[index]
    module = _MODULE.match(text, index)
    word = _WORD.match(text, module.end() if module else index)
    assert word
    if module and word[0] in ("E", "e"):
        return [Token("CONSTANT", "e", place)], word.end()
    if module:
        vocabulary = Vocabulary()  # np.gamma is the function, whatever else is called gamma
    takes_limits = re.search(r"(log|int|sum|integral)$", word[0]) and not vocabulary.find(word[0])
    below = None if takes_limits else _SUBSCRIPT.match(text, word.end())
    subscript = re.sub(r"[\s{},_]", "", below[1]) if below and below[1] is not None else below[2] if below else ""
    if below and not re.fullmatch(r"\w+", subscript, re.ASCII):
        raise Unreadable("a subscript may hold only letters and digits", spelt.places[word.end()])
    is_braced = bool(below and below[1] is not None)
    pieces = vocabulary.split(word[0], subscript, is_braced, spelt.is_latex, place)
    end = (below or word).end()
    if pieces[-1][0] == "NAME" and (prime := _PRIME.match(text, end)):
        name = pieces[-1][1]
        typed = vocabulary.find(f"{word[0]}_{subscript}'") if len(pieces) == 1 else None
        primed = typed or vocabulary.find(f"{name}'")
        if primed or name not in vocabulary.functions:
            pieces[-1], end = ("NAME", primed or f"{name}'"), prime.end()
            if text.startswith("'", end):
                pieces[-1], end = ("NAME", f"{name}''"), end + 1
    return [Token(kind, value, place) for kind, value in pieces], end


def _with_roles(found: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Tell a bar that opens from one that closes, and a function from a symbol of the same name."""
    result: list[Token] = []
    bars = [0]  # open bars within each bracket
    for index, token in enumerate(found):
        kind, following = token.kind, found[index + 1 : index + 3]
        opens_next = bool(following) and following[0].kind == "_OPEN"
        if kind == "_OPEN":
            bars.append(0)
        elif kind == "_CLOSE":
            bars.pop()
        elif kind == "BAR":
            closes = bars[-1] > 0 and result[-1].kind in _ENDS_VALUE
            is_evaluation = not closes and bool(following) and following[0].kind == "_BELOW"
            bars[-1] += -1 if closes else 0 if is_evaluation else 1
            kind = "_BAR_CLOSE" if closes else "_AT" if is_evaluation else "_BAR_OPEN"
        elif kind == "NAME" and token.value in vocabulary.functions:
            bracket = next((each for each in found[index + 1 :] if each.kind != "_PRIME"), token)
            kind = "OWN" if bracket.value in ("(", "[") else kind
        elif kind == "FUNCTION" and token.value in ("integral", "sum"):
            is_call = opens_next and _has_comma(found[index + 1 :])
            kind = kind if is_call else f"_{token.value.upper()}"
        elif (
            kind == "FUNCTION" and token.value == "gamma" and vocabulary.is_open and not _is_applied(found[index + 1 :])
        ):
            kind = "NAME"
        result.append(token._replace(kind=kind))
    return result


def _is_applied(following: list[Token]) -> bool:
    """Whether a bracket follows, perhaps after a power."""
    shape = "".join(
        {"_OPEN": "(", "_CLOSE": ")", "_HAT": "^", "NUMBER": "2"}.get(each.kind, "x") for each in following[:5]
    )
    return shape.startswith(("(", "^2(", "^(2)("))


def _has_comma(following: list[Token]) -> bool:
    depth = 0
    for token in following:
        depth += (token.kind == "_OPEN") - (token.kind == "_CLOSE")
        if depth == 0 or (depth == 1 and token.kind == "_COMMA"):
            return depth == 1
    return False


_D_BY_D = (("{", "{", "d", "}", "/", "{", "d", None, "}", "}"), ("(", "d", "/", "d", None, ")"), ("d", "/", "d", None))


def _with_calculus(found: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Find `d/dx`, and the `dx` that ends an integral or stands on its own."""
    result: list[Token] = []
    integrals: list[int] = []  # the depth of brackets at which each open integral began
    waiting: Token | None = None  # the end of an integral whose dx stands in a numerator
    index = depth = 0
    while index < len(found):
        token, taken = found[index], 1
        variable = None
        if token.kind == "NAME" and token.value == "d" and found[index + 1 :] and found[index + 1].kind == "NAME":
            variable = found[index + 1].value
        if pattern := next((each for each in _D_BY_D if _matches(each, found[index : index + len(each)])), None):
            token, taken = Token("DERIVE", found[index + pattern.index(None)].value, token.place), len(pattern)
        elif integrals and (variable or (token.kind == "NAME" and re.fullmatch("d[a-z]", token.value))):
            end, taken = Token("END", variable or token.value[1], token.place), 2 if variable else 1
            if result[-1].kind == "_TIMES":
                result.pop()
            token, waiting = (end, None) if depth <= integrals[-1] else (Token("CONSTANT", "1", token.place), end)
            integrals = integrals if waiting else integrals[:-1]
        elif variable and vocabulary.has_differentials and not vocabulary.find("d"):
            token, taken = Token("DIFFERENTIAL", variable, token.place), 2
        elif token.kind == "_INTEGRAL":
            integrals.append(depth)
        depth += (token.kind == "_OPEN") - (token.kind == "_CLOSE")
        result.append(token)
        if waiting and integrals and depth <= integrals[-1]:
            result.append(waiting)
            integrals.pop()
            waiting = None
        index += taken
    if integrals:
        raise Unreadable("this integral has no dx to end it", next(t.place for t in result if t.kind == "_INTEGRAL"))
    return result


def _matches(pattern: tuple[str | None, ...], found: list[Token]) -> bool:
    pairs = zip(pattern, found, strict=False)
    return len(found) == len(pattern) and all(t.kind == "NAME" if p is None else t.value == p for p, t in pairs)
