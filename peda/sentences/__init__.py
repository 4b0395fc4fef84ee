"""Results and scenarios in plain words, rounded to what the model can support."""

from peda.sentences.caveats import LIMITS, all_cautions, cautions, chart_cautions, notes_of, same_rations
from peda.sentences.changes import (
    caption,
    change_text,
    changes_in_words,
    key_label,
    lever_reading,
    parts_label,
    scenario_label,
    setting_in_words,
    setting_text,
)
from peda.sentences.differences import (
    SAME_COUNT,
    SHORTER_LIFE,
    differs,
    extra_deaths,
    is_own_baseline,
    more_leave,
    shortens_lives,
)
from peda.sentences.findings import headline, lives_lost, trade_finding
from peda.sentences.pace import pace_finding
from peda.sentences.start import age_reminder, is_own_estimate, starting_point

__all__ = [
    "LIMITS",
    "SAME_COUNT",
    "SHORTER_LIFE",
    "age_reminder",
    "all_cautions",
    "caption",
    "cautions",
    "change_text",
    "changes_in_words",
    "chart_cautions",
    "differs",
    "extra_deaths",
    "headline",
    "is_own_baseline",
    "is_own_estimate",
    "key_label",
    "lever_reading",
    "lives_lost",
    "more_leave",
    "notes_of",
    "pace_finding",
    "parts_label",
    "same_rations",
    "scenario_label",
    "setting_in_words",
    "setting_text",
    "shortens_lives",
    "starting_point",
    "trade_finding",
]
