"""The pages that are not of one leg: the incident log, the photographs, and the laboratory with its sign-off."""

from bogey.core.plan import Plan
from bogey.sheet.form import Form, FormPage
from bogey.sheet.grid import Column, Grid
from bogey.sheet.page import DATE
from bogey.sheet.stamp import EVENTS, LAB_FIELDS
from bogey.wording import _

_LOG_ROWS = 20
_SPARE_EQUIPMENT_ROWS = 4


def write_incidents(form: Form, titles: str) -> None:
    """`titles` is the range that lists the runs."""
    page = FormPage(form, form.say(_("Incidents")), (12, 26, 9, 15, 15, 38, 32), _("Incident log"))
    page.heading(_("Enter every interruption, rig fault, failure and deviation. Insert rows if you need more."), "note")
    columns = [
        Column("date", _("Date"), form=DATE),
        Column("test", _("Test"), choices=titles),
        Column("sample", _("Sample")),
        Column("at", _("Length or load")),
        Column("event", _("Event"), choices=list(EVENTS.values())),
        Column("cause", _("What happened, and why")),
        Column("action", _("Action taken")),
    ]
    Grid(page, "incidents", _LOG_ROWS, _LOG_ROWS).write(columns)
    page.protect(allows_more=True)


def write_photographs(form: Form, titles: str) -> None:
    """A list of the files that come with the sheet, and room for pictures below it."""
    page = FormPage(form, form.say(_("Photographs")), (26, 9, 34, 40), _("Photographs and files"))
    page.heading(_("List each photograph, log and data file that you send. Pictures may go below the list."), "note")
    columns = [
        Column("test", _("Test"), choices=titles),
        Column("sample", _("Sample")),
        Column("file", _("File name")),
        Column("remarks", _("Remarks"), "optional"),
    ]
    Grid(page, "photographs", _LOG_ROWS, _LOG_ROWS).write(columns)
    page.protect(allows_more=True)


def write_laboratory(form: Form, plan: Plan) -> None:
    """The equipment that the spec names has its rows already."""
    page = FormPage(form, form.say(_("Laboratory")), (28, 24, 17, 20, 14), _("Laboratory"))
    for key, label in LAB_FIELDS.items():
        page.ask(key, label)
    page.gap()
    page.heading(_("Equipment and calibration"))
    named = dict.fromkeys(form.say(item.name) for test in plan.tests.values() for item in test.test.equipment)
    count = len(named) + _SPARE_EQUIPMENT_ROWS
    equipment = Grid(page, "equipment", count, count)
    equipment.write(
        [
            Column("name", _("Item")),
            Column("model", _("Make and model")),
            Column("serial", _("Serial number")),
            Column("certificate", _("Certificate")),
            Column("date", _("Valid until"), form=DATE),
        ]
    )
    for index, item in enumerate(named):
        equipment.show("name", index, item)
    page.gap()
    page.heading(_("Sign-off"))
    roles = (_("Test engineer"), _("Laboratory manager"), _("Customer's acceptance"))
    signatures = Grid(page, "signatures", len(roles), len(roles))
    signatures.write(
        [
            Column("role", _("Role"), "label"),
            Column("name", _("Name")),
            Column("date", _("Date"), form=DATE),
            Column("signature", _("Signature"), span=2),
        ]
    )
    for index, role in enumerate(roles):
        signatures.print("role", index, role)
        page.set_height(page.row - index, 32)
    page.protect(allows_more=True)
