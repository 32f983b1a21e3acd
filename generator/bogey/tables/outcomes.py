"""The status and count columns, which lives and test results share."""

import re

from bogey.tables.columns import read_labels, read_numbers, read_numbers_leniently
from bogey.tables.grid import quoted, text_of
from bogey.tables.headings import Heading, folded
from bogey.tables.numerals import parse_cell_number
from bogey.tables.roles import COUNT, STATUS
from bogey.tables.status import Status, read_status
from bogey.tables.table import Table

_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "t", "예", "유", "있음", "ja", "wahr"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "아니오", "아니요", "무", "없음", "nein", "falsch"), False
)
_LEGEND = re.compile(r"\b(\w+) ?[=:] ?([^\d=:,;/()]+?)(?= ?[,;/)]| \w+ ?[=:]|$)")
_LARGEST_COUNT = 10**9


def find_status(table: Table) -> Heading | None:
    """The status column, by its heading or else by its words."""
    found = table.candidates(STATUS)
    if len(found) > 1:
        found = [heading for heading in found if _share_of_words(table, heading) > 0.5] or found
    if not found:
        found = [
            heading for heading in table.free() if not heading.identifies and _share_of_words(table, heading) > 0.5
        ]
    heading = table.take("status", found)
    if heading is None and table.options.failed_value is not None:
        raise table.missing("status", '"Status"')
    return heading


def read_statuses(table: Table, heading: Heading | None) -> list[Status | None]:
    """Each row's status; None where an error has been recorded."""
    if heading is None:
        hint = "if some did not fail, add a status column with F and S, or " + table.options.column_remedy("status")
        table.findings.warn(
            "no-status", "there is no status column, so every row is a failure", table.heading_place(), hint
        )
        return [Status.FAILED] * len(table.rows)
    labels = read_labels(table, heading)
    keys = {label: _key(label) for label in dict.fromkeys(labels) if label}
    meanings = _meanings(table, heading, list(keys.values()))
    flag_reported = False
    for row, label in zip(table.rows, labels, strict=True):
        if label and meanings[keys[label]] is None:
            if keys[label] not in _FLAGS:
                message = f"{quoted(label)} in {heading.label} does not say whether the sample failed"
                hint = "write failed or suspended (F or S), or " + table.options.remedy("failed_value", "WORD")
                table.findings.error("unknown-status", message, table.place(row, heading), hint)
            elif not flag_reported:
                flag_reported = True
                message = f"{heading.label} does not say whether {quoted(label)} is a failure or a suspension"
                hint = 'head the column "failed" or "censored", or ' + table.options.remedy("failed_value", "VALUE")
                table.findings.error("ambiguous-status", message, table.place(row, heading), hint)
    return [meanings[keys[label]] if label else None for label in labels]


def read_counts(table: Table) -> list[int]:
    """How many samples each row stands for."""
    found = table.candidates(COUNT)
    vague = "count" not in table.taken and bool(found) and not COUNT.tests[0](found[0])
    if vague:  # "N" or "Number" may as well number the rows
        found = [heading for heading in found if _could_count(table, heading)]
    if not (heading := table.take("count", found)):
        for other in table.free():
            if re.match(r"(number|no|num|#) of ", other.name) and _could_count(table, other):
                hint = "if it says how many samples a row stands for, " + table.options.column_remedy("count")
                table.findings.warn(
                    "count-assumed",
                    f"{other.label} is not used, so each row is one sample",
                    table.heading_place(other),
                    hint,
                )
        return [1] * len(table.rows)
    if vague:
        message = f"{heading.label} is taken as the number of samples in each row"
        table.findings.warn(
            "count-assumed", message, table.heading_place(heading), 'head it "Count", or something else'
        )
    counts = read_numbers(table, heading, signed=False).values
    for row, count in zip(table.rows, counts, strict=True):
        if count and not count.is_integer():
            table.findings.error(
                "out-of-range", f"the count {count:g} is not a whole number", table.place(row, heading)
            )
        elif count and count > _LARGEST_COUNT:
            table.findings.error("limit", f"the count is above {_LARGEST_COUNT:,}", table.place(row, heading))
    return [1 if count is None else int(count) for count in counts]


def _could_count(table: Table, heading: Heading) -> bool:
    values = read_numbers_leniently(table, heading).values
    leads = all(heading.index < other.index for other in table.taken.values())
    numbered = leads and sorted(filter(None, values)) == list(range(1, len(values) + 1))
    return not numbered and all(value is not None and value.is_integer() for value in values)


def _share_of_words(table: Table, heading: Heading) -> float:
    texts = [text_of(row.at(heading.index)) for row in table.rows[:200]]
    return sum(read_status(text) is not None for text in texts) / len(texts)


def _key(label: str) -> str:
    number = parse_cell_number(label)
    return folded(label) if number is None else text_of(number)


def _meanings(table: Table, heading: Heading, keys: list[str]) -> dict[str, Status | None]:
    """What each value in the column means."""
    given = None if table.options.failed_value is None else _key(table.options.failed_value)
    flags = _FLAGS | {"f": False} if "t" in (*keys, given) else _FLAGS  # beside T, an F is false rather than failed
    meanings = {key: None if key in flags else read_status(key) for key in keys}
    if given is not None:
        others = [key for key in keys if meanings[key] is None and key != given]
        if len(others) > 1 or (others and given not in keys and not (given in flags and others[0] in flags)):
            message = f"only {quoted(given)} is a failure, so {', '.join(map(quoted, others[:10]))} are suspensions"
            table.findings.warn("status-assumed", message, table.heading_place(heading))
        same = [key for key in others if given in flags and flags.get(key) == flags[given]]
        return meanings | dict.fromkeys(others, Status.SUSPENDED) | dict.fromkeys((given, *same), Status.FAILED)
    legend = {key: status for key, word in _LEGEND.findall(folded(heading.text)) if (status := read_status(word))}
    when_true = _direction(heading, legend)
    for key in keys:
        if key in legend:
            meanings[key] = legend[key]
        elif key in flags and when_true is not None:
            meanings[key] = Status.FAILED if flags[key] == when_true else Status.SUSPENDED
    return meanings


def _is_plain_legend(heading: Heading) -> bool:
    """Whether any legend in the heading only says that 1 is yes and 0 is no."""
    pairs = _LEGEND.findall(folded(heading.text))
    return len(pairs) >= heading.text.count("=") and all(
        _FLAGS.get(key) is _FLAGS.get(word, ...) for key, word in pairs
    )


def _direction(heading: Heading, legend: dict[str, Status]) -> bool | None:
    """Whether a set flag means a failure. "Censor" and "censoring" do not say: programs use them both ways."""
    for key, status in legend.items():
        if key in _FLAGS:
            return _FLAGS[key] == (status is not Status.SUSPENDED)
    name = re.sub(r"\b(is|has|flag|indicator|observed|status|y n|yes no)\b|여부", "", heading.name).strip()
    if re.search(r"censor(ing)?\b|^.$", name) or not _is_plain_legend(heading):
        return None
    said = read_status(name)
    return said is Status.FAILED if said in (Status.FAILED, Status.SUSPENDED) else None
