"""A warning where one sample of a recording, which may be invalid, makes most of the damage."""

import numpy as np
from numpy.typing import NDArray

from bogey.engine.binning import Reduced
from bogey.engine.revolutions import revolutions
from bogey.tables import History
from bogey_schema.diagnostics import Diagnostic, warning

_Floats = NDArray[np.float64]

_MOST = 0.5
_NEARLY_ALL = 0.9  # for several samples, since the highest ten of a sound signal can make half


def spike_warning(
    history: History, loads: _Floats, counts: _Floats, reduced: Reduced, exponent: float
) -> tuple[Diagnostic, ...]:
    """`loads` and `counts` are as counted, and `reduced` holds their totals."""
    if not reduced.equivalent_load:
        return ()

    def share(sizes: _Floats | float, cycles: _Floats) -> float:
        return float(np.sum(cycles / reduced.cycles * (sizes / reduced.equivalent_load) ** exponent))

    is_rainflow = history.seconds is None
    centre = float(np.median([load for load, _line in history.extremes])) if is_rainflow else 0
    extremes = sorted(history.extremes, key=lambda extreme: -abs(extreme[0] - centre))
    if history.seconds is not None and history.turns_per_second is not None:
        # The highest load, and the sample with most revolutions, as after an invalid speed or a pause.
        for index in (int(loads.argmax()), int(counts.argmax())):
            if (own := share(loads[index], counts[index : index + 1])) > _MOST:
                positions = revolutions(history.seconds, np.arange(len(history.loads)), history.turns_per_second)[0]
                position = int(positions[index])
                return _warning(history, [(float(history.loads[position]), history.line_of(position))], own)
    # Without its most extreme samples, no load or range is above what the others reach.
    reaches = [_reach(extremes[count:], is_rainflow=is_rainflow) for count in range(1, max(len(extremes) // 2, 2))]
    above = loads > reaches[-1]
    loads, counts = loads[above], counts[above]
    for count, reach in enumerate(reaches, 1):
        excess = share(loads, counts) - share(np.minimum(loads, reach), counts)
        if excess > (_MOST if count == 1 else _NEARLY_ALL):
            return _warning(history, extremes[:count], excess)
    return ()


def _reach(samples: list[tuple[float, int]], *, is_rainflow: bool) -> float:
    values = [load for load, _line in samples] or [0.0]
    return max(values) - min(values) if is_rainflow else max(map(abs, values))


def _warning(history: History, samples: list[tuple[float, int]], share: float) -> tuple[Diagnostic, ...]:
    (load, line), rows = samples[0], ", ".join(str(line) for line in sorted(line for _load, line in samples))
    if len(samples) == 1:
        message = f"one sample, the load {load:.12g} in row {rows}, makes {share:.0%} of the damage"
    else:
        message = f"{len(samples)} samples far from the others, in rows {rows}, make {share:.0%} of the damage"
    hint = "if that is a spike or an invalid value, empty the cell; a real overload needs no change"
    return (warning("dominant-sample", message, history.place_of(line), hint),)
