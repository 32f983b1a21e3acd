"""Remarks → reservations. Where a text stands decides its code, and each distinct text is one matter."""

from collections.abc import Iterator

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


def of_run(returned: Returned, key: str) -> Iterator[Reservation]:
    """A remark that names no run, or only runs without results, concerns the whole sheet."""
    entered = {name for name, record in returned.records.items() if record.entries}
    own, general = dict[str, list[Remark]](), dict[str, list[Remark]]()
    for remark in returned.remarks:
        said = f"{remark.name}: {remark.words}" if remark.site in ("column", "sheet", "picture") else remark.words
        if entered.isdisjoint(remark.runs):
            general.setdefault(said, []).append(remark)
        elif key in remark.runs:
            own.setdefault(said, []).append(remark)
    for said, group in (own | general).items():
        first = min(group, key=lambda remark: list(_SITES).index(remark.site))
        code, phrase = _SITES[first.site]
        names = some_of(list(dict.fromkeys(remark.name for remark in group if remark.name)))
        words = first.words if len(first.words) <= _MOST_QUOTED else first.words[: _MOST_QUOTED - 1] + "…"
        text = Phrase(phrase.english, {"names": names or "–", "words": words})
        yield Reservation(code, text, first.place, said, is_general=said in general, is_a_remark=True)
