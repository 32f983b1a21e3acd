"""A whole spec, and the project's settings file."""

import re
from typing import Annotated, Any, Literal

from bogey_schema import limits
from bogey_schema.analysis import ANALYSIS, Analysis
from bogey_schema.diagnostics import suggestion
from bogey_schema.figures import Figures, figures_key
from bogey_schema.kinds import KIND
from bogey_schema.kinds.base import Test, covered_by_key
from bogey_schema.model import Model, Parsed, about, bad_keys, bad_value, instruction
from bogey_schema.procedure import Approval, FailureMode, Part, Reference, Revision
from bogey_schema.values import Load, SampleCount, at_most, check_distinct, single
from bogey_schema.words import Date, File, Identifier, LanguageCode, Name, Wording

FORMAT = 1

# The loader deals with `format` and `extends` before the rest. They stand here for editors and the reference.
Format = Annotated[int, Parsed(lambda _: FORMAT, {"enum": [FORMAT, str(FORMAT)]})]
_PATHS = {"type": ["string", "array"], "items": {"type": "string"}, "x-kind": "a path, or a list of paths"}


class SequenceStep(Model):
    """A test in a sequence: its name alone, or with `samples` where only some of the parts go through it."""

    short_form = ("string", "number", "boolean")

    test: Name = about("The test's name.", shared=True)
    samples: SampleCount | None = about("How many of the parts go through it. By default, all.", None, shared=True)


class TestSequence(Model):
    """Tests that the same parts go through, in order."""

    title: Wording | None = about(
        "The sequence's name in documents. By default, its key.", None, role="editorial", shared=True
    )
    tests: Annotated[list[SequenceStep], at_most(limits.SEQUENCE_TESTS)] = about(
        "The tests, each by name or as `{test, samples}`. One may come twice.", shared=True
    )
    samples: SampleCount | None = about(
        "The number of parts. By default, the most that any test needs.", None, stricter="higher", shared=True
    )


class Spec(Model):
    """The test requirements for one component."""

    format: Format = about("The version of the spec language.", shared=True)
    id: Identifier = about("The document number. It names the output folder, and matches specs in a diff.", shared=True)
    revision: Name | None = about("The revision's letter or number.", None, role="editorial", shared=True)
    title: Wording = about("The document's title.", role="editorial", shared=True)
    extends: Annotated[None, Parsed(lambda _: None, _PATHS)] = about(
        "Files to start from. Mappings merge, anything else is replaced, later wins, and null removes a key.", None
    )
    language: LanguageCode = about("The language of the documents.", "en", role="editorial", shared=True)
    project: Wording | None = about("The vehicle or programme, for the DVP&R.", None, role="editorial", shared=True)
    originator: Wording | None = about("Who wrote the plan, for the DVP&R.", None, role="editorial", shared=True)
    date: Date | None = about("When this revision was issued.", None, role="editorial", shared=True)
    part: Part | None = instruction("The part under test.", None, stricter="neither")
    ratings: dict[Name, Load] = about(
        "The part's rated values. A quantity in a test may then be `{times: 2, of: NAME}`.", {}, role="editorial"
    )
    scope: Wording | None = about("What the document covers.", None, role="procedure")
    references: list[Reference] = instruction(
        "Standards, drawings and papers that it rests on.", [], stricter="more", is_background=True
    )
    figures: Figures = figures_key("Drawings and photographs for the whole document.")
    suppliers: list[Name] = about(
        "Who gets the spec. Each needs results of its own.", [], role="internal", compared="duty", ordered=False
    )
    covered_by: list[Identifier] = covered_by_key()
    approvals: list[Approval] = about("Who approves it.", [], role="editorial", shared=True)
    revision_history: list[Revision] = about("What each revision changed.", [], role="editorial")
    failure_modes: list[FailureMode] = about("FMEA rows.", [], role="editorial")
    notes: list[Wording] = about("Remarks that are not requirements.", [], role="editorial")
    tests: dict[Name, Annotated[Test, KIND]] = about("The tests, by name.", {}, shared=True)
    sequences: Annotated[dict[Name, TestSequence], at_most(limits.SEQUENCES)] = instruction(
        "Orders in which the same parts go through tests, by name.", {}
    )
    analyses: dict[Name, Annotated[Analysis, ANALYSIS]] = about("Calculations on the design, by name.", {})

    def canonical(self) -> dict[str, Any]:
        return super().canonical() | {"format": None, "id": None}

    def _check(self) -> None:
        if not (self.tests or self.analyses):
            raise bad_keys("missing-key", "the spec has no tests and no analyses", "add one under tests")
        if len(self.tests) + len(self.analyses) > limits.TESTS:
            raise bad_keys("limit", f"a spec holds at most {limits.TESTS} tests and analyses", "split it", "tests")
        for name in self.tests.keys() & self.analyses.keys():
            raise bad_keys("repeated-key", f"{name} names a test and an analysis", "rename one", "analyses", name)
        for index, row in enumerate(self.failure_modes):
            if row.test and row.test not in self.tests:
                hint = suggestion(row.test, self.tests)
                raise bad_keys("unknown-test", f"there is no test {row.test}", hint, "failure_modes", index, "test")
        check_distinct([name.casefold() for name in self.suppliers], "suppliers")
        self._check_sequences()

    def _check_sequences(self) -> None:
        if sum(len(sequence.tests) for sequence in self.sequences.values()) > limits.SEQUENCE_TESTS:
            message = f"the sequences hold more than {limits.SEQUENCE_TESTS} tests in all"
            raise bad_keys("limit", message, "split the spec", "sequences")
        for name, sequence in self.sequences.items():
            if not sequence.tests:
                raise bad_keys("missing-key", f"{name} has no tests", "list them", "sequences", name, "tests")
            for index, test in enumerate(step.test for step in sequence.tests):
                if test not in self.tests:
                    at = ("sequences", name, "tests", index)
                    raise bad_keys("unknown-test", f"there is no test {test}", suggestion(test, self.tests), *at)


def _colour(value: Any) -> str:
    if not re.fullmatch(r"#?[0-9a-fA-F]{6}", text := single(value, "a colour")):
        raise bad_value("wrong-type", f"is {text[:40]!r}, which is not a colour", 'write it as "#1F3A5F", in quotes')
    return text.lstrip("#").upper()


class Settings(Model):
    """The house style and the list of requirements, in bogey.yaml."""

    company: Wording | None = about("The company's name, at the head of each page.", None)
    logo: File | None = about("A PNG or JPEG logo.", None)
    colour: Annotated[str, Parsed(_colour, {"type": ["string", "number"], "x-kind": "a colour"})] = about(
        'The colour of headings and rules, such as "#1F3A5F", in quotes.', "1F3A5F"
    )
    paper: Literal["a4", "letter"] = about("The paper size.", "a4")
    audience: Literal["internal", "supplier"] = about("With supplier, a build leaves out all field data.", "internal")
    confidentiality: Wording | None = about("A line at the foot of each page.", None)
    requirements: File | None = about(
        "A table of requirement ids and texts. `status` lists those without a test.", None, label="Requirements table"
    )
