"""The wording that refusals share, and several problems raised as one."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from peda.errors import InputError, shorten
from peda.language import Note, phrase, say

SHOWN_PROBLEMS = 2  # in an error's message; `Problems.problems` holds them all


def refusal(text: str, /, **values: object) -> InputError:
    """An error with an English text, which is translated and filled in as a `Note` is."""
    return InputError(str(Note(text, warning=False, **values)))


def warning(text: str, /, **values: object) -> Note:
    """A doubt about a user's figures, which is shown apart from the plain notes on what was read."""
    return Note(text, warning=True, **values)


def out_of_range(name: str, low: object, high: object, value: object) -> InputError:
    """The refusal of a value outside its limits."""
    return InputError(
        say(
            "{name} must be between {low} and {high}, not {value}.",
            name=name,
            low=low,
            high=high,
            value=value,
        )
    )


def not_among(problem: str, given: object, choices: Iterable[str]) -> InputError:
    """A refusal that goes on to suggest the nearest choice, if one is near, and lists them all."""
    valid = list(choices)
    listing = say("Choose from: {choices}.", choices=", ".join(valid))
    nearest = get_close_matches(shorten(given), valid, n=1, cutoff=0.7)
    return InputError(
        " ".join([problem, *(say("Did you mean {name}?", name=name) for name in nearest), listing])
    )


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


class Question(InputError):
    """A `doubt` about a table, and the `readings` that would settle it, which are picked by number from 1."""

    def __init__(self, doubt: str, readings: list[str]) -> None:
        self.doubt, self.readings = doubt, readings
        options = "; ".join(f"--reading {number} ({label})" for number, label in enumerate(readings, 1))
        super().__init__(doubt + "\n" + say("Choose from: {choices}.", choices=options))

    def __reduce__(self) -> tuple[type, tuple[str, list[str]]]:
        return Question, (self.doubt, self.readings)


class Listed:
    """Names for a message, put into words when shown. A long list loses its middle."""

    def __init__(self, items: Iterable[object], most: int = 6, between: str = "") -> None:
        self.items, self._most, self._between = list(dict.fromkeys(items)), most, between

    def __bool__(self) -> bool:
        return bool(self.items)

    def __str__(self) -> str:
        between = self._between or f"{say(phrase(',', 'in a list'))} "  # Arabic has a comma of its own
        if len(self.items) <= self._most:
            return between.join(map(shorten, self.items))
        first = between.join(map(shorten, self.items[: self._most - 2]))
        return f"{first} … {shorten(self.items[-1])}"


def add_list(notes: list[Note], text: str, names: Iterable[object], warning: bool = False) -> None:
    """Add a note whose text lists some {names}, unless there are none."""
    if listed := Listed(names):
        notes.append(Note(text, warning=warning, names=listed))


def at(where: Note | str, problem: object) -> str:
    """A problem after the name of its file or cell."""
    return say("{where}: {problem}", where=where, problem=problem)


def problems_of(error: InputError) -> list[str]:
    """Every problem behind an error."""
    return error.problems if isinstance(error, Problems) else [str(error)]
