"""Writing results so that a run that is killed leaves the earlier ones whole, and names stay names."""

import csv
import io
import os
import re
import shutil
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(content)
    os.replace(draft, path)


def restore_folder(folder: Path) -> None:
    """After a run that was killed between its two renames."""
    earlier = folder.with_name(f".{folder.name}.earlier")
    if earlier.exists() and not folder.exists():
        earlier.rename(folder)


@contextmanager
def replacing_folder(folder: Path) -> Iterator[Path]:
    """A new folder to fill, which takes the place of the old one only when it is complete."""
    restore_folder(folder)
    draft, earlier = (folder.with_name(f".{folder.name}.{stage}") for stage in ("draft", "earlier"))
    for leftover in (draft, earlier):
        shutil.rmtree(leftover, ignore_errors=True)
    draft.mkdir()
    yield draft
    if folder.exists():
        folder.rename(earlier)
    draft.rename(folder)
    shutil.rmtree(earlier, ignore_errors=True)


def as_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """With the mark that makes Excel read UTF-8, and a quote before any text that it would run as a formula."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _cell(value: object) -> str:
    if isinstance(value, float | int):
        return f"{round(value, 4):.10g}"
    text = "" if value is None else str(value)
    return f"'{text}" if re.match(r"\s*[=+@]|\s*-.|[\t\r]", text) else text


def slug(text: str, length: int = 40) -> str:
    """Safe within a file name on any system. Letters of every script are kept."""
    return (
        re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", text)).strip("-").encode()[:length].decode(errors="ignore")
    )
