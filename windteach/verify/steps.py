"""Lines of working, a student's or a text's, checked with what the theory knows."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from windteach.answers.steps import StepsResult, check_lines
from windteach.core.from_sympy import tree_of
from windteach.theory import weibull
from windteach.verify.finding import Finding


def check_steps(lines: str | Iterable[str], domain: Mapping[Any, tuple[float, float]] | None = None) -> StepsResult:
    """Check a derivation, and name the first line that does not follow from those before it."""
    lines = lines.splitlines() if isinstance(lines, str) else list(lines)
    letters = set(re.findall(r"(?<![A-Za-z\\_])[kc](?![A-Za-z])", " ".join(map(str, lines))))
    # Working in k and c that uses f(V) without a word means the Weibull density.
    return check_lines(lines, domain, {"f": ("V", tree_of(weibull.pdf.expr))} if letters == {"k", "c"} else {})


def judge_steps(lines: list[str], ranges: Mapping[str, tuple[float, float]]) -> Finding:
    result = check_steps(lines, ranges)
    latex = [line.latex for line in result.lines if line.latex]
    typeset = r"\begin{array}{l} " + r" \\ ".join(latex) + r" \end{array}" if len(latex) == len(lines) else None
    if result.status == "wrong":
        return Finding("wrong", result.message, slip="step", printed_latex=typeset)
    return Finding("correct" if result else "unchecked", result.message, printed_latex=typeset)
