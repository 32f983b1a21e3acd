"""The interactive part of the index: the totals, every test with search and filters, and the sequences' timeline."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from html import escape
from urllib.parse import quote

from markupsafe import Markup

from bogey.core.verdict import VERDICTS
from bogey.language import Language
from bogey.render import summary
from bogey.render.dvpr import Listing, Planned, lines
from bogey.render.style import Style
from bogey.render.templating import View, fill, source
from bogey.wording import Amount, Text, _

_STATES: dict[str, Text] = {
    "pass": VERDICTS["pass"],
    "reserved": _("{verdict}, with reservations", verdict=VERDICTS["pass"]),
    "fail": VERDICTS["fail"],
    "incomplete": VERDICTS["incomplete"],
    "unjudged": _("Not judged"),
    "planned": _("No results yet"),
}
# Colour alone would say nothing in print, or to a reader who cannot tell red from green.
_MARKS = {"pass": "✓", "reserved": "✓!", "fail": "✗", "incomplete": "…", "unjudged": "?", "planned": ""}
_NEED_ATTENTION = ("fail", "reserved", "incomplete", "unjudged")


def sign_off_rows(listings: Sequence[Listing], say: Language) -> list[tuple[Text, ...]]:
    """For each form, whether it can be signed, and else what is missing. Empty until some result has come."""
    if not any(listing.results or listing.missing for listing in listings):
        return []
    rows: list[tuple[Text, ...]] = []
    for listing in listings:
        counts = Counter(listing.result(row).state for row in listing.rows)
        missing = []
        for state, label in _STATES.items():
            if state != "pass" and counts[state]:
                missing.append(say(_("{name}: {value}", name=label, value=counts[state])))
        name = lines([listing.reference(say), listing.title])
        rows.append(
            (name, listing.supplier, listing.outcome, say(listing.ready), lines([*missing, *listing.missing]) or None)
        )
    return rows


def dashboard(listings: Sequence[Listing], procedures: Mapping[str, str], say: Language, style: Style) -> str:
    """HTML that needs no network. Without scripts it is a plain table. `procedures` holds each spec's path."""
    tests = [_test(listing, row, procedures[listing.id]) for listing in listings for row in listing.rows]
    counts = Counter(test.state for test in tests)
    states = [(state, label) for state, label in _STATES.items() if counts[state]]
    days = math.fsum(row.days or 0 for listing in listings for row in listing.rows)
    totals = [
        ("", _("Tests"), len(tests)),
        ("", _("Parts"), sum(listing.parts for listing in listings)),
        ("", _("Rig days"), Amount(days, "", "up", 3)),
        *((state, label, counts[state]) for state, label in states),
    ]
    filters = [
        ("document", _("Document"), _choices(test.document for test in tests)),
        ("stage", _("Stage"), _choices(test.stage for test in tests)),
        ("state", _("Verdict"), states),
    ]
    variables = {
        "totals": totals,
        "filters": [row for row in filters if row[2]],
        "has_several_documents": len({test.document for test in tests}) > 1,
        "suppliers": _choices(test.supplier for test in tests),
        "attention": sum(test.needs_attention for test in tests),
        "legend": [(state, _MARKS[state], label) for state, label in states],
        "tests": tests,
        "timelines": [timeline for listing in listings if (timeline := _timeline(listing))],
        "css": Markup(source("dashboard.css", style.templates)),
        "script": Markup(source("dashboard.js", style.templates)),
    }
    return fill("dashboard.html.j2", style.templates, replace(say, escape=escape), variables)


def _choices(values: Iterable[str]) -> list[tuple[str, str]]:
    return [(value, value) for value in sorted(set(values)) if value]


def _test(listing: Listing, row: Planned, procedure: str) -> View:
    found = listing.result(row)
    names = [listing.id, listing.title, listing.part, listing.part_number, listing.project, listing.supplier]
    names += [row.title, row.sequence, row.requirement, row.standard, row.stage, found.laboratory]
    return View(
        document=listing.id,
        document_title=listing.title,
        supplier=listing.supplier,
        number=row.number,
        names=" ".join(filter(None, names)),
        procedure=procedure and f"{quote(procedure)}#{row.anchor}",
        report=quote(found.report),
        title=row.title,
        place=row.place,
        source=tuple(filter(None, (row.requirement, row.standard))),
        stage=row.stage,
        length=row.length,
        target=row.target,
        parts=summary.parts(row.samples, row.lots),
        rig_time=row.time,
        state=found.state,
        mark=_MARKS[found.state],
        needs_attention=found.state in _NEED_ATTENTION,
        verdict=found.outcome,
        reasons=found.notes if found.state in _NEED_ATTENTION else [],
        reservations=found.reservations,
        earlier=[View(verdict=each.outcome or _("Not judged"), report=quote(each.report)) for each in found.earlier],
    )


def _timeline(listing: Listing) -> View | None:
    """Each sequence as a bar, to one scale. A run that takes no time still gets a sliver."""
    runs = [row for row in listing.rows if row.sequence]
    starts = [index for index, row in enumerate(runs) if row.position == 1]
    bars = [_bar(listing, runs[start:end]) for start, end in itertools.pairwise([*starts, len(runs)])]
    longest = max((bar.days for bar in bars), default=0)
    for bar in bars:
        bar.width = f"{100 * bar.days / (longest or 1):.1f}"
    return View(id=listing.id, title=listing.title, supplier=listing.supplier, sequences=bars) if bars else None


def _bar(listing: Listing, rows: Sequence[Planned]) -> View:
    days = math.fsum(row.days or 0 for row in rows)
    steps = [_step(row, listing.result(row).state) for row in rows]
    return View(title=rows[0].sequence, parts=rows[0].samples, days=days, time=Amount.calendar(days), steps=steps)


def _step(row: Planned, state: str) -> View:
    verdict = _STATES[state]
    days = str(row.days or 0)
    return View(
        number=row.number, title=row.title, time=row.time, days=days, state=state, mark=_MARKS[state], verdict=verdict
    )
