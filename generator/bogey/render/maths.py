"""A formula's tree as Typst maths, as MathML, and as a Word equation (OMML)."""

import functools
from html import escape

from bogey.render.formulas import Atom, Bracketed, Fraction, Node, Row, Scripted


def to_typst(row: Row) -> str:
    """What stands between Typst's dollar signs."""
    # With nothing before it, Typst would take an operator for a sign.
    return ('""' if _starts_with_operator(row) else "") + "".join(map(_typst, row))


def _typst(node: Node) -> str:
    match node:
        case Atom("space"):
            return "#h(0.17em);"
        case Atom("operator", text):
            return f"\\{text}"
        case Atom("variable", text) if len(text) == 1:
            return f'class("normal", {text})'
        case Atom("variable", text):
            return f'class("normal", italic("{text}"))'
        case Atom(_, text):
            return f'class("normal", "{text}")'
        case Fraction(above, below):
            return f"frac({to_typst(above)}, {to_typst(below)})"
        case Scripted(Atom("number") as base, (), upper):
            # Without a space, text that is copied from the PDF would join the two numbers.
            return f"attach({_typst(base)}, tr: #h(0.25em);{to_typst(upper)})"
        case Scripted(base, lower, upper):
            scripts = "".join(f", {side}: {to_typst(row)}" for side, row in (("br", lower), ("tr", upper)) if row)
            return f"attach({_typst(base)}{scripts})"
        case Bracketed(inner, opening, closing):
            return f"lr(\\{opening}{to_typst(inner)}\\{closing})"


def to_mathml(row: Row) -> str:
    """One element for the whole row."""
    return "<mrow>" + "".join(map(_mathml, row)) + "</mrow>"


@functools.lru_cache(maxsize=1024)
def _mathml(node: Node) -> str:
    match node:
        case Atom("space"):
            return '<mspace width=".17em"></mspace>'
        case Atom("number", text):
            return f"<mn>{text}</mn>"
        case Atom("operator", text):
            return f'<mo form="infix">{escape(text)}</mo>'
        case Atom("mark", text):
            return f'<mo lspace="0" rspace="0" stretchy="false">{text}</mo>'
        case Atom("word", text):
            return f'<mi mathvariant="normal">{text}</mi>'
        case Atom(_, text):  # Only a single letter is set in italics.
            return "<mrow>" + "".join(f"<mi>{letter}</mi>" for letter in text) + "</mrow>"
        case Fraction(above, below):
            return f"<mfrac>{to_mathml(above)}{to_mathml(below)}</mfrac>"
        case Scripted(base, lower, upper):
            tag = "m" + _scripts(node).lower()
            return f"<{tag}>{_mathml(base)}{''.join(to_mathml(row) for row in (lower, upper) if row)}</{tag}>"
        case Bracketed(inner, opening, closing):
            return f"<mrow><mo>{opening}</mo>{to_mathml(inner)}<mo>{closing}</mo></mrow>"


def to_omml(row: Row) -> str:
    """The contents of an `m:oMath` element."""
    # LibreOffice shows an error for an operator with nothing before it.
    start = _omml(Atom("word", "\u200b")) if _starts_with_operator(row) else ""
    return start + "".join(map(_omml, row))


def _omml(node: Node) -> str:
    match node:
        case Atom(kind, text):
            # LibreOffice reads a run as its own formula language, unless the run is marked as ordinary text.
            is_text = kind not in ("number", "variable", "operator") or text in "/^"
            shown = "\u2009" if kind == "space" else escape(text)
            mark = "<m:rPr><m:nor/></m:rPr>" if is_text else ""
            return (
                f'<m:r>{mark}<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
                f'<m:t xml:space="preserve">{shown}</m:t></m:r>'
            )
        case Fraction(above, below):
            return f"<m:f><m:num>{to_omml(above)}</m:num><m:den>{to_omml(below)}</m:den></m:f>"
        case Scripted(base, lower, upper):
            tag = "m:s" + _scripts(node)
            scripts = (f"<m:{side}>{to_omml(row)}</m:{side}>" for side, row in (("sub", lower), ("sup", upper)) if row)
            return f"<{tag}><m:e>{_omml(base)}</m:e>{''.join(scripts)}</{tag}>"
        case Bracketed(inner, opening, closing):
            brackets = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
            return f"<m:d>{brackets}<m:e>{to_omml(inner)}</m:e></m:d>"


def _scripts(node: Scripted) -> str:
    """How MathML and Word name a node by its scripts."""
    if node.lower and node.upper:
        return "SubSup"
    return "Sub" if node.lower else "Sup"


def _starts_with_operator(row: Row) -> bool:
    return isinstance(row[0], Atom) and row[0].kind == "operator"
