"""Finding a country by its code or name, and loading it."""

import os
import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from peda.country import Country
from peda.errors import InputError, shorten
from peda.files import UserFile
from peda.language import catalogue, languages, say
from peda.prepare import bundled
from peda.prepare.build import prepare
from peda.prepare.figures import Figures

PathOrName = str | os.PathLike[str]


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


@lru_cache(maxsize=8)
def bundled_country(code: str) -> Country:
    """A bundled country by its exact code."""
    return prepare(bundled.figures(code))


def load_figures(
    name: PathOrName, population: PathOrName | None = None, fao: PathOrName | None = None
) -> Figures:
    """The summary figures behind `load_country`. A bundled country's may have gaps."""
    # The readers import this module, and a spreadsheet library that is slow to load.
    if isinstance(name, str) and not re.search(r"\.[A-Za-z]{2,4}$|[/\\]", name.strip()):
        figures = bundled.figures(country_code(name))
    else:
        from peda.prepare.workbook import read_workbook

        figures = read_workbook(UserFile.at(name))
    if population is not None:
        from peda.prepare.population_file import with_population

        figures = with_population(figures, UserFile.at(population))
    if fao is not None:
        from peda.prepare.fao_file import with_fao

        figures = with_fao(figures, UserFile.at(fao))
    return figures


def load_country(
    name: PathOrName, population: PathOrName | None = None, fao: PathOrName | None = None
) -> Country:
    """A bundled country by code or name, or the country in a workbook.

    `population` names a file whose age table replaces the country's, and `fao` a FAOSTAT food-security
    download that sets its food figures. The country's `notes` say what was used.
    """
    figures = load_figures(name, population, fao)
    return bundled_country(figures.code) if figures.bundled else prepare(figures)
