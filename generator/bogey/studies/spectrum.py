"""A load history → a spectrum small enough for git, with the same damage."""

from collections.abc import Callable
from typing import Any, BinaryIO, Literal

import numpy as np

from bogey.engine.binning import reduce_spectrum
from bogey.engine.lives import Floats
from bogey.engine.rainflow import RainflowCounter
from bogey.engine.revolutions import revolutions
from bogey.studies.study import Study
from bogey.tables import History, ReadOptions, read_history
from bogey.wording import Amount, Exhibit
from bogey_schema.diagnostics import Place

Counting = Literal["rainflow", "revolutions"]

_MOST_DAMAGE = 0.5
_NEARLY_ALL = 0.9  # for several samples, since the highest ten of a sound signal can make half


class LoadSpectrum(Study):
    """A recording, counted while it is read. `rows` holds at most `bins` of (load, cycles).

    `cycles` and `equivalent_load` are from before any binning.
    """

    def __init__(
        self,
        recording: BinaryIO,
        name: str,
        options: ReadOptions,
        counting: Counting,
        exponent: float,
        bins: int,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        counter = RainflowCounter()
        history = read_history(recording, name, options, counting=counting, progress=progress, on_loads=counter.add)
        super().__init__(history.warnings, history.columns, Place(name))
        if counting == "rainflow":
            loads, counts = counter.finish()
        else:
            assert history.seconds is not None and history.turns_per_second is not None
            loads, counts = revolutions(history.seconds, history.loads, history.turns_per_second)
        reduced = reduce_spectrum(loads, counts, exponent, bins)
        self.counting, self.exponent = counting, exponent
        self.unit = history.load_unit.symbol if history.load_unit else ""
        self.cycles, self.equivalent_load = reduced.cycles, reduced.equivalent_load
        self.rows = tuple(zip(reduced.loads, reduced.counts, strict=True))
        if self.equivalent_load:
            self._look_for_spikes(history, loads, counts)
        if not self.cycles:
            cause = "the load never changes" if counting == "rainflow" else "the shaft never turns between two samples"
            self.warn("no-cycles", f"there are no cycles to count: {cause}")

    @property
    def heading(self) -> str:
        """The heading of the loads. It tells a spec that rainflow loads are ranges."""
        if self.counting == "rainflow":
            return f"Range ({self.unit})" if self.unit else "Load range"
        return f"Torque ({self.unit})" if self.unit else "Load"

    def results(self) -> dict[str, Any]:
        keys = ("counting", "exponent", "unit", "cycles", "equivalent_load")
        rows = [{"load": load, "cycles": cycles} for load, cycles in self.rows]
        return {**{key: getattr(self, key) for key in keys}, "rows": rows}

    def to_csv(self) -> str:
        """The rows as a table that a spec can name."""
        return "".join([f"{self.heading},Cycles\n", *(f"{load:.12g},{cycles:.12g}\n" for load, cycles in self.rows)])

    def exhibits(self) -> list[Exhibit]:
        totals = (
            ("Cycles", self.cycles),
            (f"Equivalent load at exponent {self.exponent:g}", Amount(self.equivalent_load, self.unit)),
        )
        note = "The rows keep the damage at this exponent only. Count again for another."
        return [
            Exhibit(f"Counted by {self.counting}", (), totals),
            Exhibit("Spectrum", (self.heading, "Cycles"), self.rows, note),
        ]

    def _look_for_spikes(self, history: History, loads: Floats, counts: Floats) -> None:
        """A few samples, which may be invalid, that make most of the damage. `loads` and `counts` are as counted."""
        centre = 0.0
        if history.seconds is None or history.turns_per_second is None:
            centre = float(np.median([load for load, _line in history.extremes]))
        else:
            # The highest load, and the sample with most revolutions, as after an invalid speed or a pause.
            for index in (int(loads.argmax()), int(counts.argmax())):
                if (own := self._share(loads[index], counts[index : index + 1])) > _MOST_DAMAGE:
                    positions = revolutions(history.seconds, np.arange(len(history.loads)), history.turns_per_second)[0]
                    position = int(positions[index])
                    self._warn_of(history, [(float(history.loads[position]), history.line_of(position))], own)
                    return
        extremes = sorted(history.extremes, key=lambda extreme: -abs(extreme[0] - centre))
        # Without its most extreme samples, no load or range is above what the others reach.
        reaches = [self._reach(extremes[count:]) for count in range(1, max(len(extremes) // 2, 2))]
        above = loads > reaches[-1]
        loads, counts = loads[above], counts[above]
        for count, reach in enumerate(reaches, 1):
            excess = self._share(loads, counts) - self._share(np.minimum(loads, reach), counts)
            if excess > (_MOST_DAMAGE if count == 1 else _NEARLY_ALL):
                self._warn_of(history, extremes[:count], excess)
                return

    def _share(self, loads: Floats | float, counts: Floats) -> float:
        return float(np.sum(counts / self.cycles * (loads / self.equivalent_load) ** self.exponent))

    def _reach(self, samples: list[tuple[float, int]]) -> float:
        values = [load for load, _line in samples] or [0.0]
        return max(values) - min(values) if self.counting == "rainflow" else max(map(abs, values))

    def _warn_of(self, history: History, samples: list[tuple[float, int]], share: float) -> None:
        (load, line), rows = samples[0], ", ".join(str(line) for line in sorted(line for _load, line in samples))
        if len(samples) == 1:
            message = f"one sample, the load {load:.12g} in row {rows}, makes {share:.0%} of the damage"
        else:
            message = f"{len(samples)} samples far from the others, in rows {rows}, make {share:.0%} of the damage"
        hint = "if that is a spike or an invalid value, empty the cell; a real overload needs no change"
        self.warn("dominant-sample", message, hint, history.place_of(line))
