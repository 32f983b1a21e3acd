"""What can still be checked in an invalid spec, so that one error does not hide another."""

from typing import Any

from pydantic import ValidationError

from bogey_schema.diagnostics import Diagnostic, near_miss
from bogey_schema.faults import explain
from bogey_schema.kinds import KIND
from bogey_schema.kinds.base import CountedTest, Test
from bogey_schema.spec import Spec
from bogey_schema.yaml_tree import Keyed

_HEAD: dict[str, Any] = {"format": "1", "id": "S", "title": "S"}
# Values that conflict with nothing. Any other faulty key is dropped.
_STAND_INS: dict[str, Any] = {
    "life": {"cycles": "1"},
    "target": "B10",
    "confidence": "0.9",
    "consumer_risk": "0.1",
    "weibull_shape": "2",
    "lognormal_sigma": "0.5",
    "samples": "10000",
    "test_length": "1",
    "cost": {},
}


def salvage(tree: Keyed, diagnostics: list[Diagnostic]) -> tuple[Spec, dict[str, Test]]:
    """A spec of the sound tests and analyses, and the other tests with stand-ins for their faulty keys."""
    sound: dict[str, Any] = {"tests": {}, "analyses": {}}
    patched = {}
    for group, members in sound.items():
        for name, member in tree[group].items() if isinstance(tree.get(group), Keyed) else ():
            try:
                members.update(getattr(Spec.model_validate({**_HEAD, group: {name: member}}), group))
            except ValidationError:
                if group == "tests" and isinstance(member, Keyed) and (test := _patched(tree, name, diagnostics)):
                    patched[name] = test
    return Spec.model_construct(**_HEAD, **sound), patched


def _patched(tree: Keyed, name: str, diagnostics: list[Diagnostic]) -> Test | None:
    """How keys fit together is checked only once each is valid, so each round can find one more such fault."""
    test = dict(tree["tests"][name])
    model = KIND.models.get(str(test.get(KIND.tag) or KIND.default))
    if model is None:
        return None
    for _round in _STAND_INS:
        try:
            return Spec.model_validate({**_HEAD, "tests": {name: test}}).tests.popitem()[1]
        except ValidationError as error:
            details = error.errors()
            keys = [str(detail["loc"][2]) for detail in details if len(detail["loc"]) > 2]
            if not keys:
                if issubclass(model, CountedTest):
                    return None  # The stand-ins make a claim of life, which would bring faults of its own here.
                diagnostics += explain(error, tree)
                keys = [*details[0].get("ctx", {}).get("at", ())[:1]] or ["confidence"]
            for key in keys:
                test.pop(key, None)
                meant = near_miss(key, model.model_fields)
                if meant in _STAND_INS and meant not in test:
                    test[meant] = _STAND_INS[meant]
    return None
