"""The word lists in words.yaml. Each is compiled when it is first used."""

import re
from functools import cache
from pathlib import Path

# A word may not start or end between two Latin letters. Korean, Japanese and Chinese words need no space around them.
_EDGE = "(?:(?<![a-zß-ÿ])|(?![a-zß-ÿ]))"


def find_word(name: str, text: str) -> str:
    """The first word or phrase of a list that stands in the text, or "".

    >>> find_word("damage", "the seal cracked"), find_word("damage", "firecracker")
    ('cracked', '')
    """
    found = pattern(name).search(text)
    return found[0] if found else ""


def is_word(name: str, text: str) -> bool:
    """Whether the whole text is on a list."""
    return pattern(name).fullmatch(text) is not None


@cache
def pattern(name: str) -> re.Pattern[str]:
    """A list as one expression, for text in lower case."""
    return re.compile(_EDGE + _choices(name) + _EDGE)


def _choices(name: str) -> str:
    entries = re.split(r", |\n", _lists()[name].strip())
    joined = "|".join(entries).replace("…", r"\w*")
    return "(?:" + re.sub(r"<(\w+)>", lambda other: _choices(other[1]), joined) + ")"


@cache
def _lists() -> dict[str, str]:
    import yaml

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    lists: dict[str, str] = yaml.load(Path(__file__).with_name("words.yaml").read_bytes(), loader)
    return lists
