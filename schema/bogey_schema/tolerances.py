"""A tolerance with one sign. It has always been read as ±, and a released spec keeps its fingerprint, so it warns."""

from collections.abc import Iterator
from typing import Any

from bogey_schema.diagnostics import Diagnostic, warning
from bogey_schema.numbers import split_number
from bogey_schema.units import find_first_unit
from bogey_schema.yaml_tree import Scalar


def one_sided(node: Any) -> Iterator[Diagnostic]:
    """A warning for each in a spec's tree. That of a static load is one-sided by its meaning."""
    if isinstance(node, list):
        for item in node:
            yield from one_sided(item)
    for key, value in node.items() if isinstance(node, dict) else ():
        if key == "tolerance" and isinstance(value, Scalar) and value.startswith(("+", "-", "−")):
            number, unit = split_number(value) or (0, "")
            if find_first_unit(unit) and "RH" not in unit:
                sides = f"+{number:g}/-0" if number > 0 else f"+0/{number:g}"
                hint = f"write ±{abs(number):g} {unit}, or {sides} {unit}"
                yield warning("one-sided-tolerance", f"{value} is read as a tolerance both ways", value.place, hint)
        elif key != "load":
            yield from one_sided(value)
