"""What a test sheet asks besides the results: who ran the tests, with what, on which parts, and what happened."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from bogey.core.verdict import Reservation
from bogey.results.intake import free_text
from bogey.results.intake.filled_sheet import FilledSheet, Line, date_cells
from bogey.results.intake.typed_values import read_name
from bogey.results.records import Record, Remark, Returned, Rows
from bogey.sheet.stamp import LAB_FIELDS, PART_FIELDS, Stamp
from bogey.tables import parse_status
from bogey.wording import Text, _


def with_paperwork(sheet: FilledSheet, records: Mapping[str, Record], remarks: Sequence[Remark]) -> Returned:
    """The runs' `records` and the `remarks` so far, with all else that the sheet holds."""
    fields, lot, calendar = sheet.fields, sheet.fields["lot"], sheet.calendar
    said = [remark for line in sheet.incidents for remark in _logged(sheet.stamp, line)]
    if free_text.is_more_than_a_name(lot.text):
        said += free_text.remark(lot.text, "margin", lot.place)
    days = [record.last_day for record in records.values()]
    days += [calendar.day(line["date"]) for line in sheet.signatures]
    last_day = max(filter(None, days), default=None)
    part = {name: read_name(fields[name]) for name in PART_FIELDS if name in fields}
    facts = [(label, fields[name].text or None) for name, label in LAB_FIELDS.items()]
    facts += [(PART_FIELDS[name], text or None) for name, text in part.items()]
    unread = calendar.unread(date_cells([*sheet.incidents, *sheet.equipment, *sheet.signatures]))
    return Returned(
        {key: _with_out_of_date(sheet, record) for key, record in records.items()},
        remarks=(*remarks, *said),
        reservations=(*unread, *_other_part(sheet, part), *_missing(sheet, last_day)),
        last_day=last_day,
        laboratory_name=read_name(fields["laboratory"]),
        report_number=fields["report"].text,
        part_revision=part.get("part_revision"),
        laboratory=tuple(facts),
        incidents=_printed(sheet.incidents, None),
        files=_printed(sheet.photographs, None),
        equipment=_printed(filter(_is_attested, sheet.equipment), ""),
        signatures=_printed(filter(_is_attested, sheet.signatures), ""),
    )


def _name(line: Line) -> str:
    return read_name(line["name"]) or read_name(line["signature"])


def _is_attested(line: Line) -> bool:
    return bool(_name(line) or line["date"].text)


def _printed(lines: Iterable[Line], empty: Text) -> Rows:
    """The lines that hold anything."""
    rows = []
    for line in lines:
        texts: dict[str, Text] = {role: cell.text or empty for role, cell in line.items()}
        if line["date"].text:
            texts["date"] = line["date"].text.removesuffix(" 00:00:00")
        if type(line["at"].value) is float:
            texts["at"] = line["at"].value
        if any(cell.text for cell in line.values()):
            rows.append(tuple(texts.values()))
    return tuple(rows)


def _logged(stamp: Stamp, line: Line) -> list[Remark]:
    """A line of the incident log is one text. That of a failure also says whose it was, and when."""
    event = line["event"].text
    is_a_failure = parse_status(event) or (stamp.form and event.casefold() == stamp.form.logged_failure.casefold())
    runs = []
    for key, issued in stamp.tests.items():
        if line["test"].text.casefold() in map(str.casefold, (key, *(issued.run.names if issued.run else ()))):
            runs.append(key)
    roles = ["event", "cause", "action"]
    is_bare = not any(line[role].text for role in roles)
    for role in ("sample", "at") if runs else ("test", "sample", "at"):
        if is_bare or (is_a_failure and role != "test") or free_text.is_more_than_a_name(line[role].text):
            roles.append(role)
    words = "; ".join(line[role].text for role in roles if not free_text.says_nothing(line[role].text))
    return free_text.remark(words, "logged failure" if is_a_failure else "log", line["event"].place, tuple(runs))


def _other_part(sheet: FilledSheet, entered: Mapping[str, str]) -> Iterator[Reservation]:
    for name, required in (("part_number", sheet.stamp.part_number), ("part_revision", sheet.stamp.part_revision)):
        if required and "".join(entered[name].casefold().split()) != "".join(required.casefold().split()):
            values: dict[str, Text] = {"label": PART_FIELDS[name], "entered": entered[name], "required": required}
            code, text = "other-part", _("{label}: “{entered}”, where the spec has {required}.", **values)
            if not entered[name]:
                code, text = "no-part", _("{label}: nothing is entered, where the spec has {required}.", **values)
            yield Reservation(code, text, sheet.fields[name].place)


def _missing(sheet: FilledSheet, last_day: date | None) -> Iterator[Reservation]:
    """To accept one week's sheet unsigned is not to accept the next one so."""
    laboratory = sheet.fields["laboratory"]
    if not read_name(laboratory):
        yield Reservation("no-laboratory", _("The sheet does not name the laboratory."), laboratory.place, "no name")
    if not any(_name(line) and sheet.calendar.day(line["date"]) for line in sheet.signatures):
        text = _("Nobody at the laboratory has signed the sheet, with a name and a date.")
        yield Reservation("no-sign-off", text, laboratory.place, f"no signature up to {last_day or 'any date'}")


def _with_out_of_date(sheet: FilledSheet, record: Record) -> Record:
    """A certificate that ran out, or a signature given, before a run's last date."""
    last, found = record.last_day or date.min, []
    if expired := _dated_before(last, sheet.equipment, sheet):
        day, first = expired[0]
        text = _("A calibration ran out on {day}, before this test ended.", day=day)
        entered = "; ".join(f"{_name(line)} until {until}" for until, line in expired)
        found.append(Reservation("calibration-expired", text, first["date"].place, f"{entered}; run until {last}"))
    if early := _dated_before(last, sheet.signatures, sheet):
        day, first = early[0]
        text = _("The sheet was signed on {day}, before this test ended.", day=day)
        found.append(Reservation("too-quick", text, first["date"].place, f"signed {day}; run until {last}"))
    return replace(record, out_of_date=tuple(found))


def _dated_before(last: date, lines: Sequence[Line], sheet: FilledSheet) -> list[tuple[date, Line]]:
    return [(day, line) for line in lines if (day := sheet.calendar.day(line["date"])) and day < last]
