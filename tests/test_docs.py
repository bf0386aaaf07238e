"""The generated pages are current, and the manual's examples do what it says."""

import doctest
import re
import runpy
from pathlib import Path

import pytest

from windteach.verify import check_file

ROOT = Path(__file__).parents[1]
PAGES = runpy.run_path(str(ROOT / "docs" / "generate.py"))["PAGES"]
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == PAGES[name](), "run: python docs/generate.py"


@pytest.mark.parametrize("page", [page for page in MANUAL if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples).failed == 0


def test_the_claims_in_the_guide_get_the_verdicts_that_their_comments_say(tmp_path):
    text = "\n".join(blocks(ROOT / "docs" / "claim-files.md", "toml"))
    (tmp_path / "guide.toml").write_text(text, encoding="utf-8")
    assert [finding.verdict for finding in check_file(tmp_path / "guide.toml")] == re.findall(
        r"\[\[claim\]\] +# (\w+)", text
    )


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w/.-]+\.\w+)[)#]", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
