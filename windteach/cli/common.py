"""What the subcommands share."""

import json
import math
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

FOUND_WRONG, BAD_INPUT = 1, 2

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def complain(message: object) -> None:
    print("windteach: " + re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", str(message)), file=sys.stderr)


@contextmanager
def refusing(*errors: type[Exception]) -> Iterator[None]:
    """These errors are the user's input at fault: they get a message, and no traceback."""
    try:
        yield
    except errors as error:
        complain(error)
        raise typer.Exit(BAD_INPUT) from None


def print_json(value: Any) -> None:
    print(json.dumps(_finite(value), indent=1))


def _finite(value: Any) -> Any:
    """With null for infinity and NaN, which JSON cannot hold."""
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
