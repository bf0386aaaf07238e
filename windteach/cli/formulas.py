"""`windteach formulas`, `derive` and `eval`."""

import re
import warnings
from typing import Annotated, Any

import typer

import windteach
from windteach.cli.common import AsJson, print_json, refusing

Name = Annotated[str, typer.Argument(help="A formula, such as weibull.mean.", show_default=False)]


def list_formulas(
    topic: Annotated[str, typer.Argument(help="Only those whose name holds this.", show_default=False)] = "",
    as_json: AsJson = False,
) -> None:
    """List the formulas."""
    from windteach.ui import derivations, terminal

    with refusing(ValueError):
        if not (chosen := [each for each in windteach.formulas() if topic.lower() in each.name.lower()]):
            topics = dict.fromkeys(each.name.partition(".")[0] for each in windteach.formulas())
            raise ValueError(f"No formula's name holds {topic!r}. The topics are {', '.join(topics)}.")
    if as_json:
        print_json([derivations.as_json(each) for each in chosen])
    else:
        terminal.show_formulas(chosen)


def derive(
    name: Name,
    latex: Annotated[bool, typer.Option("--latex", help="Print LaTeX, to paste into slides.")] = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print Markdown with LaTeX maths.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show how a formula follows from its premises."""
    from windteach.ui import derivations, terminal

    with refusing(ValueError):
        if latex + markdown + as_json > 1:
            raise ValueError("Choose one of --latex, --markdown and --json.")
        formula = windteach.formula(name)
    if as_json:
        steps = [{"why": step.why, "text": str(step), "latex": step.latex} for step in formula.steps]
        print_json(derivations.as_json(formula) | {"steps": steps})
    elif latex or markdown:
        print((derivations.as_latex if latex else derivations.as_markdown)(formula))
    else:
        terminal.show_derivation(formula)


def evaluate(
    name: Name,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(help='NAME=VALUE. A plain number is SI. A list is "V_i=5 7.5 15 m/s".', show_default=False),
    ] = None,
    unit: Annotated[str, typer.Option(help="Give the result in this unit, such as kWh/m^2.", show_default=False)] = "",
    as_json: AsJson = False,
) -> None:
    """Work out a formula's value."""
    from windteach.answers.quantities import reading
    from windteach.answers.unit_names import registry
    from windteach.core.meaning import describe
    from windteach.core.units import same_kind

    with refusing(ValueError, TypeError, RuntimeWarning), warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        formula = windteach.formula(name)
        values = _assignments(inputs or [])
        si_unit = describe(formula.symbol).unit or ""
        result = registry().Quantity(formula(**values), si_unit)
        wanted = reading(f"1 {unit}") if unit else None
        if wanted and not same_kind(result, wanted.quantity):
            raise ValueError(f"{name} gives {si_unit or 'a pure number'}, which cannot be turned into {unit}.")
    value, shown_unit = (result.m_as(wanted.unit), wanted.unit_symbol) if wanted else (result.magnitude, si_unit)
    if as_json:
        print_json({"name": name, "value": value, "unit": shown_unit, "inputs": values})
    else:
        print(f"{formula.symbol} = {value:.6g} {shown_unit}".strip())


def _assignments(inputs: list[str]) -> dict[str, Any]:
    """Each value in SI."""
    from windteach.answers.quantities import in_si
    from windteach.core.meaning import describe

    values: dict[str, Any] = {}
    for assignment in inputs:
        key, sign, text = (part.strip() for part in assignment.partition("="))
        if not sign or not key:
            raise ValueError(f'{assignment!r} is not NAME=VALUE. Put a value and its unit in quotes: "c=26 km/h".')
        if key in values:
            raise ValueError(f"{key} is given twice.")
        about = describe(key)
        try:
            values[key] = [in_si(each, about)[0] for each in _items(text)] if about.series else in_si(text, about)[0]
        except ValueError as error:
            raise ValueError(f"{assignment}: {error}") from None
    return values


def _items(text: str) -> list[str]:
    """`5 7.5 15 m/s` as three quantities."""
    numbers, unit = re.split(r"(?=[A-DF-Za-df-z]|$)", text, maxsplit=1)
    if "," in numbers and re.search(r"[\d;]\s+\d|;", numbers):
        raise ValueError("commas could part the values or mark decimals; use decimal points, and spaces between values")
    return [f"{each} {unit}" for each in re.findall(r"[^\s,;\[\]]+", numbers)]
