"""A `gear_train` analysis → ratios, tooth loads and lives."""

import math
from collections.abc import Mapping

from bogey.analyses.system import reliability_chart
from bogey.chart import Chart
from bogey.core.context import Context
from bogey.core.plan import AnalysisPlan, AnalysisResult
from bogey.core.steps import Derivation
from bogey.engine.gear_life import LAYOUTS, Gear, Train, duty_lives
from bogey.engine.system import SeriesPart, system_life, system_shape
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.analyses import GEARS, Duty, GearTrain

_GEARS = {
    "forward_sun": _("Forward sun"),
    "reverse_sun": _("Reverse sun"),
    "short_pinion": _("Short pinions"),
    "long_pinion": _("Long pinions"),
    "sun": _("Sun"),
    "planet": _("Planets"),
    "annulus": _("Annulus"),
}
_RANGES = {
    "first": _("First"),
    "second": _("Second"),
    "third": _("Third"),
    "fourth": _("Fourth"),
    "fifth": _("Fifth"),
    "reverse": _("Reverse"),
    "fast_reverse": _("Fast reverse"),
}
_PROFILE_SHIFT_TEETH = 4  # How far shifted profiles can take a set from annulus = sun + 2 × planet.
_ROWS = {
    "ratio": _("Ratio"),
    "system_l10": _("Train L10 (million output turns)"),
    "system_l10_hours": _("Train L10 (h)"),
    "weibull_shape": _("Weibull shape"),
    "load_life_exponent": _("Load-life exponent"),
    "dynamic_capacity_nm": _("Dynamic capacity (Nm)"),
    "weakest_gear": _("Weakest gear"),
    "oversized_gear": _("Longest-lived gear"),
}
_BY_GEAR = {
    "tooth_load_n": (
        _("Highest normal tooth load (N)"),
        _("F = T / (planets × R × cos φ), from the torque on each sun and on the annulus."),
    ),
    "l10": (
        _("L10 of each gear (million output turns)"),
        _("A tooth lasts (C / F)^p million contacts. Teeth, meshes and planets combine in series."),
    ),
}
_IN_SERIES = "Σ (L10 / L10ᵢ)^βᵢ = 1"
_UNCONFIRMED = _(
    "No outside figure confirms this model's absolute lives, so they are given to two digits. Use them to compare"
    " gears, ranges and designs, and not as a life to promise."
)


def plan_gear_train(name: str, spec: GearTrain, context: Context) -> AnalysisPlan:
    """The results of the analysis, with their steps."""
    _check_geometry(spec, context)
    ranges = LAYOUTS[spec.layout].ranges
    for used in spec.duty.ranges if spec.duty else ():
        if used not in ranges:
            message, hint = f"a {spec.layout} set has no range {used}", f"use one of: {', '.join(ranges)}"
            raise context.error("unknown-key", message, hint, "duty", "ranges", used)
    planner = _Planner(spec)
    planner.inputs()
    planner.capacities()
    for range_name in ranges:
        planner.one_range(range_name)
    planner.tabulate()
    if spec.duty:
        planner.duty(spec.duty)
    findings = (*planner.findings, _UNCONFIRMED)
    return AnalysisPlan(name, spec, planner.figures, findings, planner.out, tuple(planner.curves))


def _check_geometry(spec: GearTrain, context: Context) -> None:
    names = ("sun", "planet") if spec.layout == "simple" else ("reverse_sun", "long_pinion")
    sun, planet, annulus = (spec.gears[name].teeth for name in (*names, "annulus"))
    if abs(sun + 2 * planet - annulus) > _PROFILE_SHIFT_TEETH:
        message = f"{planet} teeth do not span the gap between {sun} and {annulus}; about {(annulus - sun) / 2:g} would"
        context.warn("gear-geometry", message, "check the numbers of teeth", "gears", names[1], "teeth")
    elif spec.planets > 1 and (sun + planet) * math.sin(math.pi / spec.planets) <= planet + 2:
        message = f"{spec.planets} planets of {planet} teeth would touch each other"
        context.warn("gear-geometry", message, "check the number of planets", "planets")


def _extremes(lives: Mapping[str, SeriesPart]) -> tuple[str, str]:
    ordered = sorted(lives, key=lambda gear: lives[gear].b10)
    return ordered[0], ordered[-1]


def _life(value: float, unit: str = "") -> Amount:
    return Amount(value, unit, "rough", 2)


class _Planner:
    def __init__(self, spec: GearTrain) -> None:
        gears = {}
        for name in GEARS[spec.layout]:
            own = spec.gears[name]
            shape, exponent = own.weibull_shape or spec.weibull_shape, own.load_life_exponent or spec.load_life_exponent
            constant = own.material_constant or spec.material_constant
            gears[name] = Gear(own.teeth, own.width.base, shape, exponent, constant.base)
        self.spec = spec
        self.train = Train(LAYOUTS[spec.layout], gears, spec.planets, spec.module.base, spec.pressure_angle.base)
        self.out = Derivation()
        self.figures: dict[tuple[str, ...], AnalysisResult] = {}
        self.findings: list[Text] = []
        self.curves: list[Chart] = []
        self.lives: dict[str, dict[str, SeriesPart]] = {}

    def inputs(self) -> None:
        spec, rows = self.spec, []
        for name, gear in self.train.gears.items():
            constant = Amount(gear.material_constant / 1e6, "MPa")
            rows.append((_GEARS[name], gear.teeth, spec.gears[name].width, constant, gear.exponent, gear.shape))
        header = (
            _("Gear"),
            _("Teeth"),
            _("Face width"),
            _("Material constant"),
            _("Load-life exponent"),
            _("Weibull shape"),
        )
        values: dict[str, Text] = {"module": spec.module, "angle": spec.pressure_angle, "planets": spec.planets}
        note = _("Module {module}, pressure angle {angle}, planets {planets}.", **values)
        self.out.exhibits.append(Exhibit(_("Design data"), header, tuple(rows), note))

    def capacities(self) -> None:
        train = self.train
        for gear, mate, _carried in train.layout.meshes:
            inputs = {
                "B1": train.gears[gear].material_constant / 1e6,
                "w": 1e3 * min(train.gears[gear].width, train.gears[mate].width),
                "φ": math.degrees(train.pressure_angle),
                "R1": 1e3 * train.radius(gear),
                "R2": 1e3 * train.radius(mate),
            }
            formula = "C = {B1} × {w} × sin {φ}° / (1/{R1} " + ("−" if mate == "annulus" else "+") + " 1/{R2})"
            label = _("Tooth capacity: {gear} and {mate}", gear=_GEARS[gear], mate=_GEARS[mate])
            result, source = Amount(train.tooth_capacity(gear, mate), "N"), _("Lundberg-Palmgren, in MPa and mm")
            self.out.add(f"capacity.{gear}.{mate}", label, formula, inputs, result, source)

    def one_range(self, name: str) -> None:
        def record(what: Text, value: Amount | str | None, *path: str) -> None:
            label = _("{range}: {what}", range=_RANGES[name], what=what)
            self.figures["ranges", name, *path] = AnalysisResult(label, value)

        train, torque = self.train, self.spec.input_torque.base
        state = train.state(name)
        lives = train.lives(state, torque)
        values: dict[str, Amount | str | None] = dict.fromkeys(_ROWS) | {"ratio": Amount(state.ratio, digits=5)}
        if lives:
            self.lives[name] = lives
            capacity, l10 = train.dynamic_capacity(state), train.system_l10(state, torque)
            values["system_l10"] = _life(l10)
            if speed := self.spec.input_speed:
                values["system_l10_hours"] = _life(l10 * 1e6 * abs(state.ratio) / speed.base / 3600)
            values["weibull_shape"] = Amount(system_shape(list(lives.values())), digits=3)
            values["load_life_exponent"] = Amount(train.load_life_exponent(state, capacity), digits=3)
            values["dynamic_capacity_nm"] = _life(capacity)
            values["weakest_gear"], values["oversized_gear"] = _extremes(lives)
            label = _("{range}: {what}", range=_RANGES[name], what=_ROWS["system_l10"])
            self.out.add(f"ranges.{name}.system_l10", label, _IN_SERIES, {}, _life(l10), _("Gears in series"))
            self._draw(_("Reliability in {range}", range=_RANGES[name]), _("Million output turns"), lives)
        for key, value in values.items():
            record(_ROWS[key], value, key)
        for gear in train.gears:
            load = max(train.tooth_loads(state, gear, torque).values(), default=None)
            life, force = (_life(lives[gear].b10), Amount(load, digits=4)) if load else (None, None)
            record(_("{gear} L10", gear=_GEARS[gear]), life, "gears", gear, "l10")
            record(_("{gear} tooth load (N)", gear=_GEARS[gear]), force, "gears", gear, "tooth_load_n")

    def tabulate(self) -> None:
        def row(label: Text, *path: str) -> tuple[Text, ...]:
            values = [self.figures["ranges", name, *path].value for name in self.train.layout.ranges]
            return (label, *(_GEARS[value] if isinstance(value, str) else value or "–" for value in values))

        ranges, exhibits = [_RANGES[name] for name in self.train.layout.ranges], self.out.exhibits
        rows = tuple(row(label, key) for key, label in _ROWS.items() if self.figures["ranges", "first", key].value)
        title = _("The train at {torque} input", torque=self.spec.input_torque)
        note = _(
            "In third the set turns as one piece, so no tooth rolls. Dynamic capacity is the output torque at"
            " which 90 % of trains survive a million input turns."
        )
        exhibits.append(Exhibit(title, (_("Range"), *ranges), rows, note))
        for key, (title, note) in _BY_GEAR.items():
            rows = tuple(row(_GEARS[gear], "gears", gear, key) for gear in self.train.gears)
            exhibits.append(Exhibit(title, (_("Gear"), *ranges), rows, note))

        weakest = min(self.lives, key=lambda name: system_life(list(self.lives[name].values())))
        self.findings.append(
            _(
                "The weakest range is {range}, with an L10 of {life} million output turns. Its weakest gear: {gear}.",
                range=_RANGES[weakest],
                life=self.figures["ranges", weakest, "system_l10"].value,
                gear=_GEARS[_extremes(self.lives[weakest])[0]],
            )
        )
        longest = {_extremes(lives)[1] for lives in self.lives.values()}
        if len(longest) == 1:
            self.findings.append(
                _("Oversized, with the longest life in every range: {gear}.", gear=_GEARS[longest.pop()])
            )

    def duty(self, duty: Duty) -> None:
        train, out = self.train, self.out
        inputs = {"i": duty.final_drive, "r": duty.tyre_radius.base}
        turns = Amount(1000 * duty.final_drive / (2 * math.pi * duty.tyre_radius.base))
        formula = "u = 1000 × {i} / (2π × {r})"
        out.add("duty.turns_per_km", _("Output turns per km"), formula, inputs, turns, _("Design data"))
        torques = {name: each.input_torque or self.spec.input_torque for name, each in duty.ranges.items()}
        rows = tuple((_RANGES[name], Amount.percent(each.share), torques[name]) for name, each in duty.ranges.items())
        out.exhibits.append(Exhibit(_("Duty mix"), (_("Range"), _("Share of distance"), _("Input torque")), rows))
        mix = [(each.share, train.lives(train.state(name), torques[name].base)) for name, each in duty.ranges.items()]
        lives = duty_lives(mix, turns.value)
        life = _life(system_life(list(lives.values())), "km") if lives else None
        self.figures["duty", "system_l10_km"] = AnalysisResult(_("Train L10 over the duty mix"), life)
        by_gear = {gear: _life(lives[gear].b10, "km") if gear in lives else None for gear in train.gears}
        for gear, value in by_gear.items():
            self.figures["duty", "gears", gear, "l10_km"] = AnalysisResult(_("{gear} L10", gear=_GEARS[gear]), value)
        if life is None:
            return
        source = _("Miner's rule for each gear, then gears in series")
        out.add("duty.system_l10_km", _("Train L10 over the duty mix"), _IN_SERIES, {}, life, source)
        cells = tuple((_GEARS[gear], value or "–") for gear, value in by_gear.items())
        out.exhibits.append(Exhibit(_("L10 of each gear over the duty mix"), (_("Gear"), "L10"), cells))
        weakest, longest = _extremes(lives)
        self.figures["duty", "weakest_gear"] = AnalysisResult(_ROWS["weakest_gear"], weakest)
        self.figures["duty", "oversized_gear"] = AnalysisResult(_ROWS["oversized_gear"], longest)
        self.findings.append(
            _("Over the duty mix the train's L10 is {life}. Its weakest gear: {gear}.", life=life, gear=_GEARS[weakest])
        )
        self._draw(_("Reliability over the duty mix"), _("Life ({unit})", unit="km"), lives)

    def _draw(self, title: Text, axis: Text, lives: Mapping[str, SeriesPart]) -> None:
        self.curves.append(
            reliability_chart(title, axis, [(_GEARS[gear], lives.get(gear)) for gear in self.train.gears])
        )
