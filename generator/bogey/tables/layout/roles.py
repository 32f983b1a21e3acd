"""What a column is for, and the headings that show it."""

import re
from dataclasses import dataclass

from bogey.tables.cells.headings import Heading, HeadingTest, called
from bogey.tables.cells.status import read_status
from bogey_schema.units import Dimension


@dataclass(frozen=True)
class ColumnRole:
    """A column plays the role if it passes the first of `tests` that any column passes."""

    name: str
    tests: tuple[HeadingTest, ...]
    numeric: bool = True
    selectable: bool = True

    @classmethod
    def chosen(cls, name: str, wanted: str) -> "ColumnRole":
        """The role of a column that the user has named."""
        return cls(name, (lambda heading: not wanted.isdigit() and bool(called(wanted, [heading])),), selectable=False)

    def matches(self, heading: Heading) -> bool:
        """Whether a column with that heading could have this role."""
        return any(test(heading) for test in self.tests)


def named(pattern: str, *dimensions: Dimension | None) -> HeadingTest:
    """A test for a name that holds the pattern and, if any are given, for one of the dimensions."""

    def test(heading: Heading) -> bool:
        return (not dimensions or heading.dimension in dimensions) and bool(re.search(pattern, heading.name))

    return test


def measured_in(*dimensions: Dimension, unless: str = "$^.") -> HeadingTest:
    """A test for a unit of one of the dimensions."""
    barred = named(unless)
    return lambda heading: heading.unit is not None and heading.dimension in dimensions and not barred(heading)


def _names_an_outcome(heading: Heading) -> bool:
    """Whether the heading is a status in one word, as over a flag: "Fracture", "Is cracked"."""
    word = re.sub(r"^(is|has|was) | (flag|observed|y n|yes no)$", "", heading.name)
    if len(word) < 2 or " " in word or word in ("left", "right", "interval", "leak", "leakage"):
        return False
    return heading.dimension is None and not heading.stray and read_status(word) is not None


LOAD_NAMES = r"\b(load|range|amplitude|stress|strain)\b|하중|부하|응력|진폭"
LOAD_DIMENSIONS: tuple[Dimension, ...] = ("torque", "force", "pressure")
PLANNED = r"\b(required|requirement|target|planned|spec|limit|bogey|remaining|rated)\b|목표|요구|기준|계획"
LIFE_NAMES = rf"^(?!.*({PLANNED})).*(\b(life|lives|lifetime|ttf|(to|at) fail\w*|failure times?|lebensdauer)\b|수명)"

TIME = ColumnRole(
    "time",
    (
        measured_in("time", unless=r"cumul|누적"),
        named(r"^(?!.*(cumul|누적|share|fraction|비율))", "time"),
        named("^(t|time ?stamps?)$", None),
    ),
)
SPEED = ColumnRole(
    "speed",
    (measured_in("frequency", unless="sampl"), named(r"^(?!.*(vehicle|car|road|차량)).*(speed|drehzahl|속도)", None)),
)
STATUS = ColumnRole(
    "status",
    (
        named(
            r"^(?!.*\b(mode|cause|reason|date|time)\b)"
            r".*(\b(status|state|result|outcome|censor\w*|cens|verdict|judge?ment|ergebnis)\b|결과|상태|판정|여부)",
            None,
        ),
        named(
            r"^(is |has |not |right )?(fail|failed|(number of )?failures?|event|broken|suspended|suspension|survived"
            r"|run ?out|passed|flag|f (or )?s|s f|pass fail|ok ng|파손|고장|관측 ?중단)"
            r"( flag| indicator| observed| y n| yes no)?$",
            None,
        ),
        _names_an_outcome,
    ),
    numeric=False,
)
_SAMPLES = (
    r"(units?|samples?|parts?|specimens?|items?|pieces?|observations?|obs|events?|cases?|devices?|components?|systems?"
    r"|bearings?|shafts?|gears?|vehicles?|duts?)"
)
COUNT = ColumnRole(
    "count",
    (
        named(
            rf"^({_SAMPLES} )?(counts?|quantity|qty)$|^number in (state|group)$|^(anzahl|stückzahl|multiplicity)$"
            r"|^((시료|시편|샘플) ?)?(수량|개수)$|^(시료|시편|샘플) ?수$"
            rf"|^((number|no|num|#|count|qty|quantity) of |(n|num) ?){_SAMPLES}$",
            None,
        ),
        named(
            r"^(n|number|num|freq|frequency|weights?|wt|units|samples|pieces|pcs|replicates|stück|häufigkeit|빈도|도수)$",
            None,
        ),
    ),
)
FAILURE_MODE = ColumnRole(
    "failure_mode",
    (
        named(
            r"^((fail(ure|ed)?|fault|fracture) ?(modes?|causes?|types?|mechanism|reason|code|location)"
            r"|(mode|cause|type|reason) (of|for) (failure|removal)|mode|cause|defect|ausfall(art|ursache|modus)"
            r"|(고장|파손) ?(모드|형태|유형|부위|원인))$"
        ),
    ),
    numeric=False,
)

_NUMBERED = r"( ?(id|no|nr|number|name|#|번호|명))?$"
SAMPLE = ColumnRole(
    "sample",
    (
        named(rf"^(test )?(sample|specimen|dut|probe|prüfling|시편|시료|샘플){_NUMBERED}"),
        named(rf"^(serial|sn|s n|일련){_NUMBERED}"),
        named(r"^(id|no|nr|#|번호|순번|(unit|item)( id| no| #)|part id)$", None),
    ),
    numeric=False,
)
TEST = ColumnRole("test", (named(r"^(test( id| name)?|시험( ?항목|명)?)$", None),), numeric=False)
LOT = ColumnRole(
    "lot", (named(rf"^(lot|로트){_NUMBERED}"), named(rf"^(batch|charge|배치){_NUMBERED}", None)), numeric=False
)

SPANS: tuple[Dimension | None, ...] = (None, "cycles", "time", "length")
_MEASURE = (
    r"(\b(of|in|k?cycles?|time|t|x|life|age|seconds|minutes|hours|hrs|days|weeks|months|years|km|kilomet(er|re)s|miles"
    r"|mileage|distance|bound|limit|end ?point|interval|failure|inspection|zeit|zyklen)\b| |시간|수명|횟수|구간)*"
)
_STARTS = r"(from|lower|low|left|lb|l|last (inspect(ed|ion)|good|ok)|von|untergrenze|부터|하한)"
_ENDS = r"(upper|high|right|ub|u|obergrenze|까지|상한)"
FROM = ColumnRole("from", (named(rf"^{_MEASURE}{_STARTS}{_MEASURE}$", *SPANS),))
# "To" counts only at either end, and not in "To failure".
TO = ColumnRole("to", (named(rf"^{_MEASURE}({_ENDS}{_MEASURE}|to|bis)$|^(to|bis) (?!fail){_MEASURE}$", *SPANS),))
