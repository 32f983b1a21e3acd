"""Remarks → reservations. Where a text stands decides its code, and each distinct text is one matter."""

from collections.abc import Iterator, Sequence

from bogey.core.verdict import Reservation
from bogey.results.records import Remark, RemarkSite, Returned
from bogey.wording import Phrase, _, some_of

_MOST_QUOTED = 300  # The report has each text whole.
# Where a text comes in several places, the first of these counts.
_SITES: dict[RemarkSite, tuple[str, Phrase]] = {
    "logged failure": ("uncounted-failure", _("The incident log says: “{words}”.")),
    "sample": ("uncounted-failure", _("Of sample {names}, the lab notes “{words}”.")),
    "log": ("deviation", _("The incident log says: “{words}”.")),
    "margin": ("deviation", _("The lab notes “{words}”, which may bear on the result.")),
    "column": ("unused-column", _("The column “{names}” is not judged. It holds “{words}”.")),
    "sheet": ("unused-sheet", _("The sheet “{names}” is not judged. It holds “{words}”.")),
    "picture": ("unused-sheet", _("Pictures were added to the sheet “{names}”, and are not judged: {words}.")),
}


def of_run(returned: Returned, key: str) -> list[Reservation]:
    """A remark that names no run, or only runs without results, concerns the whole sheet."""
    entered = {name for name, record in returned.records.items() if record.entries}
    general = [remark for remark in returned.remarks if entered.isdisjoint(remark.runs)]
    said = set(map(_matter, general))
    own = [remark for remark in returned.remarks if key in remark.runs and _matter(remark) not in said]
    return [*_reservations(own, is_general=False), *_reservations(general, is_general=True)]


def _matter(remark: Remark) -> str:
    return f"{remark.name}: {remark.words}" if remark.site in ("column", "sheet", "picture") else remark.words


def _reservations(remarks: Sequence[Remark], *, is_general: bool) -> Iterator[Reservation]:
    alike: dict[str, list[Remark]] = {}
    for remark in remarks:
        alike.setdefault(_matter(remark), []).append(remark)
    for entered, group in alike.items():
        first = min(group, key=lambda remark: list(_SITES).index(remark.site))
        code, phrase = _SITES[first.site]
        names = some_of(list(dict.fromkeys(remark.name for remark in group if remark.name)))
        words = first.words if len(first.words) <= _MOST_QUOTED else first.words[: _MOST_QUOTED - 1] + "…"
        text = Phrase(phrase.english, {"names": names or "–", "words": words})
        yield Reservation(code, text, first.place, entered, is_general=is_general, is_a_remark=True)
