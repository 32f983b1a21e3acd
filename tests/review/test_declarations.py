"""Every key that the lab acts on is judged through its declaration, including those added later."""

import typing
from dataclasses import replace

import pytest

from bogey.comparing import strictness
from bogey.core.inputs import Input
from bogey.review.changes import gravest
from bogey_schema.model import Choice, Model, keys_of
from bogey_schema.spec import Spec
from bogey_schema.values import Reading
from bogey_schema.words import Prose

# A change to these passes the gate. Add to them only what can make no test easier.
HARMLESS = {"part", "spares", "waive"}


def models_in(annotation):
    if isinstance(annotation, Choice):
        yield from annotation.models.values()
    elif isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for inner in typing.get_args(annotation):
        yield from models_in(inner)


def declared(model, role="number"):
    for name, key in keys_of(model).items():
        own_role = role if role == "editorial" else key.role or role
        yield model, name, replace(key, role=own_role)
        field = model.model_fields[name]
        for inner in models_in(field.annotation) if key.stricter != "neither" else ():
            yield from declared(inner, own_role)


KEYS = list(dict.fromkeys(declared(Spec)))
PROCEDURE = {f"{model.__name__}.{name}": key for model, name, key in KEYS if key.role == "procedure"}
del PROCEDURE["Reference.id"]  # Only the whole list is an input.


def side(key, term):
    if term is None:
        return {}
    if key.compared == "curve":
        return {("key", point): Input(key, (), items=((term,),)) for point in ("10 Hz", "20 Hz")}
    return {("key",): Input(key, (), items=((term, term) if key.compared == "moment" else (term,),))}


def test_the_walk_reaches_nested_keys():
    assert {"Measurement.max", "Condition.value", "InversePower.load", "Shock.shape"} <= PROCEDURE.keys()


@pytest.mark.parametrize("name", PROCEDURE)
def test_no_change_to_a_procedure_key_goes_unjudged(name):
    key = PROCEDURE[name]
    pairs = [(Reading(1, "V"), Reading(2, "V")), (Reading(1, "V"), None)]
    if key.compared != "curve":
        pairs += [("one", "other"), (Prose({"": "1 drop"}), Prose({"": "2 drops"}))]
    for first, second in pairs:
        both_ways = {
            gravest(strictness.directions(side(key, old), side(key, new)).values())
            for old, new in ((first, second), (second, first))
        }
        if key.compared == "unit":
            assert "mixed" in both_ways or second is None
        elif key.stricter == "neither":
            assert name.partition(".")[2] in HARMLESS and both_ways == {"procedure"}
        else:
            assert both_ways in ({"mixed"}, {"looser", "stricter"}, {"looser", "mixed"})


def test_declarations_name_what_exists_and_is_read():
    for model, name, key in KEYS:
        assert not key.stricter_by or (name == "value" and key.stricter_by in model.model_fields), name
        assert not key.unit_by or hasattr(model, key.unit_by), name
        # The direction of a number comes from the plan, so a declared one would be passed over.
        assert not key.stricter or key.role == "procedure" or key.compared == "rate", name
