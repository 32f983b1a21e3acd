"""A fit to lives from the field or from wear, with what went before it and what follows from it."""

from dataclasses import dataclass
from typing import Any

from bogey.studies.against import FieldComparison
from bogey.studies.degradation import Degradation
from bogey.studies.distribution import DistributionStudy
from bogey.studies.fit_summary import summarise
from bogey.studies.forecast import Forecast
from bogey.studies.lives import LifeStudy
from bogey.tables import ColumnUse
from bogey.wording import Exhibit
from bogey_schema.diagnostics import Diagnostic


@dataclass(frozen=True)
class FieldStudy:
    """`life` is the usual fit. Each of the rest is there only if it was asked for."""

    life: LifeStudy | DistributionStudy
    degradation: Degradation | None
    forecast: Forecast | None
    against: tuple[FieldComparison, ...]
    warnings: tuple[Diagnostic, ...]

    @property
    def columns(self) -> ColumnUse:
        """How the table was read."""
        return self.life.columns

    def to_json(self) -> dict[str, Any]:
        """The usual fit's keys, and those of each part."""
        document = self.life.to_json()
        for part in (self.degradation, self.forecast):
            if part:
                document |= part.to_json()
        if self.against:
            document["against"] = {each.required.test: each.to_json() for each in self.against}
        return document

    def exhibits(self) -> list[Exhibit]:
        """The tables that `fit` prints."""
        before = [self.degradation.exhibit()] if self.degradation else []
        after = [part.exhibit() for part in (self.forecast, *self.against) if part]
        return [*before, *summarise(self.life), *after]
