"""What a user may say about a table, and how a hint spells it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

Mark = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. `columns` maps a role to a heading or a column number from 1.

    `failed_value` is one status that marks a failure, or several. `ignore_columns` are left unread, whatever they hold.
    """

    encoding: str | None = None
    sheet: str | None = None
    decimal: Mark | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    failed_value: str | Sequence[str] | None = None
    in_spec: bool = False
    ignore_columns: Sequence[str] = ()

    @property
    def failed_values(self) -> tuple[str, ...]:
        """`failed_value` as none, one or several."""
        if isinstance(self.failed_value, str):
            return (self.failed_value,)
        return tuple(self.failed_value or ())

    def remedy(self, key: str, value: str) -> str:
        """How to set an option from where the user is.

        >>> ReadOptions().remedy("failed_value", "1"), ReadOptions(in_spec=True).remedy("sheet", "NAME")
        ('pass --failed-value 1', 'write `sheet: NAME` beside `file:`')
        """
        if self.in_spec:
            return f"write `{key}: {value}` beside `file:`"
        return f"pass --{key.replace('_', '-')} {value}"

    def column_remedy(self, role: str, name: str = "NAME", **others: str) -> str:
        """How to give a column its role, and any `others` theirs."""
        names = {role: name, **others}
        if self.in_spec:
            return self.remedy("columns", "{" + ", ".join(f"{role}: {name}" for role, name in names.items()) + "}")
        return self.remedy("column", " --column ".join(f"{role}={name}" for role, name in names.items()))

    def ignore_remedy(self, name: str) -> str:
        """How to leave a column out."""
        if self.in_spec:
            return self.remedy("ignore_columns", f"[{name}]")
        return self.remedy("ignore_column", name)


DEFAULTS = ReadOptions()
