"""A test to failure → its plan."""

from collections.abc import Mapping

from bogey.core.context import Context
from bogey.core.phases import total_length
from bogey.core.plan import AnalysisPlan
from bogey.kinds import rig, schedule
from bogey.kinds.profiles import plan_profiles
from bogey.kinds.running import read_inputs
from bogey.kinds.stresses import Raised, joint_factor
from bogey.kinds.to_failure.plan import ToFailurePlan
from bogey.language import ENGLISH
from bogey.wording import Amount, _
from bogey_schema.kinds.to_failure import ToFailureTest


def plan(name: str, test: ToFailureTest, analyses: Mapping[str, AnalysisPlan], context: Context) -> ToFailurePlan:
    """The life that the samples must show on the rig, and the length at which survivors stop, if there is one."""
    life, raised, out = read_inputs(test, analyses, context)
    assert life  # The model requires one.
    unit, samples, profiles = life.unit, test.samples.fewest or 0, plan_profiles(test, out)
    rig.pace(test, unit, context)  # It refuses a profile that does not suit the unit.
    phases = schedule.outline(test, raised, unit, context)
    factor = joint_factor(raised, phases, context)
    out.extend(raised.steps)
    if test.acceleration:
        inputs, result = {"L": life.value, "AF": factor}, Amount(life.value / factor, unit, "up")
        out.add("rig_life", _("Required life on the rig"), "Lt = {L} / {AF}", inputs, result, _("Rounded up"))
    _check_exponents(test, raised, context)
    stop = rig.in_unit(test.test_length, unit, context, "test_length") or total_length(phases, test.repeat)
    time = None
    inspections: tuple[float, ...] = (0.0,)
    if stop:
        rig.check_length(stop, unit, context)
        _check_stop(test, stop, Amount(life.value / factor, unit, "up"), context)
        out.add("test_length", _("Test length"), "t", {}, Amount.exact(stop, unit), _("Survivors stop here"))
        phases = schedule.divide(test, phases, Amount.exact(stop, unit), context, out)
        whole = Amount.exact(total_length(phases, test.repeat), unit)
        time = rig.derive_time(test, whole, samples, context, out)
        inspections = rig.inspection_points(test, whole, context)
    rig.check_days(test, time, samples, context)
    planned = ToFailurePlan(
        name=name,
        test=test,
        unit=unit,
        samples=samples,
        phases=phases,
        repeat=test.repeat,
        axes=rig.axes_of(test),
        inspections=inspections,
        derivation=out,
        stresses=raised.stresses,
        raised=raised,
        profiles=profiles,
        life=life,
        time=time,
    )
    if planned.may_overstate:
        message = (
            f"with survivors stopped at a length, a pass gives less than the stated confidence in a {test.target} life"
        )
        hint = "run every sample to failure"
        if 0 < test.target.failed < 0.5:
            hint = "raise min_failures to twice the number that may fail within the life"
        context.warn("confidence-overstated", message, f"{hint}, or waive this with a reason", "target")
    return planned


def _check_stop(test: ToFailureTest, stop: float, required: Amount, context: Context) -> None:
    """With so many failures before the required life, no bound could reach it."""
    may_fail = test.target.failed * (test.samples.fewest or 0)
    if test.target.kind == "quantile" and test.min_failures >= may_fail and stop <= required.value:
        message = f"{test.min_failures} samples must fail by this length, and yet show a life of {ENGLISH(required)}"
        hint = "stop the survivors well past the required life, or leave test_length out"
        raise context.error("no-feasible-plan", message, hint, "test_length" if test.test_length else "phases")


def _check_exponents(test: ToFailureTest, raised: Raised, context: Context) -> None:
    if any(stress.fit for stress in raised.stresses.values()):
        message = "the bound takes a fitted exponent as exact, so a narrow pass gives less than the stated confidence"
        hint = "the report gives the confidence that is left; waive this with a reason"
        context.warn("confidence-overstated", message, hint, test.confidence_key)
