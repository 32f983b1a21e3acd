"""The words that say whether a sample failed."""

import re
from enum import Enum
from functools import lru_cache

from bogey.tables.cells.headings import folded


class Status(Enum):
    """How a sample's life ended."""

    FAILED = "failed"
    SUSPENDED = "suspended"
    FAILED_BEFORE = "left-censored"
    FAILED_BETWEEN = "interval-censored"


FLAGS = dict.fromkeys(("1", "yes", "y", "true", "t", "예", "유", "있음", "ja", "wahr"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "아니오", "아니요", "무", "없음", "nein", "falsch"), False
)
_LETTERS = {"f": Status.FAILED, "s": Status.SUSPENDED, "c": Status.SUSPENDED, "p": Status.SUSPENDED}
_DAMAGE = (
    r"(?:fail(?:s|ed|ures?)?|broken?|break(?:age)?|fractured?|crack(?:s|ed)?|ruptured?|leak(?:s|ed|age)?"
    r"|seized|worn out|ausfall|ausgefallen|bruch|gebrochen|defekt|dead|died|death|burst)"
)
_DAMAGE_KO = r"(?:파손|고장|파단|파괴|절손|균열|크랙|누유|누설|고착)"
_RIG = r"(?:rig|bench|equipment|fixture|machine|chamber|tester|facility|power)"
_RIG_KO = r"(?:장비|설비|시험기|지그|치구)"

# Each phrase is struck out as it is found, so "no failure" leaves no "failure" behind. The flag marks a phrase
# that settles the matter whatever else the cell says; "completed, shaft in two" must not count as a survival.
_PHRASES = (
    (
        rf"\b{_RIG} (?:fault|error|problem|trouble|stop(?:ped)?|breakdown|outage|{_DAMAGE})\b",
        Status.SUSPENDED,
        True,
    ),
    (rf"{_RIG_KO} ?(?:{_DAMAGE_KO}|이상|오류|문제|정지)(?! ?없)|정전", Status.SUSPENDED, True),
    (rf"\b(?:no|not|non|never|without|did not|didn t|not yet|kein|un) ?{_DAMAGE}\b", Status.SUSPENDED, False),
    (rf"\b{_DAMAGE} free\b|\bno (?:damage|defects?)\b", Status.SUSPENDED, False),
    (
        rf"(?:{_DAMAGE_KO}|이상) ?(?:없음|없이|무|안 ?됨|되지 ?않음|미발생|아님)|[미무비]{_DAMAGE_KO}",
        Status.SUSPENDED,
        False,
    ),
    (r"\b(?:un|not |non ?)censored\b|^exact$|^event$|\bnot (?:ok|passed)\b|^n ?o ?k$|^n ?g$", Status.FAILED, True),
    (r"^(?:end of (?:the )?(?:test|study)|test end(?:ed)?|eot)$", Status.SUSPENDED, True),
    (r"^left$|\bleft censor(?:ed|ing)?\b|좌측 ?(?:관측 ?)?중단", Status.FAILED_BEFORE, True),
    (r"^interval$|\binterval censor(?:ed|ing)?\b|구간 ?(?:관측 ?)?중단", Status.FAILED_BETWEEN, True),
    (rf"\b{_DAMAGE}\b|{_DAMAGE_KO}|불합격|불량|실패", Status.FAILED, True),
    (
        r"^right$|\b(?:(?:right )?censor(?:ed|ing)?|suspen(?:ded|sion)|susp|surviv(?:ed|or|al|ing)|run ?outs?"
        r"|ran out|durchläufer|zensiert|alive)\b|(?:관측|중도) ?(?:중단|절단)|생존",
        Status.SUSPENDED,
        True,
    ),
    (
        r"\b(?:ok|pass(?:ed)?|completed|finished|held|running|in progress|ongoing|intact|stopped|removed|aborted"
        r"|withdrawn|terminated|interrupted|in service|working)\b"
        r"|합격|정상|양호|완료|완주|통과|중단|중지|종료|진행 ?중|시험 ?중",
        Status.SUSPENDED,
        False,
    ),
)
_FILLER = re.compile(
    r"\b(?:test|testing|still|at|after|the|of|end|early|load|cycles?|h|hours|found|observed|and|\d+|시험|평가|내구|회|목표)\b"
)
_DOUBT = re.compile(
    rf"\b(?:no|not|non|never|none|without|t|x|n|0|false|almost|near(?:ly)?|maybe|possibl[ey]|suspected|if|{_RIG})\b"
    rf"|없|않|아님|아니|안 ?됨|의심|우려|직전|\b[미무비불]\b|{_RIG_KO}"
)


@lru_cache(maxsize=4096)
def read_status(text: str) -> Status | None:
    """The status that the words give. None if they give none, or contradict each other."""
    if "?" in text or len(text) > 300:
        return None
    rest = " ".join(re.findall(r"[^\W_]+", folded(text)))
    if rest in _LETTERS:
        return _LETTERS[rest]
    if rest == "stopped working":
        return Status.FAILED
    found, settled = set(), False
    for pattern, status, firm in _PHRASES:
        rest, count = re.subn(pattern, " ", rest)
        if count:
            found.add(status)
            settled |= firm
    if found & {Status.FAILED_BEFORE, Status.FAILED_BETWEEN}:
        found.discard(Status.FAILED)
    if len(found) != 1 or _DOUBT.search(rest) or (not settled and _FILLER.sub("", rest).strip()):
        return None
    return found.pop()


def is_rig_fault(text: str) -> bool:
    """Whether a status blames the rig, and not the part."""
    return read_status(text) is Status.SUSPENDED and bool(re.search(rf"\b{_RIG}\b|{_RIG_KO}", folded(text)))


def parse_status(text: str) -> bool | None:
    """True for a failure, False for a sample that has not failed, None if the words do not say.

    >>> [parse_status(text) for text in ("F", "고착 (파손)", "파손 없음 (관측중단)", "rig fault", "1", "see note")]
    [True, True, False, False, None, None]
    """
    status = read_status(text)
    return None if status is None else status is not Status.SUSPENDED
