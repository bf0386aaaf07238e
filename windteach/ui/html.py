"""HTML in which users' text stays text. Maths is MathML, which browsers typeset themselves, so pages open offline."""

import html
import re
from functools import cache, lru_cache
from xml.etree.ElementTree import Element

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_HARMLESS = {
    "display",
    "displaystyle",
    "stretchy",
    "fence",
    "form",
    "mathvariant",
    "width",
    "accent",
    "columnalign",
    "linethickness",
    "movablelimits",
}
_SPANS = re.compile(
    r"\$\$(.+?)\$\$|\$([^$\n]+)\$|`([^`\n]+)`|\*\*([^*\n]+)\*\*|(?<![\w*])\*([^*\s][^*\n]*)\*(?![\w*])", re.DOTALL
)


@lru_cache(maxsize=8192)
def mathml(latex: str, display: str = "inline") -> Markup:
    try:
        return Markup(
            _serialised(convert_to_element(latex.replace("<", r"\lt ").replace(">", r"\gt "), display=display))
        )
    except Exception:  # a lecturer's LaTeX may be anything, and the converter raises many kinds
        return Markup("<code>{}</code>").format(latex)


def _serialised(element: Element) -> str:
    """The converter's own serialiser unescapes its text, and lets links and styles through."""
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in element.attrib.items() if name in _HARMLESS)
    inside = str(escape(html.unescape(element.text or ""))) + "".join(map(_serialised, element))
    return f"<{element.tag}{attributes}>{inside}</{element.tag}>"


def prose(markdown: str) -> Markup:
    """The little Markdown that a question needs: paragraphs, emphasis, code and maths."""
    return Markup("").join(
        Markup("<p>{}</p>").format(_inline(each)) for each in re.split(r"\n\s*\n", markdown) if each.strip()
    )


def _inline(text: str) -> Markup:
    pieces, start = [], 0
    for span in _SPANS.finditer(text):
        block, inline, code, strong, emphasis = span.groups()
        tag = "code" if code else "strong" if strong else "em"
        shown = Markup(f"<{tag}>{{}}</{tag}>").format(code or strong or emphasis)
        pieces += [text[start : span.start()], mathml(block, "block") if block else mathml(inline) if inline else shown]
        start = span.end()
    return Markup("").join([*pieces, text[start:]])


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("windteach.ui"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"mathml": mathml, "prose": prose, "short": lambda number: f"{round(number, 2):g}"}
    return environment
