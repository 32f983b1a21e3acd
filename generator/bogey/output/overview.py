"""What a folder's build adds at the top of the output: the DVP&R, and an index of every document."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from urllib.parse import quote

from markupsafe import Markup

from bogey.language import Language
from bogey.output.ledger import FileGroup
from bogey.render.dashboard import dashboard, sign_off_rows
from bogey.render.document import Identity, compose
from bogey.render.dvpr import Listing, Planned, dvpr_document, lines
from bogey.render.formats import files_of
from bogey.render.style import Style
from bogey.wording import Text, _
from bogey_schema import limits

_KINDS = {".pdf": "PDF", ".docx": "Word", ".html": "HTML", ".md": "Markdown", ".xlsx": "Excel", ".json": "JSON"}
_COLUMNS = ((".pdf", ".docx", ".html", ".md"), (".xlsx",), (".json",))


def listings_of(records: Mapping[str, FileGroup], language: str) -> list[Listing]:
    """The DVP&R's form of each spec that was built, with no results."""
    return [Listing.from_json(record.summary["listings"][language]) for record in records.values() if record.current]


def overview_files(
    records: Mapping[str, FileGroup],
    forms: Sequence[Listing] | None,
    language: str,
    style: Style,
    formats: Sequence[str],
) -> dict[str, bytes]:
    """`forms` holds the listings with their results and decisions, if there are any."""
    say, suffix = Language(language), "" if language == "en" else f"_{language}"
    listings = listings_of(records, language)
    tested, files = [listing for listing in forms or listings if listing.rows], {}
    if "xlsx" in formats:
        from bogey.sheet.dvpr import dvpr_workbook

        files[f"DVPR{suffix}.xlsx"] = dvpr_workbook(tested, say, style)
    is_small = len(tested) <= limits.FORMS_IN_A_PDF and sum(len(each.rows) for each in tested) <= limits.ROWS_IN_A_PDF
    if "pdf" in formats and tested and is_small:
        files |= files_of(dvpr_document(tested, f"DVPR{suffix}", say, style), ["pdf"])
    documents = [
        (
            listing.id,
            listing.revision or None,
            listing.title,
            *(_links(records[listing.id].current, kinds) for kinds in _COLUMNS),
        )
        for listing in listings
    ]
    index = compose(
        "index.md.j2",
        Identity(_("Index"), _("Test requirements"), f"index{suffix}"),
        say,
        style,
        documents=documents,
        tests=[_plain_row(listing, row, say) for listing in tested for row in listing.rows],
        dvpr=_links(list(files), [".xlsx", ".pdf"]),
        sign_off=sign_off_rows(tested, say),
    )
    procedures = {key: _procedure(record.current) for key, record in records.items()}
    return files | files_of(replace(index, inserts={"dashboard": dashboard(tested, procedures, say, style)}), ["html"])


def _procedure(names: Sequence[str]) -> str:
    """The form of it that a browser shows best."""
    for kind in (".html", ".pdf", ".docx", ".md"):
        for name in names:
            if name.endswith(kind):
                return name
    return ""


def _plain_row(listing: Listing, row: Planned, say: Language) -> tuple[Text, ...]:
    """A test for a template that lists the tests itself."""
    found, title = listing.result(row), _("{name}: {value}", name=listing.title, value=row.title)
    verdict = lines([say(found.outcome), *found.reservations]) or None
    return f"{listing.id} / {row.key}", title, lines(row.criteria), row.target, row.rounded_days, verdict


def _links(names: Sequence[str], kinds: Sequence[str]) -> Markup | None:
    links = [
        f"[{_KINDS[kind]}]({quote(name)})" for kind in kinds for name in names if PurePosixPath(name).suffix == kind
    ]
    return Markup(" · ".join(links)) if links else None
