import ast
import subprocess
import sys
from pathlib import Path

import pytest

import windteach

PACKAGE = Path(windteach.__file__).parent
SOURCES = sorted(PACKAGE.rglob("*.py"))
LAYERS = [
    ["core"],
    ["symbols"],
    ["theory", "answers", "readers"],
    ["climate", "rotor"],
    ["verify", "grading"],
    ["ui"],
    ["cli"],
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def imported_folders(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        yield from (name.split(".")[1] for name in names if name.startswith("windteach."))


@pytest.mark.parametrize("folder", [name for name in HEIGHT if list(PACKAGE.glob(f"{name}*"))])
def test_a_folder_imports_only_from_the_layers_below_it(folder):
    files = [path for path in SOURCES if path.relative_to(PACKAGE).parts[0].removesuffix(".py") == folder]
    assert files
    for path in files:
        assert all(other == folder or HEIGHT[other] < HEIGHT[folder] for other in imported_folders(path)), path


def calls(name):
    def calls_it(path):
        nodes = (
            node.func for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)
        )
        return any(name in (getattr(node, "id", None), getattr(node, "attr", None)) for node in nodes)

    return [path.relative_to(PACKAGE).as_posix() for path in SOURCES if calls_it(path)]


def test_lambdify_is_called_in_one_place_and_text_is_never_run():
    assert calls("lambdify") == ["core/numeric.py"]
    assert calls("eval") == calls("exec") == calls("parse_expr") == []


def run(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


def test_import_and_help_do_not_even_load_sympy():
    code = """
import sys, windteach, windteach.cli
sys.argv = ["windteach", "--help"]
try:
    windteach.cli.main()
except SystemExit:
    print("sympy" in sys.modules)
"""
    assert run(code).endswith("False\n")


def test_a_formula_is_derived_on_first_use_and_only_with_what_it_needs():
    code = """
import windteach as wt
def derived(): print([each.name for each in wt.formulas() if "_working" in vars(each)])
derived()
wt.formula("weibull.mean").expr
derived()
"""
    assert run(code) == "[]\n['weibull.pdf', 'weibull.mean']\n"
