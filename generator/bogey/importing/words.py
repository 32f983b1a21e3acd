"""The words on test plans, which words.yaml lists."""

import re
import unicodedata
from collections.abc import Mapping
from importlib import resources

import yaml

_LONGEST_CAPTION = 60
_LISTS = yaml.load(resources.files(__package__).joinpath("words.yaml").read_text("utf-8"), yaml.BaseLoader)


def _any_of(phrases: str) -> str:
    return "(?:" + "".join(phrases.split()).replace(",", "|") + ")"


def _among_fillers(phrases: str) -> str:
    phrase, filler = _any_of(phrases), _any_of(_LISTS["fillers"])
    return f"{filler}*{phrase}(?:{filler}|{phrase}){{0,3}}"


COLUMNS = {role: _among_fillers(phrases) for role, phrases in _LISTS["columns"].items()}
OTHERS = {name: _among_fillers(phrases) for name, phrases in _LISTS["others"].items()}
NOUNS = {role: _any_of(phrases) for role, phrases in _LISTS["nouns"].items()}
LABELS = {key: _any_of(phrases) for key, phrases in _LISTS["labels"].items()}
CELLS = {name: _any_of(phrases) for name, phrases in _LISTS["cells"].items()}


def squashed(text: str) -> str:
    """The form in which the patterns see a caption.

    >>> squashed("Sample Q'ty"), squashed("시험  항목"), squashed("N°")
    ('sampleqty', '시험항목', 'no')
    """
    folded = unicodedata.normalize("NFKC", text).casefold().replace("n°", "no")
    return "".join(re.findall(r"[^\W_]|#", folded))


def is_just(pattern: str, text: str) -> bool:
    """Whether a cell holds these words and nothing else."""
    wording = squashed(text)
    return len(wording) <= _LONGEST_CAPTION and re.fullmatch(pattern, wording) is not None


def says(pattern: str, text: str) -> bool:
    """Whether a caption matches. One in both languages must match in either."""
    return any(is_just(pattern, wording) for wording in (text, *in_each_language(text)))


def meaning(patterns: Mapping[str, str], text: str) -> str | None:
    """The key of the first pattern that a caption matches."""
    return next((key for key, pattern in patterns.items() if says(pattern, text)), None)


def in_each_language(text: str) -> list[str]:
    """The Korean and the English half of a caption that has both.

    >>> in_each_language("시험 항목 (Test item)"), in_each_language("Test item")
    (['시험항목', 'testitem'], [])
    """
    halves: list[str] = re.findall("[가-힣]+|[^가-힣]+", squashed(text))
    return halves if len(halves) == 2 else []
