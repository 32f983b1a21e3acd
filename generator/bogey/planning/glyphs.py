"""Characters that no bundled font has. A PDF cannot show them."""

import functools
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from bogey_schema.diagnostics import Diagnostic, Place, warning
from bogey_schema.words import Prose
from bogey_schema.yaml_tree import Scalar

# The fonts have all others, so that an ordinary spec is checked without loading them.
_RARE = re.compile(
    "[^\t\n -~\xa0-\u024f\u0391-\u03a1\u03a3-\u03c9\u0400-\u045f\uac00-\ud7a3–—‘’“”•…‰€⁰⁴-⁻₀-₉℃Ω←→−√∞≈≠≤≥]"
)
_MOST_SOUGHT = 50


@functools.cache
def fonts() -> Any:
    """The fonts that a PDF is set in, besides Typst's own."""
    import rendercv_fonts
    import typst

    folders = [str(rendercv_fonts.path_of[family]) for family in ("Source Sans 3", "Noto Sans")]
    return typst.Fonts(include_system_fonts=False, font_paths=folders)


def check_glyphs(tree: Any) -> Iterator[Diagnostic]:
    """A warning where each such character first stands. The other formats can still show it."""
    places: dict[str, Place] = {}
    _note_rare([tree], places)
    for character in islice(_missing("".join(places)), _MOST_SOUGHT):
        message = f"no bundled font has the character {character} (U+{ord(character):04X}), so no PDF can show it"
        yield warning("missing-glyph", message, places[character], "replace it, or leave pdf out of --formats")


def printable(text: str) -> str:
    """The text, with the code of each such character in its place."""
    rare = "".join(dict.fromkeys(_RARE.findall(text)))
    missing = "".join(islice(_missing(rare), _MOST_SOUGHT))
    if len(missing) == _MOST_SOUGHT:
        missing = rare
    return text.translate({ord(character): f"(U+{ord(character):04X})" for character in missing})


def _note_rare(nodes: Iterable[Any], places: dict[str, Place]) -> None:
    for node in nodes:
        if isinstance(node, Scalar):
            if not node.isascii():
                for character in _RARE.findall(node):
                    places.setdefault(character, node.place)
        elif isinstance(node, dict):
            _note_rare([*node, *node.values()], places)
        elif isinstance(node, list):
            _note_rare(node, places)
        elif isinstance(node, Prose):
            for character in _RARE.findall("".join(node.texts.values())):
                places.setdefault(character, node.place)


def _missing(characters: str) -> Iterator[str]:
    """Typst says only whether it can set them all, so they are halved until each is known."""
    if not characters or _can_be_set(characters):
        return
    if len(characters) == 1:
        yield characters
    else:
        half = len(characters) // 2
        yield from _missing(characters[:half])
        yield from _missing(characters[half:])


@functools.lru_cache(maxsize=64)
def _can_be_set(characters: str) -> bool:
    import typst

    escaped = " ".join(f"\\u{{{ord(character):x}}}" for character in characters)
    page = f'#set document(date: datetime(year: 2000, month: 1, day: 1))\n#"{escaped}"'
    try:
        typst.compile(page.encode(), font_paths=fonts(), format="pdf", pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True
