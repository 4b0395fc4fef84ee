"""Labelled controls in the page's style. Their callbacks are guarded, and their text is escaped."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from peda.language import current, languages, say
from peda.prepare.names import list_countries, plain
from peda.ui.kit.browser import Player, Upload
from peda.ui.kit.page import Page, Section

_shared: dict[type, widgets.Widget] = {}


def styled(kind: type[widgets.Widget], classes: str, *arguments: Any, **options: Any) -> Any:
    """A widget with CSS classes. All share one empty layout and style, as each is a widget to send."""
    for name in ("layout", "style"):
        if name in kind.class_trait_names():
            part = getattr(kind, name).klass
            if part not in _shared:
                _shared[part] = part()
                _shared[part].close = lambda: None  # it outlives the section that first needed it
            options.setdefault(name, _shared[part])
    return kind(*arguments, _dom_classes=classes.split(), **options)


def box(classes: str, *children: widgets.Widget) -> widgets.Box:
    """A container that the style sheet lays out: `peda-row`, `peda-column`, `peda-cards` and so on."""
    return styled(widgets.Box, classes, children)


def column(*children: widgets.Widget) -> widgets.Box:
    """Widgets one under the other."""
    return box("peda-column", *children)


def card(title: str, *children: widgets.Widget) -> widgets.Box:
    """A white panel under a heading."""
    return box("peda-card peda-column", text(title, "h3"), *children)


def markup(html: str = "", classes: str = "") -> widgets.HTML:
    """Raw HTML. The widget does not sanitise it, so every text in it must have gone through `escape`."""
    return styled(widgets.HTML, f"peda-text {classes}", html)


def tag(name: str, text: object, classes: str = "") -> str:
    """An HTML element around escaped text."""
    return f'<{name} class="{classes}">{escape(str(text))}</{name}>'


def text(content: str, element: str = "p", classes: str = "") -> widgets.HTML:
    """A paragraph or heading of plain text."""
    return markup(tag(element, content, classes))


def hint(content: str) -> widgets.HTML:
    """A paragraph of small print."""
    return text(content, "p", "peda-hint")


def table(header: Sequence[object], *rows: Sequence[object]) -> str:
    """An HTML table of plain text, whose first column names the rows."""
    head = "".join(f'<th scope="col">{escape(str(cell))}</th>' if cell else "<td></td>" for cell in header)
    body = "".join(
        f'<tr><th scope="row">{escape(str(first))}</th>{"".join(tag("td", cell) for cell in others)}</tr>'
        for first, *others in rows
    )
    whole = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="peda-table" tabindex="0">{whole}</div>'


def set_class(widget: widgets.DOMWidget, name: str, on: bool) -> None:
    """Give a widget a CSS class, or take it away."""
    if on != (name in widget._dom_classes):
        (widget.add_class if on else widget.remove_class)(name)


def button(
    page: Page, label: str, on_click: Callable[[], object], classes: str = "", tip: str = ""
) -> widgets.Button:
    """A button. The class `peda-primary` marks a main action, `peda-icon` one that only `tip` names."""
    made = styled(widgets.Button, f"peda-button {classes}", description=label, tooltip=tip or label)
    made.on_click(page.action(lambda _: on_click()))
    return made


def toggles(
    page: Page,
    options: Mapping[Any, str],
    chosen: Callable[[], Any],
    choose: Callable[[Any], object],
    classes: str = "peda-switch",
) -> widgets.Box:
    """A row of buttons of which one is on. `options` maps values to labels."""
    buttons = {
        value: button(page, label, partial(choose, value), "peda-toggle") for value, label in options.items()
    }

    def show() -> None:
        for value, made in buttons.items():
            set_class(made, "peda-on", value == chosen())

    page.watch(show)
    return box(classes, *buttons.values())


def dropdown(
    page: Page,
    label: str,
    options: Mapping[Any, str],
    value: Any,
    choose: Callable[[Any], object],
    classes: str = "",
) -> widgets.Dropdown:
    """A drop-down list. With the class `peda-unlabelled`, only screen readers get the label."""
    made = styled(widgets.Dropdown, f"peda-field {classes}", description=label)
    offer(made, options, value)
    page.on_change(made, choose)
    return made


def picker(
    page: Page,
    label: str,
    options: Mapping[Any, str] | Callable[[], Mapping[Any, str]],
    chosen: Callable[[], Any],
    choose: Callable[[Any], object],
    classes: str = "peda-unlabelled",
) -> widgets.Dropdown:
    """A drop-down list that follows the page's state."""
    made = dropdown(page, label, {}, None, choose, classes)
    page.watch(lambda: offer(made, options() if callable(options) else options, chosen()))
    return made


def live(page: Page, html: Callable[[], str], classes: str = "") -> widgets.HTML:
    """As `markup`, following the page's state."""
    made = markup(classes=classes)
    page.watch(lambda: setattr(made, "value", html()))
    return made


def offer(picker: widgets.Dropdown, options: Mapping[Any, str], value: Any) -> None:
    """Set a drop-down list's options and its value."""
    pairs = tuple((label, key) for key, label in options.items())
    if tuple(picker.options) != pairs:
        picker.options = pairs
    picker.value = value


def field(
    page: Page, label: str, enter: Callable[[str], object] | None = None, classes: str = ""
) -> widgets.Text:
    """A line to type in. `enter` gets the text when the visitor presses Enter or leaves it.

    In a box of class `peda-form`, Enter also presses the box's main button.
    """
    made = styled(widgets.Text, f"peda-field {classes}", description=label, continuous_update=False)
    if enter:
        page.on_change(made, enter)
    return made


def checkbox(page: Page, label: str, value: bool, choose: Callable[[bool], object]) -> widgets.Checkbox:
    """A box to tick."""
    made = styled(widgets.Checkbox, "peda-check", value=value, description=label, indent=False)
    page.on_change(made, choose)
    return made


def upload(page: Page, label: str, accept: str, limit: int, on_file: Callable[[str, bytes], None]) -> Upload:
    """A button that takes one file of at most `limit` bytes, and calls `on_file(name, content)`."""
    made = styled(Upload, "peda-upload", label=label, accept=accept)
    made.on_msg(page.action(made.collect(limit, on_file)))
    return made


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
    """A toolbar button, and the panel that it opens under the toolbar."""
    opener, panel = fold(page, label, build, remember, key).children
    return opener.remove_class("peda-fold"), panel.add_class("peda-popover")


def fold(
    page: Page, label: str, build: Callable[[], widgets.Widget], remember: set[str], key: str
) -> widgets.Box:
    """A heading that opens to show more. `key` is in `remember` while it is open."""

    def flip() -> None:
        remember.symmetric_difference_update({key})
        page.refresh()

    heading = button(page, label, flip, "peda-toggle peda-fold")
    page.watch(lambda: set_class(heading, "peda-on", key in remember))
    return box("peda-column", heading, lazy(page, lambda: key in remember, build))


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
    sections: dict[Any, Section] = {}

    def show() -> None:
        wanted = list(keys())
        for key in wanted:
            if key not in sections:
                sections[key] = Section()
                page.fill(sections[key], partial(build, key))
        whole.inner = [sections[key] for key in wanted]
        holder.children = [section.content for section in whole.inner]
        for key in sections.keys() - wanted:
            sections.pop(key).clear()

    page.watch(show)
    return holder


def language_switch(page: Page) -> widgets.Box:
    """EN | FR."""
    return toggles(
        page, {code: code.upper() for code in languages()}, lambda: current().code, page.switch_language
    )


def _place(slider: widgets.IntSlider, value: int, low: int, high: int) -> None:
    """Widen, move, then narrow. A value outside the range for a moment would come back as a move."""
    slider.max = max(slider.max, high)
    slider.min = min(slider.min, low)
    slider.value = value
    slider.min, slider.max = low, high


class Slider:
    """A slider with its name, its value in large type, the baseline's value and a line of help."""

    def __init__(self, page: Page, label: str, help: str, on_move: Callable[[float], object]) -> None:
        self._label, self._help = label, help
        self._head, self._foot = markup(), markup()
        # It counts whole steps. The browser would round a fraction, and send that back as if it were a move.
        self._steps = styled(
            widgets.IntSlider, "peda-track peda-unlabelled", description=label, readout=False
        )
        self._span = (0.0, 1.0, 1.0)
        self.widget = box("peda-slider", self._head, self._steps, self._foot)
        page.on_change(self._steps, lambda steps: on_move(self._value_at(steps)))

    def snap(self, value: float) -> float:
        """The slider's position nearest to a value."""
        return self._value_at(self._steps_to(value))

    def _steps_to(self, value: float) -> int:
        low, high, step = self._span
        return round((min(max(value, low), high) - low) / step)

    def _value_at(self, steps: int) -> float:
        return round(self._span[0] + steps * self._span[2], 9)

    def show(
        self, value: float, span: tuple[float, float, float], reading: str, reference: str, changed: bool
    ) -> None:
        """Show `value` within `span` (low, high, step), as `reading`, over the baseline's `reference`."""
        self._span = span
        _place(self._steps, self._steps_to(value), 0, self._steps_to(span[1]))
        classes = "peda-slider-head" + " peda-changed" * changed
        self._head.value = f'<div class="{classes}">{tag("span", self._label)}{tag("b", reading)}</div>'
        foot = tag("span", self._help) + tag("span", reference)
        self._foot.value = f'<div class="peda-slider-foot">{foot}</div>'


class YearPicker:
    """A slider over the years with a play button."""

    def __init__(self, page: Page, choose: Callable[[int], object]) -> None:
        self._player = styled(Player, "", labels=[say("Play the years"), say("Pause")])
        self._slider = styled(widgets.IntSlider, "peda-track peda-unlabelled", description=say("Year"))
        self.widget = box("peda-years", self._player, self._slider)
        for control in (self._player, self._slider):
            page.on_change(control, choose)

    def show(self, year: int, first: int, last: int) -> None:
        """Show a year within first to last."""
        _place(self._slider, year, first, last)
        self._player.first, self._player.last, self._player.value = first, last, year


def country_names() -> dict[str, str]:
    """The bundled countries for a picker, by code, in the order of their names."""
    return {
        one.code: say(one.name) if one.ready else say("{country} (needs your figures)", country=say(one.name))
        for one in sorted(list_countries(), key=lambda one: plain(say(one.name)))
    }
