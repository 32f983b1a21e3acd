"""Text → a sheet. A space may divide columns, but also the words of a heading, or the thousands of a number."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from bogey.tables.cells.headings import called, read_heading
from bogey.tables.cells.values import CellValue, is_number, read_numeral
from bogey.tables.files.sheet import Row, Sheet, over_limit
from bogey.tables.options import ReadOptions
from bogey_schema import limits
from bogey_schema.decoding import decode_with_warning
from bogey_schema.diagnostics import Diagnostic, Place, refusal, warning

_DELIMITERS = "\t;|,"  # the comma comes last, since it also occurs inside numbers
NO_DELIMITER = "\x1f"
_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")
_SAMPLE_LINES = 300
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


def decode_table(data: bytes, name: str, options: ReadOptions) -> tuple[str, tuple[Diagnostic, ...]]:
    """The text, and a warning if its code page was guessed."""
    remedy = "save it as CSV UTF-8, or " + options.remedy("encoding", "NAME")
    return decode_with_warning(data, name, options.encoding, remedy)


def read_text(data: bytes, name: str, options: ReadOptions) -> Sheet:
    """The rows of a text file, whatever its encoding and its delimiter."""
    text, warnings = decode_table(data, name, options)
    # Excel pads a file with rows of bare separators as far as the sheet is formatted.
    end = text.find("\n", len(text.rstrip(",;\t \n")))
    text = text if end < 0 else text[:end]
    if text.count("\n") > limits.TABLE_ROWS:
        raise over_limit("the table", limits.TABLE_ROWS, "rows", Place(name))
    declared = _DECLARATION.match(text)
    text = text[declared.end() :] if declared else text
    sample = [line for line in _INVISIBLE.sub("", text[:200_000]).split("\n") if line.strip()][:_SAMPLE_LINES]
    if _has_row_names(sample):
        text, sample[0] = text.replace(sample[0], f'"" {sample[0]}', 1), f'"" {sample[0]}'
    may_be_one_column = any("," in line for line in sample) and all(is_number(line.strip()) for line in sample)
    if declared:
        delimiter, width = declared[1], len(sample[-1].split()) if sample else 0
    elif may_be_one_column and options.decimal == "comma":
        delimiter, width = "", 0
    elif width := _spaced_width(sample, name, options):
        delimiter = " "
    else:
        delimiter = _find_delimiter(sample)
        if delimiter == "," and may_be_one_column and not options.decimal:
            message = f'the comma in "{sample[0].strip()}" is taken to divide two columns'
            hint = "if it is a decimal mark, " + options.remedy("decimal", "comma")
            warnings += (warning("decimal-assumed", message, Place(name), hint),)
    return Sheet(name, split_rows(text, name, delimiter, 1, width), delimiter=delimiter, width=width, warnings=warnings)


def split_rows(text: str, name: str, delimiter: str, first_line: int = 1, width: int = 0) -> list[Row]:
    """The rows that hold anything, each with the line on which it starts. `width` is needed where spaces divide."""
    lines = _INVISIBLE.sub("", text).split("\n")
    if max(map(len, lines)) > limits.MEGABYTE:
        raise over_limit("a line", limits.MEGABYTE, "characters", Place(name))
    if delimiter == " ":
        if width > limits.TABLE_COLUMNS:
            raise over_limit("the row", limits.TABLE_COLUMNS, "columns", Place(name))
        spaced = (Row(number, list(_split_line(line, width))) for number, line in enumerate(lines, first_line))
        return [row for row in spaced if any(row.cells)]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter or NO_DELIMITER, skipinitialspace=True)
    rows, start = [], 0
    try:
        for record in reader:
            cells: list[CellValue] = list(map(str.strip, record))
            if len(cells) > limits.TABLE_COLUMNS and any(cells[limits.TABLE_COLUMNS :]):
                raise over_limit("the row", limits.TABLE_COLUMNS, "columns", Place(name, first_line + start))
            if reader.line_num > start + 1 and _swallows_row(lines[start : reader.line_num], delimiter, len(cells)):
                message = "a quotation mark opens here and takes in the next row"
                raise refusal("open-quote", message, Place(name, first_line + start), "close it or remove it")
            if any(cells):
                rows.append(Row(first_line + start, cells[: limits.TABLE_COLUMNS]))
            start = reader.line_num
    except csv.Error:
        place, hint = Place(name, first_line + start), "look for a quotation mark that is not closed"
        raise over_limit("a cell", csv.field_size_limit(), "characters", place, hint) from None
    return rows


def _has_row_names(lines: list[str]) -> bool:
    """Whether the rows are numbered under no heading, and divided by spaces, as R writes a table."""
    header, *rows = [line.replace('"', "").split() for line in lines] or [[]]
    if len(rows) < 2 or len(header) < 2 or re.search(r"[\t,;|]", lines[0]) or any(map(is_number, header)):
        return False
    if read_heading(header[0]).identifies:  # The numbers are its own, and another cell has a space in it.
        return False
    return all(row[:1] == [str(number)] and len(row) == len(header) + 1 for number, row in enumerate(rows, 1))


def _swallows_row(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether a line inside a quoted cell looks like a row of its own, as after a ditto or inch mark."""
    first, *later = (line.split(delimiter or NO_DELIMITER) for line in lines[:50])
    full = [cells for cells in later if min(len(first), len(cells)) >= width]
    return any(is_number(cell.strip(' "')) for cells in full for cell in cells)


def _find_delimiter(lines: list[str]) -> str:
    """The delimiter that lays numbers bare in most rows, or "" for a single column."""
    text = "".join(lines)
    scores = {mark: sum(map(_is_data, _records(lines, mark))) for mark in _DELIMITERS if mark in text}
    best = max(scores.values(), default=0)
    alone = [len(record) == 1 and is_number(record[0]) for record in _records(lines, NO_DELIMITER)]
    if 2 * sum(alone) > best and (first := alone.index(True)):
        # 12,5 is one number or two, and only the heading above it can tell which.
        heading = lines[first - 1]
        if all(len(record) == 1 for mark in _DELIMITERS for record in _records([heading], mark)):
            return ""
    if not best:
        return max(scores, key=lambda mark: sum(mark in line for line in lines), default="")
    return next(mark for mark, score in scores.items() if 2 * score >= best)


def _records(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    for line in lines:
        with suppress(csv.Error):  # an oversized cell is reported when the rows are split
            yield [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _is_data(cells: list[str]) -> bool:
    return len(cells) > 1 and not cells[0].endswith((",", ";")) and any(map(is_number, cells[:50]))


def _split_line(line: str, width: int) -> list[str]:
    """The line's cells. A line that cannot be cut to the width is cut at each space.

    >>> _split_line("Time (s)  Axial force (kN)", 2)
    ['Time (s)', 'Axial force (kN)']
    """
    if line.startswith("#") and len(cells := _split_line(line.lstrip("# "), width)) == width:
        return [line] if any(map(is_number, cells)) else cells
    for cut in _CUTS:
        cells = cut(line)
        # No cut may part "Force" from "(N)".
        if len(cells) == width and not any(name[0].isalpha() and unit[0] in "([" for name, unit in pairwise(cells)):
            break
    else:
        cells = _CUTS[0](line)
        if not any(map(is_number, cells)) or (not is_number(cells[0]) and len(cells) > width):
            return [line.strip()]  # a title or a note
    return [cell.strip(' "') for cell in cells]


def _spaced_width(lines: list[str], name: str, options: ReadOptions) -> int:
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
    plain = [position for position in rows if all(map(is_number, tokens[position]))]
    first = min([first, *plain])
    above = lines[first - 1] if first else ""
    if _OTHER_DELIMITER.search(above):
        return 0
    below = [position for position in numeric if position >= first]
    if all(is_number(lines[position].strip()) for position in below):
        is_even = all(len(tokens[position]) == width for position in below)
        return width if is_even and _is_meant_apart(above, lines[rows[-1]], width, name, options) else 0
    stamped = len(_CUTS[2](lines[rows[-1]]))
    for count in (stamped, width):
        if count > 1 and (not above or len(_split_line(above, count)) == count):
            return count
    if rows[-1] not in plain:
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


def _is_meant_apart(header: str, row: str, width: int, name: str, options: ReadOptions) -> bool:
    """For rows such as `1 120.5`, which are one number or two. The columns that the user names can tell."""
    texts = _split_line(header, width) if header else [""] * width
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
