"""Bytes → text, for specs and tables alike."""

import codecs

from bogey_schema.diagnostics import Place, refusal

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, name: str, encoding: str | None = None, remedy: str = "save the file as UTF-8") -> str:
    """Read text in the given encoding, or else by its byte-order mark, as UTF-8, as CP949 or as CP1252.

    Line ends become a line feed.

    >>> decode("파손".encode("cp949"), "a.csv"), decode("Prüfstand".encode("cp1252"), "a.csv")
    ('파손', 'Prüfstand')
    """
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(data)
    except LookupError:
        hint = "use a name such as utf-8, utf-16, cp949 or cp1252"
        raise refusal("encoding", f"there is no encoding named {encoding}", Place(name), hint) from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"the text is not valid {encoding or 'UTF-8, CP949 or CP1252'}"
        raise refusal("encoding", message, Place(name, line), remedy) from None
    if (nul := text.find("\0")) >= 0:
        raise refusal("encoding", "this is not a text file", Place(name, text.count("\n", 0, nul) + 1), remedy)
    text = text.lstrip("\ufeff")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark shows by the zero half of each ASCII character.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_unmarked(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a stray byte would pass as another encoding, with all its other text garbled.
        lenient = data[:1_000_000].decode("utf-8", "replace")
        strays = lenient.count("\ufffd")
        if len(lenient) - len(lenient.encode("ascii", "ignore")) - strays >= 3 * max(strays, 1):
            raise
    try:
        # Western text often decodes as CP949 too, but to rare syllables and hanja.
        text = data.decode("cp949")
        letters = [c for c in set(text) if not c.isascii() and c.isalpha() and not _is_symbol(c.encode("cp949"))]
        common = [c for c in letters if "가" <= c <= "힣" and min(c.encode("cp949")) >= 0xA1]
        if 2 * len(common) > len(letters) or not letters:
            return text
    except UnicodeDecodeError:
        pass
    return data.decode("cp1252")


def _is_symbol(pair: bytes) -> bool:
    """CP949's first rows hold signs, units and Greek. As CP1252 they are pairs that nobody writes, such as ¡Æ."""
    return 0xA1 <= pair[0] <= 0xA7 and pair[1] >= 0xA1
