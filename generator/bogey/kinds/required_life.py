"""Each form of `life` → the required life in cycles or hours."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from bogey.core.context import Context
from bogey.core.plan import AnalysisPlan
from bogey.core.steps import Derivation, stated
from bogey.spec_data.files import parse_named
from bogey.wording import Amount, Exhibit, Text, _, bracketed
from bogey_schema.diagnostics import InvalidInput, suggestion
from bogey_schema.life import Allocation, FieldData, Life, Road
from bogey_schema.numbers import NOISE, figure
from bogey_schema.units import UNITS, Quantity
from bogey_schema.words import label_of

_LEGEND = {
    "q": _("Portion"),
    "u": _("Cycles per day"),
    "u#": _("Cycles per km"),
    "s#": _("Share of distance"),
    "Ds": _("Distance that the spectrum covers (km)"),
    "ΣN": _("Cycles in the spectrum"),
}


@dataclass(frozen=True)
class RequiredLife:
    """A life in cycles or hours. `shown` gives it with the distance or the period that it stands for."""

    value: float
    unit: str
    cycles_per_km: float | None
    shown: Text
    portion: float = 1.0

    def in_km(self, life: float) -> float | None:
        """Another life of the same part as a distance, where that is known."""
        return life / self.cycles_per_km if self.cycles_per_km else None

    def in_words(self, demonstrated: float) -> Text:
        """Another life of the same part, rounded down, with its distance where that is known."""
        life = Amount(demonstrated, self.unit, "down", 5)
        if not self.cycles_per_km:
            return life
        return bracketed(Amount(demonstrated / self.cycles_per_km, "km", "down", 5), life)


def required_life(life: Life, analyses: Mapping[str, AnalysisPlan], context: Context, out: Derivation) -> RequiredLife:
    """The life, with its steps."""
    value, unit, rate = _derive(life, analyses, context, out)
    shown: Text = out.steps[-1].result
    if in_service := life.mileage or life.period or out.result("mileage"):
        shown = bracketed(in_service, shown)
    if life.portion:
        out.steps[-1] = replace(out.steps[-1], name="whole_life", symbol="Lw", label=_("Whole life"))
        inputs, part = {"q": life.portion, "Lw": value}, Amount(life.portion * value, unit, "up", 7)
        source = _("Miner's rule: other tests cover the rest")
        value = out.add("required_life", _("This test's portion of it"), "L = {q} × {Lw}", inputs, part, source)
        shown = _("{portion} of the damage of {life}", portion=Amount.percent(life.portion), life=shown)
    out.legend.update(_LEGEND)
    return RequiredLife(value, unit, rate, shown, life.portion or 1.0)


def _derive(
    life: Life, analyses: Mapping[str, AnalysisPlan], context: Context, out: Derivation
) -> tuple[float, str, float | None]:
    def add(formula: str, inputs: dict[str, float], value: float, unit: str = "cycles") -> float:
        return out.add("required_life", _("Required life"), formula, inputs, Amount(value, unit, "up", 7), source)

    source = stated(life.source)
    given = life.cycles or life.hours or life.mileage
    if life.allocation:
        given = _allocated(life.allocation, analyses, context)
        source = _("Allocated in {analysis}", analysis=analyses[life.allocation.analysis].title)
        if (given.unit.dimension == "length") != (life.cycles_per_km is not None):
            hint = "give cycles_per_km exactly when the system's life is a distance"
            raise context.error("life-form", f"the allocated life is in {given.unit.symbol}", hint, "allocation")
    if given is None:
        assert life.period and life.cycles_per_day
        days, rate = life.period.to("days"), life.cycles_per_day
        out.add("period", _("Service period"), "P", {}, Amount(days, "days"), source)
        return add("L = {P} × {u}", {"P": days, "u": rate}, days * rate), "cycles", None
    if given.unit.dimension != "length":
        unit = "cycles" if given.unit.dimension == "cycles" else "h"
        return add("L", {}, given.to(unit), unit), unit, None
    km = out.add("mileage", _("Design mileage"), "D", {}, Amount(given.to("km"), "km", digits=7), source)
    rate = _cycles_per_km(life, km, context, out)
    return add("L = {D} × {u}", {"D": km, "u": rate}, km * rate), "cycles", rate


def _allocated(allocation: Allocation, analyses: Mapping[str, AnalysisPlan], context: Context) -> Quantity:
    written = context.source.tree.get("analyses")
    if allocation.analysis not in analyses and isinstance(written, dict) and allocation.analysis in written:
        raise InvalidInput  # That analysis has errors of its own, which are reported there.
    systems = {name: plan for name, plan in analyses.items() if plan.analysis.type == "system"}
    if allocation.analysis not in systems:
        message = f"there is no system analysis {allocation.analysis}"
        raise context.error("unknown-name", message, suggestion(allocation.analysis, systems), "allocation", "analysis")
    parts = {path[1]: part.value for path, part in systems[allocation.analysis].figures.items() if path[2:] == ("b10",)}
    b10 = parts.get(allocation.part)
    if not isinstance(b10, Amount):
        message = f"{allocation.analysis} has no part {allocation.part}"
        raise context.error("unknown-name", message, suggestion(allocation.part, parts), "allocation", "part")
    return Quantity(b10.value, UNITS[b10.unit])


def _cycles_per_km(life: Life, km: float, context: Context, out: Derivation) -> float:
    def add(formula: str, inputs: dict[str, float], value: float, source: Text) -> float:
        if value <= 0:
            raise context.error("out-of-range", "this life comes to no cycles at all", "check the cycles per km")
        return out.add("cycles_per_km", _("Cycles per km"), formula, inputs, Amount(value, "cycles/km"), source)

    if life.spectrum:
        from bogey.tables import read_spectrum

        spectrum = read_spectrum(parse_named(life.spectrum, context), load=None)
        context.report(*spectrum.warnings)
        if not spectrum.counted:
            hint = "add a cycles column, or speed and time columns"
            raise context.error(
                "missing-column", "the spectrum does not say how many cycles it holds", hint, "spectrum"
            )
        context.note_table(("spectrum",), spectrum.columns, spectrum.cycles)
        total, covered = math.fsum(spectrum.cycles), life.spectrum_mileage.to("km") if life.spectrum_mileage else km
        source = _("Cycles of the load spectrum over the distance that it covers")
        return add("u = {ΣN} / {Ds}", {"ΣN": total, "Ds": covered}, total / covered, source)
    if life.roads is None:
        return add("u", {}, life.cycles_per_km or 0, stated(life.source))
    roads = life.roads
    rates = {name: road.cycles_per_km or 0 for name, road in roads.items()}
    note = None
    if life.field_data:
        rates = _logged_rates(life.field_data, roads, context)
        note = _(
            "Each road's rate is percentile {p} of the single kilometres in its log, and not a percentile of drivers.",
            p=life.field_data.percentile,
        )
    rows = [
        (label_of(name, road.label), Amount.percent(road.share), rates[name], road.share * rates[name])
        for name, road in roads.items()
    ]
    header = (_("Road"), _("Share of distance"), _("Cycles per km"), _("Contribution"))
    out.exhibits.append(Exhibit(_("Mission profile"), header, tuple(rows), note))
    inputs: dict[str, float] = {}
    for index, (name, road) in enumerate(roads.items(), 1):
        inputs |= {f"s{index}": road.share, f"u{index}": rates[name]}
    formula = " + ".join(f"{{s{index}}} × {{u{index}}}" for index in range(1, len(roads) + 1))
    return add(f"u = {formula}", inputs, math.fsum(row[3] for row in rows), _("Mission profile"))


def _logged_rates(data: FieldData, roads: Mapping[str, Road], context: Context) -> dict[str, float]:
    from bogey.engine.percentile import percentile_of
    from bogey.tables import read_log

    log = read_log(parse_named(data.file, context), value=data.value, by=[data.by])
    context.report(*log.warnings)
    levels = tuple(map(_level, log.factors[data.by]))
    context.note_table(("field_data", "file"), log.columns, levels, log.values)
    rates = {}
    for name in roads:
        values = [value for value, level in zip(log.values, levels, strict=True) if level == _level(name)]
        if not values:
            hint = suggestion(name, dict.fromkeys(log.factors[data.by]))
            raise context.error("unknown-name", f"the log has no rows where {data.by} is {name}", hint, "roads", name)
        if min(values) < 0:
            raise context.error("out-of-range", f"the log holds a negative {data.value}", "", "field_data", "value")
        rates[name] = percentile_of(values, data.percentile)
        mean = math.fsum(values) / len(values)
        if rates[name] < mean * (1 - NOISE):
            message = (
                f"on {name}, percentile {figure(data.percentile)} of the single kilometres is {figure(rates[name], 4)}"
                f" cycles per km, but the average driver does {figure(mean, 4)}"
            )
            hint = "raise the percentile, state each road's cycles_per_km, or waive this with a reason"
            context.warn("percentile-below-mean", message, hint, "field_data", "percentile")
    return rates


def _level(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").split())
