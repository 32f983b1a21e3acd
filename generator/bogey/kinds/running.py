"""What the kinds share whose samples run for a length."""

import functools
import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from bogey.core import describing, held
from bogey.core.context import KeyPath
from bogey.core.kind import Description, Section, TestPlan
from bogey.core.phases import programme_factor, total_length
from bogey.kinds import rig, schedule
from bogey.kinds.limit_chart import limit_chart
from bogey.kinds.required_life import RequiredLife
from bogey.kinds.stresses import Raised
from bogey.wording import Amount, Text, _, bracketed, joined
from bogey_schema.kinds.base import RunTest
from bogey_schema.kinds.life import ReliabilityTest
from bogey_schema.model import InOrder
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import Quantity
from bogey_schema.values import Proportion

if TYPE_CHECKING:
    from bogey.studies.lives import LifeStudy
    from bogey.studies.stress import StressStudy

ShapeFit: TypeAlias = "LifeStudy | StressStudy | None"
_WAVES = {"sine": _("sine"), "triangle": _("triangle"), "square": _("square"), "trapezoid": _("trapezoid")}
_STEPS_IN_JSON = ("required_life", "cycles_per_km", "rig_hours", "calendar_days")


@dataclass(frozen=True, kw_only=True)
class RunPlan(TestPlan):
    """A test in cycles or hours. `life` is what it stands for in the field, where the spec says."""

    test: RunTest
    life: RequiredLife | None
    raised: Raised
    profiles: tuple[Section, ...]
    shape_fit: ShapeFit

    @property
    def test_length(self) -> float:
        """How long each sample runs."""
        return self.bogey.value

    @functools.cached_property
    def acceleration_factor(self) -> float:
        """Life in the field over life on the rig."""
        return programme_factor(self.phases, self.raised.laws)

    @property
    def portion(self) -> float:
        return self.life.portion if self.life else 1.0

    @abstractmethod
    def claims(self) -> tuple[Text, Text, Text]:
        """The method's name, the requirement, and the target as a DVP&R writes it."""

    def passes_when(self) -> Text:
        """The decision rule in a line."""
        rule = describing.all_reach(self.samples, self.allowed_failures, self.goal_in_words())
        if self.portion < 1 and self.allowed_failures:
            return _("{rule}. Failures in earlier steps that cover the same life count too", rule=rule)
        return rule

    @functools.cached_property
    def entry_unit(self) -> str:
        if self.unit != "h":
            return self.unit
        return rig.unit_of_time(self.test, [total_length([phase], self.repeat) for phase in self.phases])

    def amount(self, length: float) -> Amount:
        return Amount.exact(length, "shocks") if self.test.shock else super().amount(length)

    def broken_limit(self, samples: int) -> tuple[str, str, KeyPath] | None:
        time, most = self.time, self.test.rig.max_days
        if not (time and most and time.days(samples) > most * (1 + NOISE)):
            return None
        days, remedy = figure(time.days(samples), 4, "up"), "shorten the test"
        if time.batches(samples) > 1:
            remedy = "add stations"
        elif time.hours_per_day < 24:
            remedy = "run more hours a day"
        return f"the test takes {days} days", f"raise it to {days}, or {remedy}", ("rig", "max_days")

    def length_in_words(self) -> Text:
        """The length, as the spec states it and as the lab enters it."""
        length: Text = self.amount(self.test_length)
        given = getattr(self.test, "test_length", None)
        if isinstance(given, Quantity) and given.unit.symbol != self.entry_unit and not self.test.phases:
            length = bracketed(given, length)
        elif self.entry_unit != self.unit and self.test_length >= 2:
            length = bracketed(length, Amount(self.test_length, self.unit, "up", 4))
        return length

    def goal_in_words(self) -> Text:
        """What each sample must reach, on every axis."""
        length = self.length_in_words()
        if not self.axes:
            return length
        if self.test.shock:
            return _("{length} in each direction ({axes})", length=length, axes=self.axes)
        return _("{length} on each axis ({axes})", length=length, axes=self.axes)

    def _describe(self) -> Description:
        method, requirement, target = self.claims()
        goal, passes_when, sections = self.goal_in_words(), self.passes_when(), list(self.profiles)
        stresses = [schedule.row(stress) for name, stress in self.stresses.items() if self._is_set_alone(name)]
        conditions = describing.condition_rows(self.test.conditions)
        load = [*(section.summary for section in sections), describing.in_a_line(stresses or conditions)]
        to_set = [(section.title, section.summary, False) for section in sections]
        to_set += describing.as_instructions([*stresses, *conditions])
        if self.test.phases:
            sections.append(schedule.section(self.test, self.as_entered().phases, self.raised, self.amount(0).unit))
            counts = {"count": len(self.phases), "repeat": self.repeat}
            load.append(_("{count} phases in {repeat} {repeat:pass|passes}, as in the schedule", **counts))
            to_set.append((sections[-1].title, load[-1], False))
        if self.life and not to_set:
            load.append(_("The load of normal service, without acceleration"))
            to_set.append((_("Load"), load[-1], False))
        event = _row(_("Ending event"), self.until)
        cycle = _row(_("Frequency"), self.test.rig.frequency) + _row(_("Waveform"), self._waveform())
        cycling = tuple(row[1] for row in cycle) or None
        time = rig.describe_time(self.time, self.samples, self.derivation) if self.time else None
        to_set += [(_("Cycling"), cycling, False), (_("Run each sample to"), goal, True)]
        to_set += [*describing.as_instructions(event), (_("Rig time"), time, False)]
        return Description(
            method=method,
            requirement=requirement,
            target=target,
            load=joined([part for part in (*load, describing.in_a_line(event)) if part]),
            passes_when=passes_when,
            instructions=describing.box(to_set, passes_when, requirement),
            conditions=(*stresses, *cycle, *conditions, *event),
            goal=goal,
            reached=self._reached_heading(),
            claim=requirement if self.life or getattr(self.test, "target", None) else None,
            cycling=cycling,
            rig_time=time,
            programme=tuple(sections),
            held=tuple(self._held()),
        )

    def field_length(self, reached: float) -> float:
        """What a sample has seen in field terms, when it has come so far through the schedule."""
        laws = self.raised.laws
        passes, rest = divmod(reached, self.test_length / self.repeat)
        total = 0.0
        for phase in self.phases:
            total += (passes * phase.length + min(rest, phase.length)) * phase.factor(laws)
            rest = max(0, rest - phase.length)
        return total

    @property
    def whole_in_the_field(self) -> float:
        """What a sample has seen in field terms at the end of the test."""
        return self.field_length(self.test_length)

    def settings(self) -> dict[str, tuple[float, str]]:
        numbers = {"test length": (self.test_length, self.unit)}
        for name, stress in self.stresses.items():
            numbers |= {f"{name} {what}": setting for what, setting in stress.settings.items()}
        for phase, stresses in zip(self.phases, self.raised.in_phases, strict=False):
            numbers[f"phase {phase.name}"] = (phase.length, self.unit)
            for name, stress in stresses.items():
                numbers |= {f"phase {phase.name} {name} {what}": setting for what, setting in stress.settings.items()}
        return numbers | {f"inspection {index}": (at, self.unit) for index, at in enumerate(self.inspections[:-1], 1)}

    def to_json(self, *, costs: bool) -> dict[str, Any]:
        stresses = {
            name: {
                "field": stress.field.value,
                "test": stress.test.value,
                "unit": stress.test.unit.symbol,
                "factor": programme_factor(self.phases, {name: stress.law}),
                "model": stress.spec.model,
                **stress.details,
            }
            for name, stress in self.stresses.items()
        }
        return super().to_json(costs=costs) | {
            "test_length": self.test_length,
            "acceleration_factor": self.acceleration_factor,
            "stresses": stresses,
            **self.step_values(_STEPS_IN_JSON),
            "batches": math.ceil(self.samples / (self.test.rig.stations or self.samples)),
            "inspections": list(self.inspections),
            "phases": [
                {"name": phase.name or self.name, "length": phase.length, "share": phase.share} for phase in self.phases
            ],
            "repeat": self.repeat,
            **{key: value for profile in self.profiles for key, value in profile.details.items()},
        }

    def step_values(self, names: tuple[str, ...]) -> Mapping[str, float | None]:
        """The value of each of these steps, or None where the plan has no such step."""
        values = {step.name: step.result.value for step in self.derivation.steps}
        return {name: values.get(name) for name in names}

    def canonical(self) -> dict[str, Any]:
        points: set[Any] = {Proportion(1), Proportion(0)} if self.test.tracks_change else {Proportion(1)}
        points |= {self._exact(point) if isinstance(point, Quantity) else point for point in self.test.inspections}
        phases = {
            phase.name: phase.model_copy(update={"length": self._exact(phase.length)}) for phase in self.test.phases
        }
        in_order = sorted(points, key=lambda point: getattr(point, "value", None) or self.test_length * point)
        return {"inspections": in_order, "phases": InOrder(phases)} | self.lengths("test_length", "round_up_to")

    def lengths(self, *keys: str) -> dict[str, Amount | None]:
        """These keys of the spec, in the test's unit."""
        return {key: self._exact(getattr(self.test, key, None)) for key in keys}

    def citable(self) -> dict[str, Text]:
        values = super().citable() | {"acceleration_factor": self.acceleration_factor}
        values["frequency"] = self.test.rig.frequency
        for name, stress in self.stresses.items():
            values[f"stresses.{name}.test"] = stress.level
            values[f"stresses.{name}.field"] = Amount(stress.field.value, stress.field.unit.symbol)
        return values

    def figures(self) -> dict[str, tuple[Text, Amount]]:
        return super().figures() | {"acceleration_factor": (_("Acceleration factor"), Amount(self.acceleration_factor))}

    def view(self) -> dict[str, object]:
        return {
            "cycle": self.test.waveform and self.test.waveform.description,
            "inspections": [
                (index, Amount.percent(point / self.test_length, digits=3), self.amount(point))
                for index, point in enumerate(self.inspections, 1)
                if self.test_length
            ],
            "fits": self.fits(),
            "limit_charts": [
                chart for name, stress in self.stresses.items() if (chart := limit_chart(name, stress, self.phases))
            ],
            "damage_charts": [chart for stress in self.stresses.values() for chart in stress.charts],
        }

    def fits(self) -> list[dict[str, object]]:
        """The fits to life data, for the appendix."""
        return [
            stress.fit.view(_("Fit of the exponent: {stress}", stress=stress.label))
            for stress in self.stresses.values()
            if stress.fit
        ]

    def _held(self) -> Iterator[held.Held]:
        """What has a tolerance: first for the whole test, unless every phase sets it otherwise, and then by phase."""
        phases = self.test.phases
        for name, stress in self.stresses.items():
            if not all(name in phase.levels for phase in self.phases):
                yield from held.stress(stress)
        for name, condition in self.test.conditions.items():
            if not (phases and all(name in phase.conditions for phase in phases)):
                yield from held.conditions({name: condition})
        for label, phase, stresses in zip(self.phase_labels, phases, self.raised.in_phases, strict=True):
            own = [level for stress in stresses.values() for level in held.stress(stress)]
            for level in (*own, *held.conditions(phase.conditions)):
                yield replace(level, label=_("{name}: {value}", name=label, value=level.label))

    def _is_set_alone(self, name: str) -> bool:
        """Whether the lab sets this stress by itself, and not through a profile or the schedule."""
        spec = self.stresses[name].spec
        is_stated = getattr(spec, "test", None) or spec.tolerance
        return bool(is_stated) and not any(name in phase.levels for phase in self.phases)

    def _exact(self, length: Quantity | float | None) -> Amount | None:
        if isinstance(length, Quantity):
            length = float(f"{length.to(self.unit):.14g}")
        return Amount.exact(length, self.unit) if length else None

    def _reached_heading(self) -> Text:
        if self.test.shock:
            return _("Shocks reached in every direction") if self.axes else _("Shocks reached")
        if self.entry_unit in ("min", "s"):
            heading = _("Minutes reached") if self.entry_unit == "min" else _("Seconds reached")
            return bracketed(heading, _("on every axis")) if self.axes else heading
        if self.axes:
            return _("Cycles reached on every axis") if self.unit == "cycles" else _("Hours reached on every axis")
        return _("Cycles reached") if self.unit == "cycles" else _("Hours reached")

    def _waveform(self) -> Text:
        wave, parts = self.test.waveform, []
        if wave and wave.shape:
            parts.append(_("{shape} wave", shape=_WAVES[wave.shape]))
        if wave and wave.load_ratio is not None:
            parts.append(_("load ratio R = {ratio}", ratio=wave.load_ratio))
        return tuple(parts) or None


@dataclass(frozen=True, kw_only=True)
class ReliabilityPlan(RunPlan):
    """What the kinds share that claim a life at a confidence."""

    test: ReliabilityTest
    life: RequiredLife

    @property
    def has_fits(self) -> bool:
        """Whether the shape or an exponent comes from a table."""
        return self.shape_fit is not None or any(stress.fit for stress in self.stresses.values())

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"confidence": Proportion(self.test.required_confidence), "consumer_risk": None}

    def citable(self) -> dict[str, Text]:
        confidence = Amount.percent(self.test.required_confidence)
        return super().citable() | {"confidence": confidence, "target": str(self.test.target)}


def _row(label: Text, value: Text) -> list[describing.ConditionRow]:
    """A row of conditions, if there is a value."""
    return [(label, value, None, None)] if value else []
