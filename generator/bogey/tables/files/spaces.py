"""Columns divided by spaces. A space may also part the words of a heading, or the thousands of a number."""

import re
from collections import Counter
from itertools import pairwise

from bogey.tables.cells.headings import called, read_heading
from bogey.tables.cells.values import is_number, read_numeral
from bogey.tables.options import ReadOptions
from bogey_schema.diagnostics import Place, refusal

_TOKEN = r'"[^"]*"|[^ ]+'
_DATE_AND_TIME = r"\d+[-/.]\w+[-/.]\d+ \d+:[^ ]+(?: [AP]M)?"
# The ways to cut a line. The first that gives the table's width is the right one.
_CUTS = [
    re.compile(pattern).findall
    for pattern in (
        rf"(?:{_TOKEN})(?: (?:\([^)]*\)|\[[^\]]*\]))?",  # a unit in brackets stays with its name
        _TOKEN,
        rf"{_DATE_AND_TIME}|{_TOKEN}",
        r"[^ ]+(?: [^ ]+)*",  # only a wide gap divides
        r"[^ ][^)\]]*[)\]]?",  # each heading ends in a unit
    )
]
_OTHER_DELIMITER = re.compile(r"[\t;|]|,(?!\d)|(?<!\d),")


def split_line(line: str, width: int) -> list[str]:
    """The line's cells. A line that cannot be cut to the width is cut at each space.

    >>> split_line("Time (s)  Axial force (kN)", 2)
    ['Time (s)', 'Axial force (kN)']
    """
    if line.startswith("#") and len(cells := split_line(line.lstrip("# "), width)) == width:
        return [line] if any(map(is_number, cells)) else cells
    for cut in _CUTS:
        if len(cells := cut(line)) == width and not _has_loose_unit(cells):
            break
    else:
        cells = _CUTS[0](line)
        if not any(map(is_number, cells)) or (not is_number(cells[0]) and len(cells) > width):
            return [line.strip()]  # a title or a note
    return [cell.strip(' "') for cell in cells]


def _has_loose_unit(cells: list[str]) -> bool:
    """Whether a cut has parted "Force" from "(N)"."""
    return any(name[0].isalpha() and unit[0] in "([" for name, unit in pairwise(cells))


def spaced_width(lines: list[str], name: str, options: ReadOptions) -> int:
    """The number of columns if spaces divide them, else 0. `lines` are the first of the file that hold anything."""
    tokens = [_CUTS[1](line) for line in lines]
    numeric = [position for position, cells in enumerate(tokens) if _are_values(cells)]
    if not numeric:
        return 0
    # Export details may hold numbers too, so the rows are those like the last few.
    width = Counter(len(tokens[position]) for position in numeric[-20:]).most_common(1)[0][0]
    rows = [position for position in numeric if len(tokens[position]) == width]
    rows = [position for position in rows if not _OTHER_DELIMITER.search(lines[position])]
    # A title or a note may hold a number between spaces too, but then the rows of another form outweigh it.
    rivals = [line for line, cells in zip(lines, tokens, strict=True) if _is_other_row(line, cells)]
    if width < 2 or len(rows) <= 2 * len(rivals):
        return 0
    first = rows[-1]
    while first - 1 in numeric:
        first -= 1
    first = min(position for position in (*rows, first) if position >= first or _are_plain(tokens[position]))
    above = lines[first - 1] if first else ""
    if _OTHER_DELIMITER.search(above):
        return 0
    if all(is_number(lines[position].strip()) for position in numeric if position >= first):
        if any(len(tokens[position]) != width for position in numeric if position >= first):
            return 0
        return width if _is_meant_apart(above, lines[rows[-1]], width, name, options) else 0
    stamped = len(_CUTS[2](lines[rows[-1]]))
    for count in (stamped, width):
        if count > 1 and (not above or len(split_line(above, count)) == count):
            return count
    if not _are_plain(tokens[rows[-1]]):
        return 0
    message = f"spaces divide the rows into {width} columns, but not the header"
    hint = "put two spaces between the headings, or save the file with commas or tabs"
    raise refusal("ambiguous-spaces", message, Place(name), hint)


def _is_other_row(line: str, tokens: list[str]) -> bool:
    """Whether the line is a single number, or has numbers between other delimiters."""
    if len(tokens) > 1 and not _OTHER_DELIMITER.search(line) and _are_values(tokens):
        return False
    return any(is_number(cell.strip(' "')) for cell in re.split("[\t;|,]", line)[:50])


def _are_values(cells: list[str]) -> bool:
    return any(map(is_number, cells[:50])) and not cells[0].startswith("#")


def _are_plain(cells: list[str]) -> bool:
    return all(map(is_number, cells))


def _is_meant_apart(header: str, row: str, width: int, name: str, options: ReadOptions) -> bool:
    """For rows such as `1 120.5`, which are one number or two. The columns that the user names can tell."""
    texts = split_line(header, width) if header else [""] * width
    numeral = read_numeral(row.strip())
    if len(texts) != width or (numeral and numeral.suffix):
        return False
    wanted = [str(text) for text in (*options.columns.values(), *options.ignore_columns)]
    if header and any(text.casefold() == header.strip().casefold() for text in wanted):
        return False
    headings = [read_heading(text, index) for index, text in enumerate(texts)]
    if any(called(text, headings) for text in wanted):
        return True
    message = f'the space in "{row.strip()}" may divide two columns, or the thousands of one number'
    hint = f"for columns, name one of them: {options.column_remedy('ROLE')}; for one number, name the whole heading"
    raise refusal("ambiguous-spaces", message, Place(name), hint)
