"""Text, prose, names, dates and paths as the values of a spec."""

import datetime
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any

from bogey_schema.diagnostics import Diagnostic, Place, warning
from bogey_schema.model import Parsed, about, bad_value
from bogey_schema.numbers import split_number
from bogey_schema.project import absolute
from bogey_schema.units import Quantity, find_first_unit, find_unit
from bogey_schema.values import EITHER_WAY, check_magnitude, single
from bogey_schema.yaml_tree import Scalar

# An editor's YAML parser reads 010 as a number and NO as false. Bogey keeps both as text.
_SCALAR = ["string", "number", "boolean"]
_TEXT_SCHEMA = {"type": _SCALAR, "x-kind": "text"}
_TEXTS_SCHEMA = {"type": [*_SCALAR, "array"], "items": {"type": _SCALAR}, "x-kind": "text, or a list of texts"}
_LANGUAGE = re.compile("^[a-z]{2}$")
_PROSE_SCHEMA = {
    "type": [*_SCALAR, "object"],
    "propertyNames": {"pattern": _LANGUAGE.pattern},
    "additionalProperties": {"type": [*_SCALAR, "null"]},
    "x-kind": "prose",
}
_SETTING_SCHEMA = {**_PROSE_SCHEMA, "x-kind": "a quantity, or prose"}
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Prose:
    """Text for a reader, by language. The key "" holds text that is the same in all.

    `scope` names the test or analysis that it stands in, whose values it may cite without that name.
    """

    texts: dict[str, str]
    place: Place = field(default=Place(""), compare=False)
    scope: str = ""

    def text(self, language: str = "en") -> str:
        """The text in a language; failing that, in English or in whichever there is."""
        return self.texts.get(language) or self.texts.get("en") or next(iter(self.texts.values()))


@dataclass(frozen=True)
class FileName:
    """A file that a spec names."""

    path: Path
    place: Place = field(compare=False)


def _text(value: Any) -> str:
    if not (text := single(value, "text")):
        raise bad_value("wrong-type", "is empty", "write something, or remove the key")
    return unicodedata.normalize("NFC", text)


def _texts(value: Any) -> tuple[str, ...]:
    return tuple(single(item, "text") for item in (value if isinstance(value, list) else [value]))


def _line(value: Any) -> str:
    text = _text(value)
    if "\n" in text or len(text) > 80:
        raise bad_value("limit", "must fit one line of at most 80 characters")
    return text


def _prose(value: Any) -> Prose:
    texts = {}
    if isinstance(value, dict) and all(map(_LANGUAGE.match, value)):
        texts = {str(key): _text(value[key]) for key in sorted(value) if value[key] is not None}
    return Prose(texts or {"": _text(value)}, getattr(value, "place", Prose.place))


def _setting(value: Any) -> Quantity | Prose:
    parts = split_number(value) if isinstance(value, str) else None
    if parts and find_unit(parts[1]):
        check_magnitude(parts[0], value)
    unit = find_first_unit(parts[1]) if parts and abs(parts[0]) < 1e15 else None
    # %RH says more than %, so it stays text.
    return Quantity(parts[0], unit) if parts and unit and "RH" not in parts[1] else _prose(value)


def _tolerance(value: Any) -> Quantity | Prose:
    """Documents put the ± before it."""
    found = _setting(EITHER_WAY.sub("", value.lstrip(" ")) if isinstance(value, str) else value)
    if isinstance(found, Quantity):
        return found.as_difference()
    return replace(found, place=getattr(value, "place", found.place))


def one_sided(value: Scalar) -> Iterator[Diagnostic]:
    """A tolerance with one sign has always been read as ±, and a released spec keeps its fingerprint. So it warns."""
    number, unit = split_number(value) or (0, "")
    if value.startswith(("+", "-", "−")) and find_first_unit(unit) and "RH" not in unit:
        sides = f"+{number:g}/-0" if number > 0 else f"+0/{number:g}"
        hint = f"write ±{abs(number):g} {unit}, or {sides} {unit}"
        yield warning("one-sided-tolerance", f"{value} is read as a tolerance both ways", value.place, hint)


def is_identifier(text: str) -> bool:
    """Whether the text can be a spec's id, which names a folder on any system."""
    return bool(re.fullmatch(r"[^\W_](?:[\w. -]{0,48}[^\W_])?", text)) and not _WINDOWS_DEVICE.fullmatch(text)


def _identifier(value: Any) -> str:
    text = _line(value)
    if not is_identifier(text):
        hint = "use up to 50 letters, digits, spaces and - _ . that start and end with a letter or digit"
        raise bad_value("bad-id", f"is {text!r}, which cannot name a folder", hint)
    return text


def _language(value: Any) -> str:
    if not _LANGUAGE.match(text := _text(value)):
        raise bad_value("unknown-language", f"is {text[:40]!r}, which is not a language code", "write en or ko")
    return text


def _date(value: Any) -> datetime.date:
    text = unicodedata.normalize("NFKC", single(value, "a date"))
    try:
        found = re.fullmatch(r"([12]\d{3})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?", text)
        return datetime.date(*map(int, found.groups() if found else (0, 0, 0)))
    except ValueError:
        raise bad_value("not-a-date", f"is {text[:40]!r}, which is not a date", "write it as 2026-03-31") from None


def file_name(value: Any) -> FileName:
    """A path, taken from the folder of the file that names it."""
    text = single(value, "a path").replace("\\", "/")
    return FileName(absolute(value.origin.parent / text), value.place)


def label_key(description: str) -> Any:
    """The key `label` of something that the lab knows by name."""
    return about(description, None, label="Name", role="editorial", compared="name", shared=True)


def label_of(name: str, label: Prose | None) -> Prose:
    """A label, or else the key made fit for a reader: `oil_temperature` becomes `Oil temperature`."""
    words = name.replace("_", " ")
    return label or Prose({"": words[:1].upper() + words[1:] if words.islower() else words})


PlainText = Annotated[str, Parsed(_text, _TEXT_SCHEMA)]
Texts = Annotated[tuple[str, ...], Parsed(_texts, _TEXTS_SCHEMA)]
Name = Annotated[str, Parsed(_line, _TEXT_SCHEMA)]
Identifier = Annotated[str, Parsed(_identifier, _TEXT_SCHEMA)]
LanguageCode = Annotated[str, Parsed(_language, {"type": "string", "examples": ["en", "ko"], "x-kind": "en or ko"})]
Wording = Annotated[Prose, Parsed(_prose, _PROSE_SCHEMA)]
Setting = Annotated[Quantity | Prose, Parsed(_setting, _SETTING_SCHEMA)]
Tolerance = Annotated[Quantity | Prose, Parsed(_tolerance, _SETTING_SCHEMA)]
Date = Annotated[datetime.date, Parsed(_date, {"type": "string", "x-kind": "a date"})]
File = Annotated[FileName, Parsed(file_name, {"type": "string", "x-kind": "a path"})]
