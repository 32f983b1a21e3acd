"""Binding text is compared, and never interpreted. Whether other words mean the same is for a person to say."""

import re

from bogey_schema.units import find_unit
from bogey_schema.words import Prose

_NUMBER = r"[.,]?\d+(?:[.,]\d+)*"
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d]+|\S")
_FIGURE = re.compile(rf"(\$\{{[^{{}}]*\}}|[-−]? ?{_NUMBER}|[²³¹⁰-⁻¼-¾]+) ?([^\s\d.,;:()]*)")


def is_same_text(old: Prose, new: Prose) -> bool:
    """Whether both are the same but for spacing and a closing full stop, in every language.

    >>> [is_same_text(Prose({"": "Hold 10 bar."}), Prose({"": text})) for text in ("Hold  10bar", "Hold 1 0 bar.")]
    [True, False]
    """
    return old.texts == new.texts or tokens_by_language(old) == tokens_by_language(new)


def has_same_numbers(old: Prose, new: Prose) -> bool:
    """Whether both hold the same numbers, units and citations, in each language that both have.

    >>> [has_same_numbers(Prose({"": "Hold 30 s"}), Prose({"": text})) for text in ("Keep 30 s", "Hold 30 ms")]
    [True, False]
    """
    codes = {"en", *(old.texts.keys() & new.texts.keys())}
    return all(_figures(old.text(code)) == _figures(new.text(code)) for code in codes)


def in_every_language(prose: Prose) -> str:
    """A text with its translations, without the spacing and the full stop that make no difference."""
    texts = []
    for code, text in prose.texts.items():
        words = _without_full_stop(" ".join(text.split()))
        texts.append(words if code in ("", "en") else f"({code}) {words}")
    return " ".join(texts)


def tokens_by_language(prose: Prose) -> tuple[tuple[str, ...], ...]:
    """The English words, and then each translation's. Equal for two texts just when they are the same."""
    english = tuple(_tokens(prose.text()))
    translations = [(code, *_tokens(text)) for code, text in prose.texts.items()]
    return (english, *(each for each in translations if each[1:] != english))


def _without_full_stop(text: str) -> str:
    return re.sub(r"\s*[.。]\s*$", "", text)


def _tokens(text: str) -> list[str]:
    """A space counts only where it splits a word or a number: m s is not ms."""
    return _TOKEN.findall(_without_full_stop(text))


def _figures(text: str) -> list[tuple[str, str]]:
    figures = []
    for number, word in _FIGURE.findall(" ".join(text.split())):
        figures.append((number.replace(" ", ""), word if find_unit(word) else ""))
    return figures
