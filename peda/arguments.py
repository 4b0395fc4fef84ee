"""Checks of the types that Python callers pass, with errors that show what to write instead."""

from collections.abc import Iterable
from os import PathLike

from peda.errors import InputError
from peda.language import say


def wrong_type(argument: str, given: object, example: str) -> InputError:
    """The error for an argument of the wrong type. `example` is code that would work."""
    return InputError(
        say(
            "The argument “{argument}” cannot be of type {type}. Write, for example: {example}",
            argument=argument,
            type=type(given).__name__,
            example=example,
        )
    )


def check_path(argument: str, given: object, example: str) -> None:
    """Refuse anything but a string or a path."""
    if not isinstance(given, str | PathLike):
        raise wrong_type(argument, given, example)


def key_list(argument: str, given: str | Iterable[str], example: str) -> list[str]:
    """One key or several, as a list. A lone string is never read letter by letter."""
    keys = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for key in keys:
        if not isinstance(key, str):
            raise wrong_type(argument, key, example)
    return keys
