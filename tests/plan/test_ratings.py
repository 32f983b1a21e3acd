import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

import bogey
from bogey_schema.json_schema import schema_text
from kit import ROOT, planned, spec, text_of, write

RATINGS = {"rated_voltage": "12 V", "rated_temperature": "85 °C"}
SOAK = {"type": "exposure", "samples": 3, "life": {"hours": "8000 h"}}
TWICE = {"times": 2, "of": "rated_voltage"}


def rated(level=TWICE, name="spec.yaml", ratings=RATINGS):
    stress = {"model": "inverse_power", "exponent": 3, "field": "12 V", "test": level}
    conditions = {"bias": {"value": level, "harsher": "higher"}, "supply": level}
    return spec(SOAK, name, {"ratings": ratings}, acceleration={"voltage": stress}, conditions=conditions)


def test_a_multiple_is_the_quantity_that_it_stands_for():
    plan = bogey.plan(rated())
    assert plan.to_json()["specs"]["S"]["tests"]["t"]["test_length"] == pytest.approx(8000 / 2**3)
    plain = rated("24 V", "plain.yaml", {})
    assert plan.specs["S"].fingerprint == bogey.plan(plain).specs["S"].fingerprint
    assert bogey.diff(plain, "spec.yaml").to_json()["specs"]["S"]["effect"] == "editorial"
    jsonschema.validate(yaml.safe_load(rated().read_bytes()), json.loads(schema_text("spec.schema.json")))


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_lab_is_told_the_product_and_the_appendix_shows_its_origin(language):
    bogey.build(rated({"times": 1.1, "of": "rated_voltage"}), formats="md", language=language)
    (procedure,) = Path("build/S").glob("*.md")
    assert "Supply 13.2 V" in text_of(procedure) and "1.1 × Rated voltage" in text_of(procedure)


def test_a_multiple_may_be_in_per_cent():
    test = bogey.plan(rated({"times": "150%", "of": "rated_voltage"})).specs["S"].tests["t"]
    assert test.acceleration_factor == pytest.approx(1.5**3)


def test_a_variant_with_a_lower_rating_has_a_looser_test():
    soak = {"type": "exposure", "samples": 3, "test_length": "1000 h"}
    spec(soak, top={"ratings": RATINGS}, conditions={"bias": {"value": TWICE, "harsher": "higher"}})
    write("variant.yaml", "extends: spec.yaml\nratings: {rated_voltage: 6.3 V}\n")
    assert bogey.diff("spec.yaml", "variant.yaml").to_json()["specs"]["S"]["effect"] == "looser"


@pytest.mark.parametrize(
    ("level", "ratings", "code", "line"),
    [
        ("{times: 2, of: rated_voltag}", "{rated_voltage: 12 V}", "unknown-rating", 7),
        ("{times: 2, of: rated_voltage}", "{}", "unknown-rating", 7),
        ("{times: twice, of: rated_voltage}", "{rated_voltage: 12 V}", "not-a-number", 7),
        ("{times: 0, of: rated_voltage}", "{rated_voltage: 12 V}", "out-of-range", 7),
        ("{times: 2, of: rated_voltage, tolerance: 5%}", "{rated_voltage: 12 V}", "unknown-key", 7),
        ("{times: 2, of: rated_voltage}", "{rated_voltage: 12}", "missing-unit", 4),
        ("{times: 2, of: rated_voltage}", "{rated_voltage: 85 °C}", "wrong-unit", 7),
        ("{times: 1e18, of: rated_voltage}", "{rated_voltage: 12 V}", "limit", 7),
    ],
)
def test_bad_input_is_an_error_at_its_line(level, ratings, code, line):
    head = f"format: 1\nid: S\ntitle: S\nratings: {ratings}\ntests:\n"
    test = f"  t: {{type: exposure, samples: 3, test_length: 9 h,\n    conditions: {{bias: {level}}}}}\n"
    write("spec.yaml", head + test)
    assert [(each.code, each.place.line) for each in bogey.check("spec.yaml").diagnostics] == [(code, line)]


def test_the_recipe_in_the_manual():
    recipe = re.search(r"## Ratings.*?```yaml\n(.*?)```", (ROOT / "docs/specs.md").read_text("utf-8"), re.DOTALL)[1]
    content = yaml.safe_load(recipe)
    test = planned(content["tests"]["operational_life"], top={"ratings": content["ratings"]})
    assert test["test_length"] == pytest.approx(32_000 / 2**5)
    assert [step["value"] for step in test["steps"] if step["name"].startswith("ratings.")] == [50, 105]
