"""A draft → YAML that reads back as the same text."""

import re
import sys
import textwrap
from typing import Any

import yaml

from bogey.importing.drafts import Draft
from bogey_schema.diagnostics import printable
from bogey_schema.json_schema import MODELINE
from bogey_schema.model import TO_DO

# The loader straightens full-width marks in text without quotes, so only the plainest text goes without.
_PLAIN = re.compile(r"[A-Za-z0-9가-힣][A-Za-z0-9가-힣_ .,/()%°±&+-]*")


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text_node(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    style = None
    if "\n" in text:
        style = "|"
    elif not _PLAIN.fullmatch(text):
        style = "'" if re.search(r'["\\]', text) else '"'
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _text_node)


def draft_text(draft: Draft, file: str) -> str:
    """The spec, under a comment that says where each key came from."""
    sheet = draft.layout.sheet.name
    source = f"{file}, sheet {sheet}" if sheet else file
    parts = [
        MODELINE,
        _comment(f"A draft imported from {source}."),
        _comment(f"Fill in each {TO_DO}, and move any requirement in the notes to its key. Then run bogey check."),
        *(_comment(f"  {label} → {key}") for key, label in draft.labels),
        *dict.fromkeys(
            _comment(f"  {' / '.join(column.captions)} → {column.role or 'notes'}")
            for header in draft.layout.headers
            for column in header.columns
        ),
        _dump({"format": None, "id": None} | draft.head | {"id": draft.id}),
        "\ntests:",
    ]
    for name, test in draft.tests.items():
        parts.append(textwrap.indent(f"\n# Row {test.line}\n{_dump({name: test.keys})}", "  "))
    return "".join(parts)


def _dump(keys: dict[str, Any]) -> str:
    return yaml.dump(keys, Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=sys.maxsize)


def _comment(text: str) -> str:
    indent = "  " if text.startswith(" ") else ""
    return f"# {indent}{printable(' '.join(text.split()))}\n"
