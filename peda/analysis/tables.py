"""The analyses as short tables for people, a header first. Pages and commands share them."""

from peda.analysis.backtest import GUESSES, HORIZONS, Backtest
from peda.analysis.explain import Explanation
from peda.analysis.outcomes import outcome_label
from peda.analysis.sensitivity import Sensitivity
from peda.analysis.uncertainty import Uncertainty
from peda.language import format_percent, say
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
    if uncertainty.gaps is not None:
        low, high = uncertainty.difference_band()
        ours, theirs = (
            each.series("food_insecure")[-1] for each in (uncertainty.result, uncertainty.baseline)
        )
        gaps = (signed_change("food_insecure", gap) for gap in (low[-1], ours - theirs, high[-1]))
        rows.insert(2, [say("Difference from the baseline"), *gaps])
    return rows


def backtest_table(backtest: Backtest) -> TextRows:
    """The mean misses over all countries, and the share of outcomes within the band."""
    labels = (
        say("Our baseline"),
        say("No change"),
        say("True harvest, manual’s rules"),
        say("True harvest, calibrated rules"),
    )
    rows = [[say("Mean miss after so many years"), *map(str, HORIZONS)]]
    for guess, label in zip(GUESSES, labels, strict=True):
        rows.append([label, *(format_percent(backtest.error(guess, years) / 100, 1) for years in HORIZONS)])
    return [
        *rows,
        [say("Within the 80% band"), *(format_percent(backtest.coverage(years)) for years in HORIZONS)],
    ]
