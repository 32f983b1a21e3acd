"""Characters that word processors and Korean keyboards put where YAML needs plain ASCII."""

import re

_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"
_GAP = f"[ \t{_SPACES}]"
_STRUCTURE = re.compile(
    rf"^(?:[-－]{_GAP}+)*(?:[A-Za-zＡ-Ｚａ-ｚ_][A-Za-z0-9Ａ-Ｚａ-ｚ０-９_＿-]*{_GAP}*(?::(?:{_GAP}+|$)|：{_GAP}*))?"
)
_TAKES_A_WORD = re.compile(r"(?:type|model|method|ranks|optimize|layout|shape|decimal|language|paper) *: *")
_OPENS_BLOCK = re.compile(r"(?:^|[:-] +)[|>][+\-0-9]* *(?:#.*)?$")
_LOOKALIKE = re.compile(f"[\t{_SPACES}\uff01-\uff5e]")
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | dict.fromkeys(map(ord, _SPACES + "\t"), 32)


def straighten(text: str) -> str:
    """Make the spaces, dashes, keys, colons and fixed words of a spec plain. Prose stays as typed.

    >>> straighten("\u3000confidence：\u00a090%")
    ' confidence: 90%'
    """
    if not _LOOKALIKE.search(text):
        return text
    lines = []
    block_indent = None
    for line in text.split("\n"):
        indent = len(line) - len(line.lstrip(" " + _SPACES))
        rest = line[indent:] if line.strip() else ""
        if block_indent is None or (rest and indent <= block_indent):
            value = _STRUCTURE.sub("", rest, count=1)
            head = rest.removesuffix(value).translate(_TO_ASCII)
            is_flow = value.startswith(("{", "[", "｛", "［")) and not re.search("[\"']", value)
            if is_flow or _TAKES_A_WORD.fullmatch(head):
                value = value.replace("：", ": ").translate(_TO_ASCII)
            rest = head + (" " if head.endswith(":") and value else "") + value
            block_indent = indent if _OPENS_BLOCK.search(rest) else None
        lines.append(" " * indent + rest)
    return "\n".join(lines)
