"""The two ways a job is refused: for what it says, or for the file it came in."""

from collections.abc import Iterable


class MomentDistError(Exception):
    """A refusal whose text is meant for the engineer."""


class InputError(MomentDistError, ValueError):
    """Everything that is wrong with a model. Each problem reads `place: cause and remedy`."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)


class FileError(MomentDistError):
    """A file that cannot be read or written."""
