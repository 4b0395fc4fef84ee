"""The size of the gap in words: the food that would lift everybody to the minimum."""

from peda.language import format_significant, say
from peda.projection.result import Result
from peda.rounding import NEXT_TO_NOBODY, amount


def gap_finding(result: Result) -> str:
    """A sentence on the tonnes of cereal that would close the gap in the last year of `result`."""
    year = result.years[-1]
    if result.series("food_insecure_share")[-1] < NEXT_TO_NOBODY:
        return say("In {year} almost everybody has the minimum, so there is next to no gap.", year=year)
    return say(
        "Lifting everybody to the minimum in {year} would take {tonnes} ({kcal} kcal a day for each person "
        "who lacks food), if it reached only them.",
        year=year,
        tonnes=amount("food_gap_tonnes", result.series("food_gap_tonnes")[-1]),
        kcal=format_significant(result.series("food_gap")[-1] / result.series("food_insecure")[-1]),
    )
