"""The one exception that a user's mistake raises."""

from collections.abc import Iterable
from difflib import get_close_matches

from peda.language import say


class InputError(ValueError):
    """Something the user gave cannot be used. The message names the cause, in the current language."""


def shorten(value: object, most: int = 60) -> str:
    """A user's text, cut to fit on one line of a message."""
    text = " ".join(str(value)[: most * 4].split())
    return text if len(text) <= most else text[: most - 1] + "…"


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


def choices_hint(given: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the nearest choice, if one is near, and lists them all."""
    valid = list(choices)
    listing = say("Choose from: {choices}.", choices=", ".join(valid))
    nearest = get_close_matches(shorten(given), valid, n=1, cutoff=0.7)
    return f"{say('Did you mean {name}?', name=nearest[0])} {listing}" if nearest else listing
