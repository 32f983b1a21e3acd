"""A `power_screw` analysis → its results, for a square thread or a buttress's steep flank, without collar friction."""

import math

from bogey.core.context import Context
from bogey.core.plan import AnalysisPlan, AnalysisResult
from bogey.core.steps import Derivation
from bogey.wording import Amount, _
from bogey_schema.analyses import PowerScrew
from bogey_schema.numbers import figure


def plan_screw(name: str, spec: PowerScrew, context: Context) -> AnalysisPlan:
    """The results of the analysis, with their steps."""
    out, source = Derivation(), _("Power-screw equations")
    angle = math.atan(spec.lead.base / (math.pi * spec.pitch_diameter.base))
    inputs = {"l": spec.lead.to("mm"), "d": spec.pitch_diameter.to("mm")}
    degrees = Amount(math.degrees(angle), "deg")
    out.add("lead_angle_deg", _("Lead angle"), "θ = atan({l} / (π × {d}))", inputs, degrees, source)
    ideal, tangent = 2 * math.pi * spec.torque.base / spec.lead.base, math.tan(angle)
    drive = {"T": spec.torque.base, "l": spec.lead.base}
    if spec.measured_thrust:
        thrust = out.add("thrust_n", _("Thrust"), "F", {}, Amount(spec.measured_thrust.base, "N"), _("Measured"))
        if thrust > ideal:
            message = f"the thrust is above the {figure(ideal)} N that a screw without friction would give"
            raise context.error("out-of-range", message, "check the torque and the lead", "measured_thrust")
        formula, inputs = "η = {F} × {l} / (2π × {T})", {"F": thrust, **drive}
        efficiency = out.add("efficiency", _("Efficiency"), formula, inputs, Amount(thrust / ideal), source)
        formula, inputs = "μ = (1 − {η}) / ({tan θ} + {η} / {tan θ})", {"η": efficiency, "tan θ": tangent}
        result = Amount((1 - efficiency) / (tangent + efficiency / tangent))
        friction = out.add("friction", _("Friction coefficient"), formula, inputs, result, source)
    else:
        friction = out.add("friction", _("Friction coefficient"), "μ", {}, Amount(spec.friction or 0), _("Design data"))
        formula, inputs = "η = (1 − {μ} × {tan θ}) / (1 + {μ} / {tan θ})", {"μ": friction, "tan θ": tangent}
        result = Amount((1 - friction * tangent) / (1 + friction / tangent))
        efficiency = out.add("efficiency", _("Efficiency"), formula, inputs, result, source)
        if efficiency <= 0:
            message = "with this lead and friction the screw jams"
            raise context.error("out-of-range", message, "check the lead and the pitch diameter", "friction")
        formula, inputs = "F = 2π × {η} × {T} / {l}", {"η": efficiency, **drive}
        thrust = out.add("thrust_n", _("Thrust"), formula, inputs, Amount(ideal * efficiency, "N"), source)

    locks = friction > tangent  # The load cannot then turn the screw back.
    figures: dict[tuple[str, ...], AnalysisResult] = {
        (step.name,): AnalysisResult(step.label, step.result) for step in out.steps
    }
    figures["self_locking",] = AnalysisResult(_("Self-locking"), locks)
    values = {"mu": Amount(friction, digits=3), "tangent": Amount(tangent, digits=3)}
    findings = (
        _(
            "At {torque} the screw gives a thrust of {thrust}, with an efficiency of {efficiency}.",
            torque=spec.torque,
            thrust=Amount(thrust, "N", "down", 4),
            efficiency=Amount.percent(efficiency, digits=3),
        ),
        _("It is self-locking: friction of {mu} exceeds tan θ = {tangent}.", **values)
        if locks
        else _("It is not self-locking: friction of {mu} does not exceed tan θ = {tangent}.", **values),
    )
    return AnalysisPlan(name, spec, figures, findings, out)
