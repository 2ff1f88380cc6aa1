"""Collects what is wrong with an input, so that the engineer hears of everything at once."""

from dataclasses import dataclass, field

from momentdist.errors import InputError

MOST_ERRORS = 200


class BadValue(Exception):
    """A cell that cannot be read. The text is the cause, without the place."""


@dataclass
class Problems:
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def error(self, place: str, cause: str) -> None:
        self.errors.append(f"{place}: {cause}")
        if len(self.errors) >= MOST_ERRORS:
            raise InputError([*self.errors, f"Reading stopped after {MOST_ERRORS} errors."])

    def warn(self, place: str, cause: str) -> None:
        self.warnings.append(f"{place}: {cause}")

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(self.errors)
