"""Dates, clock times and the readings of an hour meter."""

import re
from contextlib import suppress
from datetime import date

_DAY = 86_400
_STAMP = re.compile(
    r"(?:(?P<date>.*?)[ T_]+)??(?:(?P<before>오전|오후) ?)?(?:(?P<hours>\d{1,4}):)?(?P<minutes>\d\d?):(?P<seconds>\d\d)"
    r"(?:[.,](?P<fraction>\d+))?(?: ?(?P<after>[AP]M))?(?: ?(?:Z|UTC|(?P<zone>[+-]\d\d):?(?P<zone_minutes>\d\d)?))?",
    re.IGNORECASE,
)
_DATE = re.compile(r"(\d{1,4})[-/.년 ] ?(\d\d?|[A-Za-z]{3})[a-z]*[-/.월 ] ?(\d{1,4})[.일,]?")
_SECOND = re.compile(r"[0-5][0-9](?:[.,][0-9]+)?")
_DAYS = re.compile(r"(\d+) days?,")
_CLOCK = re.compile(r"(?:(\d{1,6}) days?, )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?")
_SPELT_OUT = re.compile(
    r"(?:(\d{1,6}) ?(?:d|days?|일),? ?)?(?:(\d{1,9}) ?(?:h|hrs?|hours?|시간),? ?)?"
    r"(?:(\d{1,2}) ?(?:m|mins?|minutes?|분),? ?)?(?:(\d{1,2}) ?(?:s|secs?|seconds?|초))?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


class BadStamp(ValueError):
    """Says what is wrong with a timestamp."""


def is_stamp(text: str) -> bool:
    """Whether the text is a time of day, with or without a date."""
    found = _STAMP.fullmatch(text) if ":" in text and len(text) < 60 else None
    return found is not None and (not found["date"] or is_date(found["date"]) or bool(_DAYS.fullmatch(found["date"])))


def is_date(text: str) -> bool:
    """Whether the text is a date, in any order of day and month."""
    return bool(_day_numbers(text))


def read_hours(text: str) -> float | None:
    """Hours and minutes, as an hour meter shows them.

    >>> read_hours("915:30"), read_hours("38 days, 3:00:00"), read_hours("915")
    (915.5, 915.0, None)
    >>> read_hours("915h 30min"), read_hours("38 d 3 h"), read_hours("30 min")
    (915.5, 915.0, None)
    """
    parts = _CLOCK.fullmatch(text) or _SPELT_OUT.fullmatch(text)
    if not parts or sum(part is not None for part in parts.groups()) < 2:
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
    return round(24 * days + hours + minutes / 60 + seconds / 3600, 9)


class Clock:
    """Reads the stamps of one recording in order. Without dates, a step back of over 12 hours is midnight.

    >>> clock = Clock()
    >>> [clock.seconds(text) for text in ("23:59:59.5", "00:00:01")]
    [0.0, 1.5]
    """

    def __init__(self) -> None:
        self._start: float | None = None
        self._date = ""
        self._days = 0
        self._last = 0.0
        self._minute, self._minute_starts = "", 0.0

    def seconds(self, text: str) -> float:
        """The time since the first stamp."""
        minute, _colon, second = text.rpartition(":")
        if not _SECOND.fullmatch(second):
            self._minute = ""
            return self._read(text)
        offset = float(second.replace(",", "."))
        if not minute or minute != self._minute:  # most stamps share all but their seconds with the one before
            self._minute_starts = self._read(text) - offset
            self._minute = minute if minute.count(":") == 1 else ""  # with more, the last part is a zone's
        return round(self._minute_starts + offset, 9)

    def _read(self, text: str) -> float:
        if not (found := _STAMP.fullmatch(text[:60])):
            raise BadStamp("is not a clock time")
        time, day = _time_of_day(found), found["date"] or ""
        if self._start is None:
            self._start = time
        elif day != self._date:
            self._days += _days_between(self._date, day)
        elif not day and found["hours"] and time < self._last - _DAY / 2:
            self._days += 1
        self._date, self._last = day, time
        return round(self._days * _DAY + time - self._start, 9)


def _time_of_day(found: re.Match[str]) -> float:
    _date, before, hours, minutes, seconds, fraction, after, zone, zone_minutes = found.groups()
    if hours is None:
        if not (fraction or found["date"] or before or after):
            raise BadStamp("could be hours and minutes, or minutes and seconds")
        hours, minutes, seconds = ("0", minutes, seconds) if fraction else (minutes, seconds, "0")
    hour = int(hours)
    if half := before or after:
        hour = hour % 12 + (12 if half.upper() in ("PM", "오후") else 0)
    if int(minutes) > 59 or int(seconds) > 60:
        raise BadStamp("is not a clock time")
    time = 3600 * hour + 60 * int(minutes) + float(f"{seconds}.{fraction or 0}")
    if zone:
        time -= 3600 * int(zone) + 60 * int(zone[0] + (zone_minutes or "0"))
    return time


def _days_between(earlier: str, later: str) -> int:
    """Where the order of day and month is open, one that gives the next day is the right one."""
    if found := _DAYS.fullmatch(later):  # a workbook's duration
        return int(found[1]) - int(earlier.partition(" ")[0] or 0)
    starts, ends = _day_numbers(earlier), _day_numbers(later)
    steps = {ends[order] - starts[order] for order in starts.keys() & ends.keys()}
    if 1 in steps:
        return 1
    if len(steps) != 1:
        raise BadStamp(f'has a date whose distance from "{earlier}" cannot be told')
    return steps.pop()


def _day_numbers(text: str) -> dict[str, int]:
    """The date's number under each order of year, month and day that it can be read in."""
    if not (found := _DATE.fullmatch(text)):
        return {}
    first, middle, last = found.groups()
    if middle.casefold() in _MONTHS:
        middle, orders = str(_MONTHS.index(middle.casefold()) + 1), ["ymd", "dmy"]
    else:
        orders = ["ymd", "dmy", "mdy"]
    numbers = {}
    for order in orders:
        with suppress(ValueError):
            parts = dict(zip(order, map(int, (first, middle, last)), strict=True))
            numbers[order] = date(parts["y"] + (2000 if parts["y"] < 100 else 0), parts["m"], parts["d"]).toordinal()
    return numbers
