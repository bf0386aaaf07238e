"""LaTeX and pasted Unicode, respelt as plain maths. Each character remembers where it came from."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from windteach.answers.errors import Unreadable
from windteach.core.printing import GREEK

MAX_LENGTH = 2000
MAX_BRACKETS = 30

_POWER_FIRST = re.compile(r"(\^(?:\{[^{}]*\}|[0-9]| inf ))_(?:\{[^{}]*\}|[A-Za-z0-9](?![A-Za-z0-9]))")
_COMMAND = re.compile(r"\\([a-zA-Z]+|.|$)", re.DOTALL)
_BRACE_OR_COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)|[{}]")
_RAISED_FRACTION = re.compile(r"([⁰¹²³⁴-⁹]+)[⁄/]([₀-₉]+)")
_SILENT = {
    *("left", "right", "middle", "quad", "qquad", "displaystyle", "textstyle", "limits", "nolimits", "nonumber"),
    *(f"{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")),
    *("rm", "bf", "it", "thinspace", ",", ";", ":", "!", " ", "\n", "\\", "(", ")", "[", "]"),
}
_FONTS = {
    *(f"math{style}" for style in ("rm", "bf", "it", "sf", "cal", "bb", "normal")),
    *(f"text{style}" for style in ("", "rm", "bf", "it", "normal")),
    *("operatorname", "boldsymbol", "bm", "mbox", "boxed", "num", "si", "unit"),
}
_ACCENTS = {"bar": "bar", "overline": "bar", "dot": "dot", "hat": "hat", "tilde": "tilde", "widetilde": "tilde"}
_COMBINING = {"\u0304": "bar", "\u0305": "bar", "\u0307": "dot", "\u0302": "hat", "\u0303": "tilde"}
_WORDS = (
    *GREEK,
    *("pi", "Gamma", "int", "sum", "exp", "ln", "log", "lg", "min", "max"),
    *(f"{arc}{name}" for arc in ("", "arc") for name in ("sin", "cos", "tan", "cot", "sec", "csc")),
    *("sinh", "cosh", "tanh", "coth"),
)
_SIUNITX = (
    "metre",
    "meter",
    "second",
    "minute",
    "hour",
    "watt",
    "joule",
    "newton",
    "pascal",
    "kelvin",
    "gram",
    "kilogram",
)
_SIUNITX_WORDS = ("radian", "hertz", "percent", "per", "square", "squared", "cubic", "cubed", "celsius")
_COMMANDS = {
    **{word: f"{word} " for word in (*_SIUNITX, *_SIUNITX_WORDS)},
    **{prefix: prefix for prefix in ("milli", "centi", "hecto", "kilo", "mega", "giga")},
    **{word: f" {word} " for word in _WORDS},
    **{f"var{letter}": f" {letter} " for letter in ("phi", "epsilon", "theta", "rho", "Gamma", "Omega")},
    **{f"up{letter}": f" {letter} " for letter in (*GREEK, "pi")},
    **{"cdot": "*", "times": "*", "ast": "*", "div": "/", "infty": " inf ", "partial": " d ", "ell": " l "},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "lt": "<", "gt": ">", "equiv": "="},
    **{"approx": "≈", "simeq": "≈", "cong": "≈", "propto": "∝", "sim": "~", "prime": "'", "circ": "°", "degree": "°"},
    **{
        "{": "(",
        "}": ")",
        "langle": "(",
        "rangle": ")",
        "lbrace": "(",
        "rbrace": ")",
        "lbrack": "[",
        "rbrack": "]",
        "%": "%",
        "_": "_",
    },
    **{"vert": "|", "lvert": "|", "rvert": "|", "lfloor": " floor(", "rfloor": ")", "lceil": " ceil(", "rceil": ")"},
    **{"Rightarrow": "⇒", "implies": "⇒", "iff": "⇒", "Leftrightarrow": "⇒", "therefore": "⇒", "to": "→"},
    **{"rightarrow": "→", "Longrightarrow": "⇒", "pm": "±"},
}
_SIGNS = {
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("×·⋅∙•∗✕", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("′’ʹ´", "'"),
    **dict.fromkeys("$`\u2061\u2062", " "),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", ""),
    **{"∞": " inf ", "∫": " int ", "∑": " sum ", "∂": " d ", "∆": " Delta ", "≃": "≈", "≅": "≈", "º": "°", "˚": "°"},
    **{
        "〖": "(",
        "〗": ")",
        "∛": " cbrt ",
        "⌊": " floor(",
        "⌋": ")",
        "⌈": " ceil(",
        "⌉": ")",
        "ˆ": "^",
        "⟹": "⇒",
        "⇔": "⇒",
        "∴": "⇒",
        "ℯ": "e",
        "\u066b": ".",  # Arabic: the decimal mark, and the per cent sign
        "\u066a": "%",
    },
}
_PAIRS = {"**": "^", "<=>": "⇒", "<=": "≤", ">=": "≥", "==": "=", "=>": "⇒", "->": "→", "~=": "≈", "{,}": ","}
_PAIRS |= {" !=": "≠", "_*": "_star ", "_{*}": "_star ", "&=": "=", "=&": "="}
_PAIRS |= {
    ".**": "^",
    ".*": "*",
    "./": "/",
    ".^": "^",
    "PI()": " pi ",
    "pi()": " pi ",
    "%pi": " pi ",
}  # MATLAB, Excel, Maxima
_RAISED_POINT = re.compile(r"[0-9]·(?!10\s*[\^*⁻⁰¹²³⁴-⁹])[0-9]")
_PAIR = re.compile("|".join(map(re.escape, _PAIRS)))


@dataclass(frozen=True)
class Spelt:
    """Plain maths, with the place in the original of each character and of its end."""

    text: str
    places: tuple[int, ...]
    is_latex: bool

    def part(self, start: int, end: int) -> "Spelt":
        return Spelt(self.text[start:end], self.places[start : end + 1], self.is_latex)

    def split(self, signs: str) -> tuple[list["Spelt"], list[str]]:
        """The parts between those signs outside brackets, and the signs. A comma between digits is no sign."""
        cuts, depth = [], 0
        for index, character in enumerate(self.text):
            depth += (character in "([{") - (character in ")]}")
            in_number = character == "," and re.fullmatch(r"\d,\d", self.text[max(index - 1, 0) : index + 2])
            if depth <= 0 and character in signs and not in_number:
                cuts.append(index)
        starts, ends = [0, *(cut + 1 for cut in cuts)], [*cuts, len(self.text)]
        return list(map(self.part, starts, ends)), [self.text[cut] for cut in cuts]


def respell(source: str) -> Spelt:
    if len(source) > MAX_LENGTH:
        raise Unreadable(f"it has {len(source):,} characters, and the limit is {MAX_LENGTH:,}")
    source = re.sub(r'^(\s*)["“„]([^"“”]*)["”“](\s*)$', r"\1 \2 \3", source)  # pasted with its quotes
    is_latex = "\\" in source or "$" in source or "^{" in source or "_{" in source
    pieces = list(_Speller(source, is_latex).between(0, len(source), depth=0))
    text = "".join(piece for piece, _ in pieces)
    places = [place for piece, place in pieces for _ in piece]
    depth = 0
    for character, place in zip(text, places, strict=True):
        depth += (character in "([{") - (character in ")]}")
        if depth > 2 * MAX_BRACKETS:  # a fraction is respelt with two pairs
            raise _too_deep(place)
    for scripts in _POWER_FIRST.finditer(text):  # V^2_m is V_m^2
        start, middle, end = scripts.start(), scripts.end(1), scripts.end()
        text = text[:start] + text[middle:end] + text[start:middle] + text[end:]
        places[start:end] = places[middle:end] + places[start:middle]
    return Spelt(text, (*places, len(source)), is_latex)


def _too_deep(place: int) -> Unreadable:
    return Unreadable(f"brackets are nested past the limit of {MAX_BRACKETS}", place)


_Pieces = Iterator[tuple[str, int]]


class _Speller:
    def __init__(self, source: str, is_latex: bool) -> None:
        self._source, self._is_latex = source, is_latex
        self._has_over = bool(re.search(r"\\over(?![a-z])", source))

    def between(self, start: int, end: int, depth: int) -> _Pieces:
        if depth > MAX_BRACKETS:
            raise _too_deep(start)
        source, index = self._source, start
        if self._has_over and (over := self._over(start, end)):
            halves = (list(self.between(*span, depth + 1)) for span in ((start, over.start()), (over.end(), end)))
            yield from _fill("{{%}/{%}}", start, *halves)
            return
        while index < end:
            character = source[index]
            if character == "{" and self._has_over and not source.startswith("{,}", index):
                pieces, after = self._argument(index, depth + 1)
                yield from _fill("{%}", index, pieces)
            elif character == "\\":
                pieces, after = self._command(index, depth + 1)
                yield from pieces
            elif pair := _PAIR.match(source, index, end):
                after = pair.end()
                yield _PAIRS[pair[0]], index
            elif character.isascii():
                after = index + 1
                yield " " if character in "~&" and self._is_latex else _SIGNS.get(character, character), index
            else:
                text, after = self._unicode(index, end)
                yield text, index
            index = after

    def _over(self, start: int, end: int) -> re.Match[str] | None:
        r"""Plain TeX's fraction, `{a \over b}`, which splits the whole group that it stands in."""
        level = 0
        for token in _BRACE_OR_COMMAND.finditer(self._source, start, end):
            level += {"{": 1, "}": -1}.get(token[0], 0)
            if level == 0 and token[0] == r"\over":
                return token
        return None

    def _command(self, index: int, depth: int) -> tuple[list[tuple[str, int]], int]:
        match = _COMMAND.match(self._source, index)
        assert match
        name, after = match[1], match.end()
        if name in _SILENT:
            is_empty_fence = name in ("left", "right") and self._source.startswith(".", after)
            return [(" ", index)], after + is_empty_fence
        if name in ("begin", "end"):
            return [(" ", index)], self._argument(after, depth)[1]
        if name in _COMMANDS:
            return [(_COMMANDS[name], index)], after
        if name == "sqrt" and (degree := re.compile(r"\s*\[([^\]]*)\]").match(self._source, after)):
            inside, after = self._argument(degree.end(), depth)
            return _fill(" root(%, %)", index, inside, list(self.between(*degree.span(1), depth))), after
        if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "binom", "SI", "qty"):
            first, after = self._argument(after, depth)
            second, after = self._argument(after, depth)
            pattern = {"binom": " binomial(%, %)", "SI": "% %", "qty": "% %"}.get(name, "{{%}/{%}}")
            return _fill(pattern, index, first, second), after
        if name not in (*_FONTS, *_ACCENTS, "sqrt"):
            raise Unreadable(f"\\{name} is not a command that I know", index)
        inside, after = self._argument(after, depth)
        content = "".join(piece for piece, _ in inside).strip()
        if name in _ACCENTS:
            if not (letter := re.fullmatch(r"([A-Za-z]+)\s*(_.*)?", content)):
                raise Unreadable(f"\\{name} can only stand over one symbol", index)
            return [(f" {letter[1]}{_ACCENTS[name]}{letter[2] or ' '}", index)], after
        is_script = self._source[:index].rstrip().endswith(("_", "^"))
        is_sum = name != "text" and re.search(r"[^^{][+-]", content) and not re.search(r"[A-Za-z]-\d", content)
        return _fill(" sqrt{%}" if name == "sqrt" else "{%}" if is_script or is_sum else " % ", index, inside), after

    def _argument(self, index: int, depth: int) -> tuple[list[tuple[str, int]], int]:
        """A braced group, or else one command or character, as TeX takes it."""
        source = self._source
        index += len(source[index:]) - len(source[index:].lstrip())
        if index >= len(source) or source[index] == "}":
            raise Unreadable("a command lacks its argument", index)
        if depth > MAX_BRACKETS:
            raise _too_deep(index)
        if source[index] == "\\":
            return self._command(index, depth + 1)
        if source[index] != "{":
            return list(self.between(index, index + 1, depth)), index + 1
        level = 0
        for brace in _BRACE_OR_COMMAND.finditer(source, index):
            level += {"{": 1, "}": -1}.get(brace[0], 0)
            if level == 0:
                return list(self.between(index + 1, brace.start(), depth)), brace.end()
        raise Unreadable("this { is never closed", index)

    def _unicode(self, index: int, end: int) -> tuple[str, int]:
        character = self._source[index]
        if index and _RAISED_POINT.match(self._source, index - 1):
            return "·", index + 1  # a decimal point in a number, and a product in a formula
        if character in _SIGNS or character in _COMBINING:
            return (_SIGNS | _COMBINING)[character], index + 1
        # After a symbol or a digit, raised figures are its power.
        is_alone = not self._source[:index].strip() or self._source[:index].rstrip()[-1] in "=+-*/(·×"
        if is_alone and (fraction := _RAISED_FRACTION.match(self._source, index, end)):
            return "{{{}/{}}}".format(
                *(unicodedata.normalize("NFKD", half) for half in fraction.groups())
            ), fraction.end()
        if is_alone and self._source.startswith("³√", index):
            return " cbrt ", index + 2
        kind = unicodedata.decomposition(character).partition(" ")[0]
        if kind in ("<super>", "<sub>"):
            after = index
            while after < end and unicodedata.decomposition(self._source[after]).startswith(kind):
                after += 1
            run = "".join(map(_plain_letters, self._source[index:after]))
            return f"{'^' if kind == '<super>' else '_'}{{{run}}}", after
        if kind == "<fraction>":
            return f"{{{_plain_letters(character)}}}", index + 1
        return _plain_letters(character), index + 1


def _plain_letters(character: str) -> str:
    """Full-width, italic and Greek letters, the digits of any script, and odd spaces, in ASCII."""
    if character.isdecimal():
        return str(int(character))
    if character in "≠°":
        return character
    spelt = ""
    for each in unicodedata.normalize("NFKD", character):
        greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(each, ""))
        if greek:
            word = greek[2].lower().replace("lamda", "lambda")
            spelt += f" {word if greek[1] == 'SMALL' else word.capitalize()} "
        else:
            spelt += _SIGNS.get(each, _COMBINING.get(each, each))
    return spelt


def _fill(pattern: str, place: int, *arguments: list[tuple[str, int]]) -> list[tuple[str, int]]:
    first, *rest = pattern.split("%")
    pieces = [(first, place)]
    for argument, text in zip(arguments, rest, strict=True):
        pieces += [*argument, (text, argument[-1][1] if argument else place)]
    return pieces
