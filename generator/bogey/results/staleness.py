"""A sheet of another revision: whether it still counts, and which plan its entries are judged against."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bogey.comparing.accepted import accepted_steps, spelt
from bogey.comparing.since import Difference, Told, changed, differences, shows_numbers
from bogey.comparing.strictness import is_judged
from bogey.core.kind import TestPlan
from bogey.core.matters import Decision
from bogey.core.plan import Plan, Run
from bogey.core.verdict import Reservation
from bogey.language import ENGLISH
from bogey.planning.supplier import shared_inputs
from bogey.results.as_run import applied_by, at_levels_of, with_lengths_of
from bogey.results.rule.decision import Basis
from bogey.sheet.stamp import Stamp, instructions
from bogey.wording import Amount, Phrase, Text, _, joined
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.project import digest
from bogey_schema.values import Reading
from bogey_schema.words import label_of

_MOST_CHANGES = 8
_SETTINGS = {
    "samples": _("Samples"),
    "allowed failures": _("Allowed failures"),
    "test length": _("Test length"),
    "required load": _("Required load"),
}


class Comparison:
    """A sheet's run beside today's. `numbers` names the samples, lengths and levels that differ, and `others` the rest.

    It `is_stale` if what the lab was told falls short of today's requirement, or may. It `can_carry_over` if the
    entries can be read in today's unit at all.
    """

    def __init__(self, plan: Plan, run: Run, stamp: Stamp, place: Place) -> None:
        if stamp.audience == "supplier":
            plan = replace(plan, inputs=shared_inputs(plan))
        self.plan, self.run, self.stamp, self.place = plan, run, stamp, place
        self.issued = stamp.tests[run.key]
        self.applied = applied_by(self.issued, run.plan)
        self.numbers, self.others = list(_changed_numbers(self.issued.plan, run.plan)), list[Difference]()
        self.shows_numbers = not self.numbers
        if self.issued.run:
            self._compare(stamp.told(self.issued.run))
        elif stamp.fingerprint != plan.fingerprint:  # Format 1 records nothing else.
            text = changed(_("Fingerprint"), stamp.fingerprint, plan.fingerprint)
            self.others.append(Difference(f"fingerprint {stamp.fingerprint} → {plan.fingerprint}", text, voids=True))
        self.voiding = [found for found in self.others if found.voids]
        self.is_stale = bool(self.voiding) or not self.shows_numbers
        self.can_carry_over = Reading(1, self.issued.unit).to(run.plan.unit) is not None

    def _compare(self, told: Told) -> None:
        """Limits are among the numbers only for format 1. Later formats name them as inputs."""
        run, names = self.run, {*self.issued.units, *self.run.plan.test.measurements}
        limits = tuple(f"{name} {key} " for name in names for key in ("min", "max"))
        self.numbers = [change for change in self.numbers if not change.words.startswith(limits)]
        if told.lots != run.lots and not run.sequence:
            text = changed(_("Lots"), told.lots, run.lots)
            self.numbers.append(Difference(f"lots {told.lots} → {run.lots}", text, False))
        self.shows_numbers = shows_numbers(told, run)
        if not (self.shows_numbers or self.numbers):
            words = f"type {told.applied.kind} → {run.plan.applied.kind}, or a stress's law"
            self.numbers.append(Difference(words, _("The kind of test, or a stress's law"), False))
        self.others = differences(told, self.plan, run)

    def error(self) -> Diagnostic:
        """Why a stale run is not judged."""
        listed = ENGLISH(self._listed(by_key=True))
        message = f"the plan of {self.run.key} has changed since this sheet was built: {listed}"
        if self.issued.run is None and not self.numbers:
            message = (
                f"the spec has changed since this sheet was built ({listed}), and a sheet of format 1"
                " does not record the conditions, criteria and steps that were run"
            )
        version = f"revision {self.stamp.revision}" if self.stamp.revision else "the version"
        hint = f"judge it against {version} of the spec that it was built from, or build a new sheet"
        if self.can_carry_over:
            hint += "; if the results still hold, record that with bogey accept results --carry-over"
        return Diagnostic("stale-sheet", message, self.place, hint)

    def as_run(self, decisions: Sequence[Decision]) -> Basis:
        """What the lab was told to do, held to today's limits."""
        plan, applied, told = self.run.plan, self.applied, self.issued.run
        inspections = self.issued.planned_inspections
        if (applied, inspections) != (plan.applied, plan.inspections):
            plan = with_lengths_of(plan, applied, inspections)
        samples, lots = (told.samples, told.lots) if told else (applied.samples, applied.lots)
        return self._at_levels(Basis(plan, samples, lots, self._changed(decisions)))

    def as_asked_today(self) -> Basis | None:
        """Where only the samples and the length differ, the entries may show today's plan in full."""
        told, today = self.applied, self.run.plan.applied
        if self.issued.run is None or not self.numbers or self.voiding or not self.can_carry_over:
            return None
        is_steady = len(told.phases) == len(today.phases) == 1 and told.repeat == today.repeat
        if not is_steady or (told.kind, told.stresses) != (today.kind, today.stresses):
            return None
        return replace(Basis.of(self.run), reservations=self._changed(()))

    def carried_over(self, carrying: Reservation) -> Basis:
        """For a stale run that someone accepts: today's lengths and limits, at the levels that were run."""
        return self._at_levels(replace(Basis.of(self.run), reservations=(carrying,)))

    def carrying(self, reason: str) -> Reservation:
        """The reservation of a carry-over. Whatever the reason, it is one matter until the test changes again."""
        text = _("Carried over from {version}, for this reason: “{reason}”. Since then: {changes}.", reason=reason)
        return self._reservation("carried-over", text)

    def _changed(self, decisions: Sequence[Decision]) -> tuple[Reservation, ...]:
        """A rewording that was accepted as meaning the same needs no second decision."""
        if not (self.numbers or self.others):
            return ()
        text = _(
            "The sheet was built for {version}, and what was run covers today's requirement. Since then: {changes}."
        )
        if not self.numbers and all(found.rewordings for found in self.others):
            text = _("The sheet was built for {version}, in other words: {changes}.")
        ways = [
            accepted_steps(found.matter, decisions, "same-meaning") if found.matter else () for found in self.others
        ]
        accepted = ways[-1][-1] if not self.numbers and all(ways) else None
        return (replace(self._reservation("spec-changed", text), accepted=accepted),)

    def _reservation(self, code: str, phrase: Phrase) -> Reservation:
        """`phrase` gets the sheet's version and the changes. The matter rests on these, and on today's demands."""
        version = _("the version with fingerprint {code}", code=self.stamp.fingerprint)
        if self.stamp.revision:
            version = _("revision {revision} ({code})", revision=self.stamp.revision, code=self.stamp.fingerprint)
        text = Phrase(phrase.english, {**phrase.values, "version": version, "changes": self._listed()})
        changes = list(map(_in_words, self.numbers))
        changes += map(_in_words, self.others) if self.issued.run else [f"built as {self.stamp.fingerprint}"]
        changes.append(f"today's demands {_demands(self.plan, self.run)}")
        return Reservation(code, text, self.place, "; ".join(changes))

    def _at_levels(self, basis: Basis) -> Basis:
        applied, today = self.applied, self.run.plan.applied
        if basis.plan is self.run.plan and (applied.stresses, applied.phases) == (today.stresses, today.phases):
            return basis
        plan = at_levels_of(basis.plan, applied)
        if plan is None:
            return replace(basis, knows_levels=False, has_todays_levels=False)
        is_same = applied.stresses == today.stresses and not any(p.levels for p in (*applied.phases, *today.phases))
        return replace(basis, plan=plan, has_todays_levels=is_same)

    def _listed(self, *, by_key: bool = False) -> Text:
        """Of a stale run, only what makes it so. An author is told the keys, and a reader their labels."""
        changes = self.voiding if self.is_stale else [*self.numbers, *self.others]
        if not self.shows_numbers:
            changes = [*self.numbers, *changes]
        listed = [_in_words(found) if by_key or found.rewordings else found.text for found in changes]
        if len(listed) > _MOST_CHANGES:
            listed[_MOST_CHANGES:] = [f"… (+{len(listed) - _MOST_CHANGES})"]
        return joined(listed)


def _demands(plan: Plan, run: Run) -> str:
    """A long change is named by its key alone, so its words cannot tell it from the next one."""
    today, lines = Told.of(plan, run), []
    for inputs in (today.test_inputs, today.spec_inputs):
        lines += sorted(f"{path} {spelt(given)}" for path, given in inputs.items() if is_judged(path, inputs))
    return digest("\n".join(lines).encode())[:8]


def _in_words(difference: Difference) -> str:
    """A rewording quotes both texts, in each language in which they differ."""
    quotes = []
    for old, new in difference.rewordings:
        pairs = dict.fromkeys((old.text(code), new.text(code)) for code in (*old.texts, *new.texts))
        quotes += [f"“{before}” → “{after}”" for before, after in pairs if before != after]
    return ", ".join(quotes) or difference.words


def _changed_numbers(old: Mapping[str, tuple[float, str]], plan: TestPlan) -> Iterator[Difference]:
    """None of them voids a run by itself: together they show today's numbers, or do not."""
    new = instructions(plan)
    labels: dict[str, Text] = {f"{name} stress": stress.label for name, stress in plan.stresses.items()}
    for key in {**old, **new}:
        before, after = old.get(key), new.get(key)
        if not (before and after and _is_same(before, after)):
            then, now = (Amount.exact(*side) if side else None for side in (before, after))
            words = f"{key} {ENGLISH(then) or 'none'} → {ENGLISH(now) or 'none'}"
            yield Difference(
                words, changed(labels.get(key) or _SETTINGS.get(key) or label_of(key, None), then, now), False
            )


def _is_same(before: tuple[float, str], after: tuple[float, str]) -> bool:
    """A load is rounded to seven digits in its own unit. A count is exact."""
    value = Reading(*before).to(after[1])
    slack = 0 if after[1] == "cycles" else 1e-6
    return value is not None and math.isclose(value, after[0], rel_tol=slack)
