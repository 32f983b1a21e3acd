"""What every study of a table has."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bogey.chart import Chart
from bogey.tables import ColumnUse
from bogey.wording import Exhibit, Text
from bogey_schema.diagnostics import Diagnostic

Charts = dict[str, Callable[[], Chart]]


@dataclass(frozen=True)
class Study(ABC):
    """`columns` says how the table was read."""

    warnings: tuple[Diagnostic, ...]
    columns: ColumnUse

    def to_json(self) -> dict[str, Any]:
        """What the command prints with `--format json`."""
        return {"format": 1, **self.results(), **self.columns.to_json()}

    @abstractmethod
    def results(self) -> dict[str, Any]:
        """The study's own part of the JSON. These keys are public: add to them, and never rename one."""

    @abstractmethod
    def exhibits(self) -> list[Exhibit]:
        """The results in words and tables, the same on the terminal and in a document."""

    def charts(self) -> Charts:
        """Each chart by its name. The first is the one to draw where none is named."""
        return {}

    def view(self, title: Text) -> dict[str, object]:
        """The study as a template sees it."""
        draw, *_others = self.charts().values()
        return {"title": title, "exhibits": self.exhibits(), "chart": draw()}
