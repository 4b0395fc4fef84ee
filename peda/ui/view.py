"""What the visitor is looking at, as opposed to what is projected. It travels in the link."""

from dataclasses import dataclass, fields
from typing import Any

from peda.charts.results import STACKINGS
from peda.comparison import MOST_COMPARED
from peda.errors import InputError
from peda.indicators import GROUP_LABELS, INDICATORS, SEX_LABELS
from peda.language import say

MOST_CHARTS = 8


@dataclass(frozen=True)
class ViewState:
    tab: str = ""
    measure: str = "food_insecure"
    stacking: str = "food"
    year: int = 0  # 0 follows the last year
    charts: tuple[tuple[str, str, str], ...] = ()  # indicator, group, sex
    presenting: bool = False
    compared: tuple[str, ...] = ()  # the scenarios ticked under Compare
    overlaid: str = "food_insecure"  # and the indicator drawn for them

    def to_link(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        values = {field.name: (getattr(self, field.name), field.default) for field in fields(self)}
        return {name: value for name, (value, default) in values.items() if value != default}

    @staticmethod
    def from_link(given: Any) -> "ViewState":
        """The reverse, with everything checked."""
        damaged = InputError(say("This link’s choice of charts could not be read."))
        try:
            charts, compared = given.get("charts", ()), given.get("compared", ())
            lists = {"charts": tuple(map(tuple, charts)), "compared": tuple(map(str, compared))}
            view = ViewState(**given | lists)
            valid = (
                all(type(getattr(view, field.name)) is type(field.default) for field in fields(view))
                and view.measure in ("food_insecure", "food_insecure_share")
                and view.stacking in STACKINGS
                and view.overlaid in INDICATORS
                and len(view.compared) <= MOST_COMPARED
                and len(view.charts) <= MOST_CHARTS
                and all(_can_chart(*chart) for chart in view.charts)
            )
        except (TypeError, AttributeError, KeyError) as error:
            raise damaged from error
        if not valid:
            raise damaged
        return view


def _can_chart(key: str, group: str, sex: str) -> bool:
    indicator = INDICATORS[key]
    return (group == "" or (indicator.by_group and group in GROUP_LABELS)) and (
        sex == "" or (indicator.by_sex and sex in SEX_LABELS)
    )
