"""The bundled countries, and finding one by its code or name."""

import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from peda.errors import InputError, shorten
from peda.language import catalogue, languages, say
from peda.prepare import bundled


@dataclass(frozen=True)
class Listing:
    """A bundled country. One that is not `ready` needs the user's own food figures."""

    code: str
    name: str
    base_year: int
    ready: bool


def list_countries() -> list[Listing]:
    """Every bundled country, in order of code."""
    listed = [
        Listing(code, rows[0]["name"], bundled.BASE_YEAR, bundled.has_food_supply(code))
        for code, rows in bundled.table("countries").items()
    ]
    manual = bundled.figures(bundled.MANUAL_COUNTRY)
    return sorted(
        [*listed, Listing(manual.code, manual.name, manual.base_year, True)], key=lambda one: one.code
    )


def plain(text: str) -> str:
    """Lower-case letters and digits alone, so that spellings of a name compare equal."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


@cache
def _spellings() -> dict[str, str]:
    spellings: dict[str, str] = {}
    for listing in list_countries():
        names = [listing.code, listing.name, *(catalogue(code).get(listing.name, "") for code in languages())]
        for row in bundled.table("countries").get(listing.code, []):
            names += [row["iso2"], *row["other_names"].split("|")]
        spellings |= {plain(name): listing.code for name in names if name}
    return spellings


def match_country(name: str) -> str | None:
    """The code of the bundled country with this code or name, in any language, case or accents."""
    return _spellings().get(plain(name))


def country_code(name: str) -> str:
    """As `match_country`, with an error for an unknown name. It never looks at files."""
    if code := match_country(name):
        return code
    nearest = get_close_matches(plain(shorten(name)), _spellings(), n=1, cutoff=0.7)
    parts = [say("There is no country “{name}”.", name=shorten(name))]
    parts += [say("Did you mean {name}?", name=_spellings()[spelling]) for spelling in nearest]
    parts.append(say("Use a code such as ETH, MLI or ETH-1995; “peda countries” lists them all."))
    raise InputError(" ".join(parts))
