"""A PSD that a spec takes from a table → the same points as if they stood in the spec."""

from bogey.core.context import Context
from bogey.spec_data.files import parse_named
from bogey_schema.data import TableFile
from bogey_schema.kinds.base import RunTest, Test


def with_psd_points(test: Test, context: Context) -> Test:
    """No later stage need know of the file, and moving the points into one changes no fingerprint."""
    if not (isinstance(test, RunTest) and test.vibration and isinstance(test.vibration.psd, TableFile)):
        return test
    from bogey.tables import read_psd

    psd, stated = read_psd(parse_named(test.vibration.psd, context)), test.vibration.unit
    context.report(*psd.warnings)
    context.note_table(("vibration", "psd"), psd.columns, *zip(*psd.points, strict=True))
    if not (psd.unit or stated):
        hint = "add unit: g²/Hz, or write it in the table's heading"
        raise context.error("missing-key", "nothing gives the unit of the PSD's levels", hint, "vibration", "psd")
    if psd.unit and stated and psd.unit != stated:
        message = f"unit is {stated}, but the table's levels are in {psd.unit}"
        raise context.error("conflicting-keys", message, "remove unit", "vibration", "unit")
    vibration = test.vibration.model_copy(update={"psd": psd.points, "unit": psd.unit or stated})
    return test.model_copy(update={"vibration": vibration})
