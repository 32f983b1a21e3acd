"""Which of a lab's cells are free text. What the text says is for a person to weigh."""

import re
from collections.abc import Collection, Iterable, Iterator

from bogey.results.records import Remark, RemarkSite
from bogey.tables import ParsedFile, Sheet, folded
from bogey.tables.words import is_word
from bogey_schema.diagnostics import Place

_SAYS_NOTHING = ("", "-", "–", "—", "ok", "none", "n/a", "없음", "이상 없음", "이상없음")
_MOST_WORDS_IN_A_NAME = 4


def says_nothing(text: str) -> bool:
    """Whether the whole text is on the one short list.

    >>> [says_nothing(text) for text in ("OK.", "None", "OK, but oily", "no cracks")]
    [True, True, False, False]
    """
    return folded(text).removesuffix(".") in _SAYS_NOTHING


def is_more_than_a_name(text: str) -> bool:
    """A sample, a station or a lot has a short name, in which no word tells of a failure or of picked parts.

    >>> [is_more_than_a_name(text) for text in ("NG-02", "Rig 2, slot 3", "SN 1 broke", "best 6 of 20")]
    [False, False, True, True]
    """
    words = [word for word in re.split(r"[\s,;()]+", text) if len(word) > 1 and word.isalpha()]
    return len(words) > _MOST_WORDS_IN_A_NAME or any(is_word("doubtful_in_a_name", folded(word)) for word in words)


def remark(words: str, site: RemarkSite, place: Place, runs: tuple[str, ...] = (), name: str = "") -> list[Remark]:
    """The text as a remark, unless it says nothing."""
    words = " ".join(words.split())
    return [] if says_nothing(words) else [Remark(words, site, place, runs, name)]


def attached(sheet: Sheet, runs: tuple[str, ...] = (), *, logo_line: int | None = None) -> Iterator[Remark]:
    """A sheet's comments, and one remark for all its pictures. One in `logo_line` is Bogey's own."""
    for (line, column), look in sorted(sheet.looks.items()):
        yield from remark(look.comment, "margin", sheet.place(line, column - 1), runs)
    yield from _pictures(sheet, runs, logo_line)


def added_sheets(file: ParsedFile, own: Collection[str]) -> Iterator[Remark]:
    """One remark for all the text of each sheet whose name is not among `own`, and one for its pictures."""
    for sheet in file.sheets:
        if sheet.name not in own:
            if texts := [text for cell in sheet.cells() for text in (cell.text, cell.look.comment) if text]:
                yield Remark(" | ".join(texts), "sheet", sheet.place(), name=sheet.name)
            yield from _pictures(sheet, (), None)


def added_column(title: str, place: Place, texts: Iterable[str], runs: tuple[str, ...]) -> Iterator[Remark]:
    """One remark for all that a column holds."""
    said = [text for text in texts if not says_nothing(text)]
    if said:
        yield Remark(" | ".join(said), "column", place, runs, title)


def _pictures(sheet: Sheet, runs: tuple[str, ...], logo_line: int | None) -> Iterator[Remark]:
    if count := len(sheet.pictures) - any(line == logo_line for line, _column in sheet.pictures):
        yield Remark(str(count), "picture", sheet.place(), runs, sheet.name)
