"""A text file, however it was saved."""

import codecs
import re
from pathlib import Path

MAX_BYTES = 2_000_000


def read_text(path: Path) -> str:
    """Its text with `\\n` line ends. Raises `ValueError` with the path and the cause."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{path}: {(error.strerror or 'it cannot be opened').lower()}.") from None
    if len(content) > MAX_BYTES:
        raise ValueError(f"{path}: it is larger than the limit of {MAX_BYTES // 10**6} MB.")
    text = _decoded(content)
    if "\0" in text or text.startswith("%PDF"):
        raise ValueError(f"{path}: it is not a text file.")
    return re.sub(r"\r\n?", "\n", text)


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")  # what older Windows editors save
