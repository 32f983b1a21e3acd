"""A small SVG chart writer. It takes a millisecond a chart, where a plotting library takes a hundred."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape

from bogey.chart import Axis, Chart, Flow, Point, Series
from bogey.language import Language
from bogey_schema.diagnostics import display_width
from bogey_schema.numbers import figure

WIDTH = 660
_FONTS = "'Source Sans 3', 'Noto Sans KR', 'Segoe UI', 'Malgun Gothic', Arial, sans-serif"
_OTHER_COLOURS = ("#C8501E", "#2A8C6A", "#8A5CA8", "#B8930B", "#4C9BD6", "#777777")
_PROBABILITIES = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99, 0.9999)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CHARACTER, _LETTER, _LINE = 6.4, 5.8, 15  # pixels: a digit, a letter of running text, and a line
_PITCH, _GAP, _MARGIN, _BETWEEN_ROWS = 165, 18, 2, 30  # pixels, in a flow chart
_COLUMNS, _MOST_LINES = 23, 4  # in one of its boxes


@dataclass(frozen=True)
class _Scale:
    transform: Callable[[float], float]
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]

    def along(self, start: float, end: float) -> Callable[[float], float]:
        """Where a value stands on an axis that runs between two pixels."""
        low, high = self.transform(self.low), self.transform(self.high)
        return lambda value: start + (end - start) * (self.transform(value) - low) / (high - low)


def draw(chart: Chart | Flow, say: Language, colour: str, width: int = WIDTH) -> str:
    """The chart as SVG. `colour` is the house colour. Its text has the same size at any width."""
    if isinstance(chart, Flow):
        return _flow(chart, say, colour, width)
    points = [point for series in chart.series for point in series.points]
    x = _scale(chart.x, [point[0] for point in points], say)
    y = _scale(chart.y, [point[1] for point in points], say)
    colours = (f"#{colour}", *_OTHER_COLOURS)
    beside = _wrapped(say(chart.y.label), (chart.height - 22) / _LETTER)
    left = 19 + _LINE * len(beside) + _CHARACTER * max(display_width(text) for _, text in y.ticks)
    right = width - max(14, _CHARACTER * display_width(x.ticks[-1][1]) / 2 + 4)
    parts, top = _legend(chart.series, say, colours, left, width)
    below = _wrapped(say(chart.x.label), (width - left) / _LETTER)
    bottom = chart.height + top - 42
    height = bottom + 27 + _LINE * len(below)
    across, up = x.along(left, right), y.along(bottom, top)
    for value, text in y.ticks:
        at = up(value)
        parts += [_rule(left, at, right, at, "#E2E5E9"), _text_at(left - 6, at + 4, text, "end")]
    ticks = [(across(value), text) for value, text in x.ticks]
    every = _spacing(ticks)
    for index, (at, text) in enumerate(ticks):
        parts.append(_rule(at, bottom if chart.x.marks else top, at, bottom + 4, "#E2E5E9"))
        if index % every == 0:
            parts.append(_text_at(at, bottom + 17, text))
    parts += [_rule(left, bottom, right, bottom, "#555"), _rule(left, top, left, bottom, "#555")]
    parts += [_text_at((left + right) / 2, bottom + 36 + _LINE * row, line) for row, line in enumerate(below)]
    label = "".join(_text_at(0, _LINE * row, line) for row, line in enumerate(beside))
    parts.append(f'<g transform="translate(13 {(top + bottom) / 2}) rotate(-90)">{label}</g>')
    for series in chart.series:
        placed = [(across(a), up(b)) for a, b in series.points]
        bar = series.width * (right - left) / (x.high - x.low)
        parts += _marks(series.kind, placed, colours[series.colour % len(colours)], bottom, bar)
    return _picture(say(chart.caption), width, height, parts)


def _flow(flow: Flow, say: Language, colour: str, width: int) -> str:
    """Boxes in rows, joined by arrows."""
    across = width // _PITCH
    box = (width - 2 * _MARGIN - (across - 1) * _GAP) / across
    texts = [
        (_boxed(f"{number}. {say(name)}"), _boxed(say(detail)))
        for number, (name, detail) in enumerate(flow.boxes, flow.first)
    ]
    tall = 10 + _LINE * max(len(name) + len(detail) for name, detail in texts)
    stroke, parts = f'stroke="#{colour}" stroke-width="1.4" fill="none"', []
    for index, (name, detail) in enumerate(texts):
        row, column = divmod(index, across)
        left, top = _MARGIN + column * (box + _GAP), _MARGIN + row * (tall + _BETWEEN_ROWS)
        middle = left + box / 2
        parts.append(f'<rect x="{left}" y="{top}" width="{box}" height="{tall}" rx="4" {stroke}/>')
        first = top + (tall - _LINE * (len(name) + len(detail))) / 2 + 11
        lines = [_text_at(middle, first + number * _LINE, line) for number, line in enumerate([*name, *detail])]
        parts += ['<g font-weight="bold">', *lines[: len(name)], "</g>", *lines[len(name) :]]
        if column:
            parts.append(f'<path d="M{left - _GAP} {top + tall / 2}H{left}m-6 -4l6 4l-6 4" {stroke}/>')
        elif row:
            start = f"M{width - _MARGIN - box / 2} {top - _BETWEEN_ROWS}v{_BETWEEN_ROWS / 2}"
            parts.append(f'<path d="{start}H{middle}V{top}m-4 -6l4 6l4 -6" {stroke}/>')
    height = math.ceil(len(texts) / across) * (tall + _BETWEEN_ROWS) - _BETWEEN_ROWS + 2 * _MARGIN
    return _picture(say(flow.caption), width, height, parts)


def _boxed(text: str) -> list[str]:
    """Lines that fit a box. The table beside the chart has the whole text."""
    lines = _wrapped(text, _COLUMNS)
    if len(lines) > _MOST_LINES:
        return [*lines[: _MOST_LINES - 1], lines[_MOST_LINES - 1][:-1] + "…"]
    return [line for line in lines if line]


def _spacing(ticks: Sequence[tuple[float, str]]) -> int:
    """Every how many ticks a label fits, so that none touches the next."""
    for every in range(1, len(ticks)):
        pairs = itertools.pairwise(ticks[::every])
        if all(abs(b - a) >= _CHARACTER * display_width(one + other) / 2 + 9 for (a, one), (b, other) in pairs):
            return every
    return len(ticks)


def _wrapped(text: str, columns: float) -> list[str]:
    """A text in lines of so many letters, broken between words, and inside a word that is longer."""
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".lstrip()
        if display_width(longer) <= columns:
            lines[-1] = longer
            continue
        if lines[-1]:
            lines.append("")
        for character in word:
            if display_width(lines[-1] + character) > columns:
                lines.append("")
            lines[-1] += character
    return lines


def _picture(title: str, width: int, height: int, parts: Sequence[str]) -> str:
    """Shapes on a white ground, as a whole SVG file."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
        f' role="img" font-family="{_FONTS}" font-size="12" fill="#222"><title>{escape(title)}</title>'
        f'<rect width="{width}" height="{height}" fill="#fff"/>{"".join(parts)}</svg>\n'
    )


def _marks(kind: str, points: Sequence[Point], colour: str, floor: float, bar: float) -> Iterator[str]:
    if kind in ("line", "dashed"):
        style = 'stroke-width="1.3" stroke-dasharray="5 4"' if kind == "dashed" else 'stroke-width="2"'
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        yield f'<polyline points="{path}" fill="none" stroke="{colour}" {style} stroke-linejoin="round"/>'
        return
    for x, y in points:
        if kind == "bars":
            size = f'width="{bar:.1f}" height="{floor - y:.1f}"'
            yield f'<rect x="{x - bar / 2:.1f}" y="{y:.1f}" {size} fill="{colour}"/>'
        elif kind == "marker":
            yield f'<path d="M{x:.1f} {y - 7:.1f}l7 7l-7 7l-7 -7z" fill="{colour}" stroke="#fff"/>'
        else:
            fill = colour if kind == "dots" else "#fff"
            yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.2" fill="{fill}" stroke="{colour}" stroke-width="1.3"/>'


def _legend(
    series: Sequence[Series], say: Language, colours: Sequence[str], left: float, room: int
) -> tuple[list[str], int]:
    """The legend's shapes, and the height at which the plot may start below it."""
    parts: list[str] = []
    x, y = left, 11
    for each in series:
        if each.label is None or not each.points:
            continue
        lines = _wrapped(say(each.label), (room - left - 25) / _LETTER)
        width = 36 + _LETTER * display_width(" ".join(lines))
        if x > left and x + width > room:
            x, y = left, y + 18
        sample = [(x, y), (x + 20, y)] if each.kind in ("line", "dashed") else [(x + 10, y - 5 * (each.kind == "bars"))]
        parts += [
            *_marks(each.kind, sample, colours[each.colour % len(colours)], y + 5, 12),
            *(_text_at(x + 25, y + 4 + _LINE * row, line, "start") for row, line in enumerate(lines)),
        ]
        x, y = x + width, y + _LINE * (len(lines) - 1)
    return parts, y + 17 if parts else 10


def _rule(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


def _text_at(x: float, y: float, text: str, anchor: str = "middle") -> str:
    """Text whose base line starts, centres or ends at a point."""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def _scale(axis: Axis, values: Sequence[float], say: Language) -> _Scale:
    low, high = axis.span or (min(values), max(values))
    if axis.marks:
        return _Scale(float, low, high, [(at, say(text)) for at, text in axis.marks])
    if axis.scale == "weibull":
        low = max([p for p in _PROBABILITIES if p <= low], default=low)
        high = min([p for p in _PROBABILITIES if p >= high], default=high)
        ticks = [
            (p, figure(100 * p))
            for p in _PROBABILITIES
            if low <= p <= high and (low > 1e-4 or p not in (0.02, 0.05, 0.2))
        ]
        return _Scale(lambda p: math.log(-math.log1p(-p)), low, high, ticks)
    if axis.scale == "decades":
        return _Scale(math.log, low / 1.5, high * 1.5, _decades(low / 1.5, high * 1.5))
    if axis.scale == "log" and high > 6 * low:
        return _Scale(math.log, low / 1.1, high * 1.1, _decades(low / 1.1, high * 1.1))
    if high - low <= abs(high) * 1e-9:
        low, high = low - (abs(low) / 10 or 1), high + (abs(high) / 10 or 1)
    rough = (high - low) / 6
    unit = 10.0 ** math.floor(math.log10(rough))
    step = max(next(unit * each for each in (1, 2, 5, 10) if unit * each >= rough * 0.99), axis.scale == "whole")
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    start = first * step if first > 0 or axis.scale != "log" else low / 1.1
    ticks = [(index * step, figure(index * step, 10)) for index in range(first, last + 1) if index * step >= start]
    return _Scale(math.log if axis.scale == "log" else float, start, last * step, ticks)


def _decades(low: float, high: float) -> list[tuple[float, str]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    digits = (1, 2, 5) if high < 1000 * low and high < 1e10 else (1,)
    spelt_out = low > 1e-4 and high < 1e10
    return [
        (value, figure(value) if spelt_out or digit > 1 else "10" + str(power).translate(_SUPERSCRIPTS))
        for power in powers[:: len(powers) // 10 + 1]
        for digit in digits
        if low <= (value := digit * 10.0**power) <= high
    ] or [(high, figure(high, 3))]
