"""What a cell can hold."""

CellValue = str | float
"""Text without outer space, or a number that a workbook stored as one. An empty cell is "", and a date is text."""

UNCALCULATED = "#FORMULA!"
"""Stands for a formula whose result the workbook does not hold."""


class Percent(float):
    """A workbook number that is shown with a per cent sign, as it is shown: 9 for 9 %."""


def text_of(cell: CellValue) -> str:
    """The cell as its author sees it, on one line.

    >>> text_of(12.0), text_of("Rig   2")
    ('12', 'Rig 2')
    """
    if isinstance(cell, str):
        return " ".join(cell.split())
    return f"{cell:.15g}" + "%" * isinstance(cell, Percent)


def quoted(cell: CellValue) -> str:
    """A cell's text for a message, cut short if it is long."""
    text = text_of(cell)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'
