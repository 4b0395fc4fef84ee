"""The table of indicators: the columns of a result."""

from dataclasses import dataclass

from peda.errors import InputError, choices_hint, shorten
from peda.language import phrase, say
from peda.levers import CHILDREN, INDEX, LEVERS, PEOPLE, PEOPLE_A_YEAR, SHARE, YEARS, Quantity
from peda.model.axes import GROUPS

KCAL = phrase("kcal a day")
KCAL_A_PERSON = phrase("kcal a person a day")
TONNES = phrase("tonnes of cereal a year")

GROUP_LABELS = dict(
    zip(
        GROUPS,
        (
            phrase("Urban, literate, fed"),
            phrase("Urban, literate, hungry"),
            phrase("Urban, illiterate, fed"),
            phrase("Urban, illiterate, hungry"),
            phrase("Rural, literate, fed"),
            phrase("Rural, literate, hungry"),
            phrase("Rural, illiterate, fed"),
            phrase("Rural, illiterate, hungry"),
        ),
        strict=True,
    )
)
SEX_LABELS = {"female": phrase("Women"), "male": phrase("Men")}
RESIDENCE_LABELS = {"urban": phrase("Towns"), "rural": phrase("Countryside")}


@dataclass(frozen=True, kw_only=True)
class Indicator(Quantity):
    """One indicator, and whether `Result.series` can give it for one group or one sex."""

    by_group: bool = False
    by_sex: bool = False


def _row(key: str, label: str, unit: str, decimals: int, help: str = "", by: str = "") -> Indicator:
    return Indicator(
        key=key,
        label=label,
        unit=unit,
        decimals=decimals,
        help=help,
        by_group="group" in by,
        by_sex="sex" in by,
    )


_TABLE = (
    _row("population", phrase("Population"), PEOPLE, 0, phrase("At mid-year"), "group sex"),
    *(_row(group, label, PEOPLE, 0) for group, label in GROUP_LABELS.items()),
    _row("births", phrase("Births"), PEOPLE_A_YEAR, 0, phrase("From this mid-year to the next"), "group sex"),
    _row("deaths", phrase("Deaths"), PEOPLE_A_YEAR, 0, phrase("From this mid-year to the next"), "group sex"),
    _row("net_migration", LEVERS["net_migration"].label, PEOPLE_A_YEAR, 0, LEVERS["net_migration"].help),
    _row("tfr", LEVERS["tfr"].label, CHILDREN, 2, LEVERS["tfr"].help, "group"),
    _row("e0_female", phrase("Women’s life expectancy"), YEARS, 1),
    _row("e0_male", phrase("Men’s life expectancy"), YEARS, 1),
    _row("e0", LEVERS["e0"].label, YEARS, 1, LEVERS["e0"].help, "group sex"),
    _row(
        "literate_life_expectancy",
        phrase("Literate life expectancy"),
        YEARS,
        1,
        phrase("Years a newborn can expect to live as a literate adult"),
        "group sex",
    ),
    _row("urban_share", phrase("Share living in towns"), SHARE, 0),
    _row("literacy", phrase("Adult literacy"), SHARE, 0, phrase("Ages 15 and over")),
    _row(
        "labour_force", phrase("Farm labour force"), PEOPLE, 0, phrase("Healthy rural people aged 15 to 60")
    ),
    _row("labour_literacy", phrase("Farmers’ literacy"), SHARE, 0, phrase("Rural people aged 10 to 45")),
    _row("land", phrase("Land"), INDEX, 2, phrase("Its quantity and quality together")),
    _row("production_index", phrase("Harvest"), INDEX, 2),
    _row("food_production", phrase("Food produced"), KCAL, 0, phrase("Before losses")),
    _row("food_available", phrase("Food available"), KCAL, 0, phrase("After losses and trade")),
    _row("kcal_per_person", phrase("Calories per person"), KCAL_A_PERSON, 0),
    _row("kcal_per_person_urban", phrase("Calories per person in towns"), KCAL_A_PERSON, 0),
    _row("kcal_per_person_rural", phrase("Calories per person in the countryside"), KCAL_A_PERSON, 0),
    _row(
        "food_insecure",
        phrase("People without enough food"),
        PEOPLE,
        0,
        phrase("Food insecure: their ration is below the minimum"),
    ),
    _row("food_insecure_share", phrase("Share without enough food"), SHARE, 1),
    _row("food_insecure_share_urban", phrase("Share without enough food in towns"), SHARE, 1),
    _row("food_insecure_share_rural", phrase("Share without enough food in the countryside"), SHARE, 1),
    _row(
        "food_gap",
        phrase("Food gap"),
        KCAL,
        0,
        phrase("The food that would lift everybody to the minimum, if it reached only those below it"),
    ),
    _row("food_gap_tonnes", phrase("Food gap in cereal"), TONNES, 0, phrase("At 3,400 kcal a kilogram")),
)

INDICATORS = {indicator.key: indicator for indicator in _TABLE}
INDICATORS |= {
    key: _row(key, lever.label, lever.unit, lever.decimals, lever.help)
    for key, lever in LEVERS.items()
    if key not in INDICATORS
}


def check_indicator(key: str) -> None:
    """Refuse an unknown key, with the valid ones."""
    if key not in INDICATORS:
        problem = say("There is no indicator “{key}”.", key=shorten(key))
        raise InputError(f"{problem} {choices_hint(str(key), INDICATORS)}")
