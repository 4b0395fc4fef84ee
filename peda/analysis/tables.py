"""The analyses as short tables for people, a header first. The page and the commands show the same ones."""

from peda.analysis.explain import Explanation
from peda.analysis.outcomes import outcome_label
from peda.analysis.sensitivity import Sensitivity
from peda.analysis.uncertainty import Uncertainty
from peda.language import say
from peda.rounding import level, signed_change
from peda.scenarios.indicators import BETTER
from peda.sentences import key_label

TextRows = list[list[str]]


def parts_table(explanation: Explanation) -> TextRows:
    """Each changed lever's part of the difference, beside what it does alone."""
    rows = [(key_label(key), explanation.parts[key], explanation.alone[key]) for key in explanation.changed]
    rows.append((say("Sum of the levers"), explanation.difference, sum(explanation.alone.values())))
    return [
        [say("Lever"), say("Its part"), say("On its own")],
        *([label, *(signed_change(explanation.indicator, each) for each in moves)] for label, *moves in rows),
    ]


def swings_table(sensitivity: Sensitivity) -> TextRows:
    """The levers and assumptions that move the indicator at all."""
    key = sensitivity.indicator
    return [
        [say("Lever or assumption*"), say("A tenth lower"), say("A tenth higher")],
        *(
            [swing.marked_label, signed_change(key, swing.lower), signed_change(key, swing.higher)]
            for swing in sensitivity.swings
            if swing.size > 1e-9 * sensitivity.value
        ),
    ]


def bands_table(uncertainty: Uncertainty) -> TextRows:
    """The last year's plain projection and band."""
    rows = [[str(uncertainty.result.years[-1]), say("Low"), say("Plain projection"), say("High")]]
    for key in uncertainty.values:
        if key in BETTER and key != "food_gap":
            low, high = uncertainty.band(key)
            values = (low[-1], uncertainty.result.series(key)[-1], high[-1])
            label = say("Food gap in tonnes of cereal") if key == "food_gap_tonnes" else outcome_label(key)
            rows.append([label, *(level(uncertainty.result, key, value) for value in values)])
    return rows
