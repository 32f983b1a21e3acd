"""A diff in words: what the terminal, the pull-request comment and the change notice all show."""

from collections.abc import Iterator, Sequence
from typing import Any

from bogey.comparing.since import labels_of
from bogey.core.context import KeyPath
from bogey.language import Language
from bogey.render.templating import View
from bogey.review.changes import WEAKER, Change, DerivedChange, Diff, InputChange, SpecChange
from bogey.review.words import changed_lines
from bogey.wording import Text, _, bracketed, joined
from bogey_schema.numbers import figure

EFFECT_NAMES = {
    "stricter": _("stricter"),
    "looser": _("looser"),
    "equivalent": _("equivalent"),
    "mixed": _("mixed"),
    "procedure": _("procedure"),
    "editorial": _("editorial"),
    "added": _("added"),
    "removed": _("removed"),
}
_CONSEQUENCES = {
    "added": _("so it must be run"),
    "removed": _("so it is no longer required"),
    "looser": _("so a part that failed before may now pass"),
    "mixed": _("so it may be weaker"),
    "stricter": _("so earlier results no longer cover it"),
}
_SLIGHT_EFFECTS = ("editorial", "equivalent")
_SLIGHT = 0.01  # per cent
_ALWAYS = ("test_length", "required_load", "samples", "system_l10", "system_l10_km")
# These only restate the required life or the length. The JSON has them all.
_RESTATED = ("b10_life", "mean_life", "characteristic_life", "unaccelerated_length", "demonstrated_life", "rig_hours")
_NOTHING = "–"
_Row = tuple[Text, ...]


def present(diff: Diff, language: str, *, for_supplier: bool = False) -> list[View]:
    """Each spec that has something to say. For a supplier, costs are left out and keys are put into words."""
    specs = [_Presenter(spec, language, for_supplier).view(spec_id) for spec_id, spec in diff.specs.items()]
    return [spec for spec in specs if spec.changes or spec.rows or spec.passages]


def decisions_of(specs: Sequence[View]) -> list[View]:
    """Each decision once: who, when and why, and `what` it accepted, each with the specs in which it did."""
    accepted: dict[str, dict[str, list[str]]] = {}
    for spec in specs:
        for line, what in spec.accepted:
            accepted.setdefault(line, {}).setdefault(what, []).append(spec.id)
    views = []
    for line, matters in accepted.items():
        views.append(View(line=line, what=[f"{', '.join(ids)} {what}" for what, ids in matters.items()]))
    return views


class _Presenter:
    def __init__(self, spec: SpecChange, language: str, for_supplier: bool) -> None:
        self.spec, self.for_supplier = spec, for_supplier
        self.old, self.new = spec.old or spec.plan, spec.plan
        self.say = Language(language, self.new.citations)

    def view(self, spec_id: str) -> View:
        """The spec, with each of its tests that has something to say."""
        spec, changes = self.spec, []
        for change in spec.changes:
            test = self._change(change)
            # A test that only shares in a new title says nothing that the spec's own lines do not.
            if test.rows or test.passages or test.derived or change.repeat or change.effect not in _SLIGHT_EFFECTS:
                changes.append(test)
        old, new = (plan and plan.spec.revision for plan in (spec.old, spec.new))
        inputs = [change for change in spec.inputs if change.path != ("revision",) or not changes]
        view = View(
            id=spec_id,
            ids=None,
            title=self.say(self.new.spec.title),
            effect=EFFECT_NAMES[spec.effect],
            kind=spec.effect,
            revision=new if old == new else f"{old or _NOTHING} → {new or _NOTHING}",
            fingerprint=" → ".join(dict.fromkeys((self.old.fingerprint, self.new.fingerprint))),
            held_by=spec.held_by or None,
            repeat=None,
            accepted=list(dict.fromkeys(self._accepted())),
            needs_revision=spec.needs_revision and not self.for_supplier,
            changes=changes,
            summary=self._summary(spec_id, changes),
            derived=[],
            resembles=None,
            comparison=None,
            **self._inputs(inputs),
        )
        if len(self.new.runs) > 1:  # With one run, its own lines say this.
            view.repeat, view.derived = self._runs_to_repeat(), list(map(_derived_row, spec.derived.values()))
        if spec.resembles and spec.resembles.old:
            view.resembles = _Presenter(spec.resembles, self.say.code, self.for_supplier).view(spec.resembles.old.id)
            view.comparison = _comparison(view.resembles.id, view.resembles)
        return view

    def _change(self, change: Change) -> View:
        outside = [bracketed(self._name(path), EFFECT_NAMES[each.effect]) for path, each in change.outside.items()]
        details = self._inputs(change.inputs)
        is_unchanged = change.effect == "editorial" and not change.inputs
        view = View(
            name=change.name,
            title=self.say(change.title),
            kind=change.effect,
            effect=_("unchanged") if is_unchanged else EFFECT_NAMES[change.effect],
            consequence=self._consequence(change),
            earlier=_earlier(change),
            decision=_standing(change),
            bogey=_arrow(change.derived.get("test_length") or change.derived.get("required_load")),
            rig_time=_arrow(change.derived.get("calendar_days")),
            derived=self._news(change, details["inputs"]),
            causes=[
                (self._name(path, "tests", change.name), _percent(100 * (factor - 1)))
                for path, factor in change.causes.items()
            ],
            outside=_("From elsewhere in the spec: {changes}", changes=joined(outside)) if outside else None,
            resembles=None,
            comparison=None,
            **details,
        )
        if change.resembles:
            view.resembles = twin = self._change(change.resembles)
            is_retitled = self.for_supplier and twin.title != view.title
            view.comparison = _comparison(twin.title if is_retitled else twin.name, twin)
        return view

    def _summary(self, spec_id: str, changes: Sequence[View]) -> list[_Row]:
        """A row for each test, or else one for the spec."""
        rows: list[_Row] = []
        for each in changes:
            name = each.title if self.for_supplier else each.name
            rows.append((spec_id, name, each.effect, each.bogey, each.rig_time, each.earlier, each.decision))
        return rows or [(spec_id, _NOTHING, EFFECT_NAMES[self.spec.effect], None, None, _("Still count"), None)]

    def _accepted(self) -> Iterator[tuple[str, str]]:
        """Each decision in a line, with what it accepted. That goes by its name alone: the values may be field data."""
        for change in self.spec.changes:
            for each in change.matters:
                name: Text = ": ".join(filter(None, (each.matter.test, each.path)))
                if self.for_supplier:
                    name = change.title if each.matter.test else _("the whole document")
                for decision in each.decisions:
                    values: dict[str, Text] = {"name": decision.by, "date": decision.date, "reason": decision.reason}
                    line = _("Accepted by {name} on {date}: {reason}", **values)
                    if decision.kind == "same-meaning":
                        line = _("Accepted as meaning the same by {name} on {date}: {reason}", **values)
                    yield self.say(line), self.say(bracketed(name, EFFECT_NAMES[each.effect]))

    def _runs_to_repeat(self) -> Text:
        names: list[Text] = list(self.spec.runs_to_repeat)
        if self.for_supplier:
            runs = [self.new.runs[key] for key in self.spec.runs_to_repeat]
            names = [joined([f"{run.number}.", self.new.title_of(run)], " ") for run in runs]
        return _("Runs to repeat: {runs}", runs=joined(names)) if names else None

    def _consequence(self, change: Change) -> Text:
        if not change.is_test:
            if change.effect in ("added", "removed"):
                return _("with its results")
            return _("its results changed") if change.derived else _("its results are the same")
        if change.repeat and change.effect not in ("added", "stricter", "mixed"):
            key, cause = next(iter(change.repeat.items()))
            if cause != key:
                title = self.say(self.new.runs[cause].plan.title)
                return _("but it follows {run} on the same parts, so earlier results no longer cover it", run=title)
            return _("but the parts or their history changed, so earlier results no longer cover it")
        if change.effect == "mixed" and not change.covered:
            return _("so it may be weaker, and earlier results no longer cover it")
        if change.effect in _CONSEQUENCES:
            return _CONSEQUENCES[change.effect]
        if change.needs_reading:
            return _("earlier results cover the numbers, but the procedure changed: decide whether they still count")
        return _("so earlier results still cover it")

    def _name(self, path: KeyPath, *above: str) -> Text:
        """A path's name: its keys for an author, and their labels for a supplier."""
        if not self.for_supplier:
            return ".".join(path)
        labels = labels_of((*above, *path), self.old.inputs, self.new.inputs)
        return joined(labels[len(above) :], " › ")

    def _inputs(self, changes: Sequence[InputChange]) -> dict[str, list[Any]]:
        """`rows` and `passages` are `inputs` and `prose`, each with its effect at the end."""
        numbers = sum(change.is_number for change in changes)
        rows, passages = [], []
        for change in changes:
            name: Text = change.name
            if self.for_supplier and change.role == "internal":
                continue
            if self.for_supplier:
                name = joined(change.sides[0].labels[-len(change.path) :], " › ")
            effect = EFFECT_NAMES[change.effect]
            if change.is_number and numbers > 1:
                effect = _("{effect}, with the other numbers", effect=effect)
            old, new, code = self._lines(change)
            if any(side.is_prose for side in change.sides):
                for number, spans in changed_lines(old, new):
                    label = _("{label} {number}", label=name, number=number) if max(len(old), len(new)) > 1 else name
                    passages.append((self._in_language(label, code), spans, effect))
            else:
                name = self._in_language(name, code)
                rows.append((name, "; ".join(old) or _NOTHING, "; ".join(new) or _NOTHING, effect))
        return {
            "rows": rows,
            "passages": passages,
            "inputs": [row[:-1] for row in rows],
            "prose": [row[:-1] for row in passages],
        }

    def _in_language(self, label: Text, code: str) -> Text:
        return label if code == self.say.code else bracketed(label, code)

    def _lines(self, change: InputChange) -> tuple[list[str], list[str], str]:
        """Today's values on both sides show the wording alone. But the change may lie in a cited value, or its name."""
        today = {**self.old.citations, **self.new.citations}
        for citations in ((today, today), ({}, {}), (self.old.citations, self.new.citations)):
            old, new, code = change.in_words(self.say.code, *citations)
            if old != new:
                break
        return old, new, code

    def _news(self, change: Change, inputs: Sequence[_Row]) -> list[_Row]:
        """The derived values that tell more than the lines before them."""
        rows, shown = [], {(old, new) for _label, old, new in inputs}
        for key, result in change.derived.items():
            if self.for_supplier and result.internal:
                continue
            row = _derived_row(result)
            values = (self.say(row[1]), self.say(row[2]))
            is_slight = result.percent is not None and abs(result.percent) < _SLIGHT
            if key.rpartition(".")[2] in _ALWAYS or not (values in shown or is_slight or key in _RESTATED):
                rows.append(row)
                if change.is_test:
                    shown.add(values)
        return rows


def _comparison(old_name: str, compared: View) -> Text:
    if compared.kind == "editorial":
        return _("looks like {name} renamed, with the same requirements", name=old_name)
    return _("looks like {name} renamed. Against that one: {effect}", name=old_name, effect=compared.effect)


def _earlier(change: Change) -> Text:
    if not change.is_test or change.effect in ("added", "removed"):
        return _NOTHING
    if change.repeat:
        return _("Retest")
    return _("Review") if change.needs_reading or not change.covered else _("Still count")


def _standing(change: Change) -> Text:
    if not all(each.decisions for each in change.stopped_by(WEAKER)):
        return _("Not accepted")
    return _("Accepted") if any(each.decisions for each in change.matters) else None


def _derived_row(change: DerivedChange) -> _Row:
    return change.label, _shown(change.old), _shown(change.new), _percent(change.percent)


def _arrow(change: DerivedChange | None) -> Text:
    if change is None:
        return None
    return _("{old} → {new}", old=_shown(change.old), new=_shown(change.new))


def _shown(value: Text) -> Text:
    if isinstance(value, str):
        return value.replace("_", " ")
    return _NOTHING if value is None else value


def _percent(percent: float | None) -> str | None:
    if percent is None:
        return None
    if abs(percent) < _SLIGHT:
        return f"< {_SLIGHT} %"
    sign = "+" if percent > 0 else "−"
    return f"{sign}{figure(abs(percent), 3)} %"
