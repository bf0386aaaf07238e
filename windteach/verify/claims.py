"""Reading a claim file. It holds what a text prints, and never a verdict or a right value."""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from windteach.core.meaning import did_you_mean
from windteach.readers.text import read_text

FORMAT = 1
MAX_COLUMN = 1000


class ClaimFileError(ValueError):
    """A claim file cannot be used at all. The message names the file and the cause."""


class Fault(ValueError):
    """One claim is set up wrongly. The fault is the claim file's, and not the text's."""


@dataclass(frozen=True)
class Claim:
    id: str
    source: str = ""
    place: str = ""
    formula: str = ""
    printed: str | None = None
    steps: Sequence[str] = ()
    prose: str = ""
    unit: str = ""
    given: Mapping[str, Any] = field(default_factory=dict)
    symbols: Mapping[str, str] = field(default_factory=dict)
    range: Mapping[str, Any] = field(default_factory=dict)
    variable: str = "V"
    rounded: bool = False
    approximate: bool = False
    row: str = ""
    lost: str = ""
    doubtful: str = ""
    note: str = ""
    fault: str = ""  # why its keys could not be read


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | int | Decimal) and not isinstance(value, bool)


def _is_column(value: object) -> bool:
    return isinstance(value, list) and 0 < len(value) <= MAX_COLUMN and all(map(_is_scalar, value))


def _table_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda table: isinstance(table, dict) and all(map(test, table.values()))


_TEXT = (_is_text, "text in quotes")
_FLAG = (lambda value: isinstance(value, bool), "true or false")
_SYMBOLS = (_table_of(_is_text), 'a table of texts, such as { K = "k" }')
_CLAIM_KEYS = {
    **dict.fromkeys(("place", "formula", "prose", "unit", "variable", "row", "lost", "doubtful", "note"), _TEXT),
    **dict.fromkeys(("rounded", "approximate"), _FLAG),
    "id": (_is_scalar, "text in quotes"),
    "printed": (_is_scalar, "text in quotes"),
    "steps": (lambda value: _is_column(value) and all(map(_is_text, value)), "a list of texts, one for each line"),
    "symbols": _SYMBOLS,
    "given": (
        _table_of(lambda value: _is_scalar(value) or _is_column(value)),
        f'a table of numbers, texts or lists of up to {MAX_COLUMN}, such as {{ k = 2, c = "7 m/s" }}',
    ),
    "range": (_table_of(lambda value: _is_column(value) and len(value) == 2), "a table such as { k = [1, 10] }"),
}
_FILE_KEYS = {
    "format": (lambda value: isinstance(value, int), "a whole number"),
    "source": _TEXT,
    "symbols": _SYMBOLS,
    "columns": (_table_of(_is_column), f"a table of lists of up to {MAX_COLUMN} numbers"),
    "claim": (
        lambda value: isinstance(value, list) and all(isinstance(each, dict) for each in value),
        "[[claim]] tables",
    ),
}


def read_claims(path: Path) -> list[Claim]:
    document = _document(path)
    if document.get("format") != FORMAT:
        found = f"it has format {document['format']}" if "format" in document else "it does not say its format"
        raise ClaimFileError(f"{path}: {found}, and this windteach reads files that start with `format = {FORMAT}`.")
    if fault := _fault(document, _FILE_KEYS):
        raise ClaimFileError(f"{path}: {fault}")
    if not document.get("claim"):
        raise ClaimFileError(f"{path}: it holds no [[claim]].")
    claims: dict[str, Claim] = {}
    for count, table in enumerate(document["claim"], 1):
        name = str(table.get("id", "")).strip()
        if not name:
            raise ClaimFileError(f"{path}, claim number {count}: it has no id.")
        if name in claims:
            raise ClaimFileError(f"{path}, claim {name}: an earlier claim has the same id.")
        claims[name] = _claim(name, table, document, source=document.get("source") or path.name)
    return list(claims.values())


def _claim(name: str, table: dict[str, Any], document: dict[str, Any], source: str) -> Claim:
    printed = str(table["printed"]) if _is_scalar(table.get("printed")) else None
    fault = (
        _fault(table, _CLAIM_KEYS) or _missing(table) or _eaten_backslash(printed or "".join(table.get("steps", ())))
    )
    if fault:
        return Claim(name, source, printed=printed, fault=fault)
    columns = document.get("columns", {})
    given = {
        key: columns.get(value, value) if _is_text(value) else value for key, value in table.get("given", {}).items()
    }
    symbols = document.get("symbols", {}) | table.get("symbols", {})
    read: dict[str, Any] = {"id": name, "source": source, "printed": printed, "given": given, "symbols": symbols}
    return Claim(**table | read)


def _fault(table: dict[str, Any], keys: Mapping[str, tuple[Callable[[Any], bool], str]]) -> str:
    for key, value in table.items():
        if key in ("verdict", "correct"):
            return f"`{key}` has no place in a claim file, since it is computed."
        if key not in keys:
            return f"`{key}` is not a key that I know.{did_you_mean(key, keys)}"
        if not keys[key][0](value):
            return f"`{key}` must be {keys[key][1]}."
    return ""


def _missing(table: dict[str, Any]) -> str:
    if not {"printed", "steps", "prose", "unit"} & table.keys():
        return "it needs `printed`: what the text prints."
    if "steps" in table and (others := table.keys() & {"formula", "printed", "given", "symbols"}):
        return f"`steps` are checked against each other, so `{min(others)}` belongs in a claim of its own."
    return "`row` and `lost` go together." if ("row" in table) != ("lost" in table) else ""


def _eaten_backslash(printed: str) -> str:
    """In double quotes TOML turns the start of \\frac, \\rho, \\times and \\bar into control characters."""
    if re.search(r"[\f\b]|\r(?!\n)|\t(?:imes|heta|ext|frac|an|au|ilde)|\n(?:eq?|u)\b", printed):
        return "it has LaTeX in double quotes, which eat its backslashes. Use 'single quotes'."
    return ""


def _document(path: Path) -> dict[str, Any]:
    try:
        text = read_text(path)
    except ValueError as error:
        raise ClaimFileError(error) from None
    try:
        return tomllib.loads(text, parse_float=Decimal)  # 0.90 keeps its last zero
    except RecursionError:
        raise ClaimFileError(f"{path}: its brackets are nested too deeply.") from None
    except ValueError as error:
        raise ClaimFileError(f"{path}{_explained(str(error), text)}") from None


def _explained(error: str, text: str) -> str:
    """TOML's message, with the claim that it falls in and the likely cure."""
    place = re.search(r"at line (\d+)", error)
    lines = text.split("\n")[: int(place[1])] if place else text.split("\n")
    ids = re.findall(r"""^\s*id\s*=\s*["'](.*?)["']""", "\n".join(lines).rpartition("[[claim]]")[2], re.MULTILINE)
    advice = ""
    if re.search("[“”‘’]", lines[-1]):
        advice = " Use straight quotes, not curly ones."
    elif "\\" in lines[-1]:
        advice = " Put LaTeX in 'single quotes', or in '''three''' if it holds a prime."
    return f"{f', claim {ids[0]}' if ids else ''}: it is not valid TOML: {error}.{advice}"
