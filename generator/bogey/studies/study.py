"""What every study of a table has."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from bogey.chart import Chart
from bogey.tables import ColumnUse
from bogey.wording import Exhibit, Text
from bogey_schema.diagnostics import Diagnostic, Place, warning

Charts = dict[str, Callable[[], Chart]]


class Study(ABC):
    """A study is worked out as it is made. `columns` says how the table was read, and `place` is the table's."""

    def __init__(self, warnings: tuple[Diagnostic, ...], columns: ColumnUse, place: Place) -> None:
        self.warnings, self.columns, self.place = warnings, columns, place

    def warn(self, code: str, message: str, hint: str = "", place: Place | None = None) -> None:
        """Add a warning about the table, or about a `place` in it."""
        self.warnings += (warning(code, message, place or self.place, hint),)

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
