"""Reading an exercise set from TOML."""

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import windteach
from windteach.answers.grammar import read
from windteach.answers.names import FORMULA_NAME, Vocabulary
from windteach.answers.quantities import in_si, reading
from windteach.answers.to_sympy import to_sympy
from windteach.answers.unit_names import registry
from windteach.core import Formula
from windteach.core.meaning import SYMBOLS, describe, did_you_mean
from windteach.core.units import same_kind
from windteach.grading.calculation import Calculation, Source
from windteach.grading.exercises import ExerciseSet, Part, Question
from windteach.grading.givens import read_given
from windteach.grading.kinds import KINDS
from windteach.grading.mistakes import MISTAKES
from windteach.grading.wording import PLACEHOLDER
from windteach.readers.toml import (
    FLAG,
    NAME,
    TEXT,
    TEXTS,
    is_number,
    is_scalar,
    is_tables,
    is_text,
    key_fault,
    list_of,
    read_toml,
    table_of,
)
from windteach.theory import formula as formula_named

FORMAT = 1

_AMOUNT = (lambda value: is_number(value) and value >= 0, "a number from 0")
_COUNT = (lambda value: is_number(value) and value in range(1, 100), "a whole number from 1")
_QUESTION_KEYS = {
    "id": NAME,
    "text": TEXT,
    "given": (
        table_of(lambda value: is_scalar(value) or isinstance(value, dict) or list_of(is_scalar)(value)),
        "a table",
    ),
    "part": (is_tables, "[[question.part]] tables"),
}
_PART_KEYS = {
    **dict.fromkeys(("ask", "kind", "formula", "find", "gives", "unit", "vary"), TEXT),
    **dict.fromkeys(("hints", "tolerate", "options", "start", "lines"), TEXTS),
    **{"id": NAME, "marks": _AMOUNT, "rtol": _AMOUNT, "figures": _COUNT, "min_lines": _COUNT, "dropped": FLAG},
    "atol": (is_scalar, "a number, with or without a unit"),
    "at": (table_of(is_scalar), 'a table such as { V = "V_in" }'),
    "bands": (table_of(is_scalar), 'a table such as { low = "200 W/m^2", high = inf }'),
    "assuming": (table_of(is_text), 'a table such as { "weibull.pdf" = "exp(-V/c)/c" }'),
    "between": (lambda value: list_of(is_scalar)(value) and len(value) == 2, "a list of two values"),
}
_EVERY_KIND = {"id", "ask", "kind", "marks", "hints", "dropped"}


def bundled_sets() -> dict[str, Path]:
    package = Path(windteach.__file__).parent
    folder = package / "exercises" if (package / "exercises").is_dir() else package.parent / "exercises"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def locate(name: str | os.PathLike[str]) -> Path:
    """A file, or else a bundled set."""
    bundled = bundled_sets()
    if Path(name).is_file() or str(name) in bundled:
        return Path(name) if Path(name).is_file() else bundled[str(name)]
    raise ValueError(f"{name} is no file, and no bundled set. Those are {', '.join(bundled)}.")


def read_set(path: Path) -> ExerciseSet:
    """Raises `ValueError` with the file, the question, the part and the cause."""
    document = read_toml(path, FORMAT, {"title": TEXT}, "question")
    questions: dict[str, Question] = {}
    for count, table in enumerate(document["question"], 1):
        with _naming(f"{path}, question {table.get('id', f'number {count}')}"):
            name = _id_of(table, _QUESTION_KEYS, questions)
            questions[name] = _question(name, table)
    return ExerciseSet(document.get("title") or path.stem, tuple(questions.values()))


@contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        cause = str(error) + ("" if str(error).endswith((".", "?")) else ".")
        raise ValueError(f"{place}{', ' if cause.startswith(('part ', 'given ')) else ': '}{cause}") from None


def _id_of(table: dict[str, Any], keys: Any, taken: Mapping[str, Any]) -> str:
    if fault := key_fault(table, keys):
        raise ValueError(fault)
    name = str(table.get("id", ""))
    if not re.fullmatch(r"[\w-]{1,40}", name):
        raise ValueError("it needs an `id` of letters, digits, - and _.")
    if name in taken:
        raise ValueError("an earlier one has the same id.")
    return name


def _question(name: str, table: dict[str, Any]) -> Question:
    givens = {}
    for key, spec in table.get("given", {}).items():
        with _naming(f"given {key}"):
            givens[key] = read_given(key, spec)
    if not table.get("part"):
        raise ValueError("it has no [[question.part]].")
    known = {key: Source(given=key) for key in givens}  # by symbol
    named = dict(known)  # by what `at` may call them
    parts: dict[str, Part] = {}
    for count, spec in enumerate(table["part"], 1):
        with _naming(f"part {spec.get('id', f'number {count}')}"):
            short = _id_of(spec, _PART_KEYS, parts)
            part = parts[short] = _part(f"{name}.{short}", spec, known, named)
            if part.kind == "number" and part.calculation:
                gives = _same_unit(spec.get("gives", part.calculation.about.name), part.calculation)
                known = known | {gives: Source(part=part.id)}
                named = {short: Source(part=part.id)} | named
    texts = [table.get("text", ""), *(text for part in parts.values() for text in (part.ask, *part.hints))]
    for key in (key for text in texts for key in PLACEHOLDER.findall(text) if key not in givens):
        raise ValueError(f"its text has {{{{ {key} }}}}, which is not given.{did_you_mean(key, givens)}")
    for part in parts.values():
        with _naming(f"part {part.id.partition('.')[2]}"):
            _require_fitting_parts(part.calculation, parts.values())
    return Question(name, table.get("text", ""), givens, tuple(parts.values()))


def _require_fitting_parts(calculation: Calculation | None, parts: Any) -> None:
    earlier = {part.id: part.calculation for part in parts}
    for name, source in calculation.sources.items() if calculation else ():
        _require_fitting_parts(source.step, parts)
        if feeding := source.step or earlier.get(source.part):
            _same_unit(name, feeding)


def _same_unit(name: str, calculation: Calculation) -> str:
    if name not in SYMBOLS:
        raise ValueError(f"{name} is none of windteach's symbols.{did_you_mean(name, SYMBOLS)}")
    if describe(name).unit != calculation.about.unit:
        raise ValueError(f"the {calculation.about.meaning} cannot stand for {name} ({describe(name).meaning}).")
    return name


def _part(name: str, spec: dict[str, Any], known: Mapping[str, Source], named: Mapping[str, Source]) -> Part:
    kind = spec.get("kind", "number")
    if kind not in KINDS:
        raise ValueError(f"`kind` must be one of {', '.join(KINDS)}.")
    if strange := sorted(spec.keys() - _EVERY_KIND - KINDS[kind].keys):
        raise ValueError(f"`{strange[0]}` has no meaning in a part of kind {kind}.")
    for choices in (("ask",), *KINDS[kind].needs):
        if sum(key in spec for key in choices) != 1:
            raise ValueError(f"it needs {'one of ' * (len(choices) > 1)}{', '.join(f'`{key}`' for key in choices)}.")
    if strange := [each for each in spec.get("tolerate", ()) if each not in MISTAKES]:
        raise ValueError(f"`tolerate` names {strange[0]}, and the known mistakes are {', '.join(MISTAKES)}.")
    fields = {key: value for key, value in spec.items() if key in Part.__dataclass_fields__}
    fields |= {key: float(spec[key]) for key in ("marks", "rtol") if key in spec}
    fields |= {key: int(spec[key]) for key in ("figures", "min_lines") if key in spec}
    formula = _formula(spec) if "formula" in spec else None
    if formula and (kind == "number" or "vary" in spec or "bands" in spec):
        calculation = fields["calculation"] = _calculation(formula, spec, known, named)
        fields |= _measures(spec, calculation)
    fields |= {"id": name, "formula": formula}
    return Part(**fields)


def _measures(spec: dict[str, Any], calculation: Calculation) -> dict[str, Any]:
    """Its unit, its tolerance in SI, and the limits of its bands."""
    about = calculation.about
    unit = spec.get("unit", about.unit)
    if not same_kind(reading(f"1 {unit}").quantity, registry().Quantity(1, about.unit)):
        raise ValueError(f"`unit` is {unit}, and the {about.meaning} needs {about.unit or 'none'}.")
    if "vary" in spec and spec["vary"] not in calculation.sources:
        raise ValueError(f"`vary` must be one of {', '.join(calculation.sources)}.")

    def size(value: object) -> float:
        return reading(str(value)).in_si(about)

    atol = str(spec.get("atol", 0))
    margin = size(atol) - size(f"0 {reading(atol).unit_text}")
    bands = {
        text: math.inf if str(top).lower().startswith("inf") else size(top)
        for text, top in spec.get("bands", {}).items()
    }
    if margin < 0 or sorted(set(bands.values())) != list(bands.values()):
        raise ValueError("`atol` cannot be negative, and `bands` must rise.")
    return {"unit": unit, "atol": margin, "bands": bands}


def _formula(spec: dict[str, Any]) -> Formula:
    formula, ours = formula_named(spec["formula"]), Vocabulary({name: name for name in SYMBOLS})
    premises = {}
    for name, text in spec.get("assuming", {}).items():
        is_name = FORMULA_NAME.fullmatch(text.strip())
        premises[formula_named(name)] = formula_named(text.strip()) if is_name else to_sympy(read(text, ours))
    return formula.assuming(premises) if premises else formula


def _calculation(
    formula: Formula, spec: dict[str, Any], known: Mapping[str, Source], named: Mapping[str, Source], depth: int = 0
) -> Calculation:
    at, find = spec.get("at", {}), spec.get("find", "")
    if find and find not in formula.inputs:
        raise ValueError(f"`find` must be one of {', '.join(formula.inputs)}.")
    wanted = [name for name in formula.inputs if name != find] + [formula.symbol.name] * bool(find)
    sources = {}
    for name in wanted:
        text = str(at.get(name, "")).strip()
        if text in named:
            sources[name] = named[text]
        elif FORMULA_NAME.fullmatch(text) and depth < 5:
            others = {key: value for key, value in at.items() if key != name}
            sources[name] = Source(step=_calculation(formula_named(text), {"at": others}, known, named, depth + 1))
        elif text:
            with _naming(f"`at` gives {name} as {text}, which is no given, earlier part, formula or value"):
                in_si(text, describe(name))
            sources[name] = Source(fixed=text)
        elif name in known and known[name].part and named.get(name, Source()).given:
            short = known[name].part.partition(".")[2]
            raise ValueError(
                f'{name} is given, and part {short} finds it too. Choose with `at`: {name} = "{name}" or "{short}".'
            )
        elif name in known:
            sources[name] = known[name]
        elif describe(name).default is None:
            raise ValueError(
                f"{formula.name} needs {name} ({describe(name).meaning}): give it, ask for it, or use `at`."
            )
    if not depth and (unused := [name for name in at if name not in _inputs_within(sources)]):
        raise ValueError(f"`at` names {unused[0]}, which {formula.name} does not take.")
    low, high = (in_si(end, describe(find))[0] for end in spec["between"]) if find and "between" in spec else (0, 0)
    return Calculation(formula, sources, find, (low, high) if low < high else None, known)


def _inputs_within(sources: Mapping[str, Source]) -> set[str]:
    return {
        *sources,
        *(name for source in sources.values() if source.step for name in _inputs_within(source.step.sources)),
    }
