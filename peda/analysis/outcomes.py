"""The indicators that can be explained or aimed at."""

from peda.errors import InputError, shorten
from peda.language import say
from peda.refusals import choices_hint
from peda.scenarios.indicators import BETTER, INDICATORS


def checked_outcome(key: str) -> str:
    """The key, or an error that lists the valid ones."""
    if key not in BETTER:
        problem = say("“{key}” is not an indicator that can be analysed.", key=shorten(key))
        raise InputError(f"{problem} {choices_hint(str(key), BETTER)}")
    return key


def outcome_label(key: str) -> str:
    """An indicator's name in the current language."""
    return say(INDICATORS[key].label)
