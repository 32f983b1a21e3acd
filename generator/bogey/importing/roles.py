"""What each column of a plan holds, by its heading and by its cells."""

import itertools
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bogey.importing.boxes import Line
from bogey.importing.words import CELLS, COLUMNS, NOUNS, OTHERS, in_each_language, meaning, says, squashed
from bogey_schema.units import find_unit

NUMBER_ROLES = ("target", "reliability", "confidence", "samples", "lots", "allowed_failures", "test_length")
NAMING_ROLES = ("title", "description", "id")
REPEATABLE_ROLES = ("id", "method", "conditions", "criteria", "failure_criteria", *NUMBER_ROLES)
CODE = re.compile(r"[A-Z_#.-]{0,12}[0-9][0-9A-Z_.-]*[a-z)]?")
"""What numbers a test, and does not name it: 7, 3.1, 2a, TC-04."""

_OUTLINE_NUMBER = re.compile(r"[0-9]{1,5}(?:[.-][0-9]{1,3})*\.?")
_OUTLINE_LETTER = re.compile(r"\(?(?:[A-Za-z]|[IVX]+)[.)]?")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

Told = Mapping[str, str | None]
"""The role that the user gave to a heading or to a column's number. None keeps it as a note."""


@dataclass(frozen=True)
class Column:
    """`captions` run from the top heading row down. A column without a role becomes a note."""

    number: int
    captions: tuple[str, ...]
    role: str | None = None
    is_placed: bool = True
    """False where neither its heading nor the user says what it holds."""

    @property
    def heading(self) -> str:
        """The captions on one line, without the word that stands over the whole plan."""
        own = [caption for caption in self.captions[:-1] if not says(OTHERS["plan"], caption)]
        return " ".join(" / ".join([*own, *self.captions[-1:]]).split()) or f"Column {self.number}"

    @property
    def unit(self) -> str:
        """The unit that the heading gives to a bare number."""
        for bracketed in _BRACKETS.findall(unicodedata.normalize("NFKC", self.heading)):
            if unit := find_unit(bracketed, any_case=True):
                return unit.symbol
        if says(CELLS["cycles"], self.heading):
            return "cycles"
        return "h" if says(CELLS["hours"], self.heading) else ""

    def is_called(self, name: str) -> bool:
        """Whether the user means this column by that name or number."""
        return squashed(name) in map(squashed, (self.heading, *self.captions[-1:], str(self.number)))


def with_roles(columns: Sequence[Column], body: Sequence[Line], told: Told) -> tuple[Column, ...]:
    """The user's word counts first, then what the cells rule out, then a whole heading, and last a heading's noun."""
    texts = {column.number: texts_under(column, body) for column in columns}
    counter = next((each for each in columns if _counts_rows(each, texts[each.number], each is columns[0])), None)
    claims = []
    for column in columns:
        rank, role = _claim(column, told)
        codes = [text for text in texts[column.number] if CODE.fullmatch(text) or _OUTLINE_LETTER.fullmatch(text)]
        is_codes = 2 * len(codes) > len(texts[column.number])
        if rank and is_codes and _numbers_requirements(column, columns):
            rank, role = 1, "requirement"
        elif rank and role != "requirement" and (column is counter or (is_codes and role in NAMING_ROLES)):
            rank, role = 1, "id"
        if role != "":
            claims.append((rank, column.number, role))
    roles: dict[int, str | None] = {}
    for _rank, number, role in sorted(claims):
        if role in REPEATABLE_ROLES or role is None or role not in roles.values():
            roles[number] = role
    placed = set(roles)
    # Where no heading names the tests, the first unplaced column with words in it does.
    for number, cells in texts.items():
        worded = [text for text in cells if re.search(r"[^\W\d]", text) and not CODE.fullmatch(text)]
        if not {"title", "description"} & set(roles.values()) and number not in placed and 2 * len(worded) > len(cells):
            roles[number] = "title"
    return tuple(replace(each, role=roles.get(each.number), is_placed=each.number in placed) for each in columns)


def _numbers_requirements(column: Column, columns: Sequence[Column]) -> bool:
    """Codes under "Requirement" are limits, unless another column holds the criteria."""
    has_criteria = any(role_of_caption(other.heading) == "criteria" for other in columns if other is not column)
    return has_criteria and role_of_caption(f"{column.heading} id") == "requirement"


def texts_under(column: Column, body: Sequence[Line]) -> list[str]:
    """What the rows hold in a column."""
    return [box.text for line in body for box in line.own if box.left == column.number and box.text]


def _claim(column: Column, told: Told) -> tuple[int, str | None]:
    """A role, and how strong the claim to it is, from 0. None is a note, and "" a heading that is not known."""
    for name, role in told.items():
        if column.is_called(name):
            return 0, role
    captions = [caption for caption in column.captions if not says(OTHERS["plan"], caption)] or [""]
    if any(says(OTHERS["results"], caption) for caption in captions):
        role = role_of_caption(captions[-1])
        return 1, role if role in NAMING_ROLES else None
    if role := _role_of_group(captions):
        return 3 if says(OTHERS["vague"], captions[-1]) else 1, role
    if says(OTHERS["notes"], captions[-1]):
        return 1, None
    words = re.split(r"\b(?:of|for|per)\b", _BRACKETS.sub("", captions[-1]), flags=re.IGNORECASE)[0]
    noun = re.split(r"[\s_/]+", words.strip())[-1]
    return 2, meaning(NOUNS, noun) or ""


def _role_of_group(captions: Sequence[str]) -> str | None:
    role = role_of_caption(captions[-1])
    if len(captions) == 1:
        return role
    if joined := role_of_caption(" ".join(captions)):
        return joined
    group = role_of_caption(captions[0])
    if group == "conditions" and role in ("test_length", "samples"):
        return role
    if group in ("conditions", "criteria"):
        return group
    if group in ("samples", "target") and role in NUMBER_ROLES and role != "test_length":
        return role
    # An unknown group may change what a number or a date means, as in "Dwell / Time".
    return None if role in (*NUMBER_ROLES, "start", "end", "type") else role


def role_of_caption(caption: str) -> str | None:
    """Words in brackets, or in the other language, may change what a number means, as in "Duration (per axis)"."""
    plain = unicodedata.normalize("NFKC", caption)
    without_units = _BRACKETS.sub(lambda found: "" if is_unit(found[1]) else found[0], plain)
    role = meaning(COLUMNS, without_units)
    if role in NUMBER_ROLES:
        return role if all(says(COLUMNS[role], half) for half in in_each_language(without_units)) else None
    if role:
        return role
    role = meaning(COLUMNS, _BRACKETS.sub("", plain))
    return None if role in (*NUMBER_ROLES, "start", "end") else role


def is_unit(text: str) -> bool:
    """Whether the text is a unit, or a word for pieces."""
    return bool(find_unit(text, any_case=True)) or says(CELLS["pieces"], text)


def _counts_rows(column: Column, texts: Sequence[str], is_first: bool) -> bool:
    """Whether a column runs 1, 2, 3. The first may start later or again, go down a level, and at times skip."""
    numbers = [tuple(map(int, re.findall("[0-9]+", text))) for text in texts if _OUTLINE_NUMBER.fullmatch(text)]
    if not is_first:
        return len(numbers) >= 3 and numbers == [(count,) for count in range(1, len(numbers) + 1)]
    if len(set(numbers)) < 2:
        return numbers == [(1,)]
    steps = skips = 0
    for before, after in itertools.pairwise(numbers):
        successors = [(*before[:level], before[level] + 1) for level in range(len(before))]
        if after in successors or after[-1] <= 1:
            steps += 1
        elif after > before:
            skips += 1
        else:
            return False
    # One letter, such as N, does not say what the column holds, so that one step puts it in doubt.
    return steps > (0 if len(squashed(column.heading)) == 1 else skips)
