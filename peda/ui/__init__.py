"""The parts that notebooks lay their pages out from. The names in `__all__` are public."""

from importlib import import_module
from typing import Any

# Loaded on first use, so that the server process does not import the widget libraries.
_HOMES = {
    "Workshop": "workshop",
    "sliders": "levers",
    "explore_tab": "explore",
    "compare_tab": "compare",
    "why_tab": "why",
    "assumptions_tab": "assumptions",
    "data_tab": "data",
    "about_tab": "about",
    "pdf_button": "pdf",
    "NewCountry": "new_country",
    "StudyPage": "study",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
