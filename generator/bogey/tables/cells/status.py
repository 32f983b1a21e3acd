"""Whether a sample failed. A status is known only if the whole cell is; further words are for a person to read."""

import re
from enum import Enum
from functools import lru_cache
from typing import Literal

from bogey.tables.cells.headings import folded, words
from bogey.tables.words import find_word, is_word, pattern


class Status(Enum):
    """How a sample's life ended."""

    FAILED = "failed"
    SUSPENDED = "suspended"
    FAILED_BEFORE = "left-censored"
    FAILED_BETWEEN = "interval-censored"


# The lists of phrases. Of several in one cell, the first in this order decides.
_MEANINGS = {
    "failed_before": Status.FAILED_BEFORE,
    "failed_between": Status.FAILED_BETWEEN,
    "failed": Status.FAILED,
    "rig_fault": Status.SUSPENDED,
    "survived": Status.SUSPENDED,
    "progress": Status.SUSPENDED,
}
# Inside a longer text these mean other things, so they count only alone.
_CODES = {
    **dict.fromkeys(("f", "event", "exact"), "failed"),
    **dict.fromkeys(("s", "c", "p", "right"), "survived"),
    "left": "failed_before",
    "interval": "failed_between",
}
_BREAK = re.compile(r"[,;:/()\[\]、]| [-–—] | (?=(?:at|after|due|@) |\d)")
_LONGEST = 2000


def read_flag(text: str) -> bool | None:
    """Whether the text is a yes or a no, such as 1 or "false"."""
    if is_word("yes", text) or is_word("no", text):
        return is_word("yes", text)
    return None


def read_status(text: str) -> Status | None:
    """The status of a cell that holds nothing but known phrases, which agree."""
    status, further = split_status(text)
    return None if further else status


def parse_status(text: str) -> bool | None:
    """True for a failure, False for a sample that has not failed, None unless the whole cell says which.

    >>> [parse_status(text) for text in ("F", "고착 (파손)", "파손 없음 (관측중단)", "rig fault", "1", "OK, but bent")]
    [True, True, False, False, None, None]
    """
    status = read_status(text)
    return None if status is None else status is not Status.SUSPENDED


def is_rig_fault(text: str) -> bool:
    """Whether the whole cell blames the rig, and not the part."""
    return read_status(text) is Status.SUSPENDED and "rig_fault" in _phrases(text)


def is_phrase(kind: Literal["running", "unused", "sound"], text: str) -> bool:
    """Whether the whole cell says that a sample is still on test, was not used, or was found sound."""
    return "?" not in text and is_word(kind, words(text[:_LONGEST]))


def ran_its_course(text: str) -> bool:
    """Whether a status starts by saying that the sample is sound, running or done, and not that it stopped short.

    >>> [ran_its_course(text) for text in ("Survived, scuffed", "완료", "stopped", "completed, failed")]
    [True, True, False, False]
    """
    first = words(_BREAK.split(folded(text[:_LONGEST]))[0])
    is_said = any(is_word(kind, first) for kind in ("sound", "running", "completed"))
    return is_said and split_status(text)[0] is Status.SUSPENDED


def tells_progress(text: str) -> bool:
    """Whether the cell says only how far the test has got, as "completed" does."""
    return set(_phrases(text)) == {"progress"}


@lru_cache(maxsize=4096)
def split_status(text: str) -> tuple[Status | None, bool]:
    """The status, and whether the cell has further words. None if it gives no status, or two that disagree.

    A cell with further words gives the status that it starts with. Or else it must name damage, or censoring, and
    have no word that casts doubt on that.

    >>> [split_status(text)[0] for text in ("survived, shaft in two", "seal cracked", "fixture bolt cracked")]
    [<Status.SUSPENDED: 'suspended'>, <Status.FAILED: 'failed'>, None]
    """
    phrases = _phrases(text)
    known = [name for name in _MEANINGS if name in phrases]
    status = _MEANINGS[known[0]] if known else None
    if status is not Status.SUSPENDED and {"survived", "rig_fault"} & set(known):
        return None, False
    if "" not in phrases:
        return status, False
    if status is Status.SUSPENDED and phrases[0] == "survived":
        return status, True
    said = words(text[:_LONGEST])
    if find_word("failed", pattern("undamaged").sub(" ", said)):
        named, rest = Status.FAILED, pattern("failed").sub(" ", said)
    elif phrases[0]:
        return status, True
    else:
        named, rest = Status.SUSPENDED, pattern("censored").sub(" ", said)
    if rest == said or "?" in text or find_word("hedge", rest) or find_word("survived", rest):
        return None, False
    return (status if status in (Status.FAILED_BEFORE, Status.FAILED_BETWEEN) else named), True


def _phrases(text: str) -> list[str]:
    """For each part of the cell between its punctuation, the list that holds it, or "" if none does."""
    if "?" in text or len(text) > _LONGEST:
        return [""]
    if code := _CODES.get(words(text)):
        return [code]
    return [_list_of(words(part)) for part in _BREAK.split(folded(text)) if words(part)]


def _list_of(phrase: str) -> str:
    spellings = (phrase, pattern("filler").sub("", phrase).strip())
    return next((name for spelling in spellings for name in _MEANINGS if is_word(name, spelling)), "")
