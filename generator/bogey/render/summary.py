"""What all the documents and sheets of a plan have in common."""

import re

from bogey.core.kind import TestPlan
from bogey.core.plan import Plan
from bogey.language import Language
from bogey.wording import Amount, Text, _


def file_stem(plan: Plan, kind: str, language: str = "en") -> str:
    """The name of one of a plan's files, without its suffix."""
    revision = plan.spec.revision and "rev" + re.sub(r"[^\w.-]+", "-", plan.spec.revision)[:24]
    return "_".join(filter(None, (plan.id, revision, kind, None if language == "en" else language)))


def anchor(test: TestPlan, plan: Plan) -> str:
    """What a link to a test's section of the procedure names."""
    return f"test-{list(plan.tests).index(test.name) + 1}"


def part_facts(plan: Plan) -> list[tuple[Text, Text]]:
    """The part under test, as labels and values."""
    part = plan.spec.part
    labels = {
        "name": _("Part"),
        "number": _("Part number"),
        "revision": _("Part revision"),
        "drawing": _("Drawing"),
        "material": _("Material"),
        "supplier": _("Supplier"),
    }
    return [(label, getattr(part, key, None)) for key, label in labels.items()]


def reference(spec_id: str, revision: str | None, say: Language) -> str:
    """The id and revision, as the head of each page shows them."""
    return " · ".join(filter(None, (spec_id, revision and say(_("Revision {revision}", revision=revision)))))


def outline(plan: TestPlan) -> dict[str, Text]:
    """What the templates of both the procedure and the report see of a test."""
    keys = ("name", "title", "samples", "allowed_failures", "bogey")
    wording = plan.describe()
    fields = {key: getattr(plan, key) for key in keys}
    fields["is_inspected"] = bool(plan.test.measurements or plan.test.failure_criteria)
    return fields | {
        "type": plan.test.type,
        "load": wording.load,
        "goal": wording.goal,
        "margin": Amount.percent(plan.margin),
    }


def parts(samples: int, lots: int) -> Text:
    """A number of samples, with its lots."""
    if lots == 1:
        return samples
    return _("{samples} ({lots} lots of {per_lot})", samples=samples, lots=lots, per_lot=samples // lots)
