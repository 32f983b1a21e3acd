"""What a procedure needs beyond numbers."""

from typing import Annotated, Literal

from bogey_schema.model import Model, about, bad_keys
from bogey_schema.units import Quantity
from bogey_schema.values import number
from bogey_schema.words import Date, Name, PlainText, Setting, Tolerance, Wording, label_key

Rating = Annotated[int, number(0, 10, whole=True)]


class Part(Model):
    """The part under test."""

    name: Wording | None = about("What the part is called.", None, shared=True)
    number: PlainText | None = about("Its part number.", None, label="Part number", shared=True)
    revision: PlainText | None = about("Its revision or change level.", None, label="Part revision", shared=True)
    drawing: PlainText | None = about("Its drawing and issue.", None, shared=True)
    material: Wording | None = about("What it is made of.", None, shared=True)
    supplier: Wording | None = about("Who makes it.", None, shared=True)


class Reference(Model):
    """A standard, drawing or paper that the procedure rests on."""

    id: PlainText | None = about("Its number or short name.", None, compared="name", shared=True)
    title: Wording = about("Its title.", shared=True)


class Approval(Model):
    """One line of the approval block."""

    role: Wording = about("The approver's role.", shared=True)
    name: Wording | None = about("Their name. Leave it out for a line to fill in.", None, shared=True)
    date: Date | None = about("When they approved.", None, shared=True)


class Revision(Model):
    """One line of the revision history."""

    revision: Name = about("The revision's letter or number.")
    date: Date | None = about("When it was issued.", None)
    change: Wording = about("What changed.")
    author: Wording | None = about("Who changed it.", None)


class FailureMode(Model):
    """One FMEA row. Bogey multiplies its ratings into the RPN."""

    component: Wording | None = about("The piece of the part that fails.", None)
    function: Wording | None = about("What that piece is there to do.", None)
    mode: Wording = about("How the part fails.")
    mechanism: Wording | None = about("The process that leads to it, such as wear or fatigue.", None)
    cause: Wording | None = about("Why.", None)
    effect: Wording | None = about("What the driver or the vehicle suffers.", None)
    severity: Rating = about("Severity, 1 to 10.")
    occurrence: Rating = about("Occurrence, 1 to 10.")
    detection: Rating = about("Detection, 1 to 10.")
    test: Name | None = about("The test in this spec that covers it.", None)


class Equipment(Model):
    """One item that the lab must have."""

    name: Wording = about("The item.", shared=True)
    requirement: Wording | None = about("Its range, accuracy or other demands.", None, shared=True)


class Waveform(Model):
    """The shape of one load cycle."""

    shape: Literal["sine", "triangle", "square", "trapezoid"] | None = about(
        "The curve of load over time.", None, shared=True
    )
    load_ratio: Annotated[float, number(-100, 1)] | None = about(
        "Lowest load over highest: 0 for one-way load, -1 for fully reversed.", None, shared=True
    )
    description: Wording | None = about("The cycle in words.", None, compared="value", shared=True)


class Condition(Model):
    """Something that the lab holds steady: a value alone, or a value with its tolerance."""

    short_form = ("string", "number", "boolean")

    value: Setting = about("A quantity such as 23 °C, or words.", stricter_by="harsher", compared="value", shared=True)
    tolerance: Tolerance | None = about(
        "How far it may stray either way, such as 5 °C or 2%.",
        None,
        stricter="lower",
        compared="difference",
        shared=True,
    )
    harsher: Literal["higher", "lower"] | None = about(
        "The way in which the value makes the test harder. With it, a diff can tell stricter from looser.",
        None,
        role="editorial",
        shared=True,
    )
    label: Wording | None = label_key("Its name in documents. By default, its key.")
    source: Wording | None = about("Where the value comes from.", None, role="editorial")

    def _check(self) -> None:
        if isinstance(self.value, Quantity) and isinstance(self.tolerance, Quantity):
            wanted, given = self.value.unit.dimension, self.tolerance.unit.dimension
            if given not in (wanted, "percent"):
                message = f"the tolerance measures {given}, but the value measures {wanted}"
                raise bad_keys("wrong-unit", message, "give it in the value's unit, or in %", "tolerance")


class Schedule(Model):
    """Planned dates, for the DVP&R."""

    start: Date | None = about("The planned first day.", None, shared=True)
    end: Date | None = about("The planned last day.", None, shared=True)

    def _check(self) -> None:
        if self.start and self.end and self.end < self.start:
            raise bad_keys("out-of-range", "the test ends before it starts", "", "end")
