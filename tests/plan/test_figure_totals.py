"""Drawings that are each within the limits may still be too much for one document."""

import pytest

import bogey
from bogey_schema import limits
from kit import spec, write


@pytest.mark.parametrize(("limit", "value"), [("DRAWING_ELEMENTS_IN_ALL", 25), ("DRAWING_BYTES_IN_ALL", 600)])
def test_the_figure_that_passes_a_total_is_named_and_the_rest_are_not_read(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    shapes = '<rect width="1"/>' * 10
    for number in range(3):
        write(f"{number}.svg", f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 {number + 1}">{shapes}</svg>')
    figures = [{"file": f"{number}.svg", "caption": "Rig"} for number in range(4)]
    assert bogey.check(spec(top={"figures": figures[:2]})).ok
    [error] = bogey.check(spec(top={"figures": figures})).diagnostics
    assert (error.code, "2.svg" in error.message) == ("limit", True)
