"""The words and number formats of a shared plan on a light page. Its link brings numbers only."""

from functools import cache
from typing import Any

from peda.charts import kinds
from peda.prepare import bundled
from peda.prepare.build import bundled_country
from peda.prepare.names import Listing, list_countries
from peda.projection.country import Country
from peda.projection.official import StartingHunger
from peda.projection.result import Result
from peda.projection.rounding import rounded_share
from peda.readers.official.figures import OfficialFigures
from peda.scenarios.indicators import INDICATORS
from peda.scenarios.levers import LAST_YEAR, LEVERS, PEOPLE
from peda.scenarios.scenario import Scenario
from peda.scenarios.settings import OFFICIAL
from peda.sentences.start import fao_share, fao_years, starting_point
from peda.support.language import counted, current, directed, format_month, format_percent, say

_PLURAL_SAMPLES = (1, 1.5, 2, 3, 11, 100)  # between them they take every form that a count of millions can


def country_data(
    listing: Listing, official: OfficialFigures | None, baseline: Result | None
) -> dict[str, Any]:
    """The names of a country's stories, and the start that the site vouches for, in the current language.

    A plan that has the site's own official figures and first share gets the site's sentence on them. Without
    the `baseline` of a light page, only FAO's figure is known.
    """
    settings = official.settings_for(bundled.figures(listing.code)) if official and listing.ready else {}
    hunger, start = StartingHunger.from_settings(settings), None
    if baseline:
        start = float(baseline.series("food_insecure_share")[0]), starting_point(baseline)
    elif hunger.is_faos and hunger.release:
        start = (
            hunger.share,
            say(
                "A projection from FAO’s figure: {share} undernourished in {years} (World Bank, {month}).",
                share=fao_share(hunger.share),
                years=fao_years(hunger.year),
                month=format_month(hunger.release),
            ),
        )
    presets = (baseline.country if baseline else _country_from(listing.base_year)).presets
    return {
        "storyNames": {key: say(preset.label) for key, preset in presets.items()},
        "official": Scenario(next(iter(presets))).set(settings).changes,
        "start": start and {"percent": round(100 * start[0], 2), "text": directed(start[1])},
    }


@cache
def _country_from(base_year: int) -> Country:
    """Any bundled country with this base year. They all have the same stories, and preparing each is slow."""
    return bundled_country(
        next(one.code for one in list_countries() if one.ready and one.base_year == base_year)
    )


def plan_data() -> dict[str, Any]:
    """For `static/plan.js`, in the current language. It fills in the fields."""
    language = current()
    samples = {language.conventions.plural_form(number): number for number in _PLURAL_SAMPLES}
    return {
        "lastYear": LAST_YEAR,
        "officialKeys": OFFICIAL,
        "levers": {key: say(lever.label) for key, lever in LEVERS.items()},
        "colours": {"plan": kinds.SCENARIO, "baseline": kinds.BASELINE, "grid": kinds.GRID},
        "numbers": {
            "locale": language.locale.replace("_", "-"),
            "decimal": language.decimal,
            "thousands": language.thousands,
            "percent": format_percent(0).replace("0", "{number}"),
            "under": rounded_share(0),
            "over": rounded_share(1),
            "nobody": say("almost nobody"),
            "million": {
                form: counted("{number} million", "{number} million", number, number="{number}")
                for form, number in samples.items()
            },
            "billion": {
                form: counted("{number} billion", "{number} billion", number, number="{number}")
                for form, number in samples.items()
            },
        },
        "texts": {
            "title": say(INDICATORS["food_insecure"].label),
            "dated": say("{value} in {year}"),
            "plan": say("This plan"),
            "baseline": say("Baseline"),
            "people": say(PEOPLE),
            "thousands": say("{unit}, {size}", unit=say(PEOPLE), size=say("thousands")),
            "millions": say("{unit}, {size}", unit=say(PEOPLE), size=say("millions")),
            "moreDeaths": say("By {year}, there are {count} more deaths than in the baseline."),
            "fewerDeaths": say("By {year}, there are {count} fewer deaths than in the baseline."),
            "start": say("A projection from the sender’s figure: {share} undernourished in {year}."),
            "story": say("It starts from “{scenario}”."),
            "changes": say("What it changes: {names}."),
            "assumptions": say("Assumptions"),
            "cautions": say("The model has notes on this plan. Move the sliders to read them."),
        },
    }
