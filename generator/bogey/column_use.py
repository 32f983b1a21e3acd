"""Which heading took which role, and which columns were left."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from bogey.wording import Exhibit, Text, _

_ROLE_NAMES = {
    "life": _("Life"),
    "status": _("Status"),
    "count": _("Samples in the row"),
    "failures": _("Samples that failed"),
    "suspensions": _("Samples that did not fail"),
    "from": _("Start of the interval"),
    "to": _("End of the interval"),
    "failure_mode": _("Failure mode"),
    "group": _("Group"),
    "stress": _("Stress"),
    "load": _("Load"),
    "cycles": _("Cycles"),
    "speed": _("Shaft speed"),
    "time": _("Time"),
    "date": _("Date"),
    "hold": _("Hold"),
    "ending_event": _("Ending event"),
    "share": _("Share"),
    "value": _("Value"),
    "sample": _("Sample"),
    "lot": _("Lot"),
    "test": _("Test"),
    "reached": _("Reached"),
    "length": _("Read at"),
    "result": _("Result"),
    "remarks": _("Remarks"),
    "reading": _("Reading"),
    "frequency": _("Frequency"),
    "level": _("PSD"),
    "period": _("Period of shipment"),
    "shipped": _("Units shipped"),
    "returns": _("Returns in each period"),
}


@dataclass(frozen=True)
class ColumnUse:
    """`roles` pairs each role with its heading. A column without a heading is named by its number.

    `file` is the table's name without its folder, so that a document is the same wherever it is built.
    """

    roles: tuple[tuple[str, str], ...] = ()
    unused: tuple[str, ...] = ()
    file: str = ""

    def to_json(self) -> dict[str, Any]:
        """The two keys that a command adds to its JSON.

        >>> ColumnUse((("life", "Cycles"),), ("Rig",)).to_json()
        {'columns': {'life': 'Cycles'}, 'unused_columns': ['Rig']}
        """
        return {"columns": dict(self.roles), "unused_columns": list(self.unused)}

    def exhibit(self, file: str = "") -> Exhibit:
        """The same for a reader. `file` names the table where a document has several."""
        title = _("Columns read from {file}", file=file) if file else _("Columns read")
        rows: list[tuple[Text, ...]] = [(heading, _role_name(role)) for role, heading in self.roles]
        note = _("Not used: {names}", names=self.unused) if self.unused else None
        return Exhibit(title, (_("Column"), _("Read as")), tuple(rows), note)


def column_exhibits(uses: Collection[ColumnUse]) -> list[Exhibit]:
    """An exhibit for each table. A spectrum that is read for its cycles, and again with its loads, is shown once."""
    exhibits = []
    for use in dict.fromkeys(uses):
        if not any(other.file == use.file and set(other.roles) > set(use.roles) for other in uses):
            exhibits.append(use.exhibit(use.file))
    return exhibits


def _role_name(role: str) -> Text:
    kind, _space, name = role.partition(" ")
    if kind == "factor":
        return _("Factor")
    if kind == "measurement":
        return _("Measurement {name}", name=name)
    return _ROLE_NAMES[role]
