"""Three classic population models: `india`, `taiwan` and `world3`.

    from peda import studies

    result = studies.run_study("india", "RUN2", marriage_age=20)
    result.indicators  # one row a year
    result.answer  # the finding in words

The names in `__all__` are public. docs/india.md, taiwan.md and world3.md list the runs and parameters.
"""

from importlib import import_module

from peda.errors import shorten
from peda.language import say
from peda.refusals import not_among
from peda.studies.study import Study, StudyResult

__all__ = ["NAMES", "StudyResult", "run_study"]

NAMES = ("india", "taiwan", "world3")


def load_study(name: str) -> Study:
    """A study's description."""
    spelt = str(name).strip().lower()
    if spelt not in NAMES:
        raise not_among(say("There is no study “{name}”.", name=shorten(name)), spelt, NAMES)
    return import_module(f"{__name__}.{spelt}.study").STUDY


def run_study(study: str, run: str | None = None, **changes: object) -> StudyResult:
    """One of a study's runs, by default its first, with any parameters changed."""
    return load_study(study).run(run, changes)
