"""One plan → the files of its supplier pack, and its rows in the DVP&R."""

from collections.abc import Sequence
from typing import Any

from pydantic_core import to_json

from bogey.core.plan import Plan
from bogey.language import Language
from bogey.output.listing import listing_of
from bogey.planning.as_json import plans_json
from bogey.render import summary
from bogey.render.formats import files_of
from bogey.render.procedure import procedure
from bogey.render.style import Style


def pack(plan: Plan, language: str, style: Style, formats: Sequence[str]) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The files by path in the output folder, and the summary that the ledger keeps."""
    # An analysis is the customer's own, so a spec without tests has nothing for a supplier.
    files = pack_files(plan, language, style, formats) if plan.tests or plan.analyses else {}
    # In English too, which the DVP&R uses if the folder's specs are in several languages.
    codes = dict.fromkeys((language, "en")) if files else ()
    facts = {
        "fingerprint": plan.fingerprint,
        "language": language,
        "audience": plan.audience,
        "listings": {code: listing_of(plan, Language(code, plan.citations)).to_json() for code in codes},
    }
    return {f"{plan.id}/{name}": data for name, data in files.items()}, facts


def pack_files(plan: Plan, language: str, style: Style, formats: Sequence[str], supplier: str = "") -> dict[str, bytes]:
    """The files by name. The test sheet records the `supplier` that it is issued to."""
    files = files_of(procedure(plan, language, style), formats) if set(formats) - {"xlsx"} else {}
    if "xlsx" in formats and plan.tests:
        from bogey.sheet.workbook import workbook_for

        files[summary.file_stem(plan, "test-sheet", language) + ".xlsx"] = workbook_for(plan, language, style, supplier)
    numbers = to_json(plans_json([plan], costs=False), indent=1, inf_nan_mode="null")  # json indents slowly.
    return files | {summary.file_stem(plan, "plan") + ".json": numbers + b"\n"}
