"""Whether all of a heading is understood. One word, such as "log", can change what a column's numbers mean."""

import re

from bogey.tables.cells.headings import Heading, spelt_out
from bogey.tables.cells.scales import read_scale, unit_named
from bogey.tables.layout.table import Table
from bogey.tables.words import find_word, is_word

# What follows one of these says where or how a life ended, as in "Cycles to pitting" or "Hours at 85 °C".
_CLAUSE = re.compile(r"(?<=\S) (to|until|till|before|at|on|under|bis) .*")


def check_length_heading(table: Table, role: str, *, any_unit: bool = False) -> None:
    """Stop at a heading of lives or cycles with a word that may change its meaning, or that is not known.

    With `any_unit` the result is given in the table's own unit, so that an unknown word only gives a warning.
    """
    heading = table.taken[role]
    if refuse_transformed(table, heading) or role in table.options.columns:
        return
    text = spelt_out(heading.text)
    excused = spelt_out(heading.stray).split() if any_unit else []
    unknown = [word for word in _CLAUSE.sub("", text).split() if word not in excused and not _is_plain(word, heading)]
    if word := find_word("other_length", text):
        _question(table, role, f'"{word}" in {heading.label} may change what its numbers mean')
    elif unknown and any_unit and not any(map(str.isdigit, unknown)):
        message = f'"{" ".join(unknown)}" is not understood, and {heading.label} is taken as the {role} column'
        code = "column-assumed" if unknown == text.split() else "unclear-heading"
        table.findings.warn(code, message, table.heading_place(heading), _remedy(table, role))
    elif unknown:
        message = f'"{" ".join(unknown)}" in {heading.label} is not understood, and may change what its numbers mean'
        _question(table, role, message)


def check_load_heading(table: Table, role: str) -> None:
    """Stop at a heading that names a statistic or a function of the load. Other words name the part or the channel."""
    heading = table.taken[role]
    if refuse_transformed(table, heading) or role in table.options.columns:
        return
    bracketed = re.search(r"[(\[] ?(rms|mean|avg|half|lower|upper)\b", heading.text.casefold())
    if word := find_word("other_load", heading.name) or (bracketed and bracketed[1]):
        _question(table, role, f'"{word}" in {heading.label} may change what its numbers mean')


def refuse_transformed(table: Table, heading: Heading) -> bool:
    """Report a column of logarithms or the like, and tell whether it is one."""
    if word := heading.transform:
        message = f'{heading.label} holds a function of the quantity ("{word.strip()}"), not the quantity itself'
        hint = "give the plain values, under a heading that says so"
        table.findings.error("unclear-heading", message, table.heading_place(heading), hint)
    return bool(word)


def _is_plain(word: str, heading: Heading) -> bool:
    if is_word("plain_length", word) or (heading.unit and unit_named(word) == heading.unit):
        return True
    return heading.multiplier != 1 and bool(re.fullmatch(r"x?\d+(e\d+|s)?|s", word) or read_scale(word))


def _question(table: Table, role: str, message: str) -> None:
    table.doubt("unclear-heading", message, table.taken[role], _remedy(table, role))


def _remedy(table: Table, role: str) -> str:
    remedy = table.options.column_remedy(role, table.taken[role].reference)
    return f"convert the numbers and reword the heading; or, if they are right as they stand, {remedy}"
