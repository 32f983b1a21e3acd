"""A flow chart as SVG: boxes in rows, joined by arrows."""

import math

from bogey.chart import Flow
from bogey.language import Language
from bogey.render.svg import picture, text_at, wrapped

_PITCH, _GAP, _MARGIN, _LINE, _BETWEEN_ROWS = 165, 18, 2, 15, 30
_COLUMNS, _MOST_LINES = 23, 4


def draw_flow(flow: Flow, say: Language, colour: str, width: int) -> str:
    """The flow chart as SVG. `colour` is the house colour."""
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
        lines = [text_at(middle, first + number * _LINE, line) for number, line in enumerate([*name, *detail])]
        parts += ['<g font-weight="bold">', *lines[: len(name)], "</g>", *lines[len(name) :]]
        if column:
            parts.append(f'<path d="M{left - _GAP} {top + tall / 2}H{left}m-6 -4l6 4l-6 4" {stroke}/>')
        elif row:
            start = f"M{width - _MARGIN - box / 2} {top - _BETWEEN_ROWS}v{_BETWEEN_ROWS / 2}"
            parts.append(f'<path d="{start}H{middle}V{top}m-4 -6l4 6l4 -6" {stroke}/>')
    height = math.ceil(len(texts) / across) * (tall + _BETWEEN_ROWS) - _BETWEEN_ROWS + 2 * _MARGIN
    return picture(say(flow.caption), width, height, parts)


def _boxed(text: str) -> list[str]:
    """Lines that fit a box. The table beside the chart has the whole text."""
    lines = wrapped(text, _COLUMNS)
    if len(lines) > _MOST_LINES:
        return [*lines[: _MOST_LINES - 1], lines[_MOST_LINES - 1][:-1] + "…"]
    return [line for line in lines if line]
