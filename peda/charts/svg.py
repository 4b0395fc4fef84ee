"""Drawing the charts of `peda.charts` as SVG, with no plotting library and no JavaScript.

The static site uses this for its light pages, its printed page and its downloads. The browser lays out the
text, so Arabic is shaped and ordered rightly.
"""

import textwrap
from collections.abc import Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from peda.charts import kinds
from peda.charts.kinds import Band, BarChart, Chart, Key, Line, LineChart, Pyramid
from peda.model.axes import Array
from peda.support.language import current, directed, labelled, say

_STROKES = {
    "solid": 'stroke-width="3.5"',
    "dashed": 'stroke-width="2.5" stroke-dasharray="7 5"',
    "thin": 'stroke-width="1.4"',
    "dots": 'stroke-width="8" stroke-linecap="round"',
}
_BAND_OPACITY = 0.2
_FLUID_SIZE = 1000  # units across a plot that stretches with its page

# A downloaded picture, in pixels.
_WIDTH, _MARGIN, _AXIS_ROOM, _PLOT_HEIGHT, _BAR_ROW_HEIGHT = 800, 24, 48, 320, 48
_LETTER_WIDTH, _LINE_HEIGHT = 0.6, 1.4  # as multiples of the type size; the first suits a wide typeface


def _escaped(text: object) -> str:
    return escape(directed(text))


def _isolated(text: str) -> str:
    """Escaped text for a drawing, which itself always runs from the left."""
    return f"\u2067{_escaped(text)}\u2069" if current().direction == "rtl" else _escaped(text)


def _fluid_size(chart: Chart) -> tuple[int, int]:
    """The units across and up a plot that stretches. A year or an age group is one, which saves digits."""
    if isinstance(chart, Pyramid):
        return _FLUID_SIZE, len(chart.ages)
    years = chart.x_axis.high - chart.x_axis.low if chart.x_axis.is_years else 0
    return round(years) or _FLUID_SIZE, _FLUID_SIZE


class _Plot:
    """The area between a chart's axes. Tick labels lie outside it, on its left and below.

    Without a `size` in pixels, the shapes stretch to fill their element while the text keeps its size.
    """

    def __init__(self, chart: Chart, size: tuple[int, int] | None = None) -> None:
        self._x_axis, self._y_axis, self._is_fluid = chart.x_axis, chart.y_axis, size is None
        self._width, self._height = size or _fluid_size(chart)
        # The steps to a unit at which a point may lie, across and up.
        self._fineness = [1 if side == _FLUID_SIZE else 10 for side in (self._width, self._height)]
        self._shapes: list[str] = []
        self._texts: list[str] = []
        self._draw_axes(upright_grid=isinstance(chart, BarChart))
        if isinstance(chart, LineChart):
            self._draw_lines(chart)
        elif isinstance(chart, Pyramid):
            self._draw_pyramid(chart)
        else:
            self._draw_bars(chart)

    def markup(self) -> str:
        shapes = f'<g fill="none">{"".join(self._shapes)}</g>'
        if self._is_fluid:
            shapes = (
                f'<svg viewBox="0 0 {self._width} {self._height}" preserveAspectRatio="none">{shapes}</svg>'
            )
        return shapes + "".join(self._texts)

    def _x(self, value: float) -> float:
        share = (value - self._x_axis.low) / (self._x_axis.high - self._x_axis.low)
        return round(self._width * share * self._fineness[0]) / self._fineness[0]

    def _y(self, value: float) -> float:
        share = (self._y_axis.high - value) / (self._y_axis.high - self._y_axis.low)
        return round(self._height * share * self._fineness[1]) / self._fineness[1]

    def _across(self, value: float) -> str:
        """A text's x. It lies outside the shapes that stretch, and so is a share of their element."""
        place = self._x(value)
        return f"{round(100 * place / self._width, 1):g}%" if self._is_fluid else f"{place:g}"

    def _down(self, value: float) -> str:
        place = self._y(value)
        return f"{round(100 * place / self._height, 1):g}%" if self._is_fluid else f"{place:g}"

    def _points(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The places [point, x or y] of the values that are known."""
        x_axis, y_axis, values = self._x_axis, self._y_axis, np.column_stack([x, y])
        known = values[np.isfinite(values[:, 1])]
        shares = (known - (x_axis.low, y_axis.high)) / (x_axis.high - x_axis.low, y_axis.low - y_axis.high)
        return np.round(shares * (self._width, self._height) * self._fineness) / self._fineness

    def _moves(self, x: ArrayLike, y: ArrayLike) -> list[list[float]]:
        """Each point from the one before, which takes fewer digits."""
        moves = np.diff(self._points(x, y), axis=0, prepend=0).round(1) + 0  # the sum turns -0 into 0
        listed: list[list[float]] = moves.tolist()
        return listed

    def _path(self, x: ArrayLike, y: ArrayLike) -> str:
        """A path through points."""
        return "m" + " ".join(f"{across:g} {up:g}" for across, up in self._moves(x, y)).replace(" -", "-")

    def _steps(self, x: Sequence[float], y: Sequence[float]) -> str:
        """A path from the foot of the centre line that goes across to each x, and then to its y."""
        start, *moves = self._moves([0, *x], [0, *y])
        return f"M{start[0]:g} {start[1]:g}" + "".join(f"h{across:g}v{up:g}" for across, up in moves)

    def _text(self, x: float, y: float, words: str, attributes: str = "") -> None:
        place = f'x="{self._across(x)}" y="{self._down(y)}" dy=".35em"'
        self._texts.append(f"<text {place} {attributes}>{_isolated(words)}</text>")

    def _draw_axes(self, upright_grid: bool) -> None:
        x_axis, y_axis = self._x_axis, self._y_axis
        if upright_grid:
            grid = "".join(f"M{self._x(tick):g} 0v{self._height}" for tick in x_axis.ticks)
        else:
            grid = "".join(f"M0 {self._y(tick):g}h{self._width}" for tick in y_axis.ticks)
        self._shapes.append(f'<path stroke="{kinds.GRID}" d="{grid}"/>')
        below = "".join(
            f'<text x="{self._across(tick)}">{escape(label)}</text>'
            for tick, label in zip(x_axis.ticks, x_axis.labels, strict=True)
            if label
        )
        beside = "".join(
            f'<text y="{self._down(tick)}">{escape(label)}</text>'
            for tick, label in zip(y_axis.ticks, y_axis.labels, strict=True)
        )
        # A transform takes no percentage, so where the plot stretches an element is put at its foot.
        drop = 20 if self._is_fluid else self._height + 20
        below = f'<g text-anchor="middle" transform="translate(0 {drop})">{below}</g>'
        self._texts.append(f'<svg y="100%">{below}</svg>' if self._is_fluid else below)
        self._texts.append(f'<g text-anchor="end" transform="translate(-7 5)">{beside}</g>')

    def _draw_area(self, band: Band, opacity: float) -> None:
        if (band.high > band.low).any():
            around = self._path([*band.x, *band.x[::-1]], [*band.low, *band.high[::-1]])
            self._shapes.append(f'<path fill="{band.colour}" opacity="{opacity}" d="{around}"/>')

    def _draw_line(self, line: Line) -> None:
        if line.style == "dots":
            path = "".join(f"M{x:g} {y:g}h.01" for x, y in self._points(line.x, line.y) + 0)
        else:
            path = self._path(line.x, line.y)
        self._shapes.append(f'<path stroke="{line.colour}" {_STROKES[line.style]} d="{path}"/>')

    def _draw_lines(self, chart: LineChart) -> None:
        for band in chart.bands:
            self._draw_area(band, _BAND_OPACITY)
        for area in chart.gap.areas() if chart.gap else ():
            self._draw_area(area, kinds.GAP_OPACITY)
        for line in chart.lines:
            self._draw_line(line)
        if chart.gap and chart.gap.label:
            x, y, ends_here = chart.gap.label_place(chart.x_axis, chart.y_axis)
            anchor = "end" if ends_here else "start"
            style = f'text-anchor="{anchor}" font-weight="bold" fill="{chart.gap.label_colour}"'
            self._text(x, y, chart.gap.label, style)

    def _draw_pyramid(self, chart: Pyramid) -> None:
        edges = [*(chart.ages + 2.5), *(chart.ages[::-1] - 2.5)]  # up the men's side, down the women's
        stacked = np.cumsum([layer.people for layer in chart.layers], axis=0)
        # Each layer is drawn from the centre, so the outer ones go first.
        for layer, (women, men) in reversed(list(zip(chart.layers, stacked, strict=True))):
            steps = self._steps([*-men, *women[::-1]], edges)
            self._shapes.append(f'<path fill="{layer.colour}" d="{steps}"/>')
        self._shapes.append(f'<path stroke="#fff" d="M{self._x(0):g} 0v{self._height}"/>')
        if chart.outline is not None:
            women, men = chart.outline.people
            steps = self._steps([*-men, *women[::-1]], edges)
            self._shapes.append(f'<path stroke="{chart.outline.colour}" d="{steps}"/>')
        top = 0.88 * chart.y_axis.high
        self._text(chart.x_axis.low, top, say("Men"), 'font-weight="bold"')
        self._text(chart.x_axis.high, top, say("Women"), 'font-weight="bold" text-anchor="end"')

    def _draw_bars(self, chart: BarChart) -> None:
        for bar, bottom, top in chart.rectangles():
            corners = self._path([bar.start, bar.end, bar.end, bar.start], [bottom, bottom, top, top])
            self._shapes.append(f'<path fill="{bar.colour}" d="{corners}"/>')
        is_rtl = current().direction == "rtl"
        edge, anchor = (chart.x_axis.high, "end") if is_rtl else (chart.x_axis.low, "start")
        for position, row in enumerate(chart.rows):
            self._text(edge, chart.text_height(position), row.text, f'text-anchor="{anchor}"')
            if chart.reference is not None:
                ends = self._path([chart.reference] * 2, chart.bar_span(position))
                self._shapes.append(f'<path stroke="{kinds.INK}" d="{ends}"/>')


def html_chart(chart: Chart) -> str:
    """A chart as an HTML figure that fills any width. The page needs `ui/kit/static/figure.css`."""
    legend = ""
    if isinstance(chart, LineChart) and chart.year:
        legend = f"<li><b>{_escaped(labelled(chart.year, ''))}</b></li>"
    for key in chart.legend(dated=False):
        note = f" <b>{_escaped(key.note)}</b>" if key.note else ""
        legend += (
            f'<li class="key-{key.shape}" style="--colour:{key.colour}">{_escaped(key.label)}{note}</li>'
        )
    foot = f"<p>{_escaped(chart.x_axis.title)}</p>" if chart.x_axis.title else ""
    return (
        f'<figure class="peda-figure"><figcaption><b>{_escaped(chart.title)}</b><ul>{legend}</ul>'
        f"<div>{_escaped(chart.y_axis.title)}</div></figcaption>"
        f'<svg aria-hidden="true">{_Plot(chart).markup()}</svg>{foot}</figure>'
    )


class _Sheet:
    """A picture that is filled from the top down."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.height: float = _MARGIN

    def write(self, words: str, size: int, attributes: str = "", indent: int = 0) -> None:
        """Add wrapped text, on the side where the language starts its lines."""
        start = _MARGIN + indent
        x, anchor = (_WIDTH - start, "end") if current().direction == "rtl" else (start, "start")
        for line in textwrap.wrap(words, int((_WIDTH - start - _MARGIN) / (_LETTER_WIDTH * size))):
            place = f'x="{x}" y="{self.height + size:g}" text-anchor="{anchor}"'
            self.parts.append(f'<text {place} font-size="{size}" {attributes}>{_isolated(line)}</text>')
            self.height += _LINE_HEIGHT * size

    def add_key(self, key: Key) -> None:
        length = 24
        x = _WIDTH - _MARGIN - length if current().direction == "rtl" else _MARGIN
        opacity = _BAND_OPACITY if key.shape == "band" else 1
        stroke = _STROKES.get(key.shape, f'stroke-width="12" opacity="{opacity}"')
        path = f"M{x + length / 2:g} {self.height + 9:g}h.01"
        if key.shape != "dots":
            path = f"M{x} {self.height + 9:g}h{length}"
        self.parts.append(f'<path stroke="{key.colour}" {stroke} d="{path}"/>')
        self.write(key.text, 14, indent=length + 8)

    def add_plot(self, chart: Chart) -> None:
        left = _MARGIN + _AXIS_ROOM
        width = _WIDTH - left - 2 * _MARGIN
        height = _BAR_ROW_HEIGHT * len(chart.rows) if isinstance(chart, BarChart) else _PLOT_HEIGHT
        top = self.height + 36
        self.parts += [
            f'<text x="{_MARGIN}" y="{top - 16:g}">{_isolated(chart.y_axis.title)}</text>',
            f'<g transform="translate({left} {top:g})">{_Plot(chart, (width, height)).markup()}</g>',
            f'<text x="{left + width / 2:g}" y="{top + height + 42:g}" text-anchor="middle">'
            f"{_isolated(chart.x_axis.title)}</text>",
        ]
        self.height = top + height + (56 if chart.x_axis.title else 36)


def svg_picture(chart: Chart, heading: str, cautions: Sequence[str] = ()) -> bytes:
    """A chart as an SVG file, under a `heading` that names the scenario and over its `cautions`."""
    sheet = _Sheet()
    sheet.write(heading, 17)
    sheet.write(chart.title, 17, 'font-weight="bold"')
    sheet.add_plot(chart)
    for key in chart.legend():
        sheet.add_key(key)
    sheet.height += 10
    for note in (say("A projection made with peda, under stated assumptions."), *cautions):
        sheet.write(note, 12)
    height = round(sheet.height + _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="Segoe UI, Roboto, Arial, sans-serif" font-size="14" '
        f'fill="{kinds.INK}"><rect width="{_WIDTH}" height="{height}" fill="#fff"/>'
        f"{''.join(sheet.parts)}</svg>"
    ).encode()
