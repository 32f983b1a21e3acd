"""A verdict in words, the same on the terminal, in the report and in the DVP&R."""

from collections.abc import Iterable

from bogey.core.verdict import Entry
from bogey.results.rule.judged import Judged
from bogey.wording import Amount, Text, _


def reason(judged: Judged) -> Text:
    """Why the verdict is what it is, in a line. `Judged.shortfalls` may add to it."""
    plan = judged.plan
    values = {"failures": judged.failures, "allowed": plan.allowed_failures, "finished": judged.finished}
    if judged.assessment.reason:
        return judged.assessment.reason
    if not plan.bogey.value:
        return _(
            "{failures} {failures:failure|failures}, with {allowed} allowed; {finished} finished,"
            " with {samples} needed",
            samples=judged.needed,
            **values,
        )
    return _(
        "{failures} {failures:failure|failures} up to {bogey}, with {allowed} allowed; {finished} finished,"
        " with {samples} needed",
        bogey=plan.amount(plan.bogey.value),
        samples=judged.needed,
        **values,
    )


def facts(judged: Judged) -> list[tuple[Text, Text]]:
    """What stands beside the verdict, but for its reservations."""
    reasons = [(_("Reason"), text) for text in (reason(judged), *judged.shortfalls)]
    requirement = judged.run.plan.describe().requirement
    if judged.is_as_issued:
        requirement = _("That of the revision that was run")
    return [*reasons, (_("Requirement"), requirement), *judged.assessment.facts]


def outcomes(judged: Judged, entries: Iterable[Entry]) -> list[tuple[Entry, Text]]:
    """What each of these samples counts as, and why. After them come those that an earlier step took out."""
    left_out = [(entry, _("Does not count: {reason}", reason=reason)) for entry, reason in judged.left_out]
    return [*((entry, _outcome(entry, judged)) for entry in entries), *left_out]


def _outcome(entry: Entry, judged: Judged) -> Text:
    plan = judged.plan
    if plan.rule.has_failed(entry):
        return _failure(entry, judged)
    if entry.spoilt:
        return _("Unfinished: {reason}", reason=_("spoilt by the rig"))
    if entry.is_running and not plan.rule.has_finished(entry):
        return _("Running")
    if entry.reached < plan.rule.end_of(entry):
        return _("Not reached")
    if entry.is_short and plan.hold:
        return _("Unfinished: {reason}", reason=_("held for only {time}", time=Amount(entry.seconds_held or 0, "s")))
    if entry.is_short:
        return _("Unfinished: {reason}", reason=_("a phase or an axis is short"))
    if entry.lacks:
        return _("Unfinished: {reason}", reason=entry.lacks)
    if entry.fault:
        return _("Survived; at {at}, {finding}", at=plan.amount(entry.fault.at), finding=entry.fault.finding)
    if entry.failed:
        return _("Survived; failed later")
    if entry.event_came:
        return _("Survived to the ending event")
    return _("Survived") if plan.unit else _("Within every limit and criterion")


def what_now(judged: Judged) -> list[Text]:
    """What the engineer can do about a run that did not pass."""
    plan, options = judged.plan, list[Text]()
    if judged.verdict == "incomplete" and judged.progress.running:
        options.append(judged.progress.in_words)
    if judged.verdict == "incomplete" and plan.rule.decides_by_count:
        options += _to_finish(judged)
    if not judged.shortfalls:
        options += judged.assessment.advice
    if judged.verdict == "fail":
        options.append(_("Find the cause of each failure. If the design changes, test again with new samples."))
    return options


def _failure(entry: Entry, judged: Judged) -> Text:
    plan, fault = judged.plan, entry.fault
    if fault and not plan.unit:
        return _("Failed: {finding}", finding=fault.finding)
    if fault and (fault.at <= entry.reached or not entry.failed):
        return _("Failed by {at}: {finding}", at=plan.amount(fault.at), finding=fault.finding)
    return _("Failed at {at}", at=plan.amount(entry.reached)) if plan.unit else _("Failed")


def _to_finish(judged: Judged) -> list[Text]:
    plan, options = judged.plan, list[Text]()
    arrived = [entry for entry in judged.entries if entry.reached >= plan.rule.end_of(entry) and not entry.is_running]
    waiting = sum(bool(entry.lacks) and not (entry.spoilt or entry.is_short) for entry in arrived)
    if waiting:
        options.append(_("Ask the lab for what is missing on {count} {count:sample|samples}.", count=waiting))
    count = judged.needed - judged.finished - waiting - judged.progress.running
    if count > 0 and judged.run.position > 1:
        text = _(
            "To finish as planned, take {count} more {count:part|parts} through this step and all before it.",
            count=count,
        )
        options.append(text)
    elif count > 0 and plan.unit:
        bogey = plan.describe().goal if plan.hold or plan.until else plan.amount(plan.bogey.value)
        options.append(
            _("To finish as planned, take {count} more {count:sample|samples} to {bogey}.", count=count, bogey=bogey)
        )
    elif count > 0:
        options.append(_("To finish as planned, inspect {count} more {count:sample|samples}.", count=count))
    return options
