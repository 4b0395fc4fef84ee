"""What the readers tell a user: notes on what was used, and every problem at once."""

from collections.abc import Sequence

from peda.errors import InputError
from peda.language import format_number, format_significant, say

SHOWN_PROBLEMS = 2  # in an error's message; `Problems.problems` holds them all


class Note:
    """A message that is put into words when shown, so that it follows a change of language.

    `text` comes from `phrase`. Among the values, floats are written as the language writes numbers.
    """

    def __init__(self, text: str, /, *, warning: bool = False, **values: object) -> None:
        self.text, self.warning, self.values = text, warning, values
        self.topic = ""  # a later file on the same topic replaces this note

    def __str__(self) -> str:
        return say(self.text, **{key: _written(value) for key, value in self.values.items()})


def _written(value: object) -> object:
    if not isinstance(value, float):
        return value
    return format_number(value) if abs(value) >= 1000 else format_significant(value, 4)


class Problems(InputError):
    """All that is wrong with one file."""

    def __init__(self, problems: Sequence[object]) -> None:
        self.problems = list(dict.fromkeys(map(str, problems)))
        message = "\n".join(self.problems[:SHOWN_PROBLEMS])
        if (more := len(self.problems) - SHOWN_PROBLEMS) > 0:
            message += " " + say("(Further problems: {count}.)", count=more)
        super().__init__(message)

    def __reduce__(self) -> tuple[type, tuple[list[str]]]:
        return Problems, (self.problems,)


def at(where: Note | str, problem: object) -> str:
    """A problem after the name of its file or cell."""
    return say("{where}: {problem}", where=where, problem=problem)


def problems_of(error: InputError) -> list[str]:
    """Every problem behind an error."""
    return error.problems if isinstance(error, Problems) else [str(error)]
