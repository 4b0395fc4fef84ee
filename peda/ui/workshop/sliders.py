"""Sliders for the levers: the main ones in front, and all of them under "More levers"."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import ipywidgets as widgets
import numpy as np

from peda.language import format_number, format_percent, phrase, say
from peda.prepare.stories import DROUGHT_START, DROUGHT_YEARS, dry_years
from peda.projection.paths import asked_path, own_path, settings_of, target_year
from peda.projection.scales import Scales, format_kg, liveable_bias
from peda.scenarios.changes import (
    Change,
    Reach,
    canonical_key,
    read_change,
    read_number,
    read_year,
    valid_range,
)
from peda.scenarios.levers import FERTILISER_REACH, LAST_YEAR, LEVERS, MINISTRIES, SHARE, WATER, YEARS, Lever
from peda.scenarios.scenario import Scenario, parsed_changes
from peda.scenarios.settings import SETTINGS, Setting
from peda.sentences import key_label, setting_text
from peda.ui.kit import controls
from peda.ui.kit.entries import as_typed, read_typed
from peda.ui.kit.sliders import Slider
from peda.ui.workshop.session import Session
from peda.ui.workshop.state import WorkshopState
from peda.ui.workshop.tabs.assumptions import setting_field

BIAS_STEPS = 70


def slider_span(
    session: Session, key: str, own: float, value: float, year: int
) -> tuple[float, float, float]:
    """Low, high and step: the lever's usual range, widened to suit the country and to hold `value`."""
    lever, valid = LEVERS[key.partition(".")[0]], valid_range(key)
    (low, high), step = lever.usual, lever.step
    today = own_path(session.country, session.scenario.base, key)[0]
    if lever.key == "net_migration":
        people = session.country.start.people.sum()
        step = max(10 ** math.floor(math.log10(people * high / 20)), 1)
        low, high = low * people, high * people
    elif lever.key == "water":
        step *= session.country.figures.water  # a percent of the usual
    elif key == "urban_bias":
        low, high = liveable_bias(session.result, year)
        step = 1 / math.ceil(BIAS_STEPS / (high - low))  # so that equal shares are a position
        low, high = math.ceil(low / step) * step, math.floor(high / step) * step
    elif key == "fertiliser" and (use := Scales.of(session.result, year).fertiliser_kg):
        high = max(FERTILISER_REACH / use, 2 * own)
        step = (1 if high * use <= 2 * FERTILISER_REACH else 5) / use  # whole kilograms
    elif lever.key == "tfr":
        low, high = min(low, own - 0.5), max(today, own) + 1
    elif lever.key == "e0":
        low, high = min(today, own) - 10, max(own + 10, 75)
    elif lever.start == 1 and own > 1 and lever.key != "inequality":
        high = max(high, 2 * own)
    low = max(math.floor(min(low, own, value) / step + 1e-9), math.ceil(valid[0] / step - 1e-9))
    high = min(math.ceil(max(high, own, value) / step - 1e-9), math.floor(valid[1] / step + 1e-9))
    return low * step, high * step, step


def _about(lever: Lever) -> list[tuple[str, str]]:
    headings = (
        say("What it is"),
        say("What moves it"),
        say("How the model uses it"),
        say("How sure that is"),
    )
    return list(zip(headings, map(say, (lever.help, *lever.about)), strict=False))


class LeverSlider:
    """One lever's value in the year it is to be reached."""

    def __init__(self, page: WorkshopState, key: str) -> None:
        self.page, self.session, self.key, self.lever = page, page.session, key, LEVERS[key.partition(".")[0]]
        self.slider = Slider(page, key_label(key), say(self.lever.help), self._move, _about(self.lever))
        self.widget = self.slider.widget
        self.widget.add_class(f"peda-lever-{key}")
        self._span: tuple[object, tuple[float, float, float]] = (None, (0, 0, 0))
        page.watch(self._show)

    @property
    def change(self) -> object:
        return parsed_changes(self.session.scenario).get(self.key)

    @property
    def own_year(self) -> int | None:
        """The year that the visitor chose for this lever alone."""
        change = self.change
        year = change.year if isinstance(change, Reach) else self.page.lever_years.get(self.key)
        return year if year and year > self.session.country.base_year else None

    @property
    def year(self) -> int:
        session = self.session
        year = self.own_year or target_year(session.country, session.scenario)
        is_path = self.change is not None and not isinstance(self.change, Reach)
        return min(year, int(session.result.years[-1])) if is_path else year

    def standard(self, scenario: Scenario) -> float:
        """The value before any lever moves."""
        country = self.session.country
        return float(own_path(country, scenario, self.key)[self.year - country.base_year])

    def value(self) -> float:
        """What the visitor asked for, or else what the scenario's path gives."""
        change, result, key = self.change, self.session.result, self.key
        if isinstance(change, Reach):
            return change.value
        if change is None:
            return self.standard(result.scenario)
        path = asked_path(result.country, key, result.assumptions, result.series)
        return float(path[result.position(self.year)])

    def _move(self, value: float) -> None:
        key, scenario = self.key, self.session.scenario
        if value == self.slider.snap(self.standard(scenario)):
            self.page.change(scenario.unset(key), gesture=key)
        else:
            self.page.change(scenario.set({key: Reach(value, self.own_year)}), gesture=key)

    def _figure(self, value: float, scales: Scales) -> str:
        """A value without the words that its heading gives."""
        if self.key == "water":
            return format_percent(scales.shown(self.key, value))
        if self.key == "urban_bias" and math.isfinite(ratio := scales.shown(self.key, value)):
            return format_number(ratio, 2) + "×"
        if self.key == "fertiliser" and scales.fertiliser_kg:
            return format_kg(scales.shown(self.key, value))
        return scales.reading(self.lever.key, value)

    def _reading(self, value: float, scales: Scales) -> str:
        if self.key == "fertiliser":
            return scales.reading(self.key, value)
        text = self._figure(value, scales)
        if self.key == "water":
            return say(phrase("{share} of usual", "slider"), share=text)
        return f"{text} {say(YEARS)}" if self.lever.unit == YEARS else text

    def _help(self, scales: Scales) -> str:
        if self.key == "urban_bias":
            return say("A town’s ration against a village’s")
        if self.key == "fertiliser" and scales.fertiliser_kg:
            return say("Nutrients on arable land")
        return say(self.lever.help)

    def _fit_span(self, value: float, scales: Scales) -> tuple[float, float, float]:
        """The range, which must not move under the visitor's finger."""
        session = self.session
        frame: object = (session.frame, self.year, scales.fertiliser_kg)
        if self.key == "urban_bias":  # its range follows the urban share, and so the other levers
            frame = (frame, session.scenario.unset(self.key).named(""))
        low, high, step = self._span[1]
        if frame != self._span[0] or not low - step / 2 <= value <= high + step / 2:
            own = self.standard(session.scenario)
            self._span = (frame, slider_span(session, self.key, own, value, self.year))
        return self._span[1]

    def _show(self) -> None:
        session, value, country = self.session, self.value(), self.session.country
        scales = Scales.of(session.result, self.year)
        span = self._fit_span(value, scales)
        path = own_path(country, session.baseline.scenario, self.key)[[0, self.year - country.base_year]]
        now, then = (self._figure(each, scales) for each in path)
        reference = say("{now} in {year} · baseline {value}", now=now, year=country.base_year, value=then)
        reading = self._reading(value, scales)
        self.slider.help = self._help(scales)
        if self.year != target_year(session.country, session.scenario):
            reading = say("{value} by {year}", value=reading, year=self.year)
        keys = [key for key in session.scenario.changes if f"{key}.".startswith(f"{self.key}.")]
        if set(keys) - {self.key}:
            reading += "*"
            reference = say("* groups edited")
        self.slider.show(value, span, reading, reference, bool(keys))


def _typed_rain(session: Session, text: str) -> Change:
    """The box shows percent of the usual, so 90 is 90% of that. Other forms are as for `--set`."""
    lever, usual = LEVERS["water"], session.country.figures.water
    if found := re.fullmatch(r"(\d{2,3}(?:[.,]\d+)?)\s*[%٪]?|(\d)\s*[%٪]", text.strip()):
        percent = read_number(
            say(lever.label), found[1] or found[2], (0, math.floor(100 * lever.valid[1] / usual))
        )
        return Reach(round(percent / 100 * usual, 9))
    return read_typed(lever, "water", text)


def _detailed(page: WorkshopState, key: str) -> widgets.Widget:
    """A slider with a box for its value and one for its year."""
    slider, session = LeverSlider(page, key), page.session
    shown = replace(slider.lever, unit=SHARE) if key == "water" else slider.lever

    def read(text: str) -> Change:
        """The box takes a number in the terms that it shows. Other forms are as for `--set`."""
        scales = Scales.of(session.result, slider.year)
        if key == "water":
            return _typed_rain(session, text)
        number, at, year = text.partition("@")
        if (key == "urban_bias" or (key == "fertiliser" and scales.fertiliser_kg)) and not re.search(
            "[%٪:]", text
        ):
            low, high = (scales.shown(key, end) for end in valid_range(key))
            typed = read_number(say(slider.lever.label), number, (round(low, 6), round(high, 6)))
            return read_change(key, f"{scales.lever_value(key, typed):.9f}{at}{year}")
        return read_typed(slider.lever, key, text)

    def enter_value(text: str) -> None:
        if not text.strip():
            return page.change(session.scenario.unset(key))
        change = read(text)
        if isinstance(change, Reach) and change.year is None:
            change = Reach(change.value, slider.own_year)
        return page.change(session.scenario.set({key: change}))

    def enter_year(text: str) -> None:
        years = (session.country.base_year + 1, LAST_YEAR)
        year = read_year(say("Reach it by"), text, years) if text.strip() else None
        scenario = session.scenario
        if slider.change is not None:
            scenario = scenario.set({key: Reach(slider.value(), year)})
        page.lever_years[key] = year
        page.change(scenario)

    label = say(slider.lever.label)
    value = controls.field(page, say("{name}: value", name=label), enter_value, "peda-unlabelled")
    year = controls.field(page, say("{name}: reach it by", name=label), enter_year, "peda-unlabelled")

    def show() -> None:
        change = slider.change
        is_path = change is not None and not isinstance(change, Reach)
        value.value = (
            session.scenario.changes[key]
            if is_path
            else as_typed(shown, Scales.of(session.result, slider.year).shown(key, slider.value()), 2)
        )
        year.value = str(slider.year)

    page.watch(show)
    slider.widget.children += (
        controls.box("peda-typed", value, controls.text(say("reach it by"), "span"), year),
    )
    return slider.widget


def _drought(page: WorkshopState) -> widgets.Widget:
    """A drought's depth, first year and length."""
    session, lever = page.session, LEVERS["drought"]
    planned: dict[str, int] = {}

    def current_drought() -> tuple[float, int, int]:
        path = session.result.assumptions.paths["drought"]
        dry = np.flatnonzero(path)
        if dry.size:
            planned.update(start=int(session.result.years[dry[0]]), length=int(dry[-1] - dry[0] + 1))
        start = max(
            planned.get("start", session.country.base_year + DROUGHT_START), session.country.base_year + 1
        )
        return float(path.max()), start, planned.get("length", DROUGHT_YEARS)

    def place(depth: float | None = None, **when: int) -> None:
        depth = current_drought()[0] if depth is None else depth
        _, start, length = current_drought()
        planned.update({"start": start, "length": length} | when)
        scenario = session.scenario.set(drought=dry_years(depth, planned["start"], planned["length"]))
        if depth == 0 and not own_path(session.country, scenario.base, "drought").any():
            scenario = scenario.unset("drought")
        page.change(scenario, gesture="drought")

    def timing(label: str, name: str, span: Callable[[], tuple[int, int]]) -> widgets.Text:
        return controls.field(page, label, lambda text: place(None, **{name: read_year(label, text, span())}))

    slider = Slider(page, say(lever.label), say(lever.help), place, _about(lever))
    start = timing(
        say("First dry year"), "start", lambda: (session.country.base_year + 1, session.result.years[-1])
    )
    length = timing(say("Years it lasts"), "length", lambda: (1, 30))

    def show() -> None:
        depth, first, years = current_drought()
        span = (0, max(lever.usual[1], round(depth, 2)), lever.step)
        reference = say("baseline {value}", value=lever.format(0))
        slider.show(depth, span, lever.format(depth), reference, "drought" in session.scenario.changes)
        start.value, length.value = str(first), format_number(years)

    page.watch(show)
    slider.widget.add_class("peda-lever-drought")
    slider.widget.children += (controls.box("peda-typed", start, length),)
    return slider.widget


def _all_levers(page: WorkshopState) -> widgets.Widget:
    def ministry(name: str) -> widgets.Widget:
        keys = [key for key, lever in LEVERS.items() if lever.ministry == name and key != "drought"]
        extra = [_drought(page)] if name == WATER else []
        return controls.column(*(_detailed(page, key) for key in keys), *extra)

    folds = [
        controls.fold(page, say(name), partial(ministry, name), page.unfolded, name) for name in MINISTRIES
    ]
    hint = say("Type a value, or growth in every year such as +3%. Empty a box to undo its change.")
    return controls.box("peda-column peda-ministries", controls.hint(hint), *folds)


def _setting_slider(page: WorkshopState, setting: Setting) -> widgets.Widget:
    session, key, is_year = page.session, setting.key, isinstance(setting.default, int)
    made = Slider(
        page,
        say(setting.label),
        say(setting.help),
        lambda value: page.change(session.scenario.set({key: value}), gesture=key),
    )

    def show() -> None:
        value = session.result.assumptions.settings[key]
        usual = say(
            "default {value}",
            value=setting_text(key, settings_of(session.country, session.scenario.unset(key))[key]),
        )
        low, high = setting.valid
        step = 10.0 ** math.floor(math.log10((high - low) / 100))
        span = (session.country.base_year + 1, high, 1) if is_year else (low, high, step)
        made.show(
            session.result.assumptions.number(key),
            span,
            setting_text(key, value),
            usual,
            key in session.scenario.changes,
        )

    page.watch(show)
    return made.widget


def slider(page: WorkshopState, key: str) -> widgets.Widget:
    """A slider on `page` for any `key` that `--set` takes. A setting that is no number gets a field."""
    key = canonical_key(key)
    if key not in SETTINGS:
        return page.framed(LeverSlider(page, key).widget)
    is_number = type(SETTINGS[key].default) in (float, int)
    return page.framed((_setting_slider if is_number else setting_field)(page, SETTINGS[key]))


def sliders(page: WorkshopState, *front: str | widgets.Widget) -> widgets.Widget:
    """`page`'s levers: those in `front`, as keys or from `slider`, and all others one click deeper."""

    def heading() -> str:
        year = target_year(page.session.country, page.session.scenario)
        return controls.tag("h2", say("What if, by {year}…", year=year))

    parts = [slider(page, each) if isinstance(each, str) else each for each in front]
    more = controls.fold(page, say("More levers"), lambda: _all_levers(page), page.unfolded, "levers")
    return controls.box("peda-levers", controls.live(page, heading), *parts, more)
