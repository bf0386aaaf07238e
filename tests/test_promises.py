"""What was released keeps working."""

import re
from pathlib import Path

import pytest

import windteach as wt
from windteach.verify import check_file

HERE = Path(__file__).parent
RELEASED = (HERE / "released_calls.txt").read_text().splitlines()


def test_every_formula_is_listed_as_released():
    assert {formula.name for formula in wt.formulas()} == {call.partition("(")[0] for call in RELEASED}


@pytest.mark.parametrize("call", RELEASED)
def test_a_released_call_keeps_its_keywords_and_defaults(call):
    assert wt.formula(call.partition("(")[0])._caller.usage == call


def test_a_claim_file_of_format_1_keeps_its_verdicts():
    path = HERE / "verify" / "format_1.toml"
    findings = check_file(path)
    assert [finding.verdict for finding in findings] == re.findall(r"\[\[claim\]\] +# (\w+)", path.read_text("utf-8"))
    assert not any(finding.malformed for finding in findings)
