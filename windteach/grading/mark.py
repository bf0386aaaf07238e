"""The mark for one part."""

from dataclasses import dataclass
from typing import Literal

Outcome = Literal[
    "correct", "follow-through", "partly", "wrong", "blank", "unreadable", "review", "lecturer", "dropped"
]


@dataclass(frozen=True)
class Mark:
    outcome: Outcome
    marks: float
    feedback: str
    answer: str = ""
    latex: str | None = None  # how the answer was read
    mistakes: tuple[str, ...] = ()
    value: float | None = None  # a number's size in SI
    precision: float = 0  # half of its last digit
    marked_for: str | None = None  # the answer that the lecturer saw when she gave this mark
    explained_to: float = float("inf")  # how near it is to her own key, or to a known mistake
