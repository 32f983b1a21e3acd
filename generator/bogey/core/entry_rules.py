"""What the test sheet's formulas and the verdict must agree on."""

from bogey.core.kind import TestPlan
from bogey_schema.numbers import without_noise
from bogey_schema.units import UNITS

SLACK = 1e-9  # As a share of a limit: 10.3 − 10 comes out just above 0.3, and is still on it.
MOST_TIMES_THE_LOAD = 50  # Past this, an entry is in another unit than its column: newtons for kilonewtons.
# What a lab writes for no entry.
NOTHING = (
    *("", "-", "--", "---", "–", "—", "/", "n/a", "na", "n.a.", "not measured", "not read", "not done"),
    *("not applicable", "미측정", "미실시", "해당 없음", "해당없음"),
)
# What names no lot or part. A ditto mark would otherwise count as a lot of its own.
NO_LOT = (
    *NOTHING,
    *('"', "''", "”", "“", "〃", "^", "↑", "ditto", "do.", "idem", "same", "same as above", "as above", "see above"),
    *("?", "??", "unknown", "none", "tbd", "tbc", "동일", "상동", "미상", "미정", "없음"),
    *("not marked", "unmarked", "미표기"),
)


def is_load(unit: str) -> bool:
    """Whether a test in this unit goes up to a load, and does not run for a length."""
    return unit not in ("", "cycles") and UNITS[unit].dimension != "time"


def dues(plan: TestPlan) -> dict[str, float]:
    """What a sample must reach in each phase, over all passes, and on each axis, by the role of its column."""
    phases = {f"track:phase {phase.name}": phase.length * plan.repeat for phase in plan.phases if phase.name}
    axes = {f"track:axis {axis}": plan.rule.least_length for axis in plan.axes}
    return {role: without_noise(due) for role, due in (phases | axes).items() if due}
