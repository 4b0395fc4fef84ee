"""The indicators that can be explained or aimed at, and how their values are said."""

from peda.errors import InputError, choices_hint, shorten
from peda.indicators import INDICATORS
from peda.language import current, format_count, format_significant, say
from peda.levers import INDEX, PEOPLE, SHARE
from peda.result import Result
from peda.sentences import NEXT_TO_NOBODY, hungry_among, rounded_share

# Which way is better: -1 for less, 1 for more, and 0 where that is not for us to say.
BETTER = {
    "food_insecure": -1,
    "food_insecure_share": -1,
    "food_insecure_share_urban": -1,
    "food_insecure_share_rural": -1,
    "food_gap": -1,
    "food_gap_tonnes": -1,
    "kcal_per_person": 1,
    "land": 1,
    "literate_life_expectancy": 1,
    "population": 0,
}


def checked_outcome(key: str) -> str:
    """The key, or an error that lists the valid ones."""
    if key not in BETTER:
        problem = say("“{key}” is not an indicator that can be analysed.", key=shorten(key))
        raise InputError(f"{problem} {choices_hint(str(key), BETTER)}")
    return key


def outcome_label(key: str) -> str:
    """An indicator's name in the current language."""
    return say(INDICATORS[key].label)


def figure(key: str, value: float, digits: int | None = None) -> str:
    """A value without its unit. By default hunger, which is least sure, has two significant digits."""
    unit = INDICATORS[key].unit
    if unit == SHARE and digits is None and not NEXT_TO_NOBODY <= value < 0.995:
        return rounded_share(value)
    digits = digits or (2 if key.startswith("food_") else 3)
    if unit == SHARE:
        return format_significant(round(100 * value, digits), digits) + current().percent
    if unit == PEOPLE:
        return format_count(round(value), digits)
    if key.startswith("food_"):
        return format_count(value, digits)
    return format_significant(round(value, digits), digits)


def level(result: Result, key: str, value: float, row: int = -1) -> str:
    """The same for a value that is no difference, in a row's year. Head counts read as in the headline."""
    if key == "food_insecure":
        return hungry_among(value, result.series("population")[row])
    return figure(key, value)


def amount(key: str, value: float, digits: int | None = None) -> str:
    """A value with its unit, where the indicator's name does not give that."""
    unit, text = INDICATORS[key].unit, figure(key, value, digits)
    if unit in (SHARE, PEOPLE):
        return text
    if unit == INDEX:
        return f"{text}×"
    # French puts "de" after millions, and not after a plain number.
    if not text[-1].isdigit():
        return say("{millions} {unit}", millions=text, unit=say(unit))
    return f"{text} {say(unit)}"


def change_amount(key: str, change: float) -> str:
    """The size of a difference with its unit. Shares differ by points."""
    if INDICATORS[key].unit == SHARE:
        return say("{number} points", number=format_significant(round(100 * abs(change), 2)))
    return amount(key, abs(change))


def signed_change(key: str, change: float) -> str:
    """A difference for a chart or a table, such as "−2.1 million"."""
    text = change_amount(key, change) if INDICATORS[key].unit == SHARE else figure(key, abs(change))
    is_zero = not any(digit in text for digit in "123456789")
    return text if is_zero else ("+" if change > 0 else "−") + text
