"""Parts of a page that are built only when needed: tabs, folds, popovers and lists."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from peda.ui.kit.controls import box, button, column, set_class, toggles
from peda.ui.kit.page import Page, Section


def lazy(page: Page, wanted: Callable[[], bool], build: Callable[[], widgets.Widget]) -> widgets.Box:
    """Widgets that are built when first `wanted`, and hidden and left alone while not."""
    section, holder = page.section(), box("peda-column")

    def show() -> None:
        section.visible = wanted()
        set_class(holder, "peda-hidden", not section.visible)
        if section.visible and section.content is None:
            holder.children = [page.fill(section, build)]

    page.watch(show)
    return holder


def tabs(
    page: Page,
    labels: Mapping[str, str],
    chosen: Callable[[], str],
    choose: Callable[[str], object],
    build: Callable[[str], widgets.Widget],
) -> tuple[widgets.Box, widgets.Box]:
    """A frame's panels, each built by `build(key)` when first chosen, and its tab bar."""

    def panel(key: str) -> widgets.Widget:
        return lazy(page, lambda: chosen() == key, partial(build, key)).add_class("peda-panel")

    return box("peda-panels", *map(panel, labels)), toggles(page, labels, chosen, choose, "peda-tabs")


def popover(
    page: Page, label: str, build: Callable[[], widgets.Widget], remember: set[str], key: str
) -> tuple[widgets.Button, widgets.Box]:
    """A button, and the panel that it opens over the page. Escape closes it."""
    heading, panel = fold_parts(page, label, build, remember, key)
    return heading.remove_class("peda-fold").add_class("peda-opener"), panel.add_class("peda-popover")


def fold_parts(
    page: Page, label: str, build: Callable[[], widgets.Widget], remember: set[str], key: str
) -> tuple[widgets.Button, widgets.Box]:
    """The heading and the panel of a `fold`, to be laid out apart."""
    row, panel = fold(page, label, build, remember, key).children
    return row.children[0], panel


def fold(
    page: Page, label: str, build: Callable[[], widgets.Widget], remember: set[str], key: str
) -> widgets.Box:
    """A heading that opens to show more. `key` is in `remember` while it is open."""
    return folds(page, {key: (label, build)}, remember)


def folds(
    page: Page, parts: Mapping[str, tuple[str, Callable[[], widgets.Widget]]], remember: set[str]
) -> widgets.Box:
    """Several of `fold`, with their headings in one row. One is open at a time."""

    def toggle(key: str) -> None:
        remember.difference_update(parts.keys() - {key})
        remember.symmetric_difference_update({key})
        page.refresh()

    def pair(key: str) -> tuple[widgets.Widget, widgets.Widget]:
        heading = button(page, parts[key][0], partial(toggle, key), "peda-toggle peda-fold")
        page.watch(lambda: set_class(heading, "peda-on", key in remember))
        return heading, lazy(page, lambda: key in remember, parts[key][1])

    headings, panels = zip(*map(pair, parts), strict=True)
    return column(box("peda-row peda-folds", *headings), *panels)


def changing(
    page: Page, depends_on: Callable[[], object], build: Callable[[], widgets.Widget]
) -> widgets.Box:
    """Widgets that are built anew whenever `depends_on()` gives something else."""
    section, holder = page.section(), box("peda-column")
    built_for: list[object] = []

    def show() -> None:
        if built_for != [depends_on()]:
            built_for[:] = [depends_on()]
            holder.children = []
            holder.children = [page.fill(section, build)]

    page.watch(show)
    return holder


def each(
    page: Page, keys: Callable[[], Iterable[Any]], build: Callable[[Any], widgets.Widget], classes: str
) -> widgets.Box:
    """A widget for each of `keys()`. It lives as long as its key, so a click on its way is not lost."""
    whole, holder = page.section(), box(classes)
    section_of: dict[Any, Section] = {}

    def show() -> None:
        wanted = list(keys())
        for key in wanted:
            if key not in section_of:
                section_of[key] = Section()
                page.fill(section_of[key], partial(build, key))
        whole.inner = [section_of[key] for key in wanted]
        holder.children = [section.content for section in whole.inner]
        for key in section_of.keys() - wanted:
            section_of.pop(key).clear()

    page.watch(show)
    return holder
