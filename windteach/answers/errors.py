"""Why typed maths could not be read or evaluated."""


class Unreadable(ValueError):
    """The text is not maths that the grammar knows. `place` counts characters from 0."""

    def __init__(self, reason: str, place: int | None = None) -> None:
        super().__init__(reason if place is None else f"{reason} at character {place + 1}")
        self.reason, self.place = reason, place


class Undefined(ArithmeticError):
    """The expression has no value at this point."""


class Undecidable(ArithmeticError):
    """The expression may have a value, but not one that can be computed here."""


class TooLarge(Undecidable):
    """The expression passes a stated limit of size or work."""
