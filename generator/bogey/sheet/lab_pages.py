"""The pages that are not of one leg: the summary, the incident log, the photographs, and the laboratory."""

from collections.abc import Sequence

from bogey.core.plan import Plan, Run
from bogey.language import Language
from bogey.render import summary
from bogey.sheet.form import LOGO_ROW, VERDICT_COLOURS, Form, FormPage
from bogey.sheet.formulas import OTHER_MARK
from bogey.sheet.grid import Column, Grid
from bogey.sheet.leg_page import LegPage
from bogey.sheet.page import DATE, literal
from bogey.sheet.stamp import EVENTS, LAB_FIELDS, MARKS, PART_FIELDS
from bogey.wording import Text, _

_RUNS_ON_A_PAGE = 30
_LOG_ROWS = 20
_SPARE_EQUIPMENT_ROWS = 4


def write_summary(form: Form, plan: Plan, supplier: str) -> FormPage:
    """What was issued, and which parts were tested. `list_runs` finishes the page."""
    page = FormPage(form, _("Summary"), (36, 30, 10, 10, 10, 18), plan.spec.title)
    page.put(page.next_row(), 1, _("Test sheet"), "section")
    page.set_height(page.row, 30)
    page.logo(f"B{LOGO_ROW}")
    help_text = _(
        "Fill in the yellow cells on each tab, and return this file. The verdicts update as you type."
        " Remarks, incidents and actual values are weighed when it returns."
    )
    page.heading(help_text, "note")
    tests = [run.plan.test for run in plan.runs.values()]
    facts: list[tuple[Text, Text]] = [
        (_("Document"), form.reference),
        (_("Fingerprint"), plan.fingerprint),
        (_("Issued by"), form.style.company),
        (_("Issued to"), supplier),
        *summary.part_facts(plan),
        (_("Stage"), tuple(dict.fromkeys(test.stage for test in tests if test.stage))),
        (_("Sample level"), tuple(dict.fromkeys(form.say(test.sample_level) for test in tests if test.sample_level))),
    ]
    for label, value in facts:
        if value:
            page.fact(label, value)
    page.gap()
    for key, label in PART_FIELDS.items():
        page.ask(key, label)
    mark = page.ask("decimal", _("Your decimal mark"), MARKS["point"])
    page.offer(mark, list(MARKS.values()))
    page.work(page.row, 0, f'IF(TRIM({mark})={literal(form.say(MARKS["comma"]))},".",",")', ",")
    page.name(OTHER_MARK, f"$H${page.row}")
    return page


def list_runs(page: FormPage, legs: Sequence[LegPage]) -> str:
    """A row for each run, with a link to it and its live verdict. Return the range of their titles."""
    top = page.row + 3
    for leg in legs:
        for layout in leg.runs:
            run, title = layout.run, numbered_title(layout.run, page.say)
            if run.number % _RUNS_ON_A_PAGE == 1:
                page.gap()
                page.header(_("Test"), _("Tab"), _("Samples"), _("Finished"), _("Failures"), _("Verdict"))
            page.put(page.next_row(), 1, title, "link")
            target = "internal:" + leg.outside(f"A{layout.top}")
            page.sheet.write_url(page.row - 1, 0, target, page.form.format("link"), page.storable(title))
            for column, value in enumerate((leg.title, run.samples, layout.finished, layout.failures), 2):
                page.put(page.row, column, value)
            page.put(page.row, 6, layout.verdict, "result")
            page.form.map.fields[f"listed verdict {run.key}"] = (page.number, page.row, 6)
    page.colour_words(f"F{top}:F{page.row}", VERDICT_COLOURS)
    return page.outside(f"$A${top}:$A${page.row}")


def numbered_title(run: Run, say: Language) -> str:
    """A run's name in the list of tests, which the incident log offers too."""
    return f"{run.number} {say(run.plan.title)}"


def write_incidents(form: Form, titles: str) -> None:
    """`titles` is the range that lists the runs."""
    page = FormPage(form, _("Incidents"), (12, 26, 9, 15, 15, 38, 32), _("Incident log"), is_open=True)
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
    Grid(page, "incidents", _LOG_ROWS).write(columns)


def write_photographs(form: Form, titles: str) -> None:
    """A list of the files that come with the sheet, and room for pictures below it."""
    page = FormPage(form, _("Photographs"), (26, 9, 34, 40), _("Photographs and files"), is_open=True)
    page.heading(_("List each photograph, log and data file that you send. Pictures may go below the list."), "note")
    columns = [
        Column("test", _("Test"), choices=titles),
        Column("sample", _("Sample")),
        Column("file", _("File name")),
        Column("remarks", _("Remarks"), "optional"),
    ]
    Grid(page, "photographs", _LOG_ROWS).write(columns)


def write_laboratory(form: Form, plan: Plan) -> None:
    """The equipment that the spec names has its rows already."""
    page = FormPage(form, _("Laboratory"), (28, 24, 17, 20, 14), _("Laboratory"), is_open=True)
    for key, label in LAB_FIELDS.items():
        page.ask(key, label)
    page.gap()
    page.heading(_("Equipment and calibration"))
    named = dict.fromkeys(form.say(item.name) for test in plan.tests.values() for item in test.test.equipment)
    columns = [
        Column("name", _("Item")),
        Column("model", _("Make and model")),
        Column("serial", _("Serial number")),
        Column("certificate", _("Certificate")),
        Column("date", _("Valid until"), form=DATE),
    ]
    equipment = Grid(page, "equipment", len(named) + _SPARE_EQUIPMENT_ROWS)
    equipment.write(columns)
    for index, item in enumerate(named):
        equipment.show("name", index, item)
    page.gap()
    page.heading(_("Sign-off"))
    roles = (_("Test engineer"), _("Laboratory manager"), _("Customer's acceptance"))
    columns = [
        Column("role", _("Role"), "label"),
        Column("name", _("Name")),
        Column("date", _("Date"), form=DATE),
        Column("signature", _("Signature"), span=2),
    ]
    signatures = Grid(page, "signatures", len(roles))
    signatures.write(columns)
    for index, role in enumerate(roles):
        signatures.print("role", index, role)
        page.set_height(page.row - index, 32)
