"""The first page: what was issued, which parts were tested, and each run's live verdict."""

from collections.abc import Sequence

from bogey.core.plan import Plan, Run
from bogey.language import Language
from bogey.render import summary
from bogey.sheet.form import LOGO_ROW, Form, FormPage
from bogey.sheet.formulas import OTHER_MARK
from bogey.sheet.leg_page import LegPage
from bogey.sheet.live_verdict import SummaryCells
from bogey.sheet.page import literal
from bogey.sheet.stamp import MARKS, PART_FIELDS
from bogey.wording import Text, _

_RUNS_ON_A_PAGE = 30


class SummaryPage(FormPage):
    """`titles` is the range that lists the runs, for a drop-down list."""

    def __init__(self, form: Form, plan: Plan, supplier: str) -> None:
        super().__init__(form, form.say(_("Summary")), (36, 30, 10, 10, 10, 18), plan.spec.title)
        self.plan, self.titles = plan, ""
        self.put(self.next_row(), 1, _("Test sheet"), "section")
        self.set_height(self.row, 30)
        self.logo(f"B{LOGO_ROW}")
        help_text = _(
            "Fill in the yellow cells on each tab, and return this file. The verdicts update as you type."
            " Remarks, incidents and actual values are weighed when it returns."
        )
        self.heading(help_text, "note")
        for label, value in self._facts(supplier):
            if value:
                self.fact(label, value)
        self.gap()
        for key, label in PART_FIELDS.items():
            self.ask(key, label)
        mark = self.ask("decimal", _("Your decimal mark"), MARKS["point"])
        self.offer(mark, list(MARKS.values()))
        self.work(self.row, 0, f'IF(TRIM({mark})={literal(self.say(MARKS["comma"]))},".",",")', ",")
        self.name(OTHER_MARK, f"$H${self.row}")

    def list_runs(self, legs: Sequence[tuple[LegPage, Sequence[SummaryCells]]]) -> None:
        """A row for each run, which links to it."""
        top = self.row + 3
        for page, summaries in legs:
            for grids, cells in zip(page.runs, summaries, strict=True):
                run = grids.layout.run
                if run.number % _RUNS_ON_A_PAGE == 1:
                    self.gap()
                    labels = (_("Test"), _("Tab"), _("Samples"), _("Finished"), _("Failures"), _("Verdict"))
                    self.header(self.next_row(), labels)
                title = numbered_title(run, self.say)
                self.link(self.next_row(), 1, title, page, cell=f"A{grids.top}")
                for column, value in enumerate((page.title, run.samples, cells.finished, cells.failures), 2):
                    self.put(self.row, column, value)
                self.put(self.row, 6, cells.verdict, "result")
                self.form.fields[f"listed verdict {run.key}"] = (self.number, self.row, 6)
        self.colour_verdict(f"F{top}:F{self.row}")
        self.titles = self.outside(f"$A${top}:$A${self.row}")

    def _facts(self, supplier: str) -> list[tuple[Text, Text]]:
        tests = [run.plan.test for run in self.plan.runs.values()]
        stages = dict.fromkeys(test.stage for test in tests if test.stage)
        levels = dict.fromkeys(self.say(test.sample_level) for test in tests if test.sample_level)
        return [
            (_("Document"), self.book.reference),
            (_("Fingerprint"), self.plan.fingerprint),
            (_("Issued by"), self.book.style.company),
            (_("Issued to"), supplier),
            *summary.part_facts(self.plan),
            (_("Stage"), tuple(stages)),
            (_("Sample level"), tuple(levels)),
        ]


def numbered_title(run: Run, say: Language) -> str:
    """A run's name in the list of tests, which the incident log offers too."""
    return f"{run.number} {say(run.plan.title)}"
