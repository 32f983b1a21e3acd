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
_BEST_IN_A_BROWSER = (".html", ".pdf", ".docx", ".md")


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
    documents, procedures = [], {}
    for listing in listings:
        names = records[listing.id].current
        links = [_links(names, kinds) for kinds in _COLUMNS]
        documents.append((listing.id, listing.revision or None, listing.title, *links))
        procedures[listing.id] = next(iter(_of_kinds(names, _BEST_IN_A_BROWSER)), "")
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
    return files | files_of(replace(index, inserts={"dashboard": dashboard(tested, procedures, say, style)}), ["html"])


def _plain_row(listing: Listing, row: Planned, say: Language) -> tuple[Text, ...]:
    """A test for a template that lists the tests itself."""
    found, title = listing.result(row), _("{name}: {value}", name=listing.title, value=row.title)
    verdict = lines([say(found.outcome), *found.reservations]) or None
    return f"{listing.id} / {row.key}", title, lines(row.criteria), row.target, row.rounded_days, verdict


def _of_kinds(names: Sequence[str], kinds: Sequence[str]) -> list[str]:
    return [name for kind in kinds for name in names if name.endswith(kind)]


def _links(names: Sequence[str], kinds: Sequence[str]) -> Markup | None:
    links = [f"[{_KINDS[PurePosixPath(name).suffix]}]({quote(name)})" for name in _of_kinds(names, kinds)]
    return Markup(" · ".join(links)) if links else None
