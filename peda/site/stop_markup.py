"""What a light page shows at each stop of its sliders, written so that no piece of HTML is sent twice."""

import re
from collections.abc import Sequence
from typing import Any

from peda.site.panels import Panel
from peda.site.stops import Slider, Stop
from peda.support.language import directed

_PIECE_START = re.compile(r"(?=<(?:figure|g|h2|p|path|svg)\b)")
_LIKENESS = 22  # pieces that begin with the same so many letters stand together, where they compress best


def stop_markup(sliders: Sequence[Slider], baseline: Panel, parts: Any) -> dict[str, Any]:
    """The stops of `sliders` for `static/sliders.js`, in the current language.

    Args:
        sliders: The levers, with their projections.
        baseline: The panel whose axes the stops keep.
        parts: The macros of `templates/parts.html`.

    Returns:
        `pieces`, a list of texts, and `stops`, a list for each lever's key. A stop has its `value` and
        `reading`. Its `words`, `charts` and `notes` list the pieces of their HTML, by position.
    """
    split = {}
    for slider in sliders:
        for stop in slider.stops:
            panel = baseline if stop.result is baseline.result else Panel.of(stop.result, baseline)
            notes = parts.start(panel) + parts.other_notes(panel)
            html = {"words": parts.words(panel), "charts": panel.figures, "notes": notes}
            split[slider.key, stop.value] = {name: _pieces_of(text) for name, text in html.items()}
    distinct = dict.fromkeys(piece for stop in split.values() for part in stop.values() for piece in part)
    pieces = sorted(distinct, key=lambda piece: piece[:_LIKENESS])
    positions = {piece: position for position, piece in enumerate(pieces)}

    def listed(slider: Slider, stop: Stop) -> dict[str, object]:
        shown = split[slider.key, stop.value]
        return {"value": stop.value, "reading": directed(slider.reading(stop))} | {
            name: [positions[piece] for piece in part] for name, part in shown.items()
        }

    stops = {slider.key: [listed(slider, stop) for stop in slider.stops] for slider in sliders}
    return {"pieces": pieces, "stops": stops}


def _pieces_of(html: str) -> list[str]:
    return [piece for piece in _PIECE_START.split(html) if piece]
