"""The analyses as short tables for people, a header first. The page and the commands show the same ones."""

from peda.analysis.attribution import Explanation
from peda.analysis.ensemble import Uncertainty
from peda.analysis.outcomes import BETTER, level, outcome_label, signed_change
from peda.analysis.tornado import Sensitivity
from peda.language import say
from peda.sentences import key_label

Table = list[list[str]]


def parts_table(explanation: Explanation) -> Table:
    """Each changed lever's part of the difference, beside what it does alone."""
    rows = [(key_label(key), explanation.parts[key], explanation.alone[key]) for key in explanation.changed]
    rows.append((say("Sum of the levers"), explanation.difference, sum(explanation.alone.values())))
    return [
        [say("Lever"), say("Its part"), say("On its own")],
        *([label, *(signed_change(explanation.indicator, each) for each in moves)] for label, *moves in rows),
    ]


def swings_table(sensitivity: Sensitivity) -> Table:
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


def bands_table(uncertainty: Uncertainty) -> Table:
    """The last year's plain projection and band."""
    rows = [[str(uncertainty.result.years[-1]), say("Low"), say("Plain projection"), say("High")]]
    for key in uncertainty.values:
        if key in BETTER and key != "food_gap":
            low, high = uncertainty.band(key)
            values = (low[-1], uncertainty.result.series(key)[-1], high[-1])
            label = say("Food gap in tonnes of cereal") if key == "food_gap_tonnes" else outcome_label(key)
            rows.append([label, *(level(uncertainty.result, key, value) for value in values)])
    return rows
