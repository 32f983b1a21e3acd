"""What became of the samples in each row, which lives and test results share."""

import re
from dataclasses import dataclass
from itertools import pairwise

from bogey.tables.cells.headings import Heading, folded, spelt_out
from bogey.tables.cells.status import Status, read_flag, read_status, split_status
from bogey.tables.cells.values import parse_cell_number, quoted, text_of
from bogey.tables.layout.column_values import DASHES, read_labels, read_numbers_leniently, read_role, read_whole_numbers
from bogey.tables.layout.roles import COUNT, FAILURE_MODE, FAILURES, STATUS, SUSPENSIONS
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word

_LEGEND = re.compile(r"\b(\w+) ?[=:] ?([^\d=:,;/()]+?)(?= ?[,;/)]| \w+ ?[=:]|$)")
_IN_WORDS = {"f": "failed", "s": "suspended", "c": "censored", "p": "passed", "right": "censored"}
_SIDES = frozenset(("left", "right"))


@dataclass(frozen=True)
class RowOutcome:
    """`count` samples of the table's row at `position`. `status` is None if it is unknown, or has been reported."""

    position: int
    status: Status | None
    count: int
    wording: str = ""
    mode: str = ""
    free_text: str = ""
    """The status, if it has words beyond the known ones."""


def find_outcomes(table: Table) -> None:
    """Take the columns that count failures and suspensions, if there are such, and else that of the statuses."""
    has_tallies = _has_tallies(table)  # Asked while the modes are free, since they may be the statuses.
    table.find(FAILURE_MODE)
    if has_tallies:
        table.need(FAILURES, '"Failures"')
        table.find(SUSPENSIONS)
    elif not table.take("status", _status_columns(table)) and table.options.failed_values:
        raise table.missing("status", '"Status"')


def read_outcomes(table: Table) -> list[RowOutcome]:
    """One outcome for each row, or two where failures and suspensions are counted apart."""
    mode, status = table.taken.get("failure_mode"), table.taken.get("status")
    modes = read_role(table, FAILURE_MODE, required=False)
    if "failures" in table.taken:
        return _read_tallies(table, modes)
    statuses: list[Status | None] = [None] * len(table.rows)
    wordings = [""] * len(table.rows)
    if status:
        wordings = _wordings(table, status)
        statuses = _read_statuses(table, status, wordings)
    elif "from" not in table.taken:
        hint = "if some did not fail, add a status column with F and S, or " + table.options.column_remedy("status")
        message = "there is no status column, so every row is a failure"
        table.findings.warn("no-status", message, table.heading_place(), hint)
        statuses = [Status.FAILED] * len(table.rows)
    if mode and mode == status:
        modes = [label if said is Status.FAILED else "" for label, said in zip(modes, statuses, strict=True)]
    elif mode and status:
        _check_modes(table, mode, modes, statuses)
    named = list(map(_key, table.options.failed_values))
    further = {text for text in set(wordings) if mode != status and split_status(text)[1] and _key(text) not in named}
    free_texts = [text if text in further else "" for text in wordings]
    rows = zip(statuses, _read_counts(table), wordings, modes, free_texts, strict=True)
    return [RowOutcome(position, *row) for position, row in enumerate(rows)]


def survivors(outcomes: list[RowOutcome]) -> set[int]:
    """The positions of the rows whose samples did not fail."""
    return {outcome.position for outcome in outcomes if outcome.status is Status.SUSPENDED}


def check_failures_are_exact(table: Table, role: str, outcomes: list[RowOutcome]) -> None:
    """Stop where a table's failures stand at the inspection that found them, which is later than they arose."""
    heading = table.taken.get(role)
    if not heading or role in table.options.columns or not find_word("inspection", spelt_out(heading.text)):
        return
    if any(outcome.status is Status.FAILED for outcome in outcomes):
        message = f"a failure in {heading.label} may have arisen at any time since the inspection before"
        advice = 'give columns "From" and "To"' if role == "life" else "give the last inspection at which it was sound"
        remedy = table.options.column_remedy(role, heading.reference)
        table.doubt("unclear-heading", message, heading, f"{advice}; or, to take the numbers as exact, {remedy}")


def names_a_mode(label: str) -> bool:
    """Whether a cell in a column of failure modes names one, rather than saying that there is none."""
    return not is_word("nothing", folded(label)) and not _says_survived(label)


def _has_tallies(table: Table) -> bool:
    if table.taken.keys() & {"failures", "suspensions"}:
        return True
    if "status" in table.taken or table.options.failed_values:
        return False
    failures = list(filter(table.holds_numbers, table.candidates(FAILURES)))
    if failures and any(map(table.holds_numbers, table.candidates(SUSPENSIONS))):
        return True
    # Alone, a column of 0 and 1 is a flag; and beside a status, one of failures is a leftover.
    others = [heading for heading in table.free() if heading.text and not table.holds_numbers(heading)]
    return any(_is_tally(table, heading) for heading in failures) and not any(map(table.holds_statuses, others))


def _is_tally(table: Table, heading: Heading) -> bool:
    """Whether the column counts failures, and cannot be a flag."""
    return _counts_failures(table, heading) and max(read_numbers_leniently(table, heading).known, default=0) > 1


def _counts_failures(table: Table, heading: Heading) -> bool:
    return FAILURES.matches(heading) and bool(find_word("plural", heading.name)) and table.holds_numbers(heading)


def _read_tallies(table: Table, modes: list[str]) -> list[RowOutcome]:
    failures, suspensions = table.taken["failures"], table.taken.get("suspensions")
    suspended = [0] * len(table.rows)
    if suspensions:
        suspended = [count or 0 for count in read_whole_numbers(table, suspensions, DASHES)]
        _check_not_running(table, suspensions, suspended)
    else:
        message = "there is no column of suspensions, so every sample is a failure"
        hint = 'if some did not fail, add a column "Suspensions"'
        table.findings.warn("no-status", message, table.heading_place(failures), hint)
    outcomes = []
    for position, count in enumerate(read_whole_numbers(table, failures, DASHES)):
        if count:
            outcomes.append(RowOutcome(position, Status.FAILED, count, mode=modes[position]))
        if suspended[position]:
            outcomes.append(RowOutcome(position, Status.SUSPENDED, suspended[position]))
    return outcomes


def _check_not_running(table: Table, heading: Heading, counts: list[int]) -> None:
    """A life table lists the same survivors again in each row, and adding them up would invent samples."""
    falling = all(later <= earlier for earlier, later in pairwise(counts)) and sum(count > 1 for count in counts) > 1
    if falling and find_word("survivors", heading.name) and "suspensions" not in table.options.columns:
        message = f"{heading.label} never rises, so it may count the same survivors again in each row"
        remedy = table.options.column_remedy("suspensions", heading.reference)
        hint = f"give each sample once, in the row where it left the test; if that is so, {remedy}"
        table.findings.error("unclear-heading", message, table.heading_place(heading), hint)


def _read_counts(table: Table) -> list[int]:
    """How many samples each row stands for."""
    found = table.candidates(COUNT)
    vague = "count" not in table.taken and bool(found) and not COUNT.tests[0](found[0])
    if vague:  # "N" or "Number" may as well number the rows
        found = [heading for heading in found if _could_count(table, heading)]
    if not (heading := table.take("count", found)):
        return [1] * len(table.rows)
    if vague:
        message = f"{heading.label} is taken as the number of samples in each row"
        hint = 'head it "Count"; or, if it is something else, ' + table.options.ignore_remedy(heading.reference)
        table.findings.warn("count-assumed", message, table.heading_place(heading), hint)
    status = table.taken.get("status")
    if status and _counts_failures(table, status) and "status" not in table.options.columns:
        message = f"{status.label} may count the failures among {heading.label}, or mark rows in which all failed"
        remedy = table.options.column_remedy("status", status.reference)
        table.doubt("unclear-heading", message, status, f'give columns "Failures" and "Suspensions", or {remedy}')
    return [count or 0 for count in read_whole_numbers(table, heading)]


def _could_count(table: Table, heading: Heading) -> bool:
    values = read_numbers_leniently(table, heading).values
    leads = all(heading.index < other.index for other in table.taken.values())
    numbered = leads and sorted(filter(None, values)) == list(range(1, len(values) + 1))
    return not numbered and all(value is not None and value.is_integer() for value in values)


def _status_columns(table: Table) -> list[Heading]:
    """By their headings, or else by their words, or else the column of failure modes if it marks survivors."""
    found, given, mode = table.candidates(STATUS), table.options.failed_values, table.taken.get("failure_mode")
    if "status" not in table.taken and not (given and len(found) == 1):
        found = [heading for heading in found if not _is_tally(table, heading)]
    if len(found) > 1:
        found = [heading for heading in found if table.holds_statuses(heading, sparse=True)] or found
    if len(found) == 2 and table.holds_statuses(found[0], sparse=True) and not given:
        table.taken["result"] = found.pop()  # Such as "Status" and "Result", which are read as one cell.
    found = found or [heading for heading in table.free() if _holds_statuses(table, heading)]
    if not found and mode:
        for label in set(read_labels(table, mode, required=False)):
            if given or is_word("nothing", folded(label)) or split_status(label)[0] is Status.SUSPENDED:
                return [mode]
    return found


def _says_survived(label: str) -> bool:
    """A mode may be called C, or be on the right."""
    return len(label) > 1 and folded(label) not in _SIDES and split_status(label)[0] is Status.SUSPENDED


def _holds_statuses(table: Table, heading: Heading) -> bool:
    texts = {folded(text_of(row.at(heading.index))) for row in table.rows[:200]}
    return not heading.identifies and not texts <= _SIDES and table.holds_statuses(heading)


def _check_modes(table: Table, heading: Heading, modes: list[str], statuses: list[Status | None]) -> None:
    for row, label, status in zip(table.rows, modes, statuses, strict=True):
        if status is Status.FAILED and _says_survived(label) and find_word("names_survival", folded(label)):
            message = f"the row is a failure, but {heading.label} says {quoted(label)}"
            table.findings.error("unknown-status", message, table.place(row, heading), "correct one of the two")


def _wordings(table: Table, heading: Heading) -> list[str]:
    """What each row says of its end. A second column adds what it holds."""
    options, second = table.options, table.taken.get("result")
    if not second:
        blank = "fill it in; or, if it is a suspension, for each failure " + options.remedy("failed_value", "WORD")
        if heading != table.taken.get("failure_mode"):
            blank += "; if an empty cell marks a failure, " + options.remedy("failed_value", '""')
        return read_labels(table, heading, required=not options.failed_values, if_empty=blank)
    columns = [read_labels(table, each, required=False) for each in (heading, second)]
    wordings = []
    for row, labels in zip(table.rows, zip(*columns, strict=True), strict=True):
        said = [_IN_WORDS.get(folded(label), label) for label in labels if not is_word("nothing", folded(label))]
        if not said:
            table.findings.error("empty-cell", "the row has no status", table.place(row, heading), "fill it in")
        wordings.append("; ".join(said))
    return wordings


def _read_statuses(table: Table, heading: Heading, labels: list[str]) -> list[Status | None]:
    """Each row's status; None where an error has been recorded."""
    given, second = table.options.failed_values, table.taken.get("result")
    keys = {label: _key(label) for label in dict.fromkeys(labels) if label or given}
    if given:
        meanings = _given_meanings(table, heading, list(keys.values()))
    elif heading == table.taken.get("failure_mode"):
        meanings = _mode_meanings(table, heading, list(keys.values()))
    else:
        meanings = _meanings(heading, list(keys.values()))
    flag_reported = False
    for row, label in zip(table.rows, labels, strict=True):
        if not label or meanings[keys[label]]:
            continue
        message = f"{quoted(label)} in {heading.label} does not say whether the sample failed"
        if second:
            hint = f"make it agree with {second.label}, or {table.options.ignore_remedy(second.reference)}"
            table.findings.error("unknown-status", message, table.place(row, second), hint)
        elif read_flag(keys[label]) is None:
            hint = "write failed or suspended (F or S), or " + table.options.remedy("failed_value", "WORD")
            table.findings.error("unknown-status", message, table.place(row, heading), hint)
        elif not flag_reported:
            flag_reported = True
            hint = 'head the column "failed" or "censored", or ' + table.options.remedy("failed_value", "VALUE")
            table.findings.error("ambiguous-status", message, table.place(row, heading), hint)
    return [meanings[keys[label]] if label in keys else None for label in labels]


def _key(label: str) -> str:
    number = parse_cell_number(label)
    return folded(label) if number is None else text_of(number)


def _flags(keys: list[str]) -> dict[str, bool]:
    flags = {key: flag for key in keys if (flag := read_flag(key)) is not None}
    return flags | {"f": False} if "t" in keys else flags  # beside T, an F is false rather than failed


def _given_meanings(table: Table, heading: Heading, keys: list[str]) -> dict[str, Status | None]:
    """The user's values are failures, known words keep their meaning, and the rest are suspensions."""
    given = list(map(_key, table.options.failed_values))
    flags = _flags([*keys, *given])
    senses = {flags[value] for value in given if value in flags}
    meanings = {key: None if key in flags else split_status(key)[0] for key in keys}
    failures = [key for key in keys if key in given or flags.get(key) in senses]
    others = [key for key in keys if meanings[key] is None and key not in failures]
    absent = [value for value in given if value not in keys and value not in flags]
    if len(others) > 1 or "" in others or (others and (absent or not (failures or others[0] in flags))):
        failed, suspended = " or ".join(map(quoted, given)), ", ".join(map(quoted, others[:10]))
        message = f"only {failed} is a failure, so rows with {suspended} are suspensions"
        table.findings.warn("status-assumed", message, table.heading_place(heading))
    return meanings | dict.fromkeys(others, Status.SUSPENDED) | dict.fromkeys(failures, Status.FAILED)


def _mode_meanings(table: Table, heading: Heading, keys: list[str]) -> dict[str, Status | None]:
    """Where the failure mode is the only status, each named mode is a failure."""
    meanings: dict[str, Status | None] = {}
    for key in keys:
        if _says_survived(key) or key in ("none", "없음") or (key == "s" and set(keys) <= {"f", "s"}):
            meanings[key] = Status.SUSPENDED
        elif is_word("nothing", key) or read_status(key) not in (None, Status.FAILED):
            meanings[key] = None
        else:
            meanings[key] = Status.FAILED
    if assumed := [key for key in keys if meanings[key] is Status.FAILED and read_status(key) is None]:
        message = f"{heading.label} serves as the status, so {', '.join(map(quoted, assumed[:10]))} are failures"
        hint = "add a status column, or for each mode that is a failure " + table.options.remedy("failed_value", "WORD")
        table.findings.warn("status-assumed", message, table.heading_place(heading), hint)
    return meanings


def _meanings(heading: Heading, keys: list[str]) -> dict[str, Status | None]:
    """What each value in the column means, by its own words or by the heading."""
    flags = _flags(keys)
    meanings = {key: None if key in flags else split_status(key)[0] for key in keys}
    legend = {key: status for key, word in _LEGEND.findall(folded(heading.text)) if (status := split_status(word)[0])}
    when_true = _direction(heading, legend)
    for key in keys:
        if key in legend:
            meanings[key] = legend[key]
        elif key in flags and when_true is not None:
            meanings[key] = Status.FAILED if flags[key] == when_true else Status.SUSPENDED
    return meanings


def _direction(heading: Heading, legend: dict[str, Status]) -> bool | None:
    """Whether a set flag means a failure. "Censor" and "censoring" do not say: programs use them both ways."""
    for key, status in legend.items():
        if (flag := read_flag(key)) is not None:
            return flag == (status is not Status.SUSPENDED)
    name = re.sub(r"\b(is|has|was|flag|indicator|observed|status|y n|yes no)\b|여부", "", heading.name).strip()
    # Any other legend may only say that 1 is yes and 0 is no.
    pairs = _LEGEND.findall(folded(heading.text))
    is_plain = all(read_flag(word) is not None and read_flag(word) is read_flag(key) for key, word in pairs)
    if re.search(r"censor(ing)?\b|^.$", name) or not is_plain or len(pairs) < heading.text.count("="):
        return None
    said = Status.FAILED if name.startswith("number of fail") else split_status(name)[0]
    return said is Status.FAILED if said in (Status.FAILED, Status.SUSPENDED) else None
