"""Words and numbers in the user's language.

English text is its own key. Each further language is one folder in `locale/`: `language.toml` gives
its name and number format, and the other TOML files map English text to its translation.

The language is set for the whole process, which is safe because every visitor has their own kernel.
"""

import math
import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from peda.errors import InputError, shorten

LOCALE_FOLDER = Path(__file__).parent / "locale"


@dataclass(frozen=True)
class Language:
    """A language's own name, and how it writes numbers."""

    code: str
    name: str
    decimal: str
    thousands: str
    percent: str
    plural_from: float  # "1.5 million" is singular in French


@cache
def languages() -> dict[str, Language]:
    """Every language by its code, English first."""
    found = {"en": Language("en", "English", ".", ",", "%", 0)}
    for path in sorted(LOCALE_FOLDER.glob("*/language.toml")):
        found[path.parent.name] = Language(path.parent.name, **tomllib.loads(path.read_text("utf-8")))
    return found


@cache
def catalogue(code: str) -> dict[str, str]:
    """English text and its translation."""
    entries: dict[str, str] = {}
    for path in sorted((LOCALE_FOLDER / code).glob("*.toml")):
        if path.name not in ("language.toml", "headings.toml"):
            entries |= tomllib.loads(path.read_text("utf-8"))
    return entries


_chosen = ["en"]


def current() -> Language:
    """The language in use."""
    return languages()[_chosen[0]]


def set_language(code: str) -> None:
    """Use this language from now on."""
    if code not in languages():
        problem = say("There is no language “{code}”.", code=shorten(code))
        raise InputError(f"{problem} {say('Choose from: {choices}.', choices=', '.join(languages()))}")
    _chosen[0] = code


def preferred(tags: Iterable[str]) -> str:
    """The first of a browser's languages, such as "fr-SN", that we have; or else the one in use."""
    codes = (re.split("[-_;]", tag.strip().lower())[0] for tag in tags)
    return next((code for code in codes if code in languages()), current().code)


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use a language within a `with` block."""
    before = current().code
    set_language(code)
    try:
        yield
    finally:
        set_language(before)


def phrase(text: str) -> str:
    """Mark English text in a table for the catalogue. `say` translates it where it is shown."""
    return text


def say(text: str, /, **values: object) -> str:
    """Translate English text, and fill its {fields} with the values."""
    translated = catalogue(_chosen[0]).get(text, text)
    return translated.format(**values) if values else translated


def labelled(label: object, note: object) -> str:
    """A label, the language's colon, and what follows."""
    return say("{label}: {note}", label=label, note=note)


def format_number(value: float, decimals: int = 0) -> str:
    """A number with a fixed count of decimals, such as 1,234.5."""
    language = current()
    text = f"{value:z,.{decimals}f}"
    return text.translate({ord(","): language.thousands, ord("."): language.decimal, ord("-"): "−"})


def format_significant(value: float, digits: int = 2) -> str:
    """A number rounded to so many significant digits, without trailing zeros: 21, 0.35, 1,200."""
    if value == 0:
        return "0"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    text = format_number(round(value, decimals), max(decimals, 0))
    return text.rstrip("0").rstrip(current().decimal) if decimals > 0 else text


def format_percent(share: float, decimals: int = 0) -> str:
    """A share from 0 to 1 as a percentage."""
    return format_number(100 * share, decimals) + current().percent


def format_count(value: float, digits: int = 2) -> str:
    """A count in words people say, such as 21 million or 450,000, to so many significant digits."""
    rounded = float(f"{value:.{digits}g}")
    for size, one, many in (
        (1e12, phrase("{number} trillion"), phrase("{numbers} trillion")),
        (1e9, phrase("{number} billion"), phrase("{numbers} billion")),
        (1e6, phrase("{number} million"), phrase("{numbers} million")),
    ):
        if abs(rounded) >= size:
            number = format_significant(rounded / size, digits)
            plural = abs(rounded) / size >= current().plural_from
            return say(many if plural else one, number=number, numbers=number)
    return format_number(rounded)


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
