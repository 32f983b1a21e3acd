"""A load history → a spectrum small enough for git, with the same damage."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, BinaryIO, Literal

from bogey.engine.binning import reduce_spectrum
from bogey.engine.rainflow import RainflowCounter
from bogey.engine.revolutions import revolutions
from bogey.studies.spikes import spike_warning
from bogey.studies.study import Study
from bogey.tables import ReadOptions, read_history
from bogey.wording import Amount, Exhibit
from bogey_schema.diagnostics import Place, warning

Counting = Literal["rainflow", "revolutions"]


@dataclass(frozen=True)
class LoadSpectrum(Study):
    """`rows` holds (load, cycles). `cycles` and `equivalent_load` are from before any binning."""

    counting: Counting
    exponent: float
    unit: str
    cycles: float
    equivalent_load: float
    rows: tuple[tuple[float, float], ...]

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


def study_history(
    recording: BinaryIO,
    name: str,
    options: ReadOptions,
    counting: Counting,
    exponent: float,
    bins: int,
    progress: Callable[[float], None] | None = None,
) -> LoadSpectrum:
    """Count the recording while it is read, and reduce the counts to at most `bins` rows."""
    counter = RainflowCounter()
    history = read_history(recording, name, options, counting=counting, progress=progress, on_loads=counter.add)
    if counting == "rainflow":
        loads, counts = counter.finish()
    else:
        assert history.seconds is not None and history.turns_per_second is not None
        loads, counts = revolutions(history.seconds, history.loads, history.turns_per_second)
    reduced = reduce_spectrum(loads, counts, exponent, bins)
    warnings = history.warnings + spike_warning(history, loads, counts, reduced, exponent)
    if not reduced.cycles:
        cause = "the load never changes" if counting == "rainflow" else "the shaft never turns between two samples"
        warnings += (warning("no-cycles", f"there are no cycles to count: {cause}", Place(name)),)
    unit = history.load_unit.symbol if history.load_unit else ""
    rows = tuple(zip(reduced.loads, reduced.counts, strict=True))
    return LoadSpectrum(
        warnings, history.columns, counting, exponent, unit, reduced.cycles, reduced.equivalent_load, rows
    )
