"""Findings as one HTML page. The maths is MathML, which browsers typeset themselves, so it opens offline."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from windteach.ui.findings import DOUBTFUL, by_source, counts, explanation
from windteach.verify import Finding
from windteach.verify.finding import VERDICTS


def mathml(latex: str) -> Markup:
    """Only for LaTeX that windteach printed from a tree. What a user typed never comes here."""
    markup = convert(latex.replace("<", r"\lt ").replace(">", r"\gt "), display="block")

    return Markup(markup.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))


def report(findings: Sequence[Finding]) -> str:
    environment = Environment(
        loader=PackageLoader("windteach.ui", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"mathml": mathml, "counts": counts, "explanation": explanation}
    page = environment.get_template("report.html")
    return page.render(findings=findings, sources=by_source(findings), verdicts=VERDICTS, doubtful=DOUBTFUL)
