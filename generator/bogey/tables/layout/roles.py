"""What a column is for, and the headings that show it. The names in quotes are lists in words.yaml."""

from dataclasses import dataclass

from bogey.tables.cells.headings import Heading, HeadingTest
from bogey.tables.words import find_word, is_word
from bogey_schema.units import Dimension

LOAD_DIMENSIONS: tuple[Dimension, ...] = ("torque", "force", "pressure")
SPANS: tuple[Dimension | None, ...] = (None, "cycles", "time", "length")
"""What a life may be measured in. None is for a heading that does not say."""


@dataclass(frozen=True)
class ColumnRole:
    """A column plays the role if it passes the first of `tests` that any column passes."""

    name: str
    tests: tuple[HeadingTest, ...]
    numeric: bool = True

    def matches(self, heading: Heading) -> bool:
        """Whether a column with that heading could have this role."""
        return any(test(heading) for test in self.tests)


def measuring(*dimensions: Dimension | None, unless: str = "") -> HeadingTest:
    """A test for one of the dimensions, if any are given, and for no word of the list `unless`."""

    def test(heading: Heading) -> bool:
        if dimensions and heading.dimension not in dimensions:
            return False
        return not (unless and find_word(unless, heading.name))

    return test


def with_unit(*dimensions: Dimension, unless: str = "") -> HeadingTest:
    """As `measuring`, where the heading states a unit."""
    return lambda heading: heading.unit is not None and measuring(*dimensions, unless=unless)(heading)


def with_word(words: str, *dimensions: Dimension | None, unless: str = "") -> HeadingTest:
    """As `measuring`, where the heading holds a word of a list."""
    return lambda heading: measuring(*dimensions, unless=unless)(heading) and bool(find_word(words, heading.name))


def headed(words: str, *dimensions: Dimension | None) -> HeadingTest:
    """As `measuring`, where the whole heading, but for its unit, is on a list."""
    return lambda heading: measuring(*dimensions)(heading) and is_word(words, heading.name)


def is_exposure(heading: Heading) -> bool:
    """Whether the heading names cycles, a time or a distance that samples have run."""
    return measuring(*SPANS[1:], unless="planned")(heading) and not heading.is_a_size and "trunc" not in heading.name


TIME = ColumnRole(
    "time", (with_unit("time", unless="cumulative"), measuring("time", unless="no_time"), headed("time_symbol", None))
)
SPEED = ColumnRole(
    "speed", (with_unit("frequency", unless="sampling"), with_word("speed", None, unless="no_shaft_speed"))
)
COUNT = ColumnRole("count", (headed("count", None), headed("vague_count", None)))
FAILURES = ColumnRole("failures", (headed("failures", None),))
SUSPENSIONS = ColumnRole("suspensions", (headed("suspensions", None),))
FROM = ColumnRole("from", (headed("from", *SPANS),))
TO = ColumnRole("to", (headed("to", *SPANS),))
STATUS = ColumnRole("status", (with_word("status", None, unless="no_status"), headed("outcome", None)), numeric=False)
RESULT = ColumnRole("result", (headed("result"), STATUS.tests[0]), numeric=False)
FAILURE_MODE = ColumnRole("failure_mode", (headed("failure_mode"),), numeric=False)
OUTCOMES = (STATUS, COUNT, FAILURES, SUSPENSIONS, FAILURE_MODE)
SAMPLE = ColumnRole("sample", (headed("sample"), headed("serial"), headed("row_name", None)), numeric=False)
TEST = ColumnRole("test", (headed("test", None),), numeric=False)
LOT = ColumnRole("lot", (headed("lot"), headed("batch", None)), numeric=False)
REMARKS = ColumnRole("remarks", (headed("remarks"),), numeric=False)
