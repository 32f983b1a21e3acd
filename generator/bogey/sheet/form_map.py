"""Where everything stands in a test sheet of format 3. The stamp carries this map.

Places are as issued, and count from 1. Each page numbers its columns in a hidden first row, and its rows in a hidden
column, so that a cell is found again after rows or columns were added, or a tab was renamed.
"""

import hashlib
import re
from typing import Literal

from pydantic import BaseModel

PAGE_MARK = "bogey page "  # With the page's number, it heads the column of row numbers.
WORKING = "(working)"  # Heads each hidden column of formulas.
FIRST_ROW = 2
_LONGEST_KEPT = 60

# One row for each part: `samples`, `inspection`. Their row for all parts: `all samples`, `all inspection`.
TableKind = Literal[
    "samples",
    "all samples",
    "inspection",
    "all inspection",
    "extra",
    "held",
    "incidents",
    "photographs",
    "equipment",
    "signatures",
]


class TableMap(BaseModel):
    """`rows` rows from `first`, with each role's column. A long or wide table is cut into several.

    `run` is a run's key, and `inspection` counts from 1. `start` is the number of rows that come before these.
    """

    kind: TableKind
    page: int
    first: int
    rows: int
    columns: dict[str, int]
    run: str = ""
    inspection: int = 0
    start: int = 0


class PageMap(BaseModel):
    """What stands outside the tables, by address: the `imprint` of each printed cell, and the `live` ones."""

    title: str
    printed: dict[str, str]
    live: tuple[str, ...] = ()


class HeldLevel(BaseModel):
    """A row of a `held` table. See `core.held.Held`."""

    label: str
    required: str
    unit: str = ""
    band: tuple[float, float] | None = None


class FormMap(BaseModel):
    """`fields` has the page, row and column of each single entry, and of each run's verdict.

    `shown` has every word that a formula can give. `comma` and `logged_failure` are choices in the sheet's language.
    `held` is by run, and `logo_row` is on the first page.
    """

    pages: tuple[PageMap, ...]
    tables: tuple[TableMap, ...]
    fields: dict[str, tuple[int, int, int]]
    shown: tuple[str, ...]
    shown_failures: tuple[str, ...]
    comma: str
    logged_failure: str
    held: dict[str, tuple[HeldLevel, ...]] = {}
    logo_row: int = 0


def imprint(value: object) -> str:
    """What is kept of a printed cell, to tell whether it was edited.

    Programs differ in how they store spacing and escapes such as `_x000D_`, so neither counts.

    >>> imprint("5 °C_x000D_  dry"), imprint(2.0)
    ('5 °C dry', '2')
    """
    if isinstance(value, int | float):
        return f"{value:.10g}"
    text = re.sub(r"x005F_", "", str(value), flags=re.IGNORECASE)
    text = re.sub(r"_x([0-9A-Fa-f]{4})_", lambda found: chr(int(found[1], 16)), text)
    text = " ".join(text.encode(errors="replace").decode().split())
    if len(text) <= _LONGEST_KEPT:
        return text
    return f"{text[:_LONGEST_KEPT]}… ({hashlib.sha256(text.encode()).hexdigest()[:8]})"
