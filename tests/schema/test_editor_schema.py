"""What an editor is told about each key."""

import json
import re
from typing import Annotated

import jsonschema
import pytest
import yaml
from pydantic import TypeAdapter

from bogey_schema.json_schema import SCHEMAS, SPEC_SCHEMA, schema_text
from bogey_schema.model import Model
from bogey_schema.yaml_tree import parse
from kit import CLUTCH, ROOT, STATIC, TORQUE

SCHEMA = json.loads(schema_text(SPEC_SCHEMA))
EDITOR = jsonschema.Draft202012Validator(SCHEMA)


def models(base=Model):
    return {base.__name__: base} | {
        name: model for heir in base.__subclasses__() for name, model in models(heir).items()
    }


def accepts(document):
    return EDITOR.is_valid(json.loads(json.dumps(document, default=str)))


def accepts_test(test):
    return accepts({"tests": {"t": test}})


@pytest.mark.parametrize("file", SCHEMAS)
def test_bogey_and_the_editor_accept_every_example_at_its_key(file, tmp_path):
    schema = json.loads(schema_text(file))
    jsonschema.Draft202012Validator.check_schema(schema)
    editor, classes = jsonschema.Draft202012Validator(schema), models()
    for name, described in {schema["title"]: schema, **schema.get("$defs", {})}.items():
        for key, offered in described["properties"].items():
            field = classes[name].model_fields[key]
            assert offered["examples"] and all(example not in (None, {}, []) for example in offered["examples"])
            editor.evolve(schema={"items": offered}).validate(offered["examples"])
            tree, faults = parse(yaml.safe_dump(offered["examples"], sort_keys=False), "examples", tmp_path / "a.yaml")
            assert TypeAdapter(list[Annotated[field.annotation, *field.metadata]]).validate_python(tree) and not faults


def test_a_quantity_lists_its_units():
    mileage, length = SCHEMA["$defs"]["Life"]["properties"]["mileage"], SCHEMA["$defs"]["LifeTest"]["properties"]
    assert "Units: km, mi, m" in mileage["markdownDescription"] and "bar" not in mileage["x-units"]
    assert {"cycles", "h"} < set(length["test_length"]["x-units"])


def test_a_kind_with_two_bases_describes_a_key_as_the_one_that_declares_it():
    exposure, static = (SCHEMA["$defs"][kind]["properties"]["samples"] for kind in ("ExposureTest", "StaticTest"))
    assert exposure == static and "per_lot" in exposure["description"]


def test_type_and_model_select_the_keys():
    assert accepts_test(STATIC) and not accepts_test(STATIC | {"weibull_shape": 2})
    assert not accepts_test({"type": "statik"})
    assert accepts_test({"acceleration": {"a": TORQUE}})
    assert not accepts_test({"acceleration": {"a": TORQUE | {"activation_energy": "1 eV"}}})


def test_a_file_may_leave_keys_to_its_fragments_and_anchors():
    assert accepts_test({"load": {"factor": 2}}) and accepts_test({"type": None, "samples": None})
    assert accepts_test({"type": "to_failure", "weibull_shape": None})
    assert accepts_test({"<<": CLUTCH, "conditions": {"<<": {"a": "1 V"}}})
    assert not accepts_test({"load": "1 N", "weibull_shape": 2})


def test_the_editor_accepts_the_cases_and_the_manual():
    documents = {path: yaml.safe_load(path.read_text("utf-8")) for path in (ROOT / "tests").rglob("spec.yaml")}
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for block in re.findall(r"^```yaml\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
            written = yaml.safe_load(block)
            if isinstance(written, dict) and written.keys() & {"format", "tests", "analyses", "extends"}:
                documents[block] = written
            elif re.match(r"# [\d,]+ samples", block):
                documents[block] = {"tests": written}
    assert len(documents) > 25 and [source for source, document in documents.items() if not accepts(document)] == []
