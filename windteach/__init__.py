"""Wind energy formulas, derived with SymPy, for teaching and for checking lecture notes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from windteach.answers.compare_formula import compare_formula
    from windteach.answers.compare_number import compare_number
    from windteach.core import Formula
    from windteach.theory import formula, formulas
    from windteach.ui.sheet import handout, practice
    from windteach.verify.steps import check_steps

__all__ = ["Formula", "check_steps", "compare_formula", "compare_number", "formula", "formulas", "handout", "practice"]

# Loaded on first use, so that `import windteach` and `windteach --help` do not wait for SymPy.
_HOMES = {
    "Formula": "core",
    "check_steps": "verify.steps",
    "compare_formula": "answers.compare_formula",
    "compare_number": "answers.compare_number",
    "formula": "theory",
    "formulas": "theory",
    "handout": "ui.sheet",
    "practice": "ui.sheet",
}
_SUBMODULES = ("symbols", "theory", "verify")


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        globals()[name] = getattr(import_module(f"windteach.{_HOMES[name]}"), name)
        return globals()[name]
    if name in _SUBMODULES:
        return import_module(f"windteach.{name}")
    raise AttributeError(f"module 'windteach' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_SUBMODULES]
