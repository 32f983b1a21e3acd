"""The columns that no role took. One that could change the result stops the read, by name."""

import re
from itertools import pairwise

from bogey.tables.cells.headings import Heading, folded, spelt_out
from bogey.tables.cells.numerals import read_numeral
from bogey.tables.cells.status import FLAGS, Status, read_status
from bogey.tables.cells.values import quoted, text_of
from bogey.tables.layout.column_values import read_numbers_leniently
from bogey.tables.layout.roles import COUNT, FROM, LOAD_NAMES, PLANNED, SPANS, TO
from bogey.tables.layout.table import Table

_TRUNCATION = re.compile(
    r"trunc|\b(entry|entered|enter|enrol\w*|delayed|start|begin\w*|initial|prior|previous|already)\b"
    r"|\b(install\w*|burn ?in|eintritt\w*|age at|observed (from|since))\b|^t ?[lr]$|절단|진입|시작|초기"
)
_FAILED = re.compile(r"\b(fail|crack|fractur|br(oke|eak)|ruptur|anriss|riss|bruch|ausfall)|파손|고장|균열|파단")
_SUSPENDED = re.compile(r"suspen|censor|surviv|run ?out|중단")
_COUNTS = re.compile(
    r"^(number|no|num|#) of |^(n|num) |\b(counts?|qty|quantity|repeats?|repetitions|reps|blocks|passes|multiplier"
    r"|(sample|group|lot|batch) size|failures|suspensions|survivors|at risk|inspected|tested)\b"
    r"|anzahl|수량|개수|반복|(고장|파손|중단|생존) ?수$"
)
_EXCLUDES = re.compile(
    r"\b((in)?valid|exclude\w*|include\w*|outlier|ignore\w*|omit\w*|discard\w*|reject\w*|(un)?gültig)\b|유효|무효|제외"
)
_STRIKES_OUT = re.compile(
    r"^bad\b(?! \w)|(?<!not )(?<!no )(?<!not an )\b(invalid|excluded?|outlier|ignored?|discard(ed)?|void|ungültig"
    r"|do not (use|count))\b|무효|제외|이상치"
)
# These say where, when or under what conditions a row was run, so their small whole numbers count nothing.
_DESCRIBES = re.compile(
    r"\b(rig|bench|stand|station|chamber|oven|machine|fixture|position|pos|slot|socket|channel|cavity|line|plant|site"
    r"|lab|operator|technician|inspector|shift|supplier|vendor|group|subset|type|model|variant|design|material|grade"
    r"|class|category|level|phase|stage|gear|side|test|trial|unit|part|dut|case|order|seq|sequence|rank|code|year|month"
    r"|week|day|speed|humidity|rh|current|size|diameter|thickness|width|height|mass|hardness|ratio|r|board|wafer|obs"
    r"|vehicle|car|driver|road|route|location|region|customer|cell|tester|prüfstand|charge|probe|gang|stufe)\b"
    rf"|장비|설비|시험기|위치|작업자|로트|그룹|단계|기어|단수|모드|{LOAD_NAMES}|{PLANNED}"
)
_CUMULATIVE = re.compile(r"\b(cum\w*|kumul\w*|running)\b|누적")
_REMARKS = re.compile(r"remark|note|comment|observation|bemerkung|비고")
_MARKS = frozenset(("x", "o", "*", "+", "-", "-1", "✓", "✔", "○", "●", "×", ">", "→", "oui", "non", "si", "sí"))
_NOTHING = frozenset(("0", "-", "none", "no", "false", "na", "n/a"))
_LARGE = 1000


def check_sample_leftovers(table: Table) -> None:
    """In a table of lives or results, stop at unused counts, flags, bounds, statuses and truncation times."""
    for heading in table.free():
        if texts := _texts(table, heading):
            _check_sample_column(table, heading, texts)
            if "reached" not in table.taken:  # In results, such a remark is a reservation.
                _check_struck_rows(table, heading, texts)


def check_row_leftovers(table: Table, *, unnamed: bool = False) -> None:
    """In any other table, stop at a column that says how often a row counts, or whether it does.

    With `unnamed`, so does a column that only looks like one.
    """
    for heading in table.free():
        texts = _texts(table, heading)
        if not texts or (set(texts) == {"1"} and len(texts) == len(table.rows)):
            continue
        if _EXCLUDES.search(heading.name) and _are_flags(texts):
            _stop(table, heading, "marks some rows", "delete the rows that do not count")
        elif _are_counts(texts) and (COUNT.tests[0](heading) or (unnamed and _is_named_count(heading))):
            _stop(table, heading, "may say how often each row counts", "work it into the rows")
        elif unnamed and not describes(heading) and (_are_flags(texts) or _may_count(table, heading, texts)):
            _stop(table, heading, "may say how often each row counts", "work it into the rows", sure=False)
        else:
            _check_struck_rows(table, heading, texts)


def _check_struck_rows(table: Table, heading: Heading, texts: list[str]) -> None:
    if word := next(filter(_STRIKES_OUT.search, dict.fromkeys(texts)), None):
        _stop(table, heading, f"marks a row as {quoted(word)}", "delete the rows that do not count", sure=False)


def _check_sample_column(table: Table, heading: Heading, texts: list[str]) -> None:
    has_status = bool(table.taken.keys() & {"status", "failures", "from"})
    constant = len(set(texts)) == 1 and len(texts) == len(table.rows)
    if constant and (texts[0] == "1" or (has_status and texts[0] in _NOTHING)):
        return
    if _are_flags(texts) and "trunc" not in heading.name:
        _check_flags(table, heading, has_status=has_status)
    elif table.holds_numbers(heading) or "trunc" in heading.name or _are_counts(texts):
        _check_numbers(table, heading, texts)
    elif not has_status:
        _check_for_statuses(table, heading, texts)
    elif status := table.taken.get("status"):
        _check_agreement(table, heading, status)


def _check_flags(table: Table, heading: Heading, *, has_status: bool) -> None:
    advice = "if it says which samples failed, " + table.options.column_remedy("status", heading.reference)
    if _EXCLUDES.search(heading.name):
        _stop(table, heading, "marks some rows", "delete the rows that do not count")
    elif _is_named_count(heading):
        _stop(table, heading, "may count samples", "if it does, " + _as_count(table, heading))
    elif not describes(heading):
        _stop(table, heading, "holds flags", advice, sure=not has_status)
    elif not has_status and heading.dimension is None and not heading.identifies:
        _stop(table, heading, "holds flags", advice, sure=False)


def _check_numbers(table: Table, heading: Heading, texts: list[str]) -> None:
    name = spelt_out(heading.text)
    life = table.taken.get("life") or table.taken.get("reached")
    is_length = heading.dimension in SPANS and not heading.identifies and not _DESCRIBES.search(name)
    truncation = "may hold truncation times, the ages at which samples came under observation"
    if set(texts) <= _NOTHING or _numbers_rows(table, heading, texts):
        return
    if "trunc" in name or (is_length and _TRUNCATION.search(name) and not _is_named_count(heading)):
        _stop(table, heading, truncation, _without_truncation(table, heading))
    elif is_length and _SUSPENDED.search(name):
        _stop(table, heading, "may hold the lives of samples that did not fail", "give each its own row, with a status")
    elif FROM.matches(heading) or TO.matches(heading):
        problem = "holds a bound on each life" + (f", beside {life.label}" if life else "")
        _stop(table, heading, problem, _as_interval(table, heading))
    elif _CUMULATIVE.search(name) and _is_named_count(heading):
        _stop(table, heading, "is a running total", 'give what each row adds to it, headed "Failures" or "Suspensions"')
    elif _is_named_count(heading) and not heading.stray:
        _stop(table, heading, "may count samples", "if it does, " + _as_count(table, heading), sure=_are_counts(texts))
    elif life and _may_date_a_failure(table, heading):
        advice = f"for a sample that failed, give the length at which it did in {life.label}"
        _stop(table, heading, "may tell of a failure before the end", advice, sure=False)
    elif not describes(heading) and _may_count(table, heading, texts):
        advice = "if they do, " + _as_count(table, heading)
        _stop(table, heading, "holds whole numbers, which may count samples", advice, sure=False)
    elif is_length and life and _lies_within(table, heading, life):
        _stop(table, heading, truncation, _without_truncation(table, heading), sure=False)


def _may_date_a_failure(table: Table, heading: Heading) -> bool:
    """Among lives, a crack's size is only a finding. In results, it may be the only sign of a failure."""
    is_a_moment = heading.dimension in SPANS and not heading.is_a_size and not _DESCRIBES.search(heading.name)
    return bool(_FAILED.search(heading.name)) and (is_a_moment or (heading.is_a_size and "reached" in table.taken))


def _lies_within(table: Table, heading: Heading, life: Heading) -> bool:
    """Whether the column could be an earlier age of each sample: in the life's unit, below it, and not far below."""
    if heading.stray or heading.unit not in (None, life.unit):
        return False
    columns = (read_numbers_leniently(table, column).values for column in (heading, life))
    shares = [age / end for age, end in zip(*columns, strict=True) if age is not None and end]
    return bool(shares) and min(shares) >= 0 and 0.2 < max(shares) < 1


def _check_for_statuses(table: Table, heading: Heading, texts: list[str]) -> None:
    """Without a status column every row is a failure, which another column must not put in doubt."""
    advice = "if it says which samples failed, " + table.options.column_remedy("status", heading.reference)
    values = list(dict.fromkeys(texts))
    telling = [text for text in values if len(text) > 1 and text not in ("left", "right")]
    if not describes(heading):
        telling = [text for text in values if len(text) > 1] or values  # among longer notes, a lone C says nothing
    if word := next((text for text in telling if read_status(text) not in (None, Status.FAILED)), None):
        _stop(table, heading, f"holds {quoted(word)}, so not every row may be a failure", advice)
    elif len(values) == 2 and len(texts) > 2 and not describes(heading):
        _stop(table, heading, "holds two words, which may say whether a sample failed", advice, sure=False)


def _check_agreement(table: Table, heading: Heading, status: Heading) -> None:
    """A second column of statuses must not contradict the first. Remarks are free to."""
    if describes(heading) or _REMARKS.search(heading.name) or table.share_of_statuses(heading) <= 0.5:
        return
    for row in table.rows:
        own, other = (read_status(text_of(row.at(column.index))) for column in (heading, status))
        if {own, other} == {Status.FAILED, Status.SUSPENDED}:
            problem = f"contradicts {status.label} in row {row.line}"
            _stop(table, heading, problem, "correct one of the two", sure=False)
            return


def _without_truncation(table: Table, heading: Heading) -> str:
    if reached := table.taken.get("reached"):
        return f"give in {reached.label} what each sample itself ran, from its start to its failure or its end"
    return "Bogey has no model for truncated lives; " + _as_interval(table, heading)


def _as_interval(table: Table, heading: Heading) -> str:
    if not (life := table.taken.get("life")):
        return "give one length for each sample"
    start, end = (life, heading) if TO.matches(heading) else (heading, life)
    roles = {"from": start.reference, "to": end.reference}
    return "if each failure lies between the two, " + table.options.columns_remedy(roles)


def _as_count(table: Table, heading: Heading) -> str:
    return table.options.column_remedy("count", heading.reference)


def _stop(table: Table, heading: Heading, problem: str, advice: str, *, sure: bool = True) -> None:
    message = f"{heading.label} is not used, but {problem}"
    hint = f"{advice}; to leave it out, {table.options.ignore_remedy(heading.reference)}"
    if sure:
        table.findings.error("unused-column", message, table.heading_place(heading), hint)
    else:
        table.doubt("unused-column", message, heading, hint)


def _texts(table: Table, heading: Heading) -> list[str]:
    cells = [cell for row in table.rows if (cell := row.at(heading.index)) != ""]
    spelt = {cell: re.sub(r"(?<=\d)[.,]0{1,2}$", "", folded(text_of(cell))) for cell in set(cells)}
    return [spelt[cell] for cell in cells]


def describes(heading: Heading) -> bool:
    """Whether the heading names a label or a condition of the row."""
    return heading.identifies or heading.dimension is not None or bool(_DESCRIBES.search(heading.name))


def _is_named_count(heading: Heading) -> bool:
    return heading.dimension is None and (COUNT.matches(heading) or bool(_COUNTS.search(heading.name)))


def _are_flags(texts: list[str]) -> bool:
    return all(text in FLAGS or text in _MARKS for text in set(texts))


def _are_counts(texts: list[str]) -> bool:
    """Whether most cells are whole numbers. A slip in one of them must not hide the column."""
    whole = {text for text in set(texts) if _whole_number(text) is not None}
    return 2 * sum(text in whole for text in texts) > len(texts)


def _whole_number(text: str) -> float | None:
    numeral = read_numeral(text)
    if numeral is None or numeral.suffix not in ("", "x", "ea", "pcs", "개"):
        return None
    value = numeral.comma if numeral.point is None else numeral.point
    return value if value is not None and value >= 0 and value.is_integer() else None


def _may_count(table: Table, heading: Heading, texts: list[str]) -> bool:
    if heading.stray or not _are_counts(texts) or _numbers_rows(table, heading, texts):
        return False
    numbers = [number for text in set(texts) if (number := _whole_number(text))]
    # Years and part numbers are large, and lie close together.
    return bool(numbers) and (min(numbers) < _LARGE or max(numbers) > 1.1 * min(numbers))


def _numbers_rows(table: Table, heading: Heading, texts: list[str]) -> bool:
    """Whether the column runs 1, 2, 3, or from 0 as a data frame's index does, ahead of those in use or for long."""
    leads = all(heading.index < other.index for other in table.taken.values())
    numbers = [_whole_number(text) or 0 for text in texts]
    if leads and not heading.text and all(earlier < later for earlier, later in pairwise(numbers)):
        return True  # the index of a data frame from which rows were dropped
    first = min(numbers)
    runs = first <= 1 and sorted(numbers) == [first + step for step in range(len(numbers))]
    return runs and (leads or len(numbers) > 5)
