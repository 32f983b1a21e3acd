"""Where a law writes down its working for one stress."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from bogey.core.context import Context
from bogey.core.steps import Derivation
from bogey.core.stress import Law
from bogey.wording import Amount, Exhibit, Text, _
from bogey_schema.diagnostics import InvalidInput
from bogey_schema.kinds.base import RunTest
from bogey_schema.words import Prose

HEAT = "exp({Ea} / {k} × (1 / {Tf} − 1 / {Tt}))"
ON_THE_RIG, IN_THE_FIELD = _("Level on the rig"), _("Level in the field")
OF_THE_PART = _("assumes that the part itself reaches the chamber's temperatures")
_LEGEND: dict[str, Text] = {
    "m": _("Exponent"),
    "k": _("Boltzmann's constant (eV/K)"),
    "Ea": _("Activation energy (eV)"),
    **dict.fromkeys(("St", "Tt", "ΔTt", "RHt"), ON_THE_RIG),
    **dict.fromkeys(("Sf", "Tf", "ΔTf", "RHf"), IN_THE_FIELD),
}


@dataclass(frozen=True)
class Working:
    """`context` stands at the stress's key in the spec.

    A law is worked again for each phase that sets another level, and keeps in `tables` what it need not read twice.
    """

    name: str
    label: Prose
    test: RunTest
    context: Context
    out: Derivation
    tables: dict[str, Any] = field(default_factory=dict)

    def lacks_level(self, or_else: str) -> InvalidInput:
        """The error for a stress that has no level on the rig."""
        return self.context.error("missing-key", f"{self.name} lacks test", f"add the level on the rig, or {or_else}")

    def disagrees(self, other: str) -> InvalidInput:
        """The error for a level on the rig that another key gives otherwise."""
        hint = f"remove test, and {other} gives it"
        return self.context.error("conflicting-keys", f"test is not what {other} comes to", hint, "test")

    @property
    def exponent(self) -> Text:
        """The label of this stress's exponent."""
        return _("{stress}: exponent", stress=self.label)

    @property
    def energy(self) -> Text:
        """The label of this stress's activation energy."""
        return _("{stress}: activation energy (eV)", stress=self.label)

    def add(self, key: str, *step: Any, **details: Any) -> float:
        """Like `Derivation.add`, for a step of this stress."""
        return self.out.add(f"stresses.{self.name}.{key}", *step, **details)

    def add_profile(self, law: Law, headings: Sequence[Text], rows: Sequence[Sequence[Text]]) -> None:
        """The table of a field of several conditions, which `rows` name. The law's `field` ends each with its share."""
        whole, lines = law.factor(), []
        for names, (*condition, share) in zip(rows, law.inputs["field"], strict=True):
            own = law.changed(field=((*condition, 1.0),)).factor()
            lines.append((*names, Amount.percent(share), own, Amount.percent(whole * share / own, digits=3)))
        header = (*headings, _("Share of life"), _("Factor"), _("Share of damage"))
        self.out.exhibits.append(Exhibit(_("{stress}: field profile", stress=self.label), header, tuple(lines)))

    def add_factor(self, law: Law, pattern: str, inputs: dict[str, float], source: Text) -> None:
        """The law's last step."""
        self.out.legend.update(_LEGEND)
        label = _("{stress}: acceleration factor", stress=self.label)
        self.add("factor", label, f"AF = {pattern}", inputs, Amount(law.factor()), source)
