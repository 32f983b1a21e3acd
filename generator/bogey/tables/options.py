"""What a user may say about a table, and how a hint spells it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Mark = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. `columns` maps a role to a heading or a column number from 1."""

    encoding: str | None = None
    sheet: str | None = None
    decimal: Mark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    failed_value: str | None = None
    in_spec: bool = False

    def remedy(self, key: str, value: str) -> str:
        """How to set an option from where the user is.

        >>> ReadOptions().remedy("failed_value", "1"), ReadOptions(in_spec=True).remedy("sheet", "NAME")
        ('pass --failed-value 1', 'write `sheet: NAME` beside `file:`')
        """
        if self.in_spec:
            return f"write `{key}: {value}` beside `file:`"
        return f"pass --{key.replace('_', '-')} {value}"

    def column_remedy(self, role: str) -> str:
        return self.remedy("columns", f"{{{role}: NAME}}") if self.in_spec else self.remedy("column", f"{role}=NAME")


DEFAULTS = ReadOptions()
