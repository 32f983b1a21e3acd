"""A `system` analysis → the system's life, and a B10 for each part that needs one."""

import math
from collections.abc import Sequence

from bogey.chart import Axis, Chart, Series
from bogey.core.context import Context
from bogey.core.plan import AnalysisPlan, AnalysisResult
from bogey.core.steps import Derivation
from bogey.engine.system import SeriesPart, system_life, system_shape
from bogey.engine.weibull import B10_HAZARD, convert_life, quantile_hazard
from bogey.wording import Amount, Exhibit, Text, _, unit_name
from bogey_schema.analyses import System
from bogey_schema.numbers import figure
from bogey_schema.words import label_of

_UNITS = {"cycles": "cycles", "time": "h", "length": "km"}
_DRAWN_SHARES = (0.001, 0.003, 0.01, 0.02, 0.035, *(n / 20 for n in range(1, 20)), 0.99)


def plan_system(name: str, spec: System, context: Context) -> AnalysisPlan:
    """The results of the analysis, with their steps."""
    out = Derivation()
    example = spec.target_b10 or next(part.b10 for part in spec.parts.values() if part.b10)
    unit = _UNITS[example.unit.dimension]
    labels = {key: label_of(key, part.label) for key, part in spec.parts.items()}
    given = {key: SeriesPart(part.b10.to(unit), part.weibull_shape) for key, part in spec.parts.items() if part.b10}
    allocated = _allocate(spec, given, unit, context, out) if spec.target_b10 else {}
    parts = [(given | allocated)[key] for key in spec.parts]

    b10 = Amount(system_life(parts), unit, "down")
    out.add("b10", _("System B10"), "Σ (Bs / B10ᵢ)^βᵢ = 1", {}, b10, _("Parts in series"))
    shape = Amount(system_shape(parts), digits=4)
    source = _("Regression over 50 to 95 % reliability")
    out.add("weibull_shape", _("System Weibull shape"), "βs = d ln(−ln R) / d ln t", {}, shape, source)

    figures: dict[tuple[str, ...], AnalysisResult] = {
        ("b10",): AnalysisResult(_("System B10"), b10),
        ("unit",): AnalysisResult(_("Unit"), unit),
        ("weibull_shape",): AnalysisResult(_("System Weibull shape"), shape),
    }
    rows: list[tuple[Text, ...]] = []
    shares = {key: part.hazard(b10.value) / B10_HAZARD for key, part in zip(spec.parts, parts, strict=True)}
    for (key, label), part in zip(labels.items(), parts, strict=True):
        life = Amount(part.b10, unit, "up")
        figures["parts", key, "b10"] = AnalysisResult(_("{part}: B10", part=label), life)
        share = Amount(shares[key], digits=3)
        figures["parts", key, "failure_share"] = AnalysisResult(_("{part}: share of failures", part=label), share)
        origin = _("Allocated") if key in allocated else _("Given")
        rows.append((label, origin, life, part.shape, Amount.percent(shares[key], digits=3)))
    header = (_("Part"), _("Origin"), "B10", _("Weibull shape"), _("Share of failures"))
    out.exhibits.append(Exhibit(_("Parts in series"), header, tuple(rows), _("Shares are taken at the system's B10.")))
    worst = max(shares, key=lambda key: shares[key])
    share = Amount.percent(shares[worst], digits=3)
    findings = (
        _("The system's B10 is {life}, with a Weibull shape of {shape}.", life=b10, shape=shape),
        _("{part} has the largest share of failures: {share}.", part=labels[worst], share=share),
    )
    axis = _("Life ({unit})", unit=unit_name(unit))
    curves = reliability_chart(_("Reliability of the parts"), axis, list(zip(labels.values(), parts, strict=True)))
    return AnalysisPlan(name, spec, figures, findings, out, (curves,))


def reliability_chart(title: Text, axis: Text, labelled: Sequence[tuple[Text, SeriesPart | None]]) -> Chart:
    """The curves of parts in series. An unloaded part is None, and keeps its colour."""
    grid = [(quantile_hazard(failed), 100 * (1 - failed)) for failed in _DRAWN_SHARES]
    parts = [part for _label, part in labelled if part]
    series = [Series("line", [(system_life(parts, hazard), left) for hazard, left in grid], _("All in series"))]
    for index, (label, part) in enumerate(labelled, 1):
        if part:
            series.append(Series("dashed", [(part.life(hazard), left) for hazard, left in grid], label, index))
    return Chart(title, Axis(axis, "log"), Axis(_("Reliability (%)"), span=(0, 100)), series, 190)


def _allocate(
    spec: System, given: dict[str, SeriesPart], unit: str, context: Context, out: Derivation
) -> dict[str, SeriesPart]:
    assert spec.target_b10
    target = spec.target_b10.to(unit)
    open_parts = {key: part for key, part in spec.parts.items() if key not in given}
    spare = B10_HAZARD - math.fsum(part.hazard(target) for part in given.values())
    if spare < -1e-12 or (open_parts and spare <= 0):
        reached = figure(system_life(list(given.values())), rounding="down")
        message = f"the parts with a given b10 reach only {reached} {unit} together"
        raise context.error("no-feasible-plan", message, "lower the target, or raise their b10", "target_b10")
    if open_parts:
        formula, inputs = "Hs = −ln 0.9 − {ΣH}", {"ΣH": B10_HAZARD - spare}
        source = _("ΣH is the hazard of the given parts at the target")
        out.add("spare_hazard", _("Hazard left to allocate"), formula, inputs, Amount(spare), source)
    total = sum(part.weight for part in open_parts.values())
    allocated = {}
    for key, part in open_parts.items():
        b10 = convert_life(target, spare * part.weight / total, B10_HAZARD, part.weibull_shape)
        inputs = {"Bs": target, "w": part.weight / total, "Hs": spare, "β": part.weibull_shape}
        label = _("{part}: B10", part=label_of(key, part.label))
        formula = "B10 = {Bs} × (−ln 0.9 / ({w} × {Hs}))^(1/{β})"
        out.add(f"parts.{key}.b10", label, formula, inputs, Amount(b10, unit, "up"), _("Allocation by weight"))
        allocated[key] = SeriesPart(b10, part.weibull_shape)
    return allocated
