"""The indicators that can be explained or aimed at."""

from peda.errors import shorten
from peda.language import say
from peda.refusals import not_among
from peda.scenarios.indicators import BETTER, INDICATORS


def checked_outcome(key: str) -> str:
    """The key, or an error that lists the valid ones."""
    if str(key) not in BETTER:
        raise not_among(
            say("“{key}” is not an indicator that can be analysed.", key=shorten(key)), key, BETTER
        )
    return key


def outcome_label(key: str) -> str:
    """An indicator's name in the current language."""
    return say(INDICATORS[key].label)
