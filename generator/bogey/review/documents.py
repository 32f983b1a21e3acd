"""A diff as a pull-request comment, and as a change notice for the supplier."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from markupsafe import Markup

from bogey.language import ENGLISH, Language
from bogey.planning.supplier import is_shared_value
from bogey.render import markdown
from bogey.render.document import Document, Identity, compose
from bogey.render.html import to_html
from bogey.render.style import Style
from bogey.render.templating import View
from bogey.review.changes import Diff, InputChange
from bogey.review.presentation import decisions_of, present
from bogey.review.words import Span
from bogey.wording import Text, _

_MANY = 4
_COMMENT_CHARACTERS = 65_000  # GitHub takes 65,536.
_FORGE_LINK = re.compile(r"(?:(?<![A-Za-z0-9])@[A-Za-z0-9][A-Za-z0-9-]*|[#!][0-9]+)(?:[@#!][A-Za-z0-9-]+)*")
_Item = TypeVar("_Item")


def as_notice(diff: Diff, say: Language, style: Style) -> str:
    """A standalone page without costs. It holds no field data where the supplier's packs hold none."""
    if style.audience == "supplier" or diff.issues:
        diff = _without_field_data(diff)
    return to_html(_document(diff, say, style, for_supplier=True))


def as_comment(diff: Diff, say: Language, style: Style) -> str:
    """The Markdown within a comment's limit. A forge makes a mention of @name and a link of #12, but not in code."""
    text = _FORGE_LINK.sub(r"`\g<0>`", _document(diff, say, style, for_supplier=False).markdown)
    if len(text.encode("utf-16-le")) // 2 <= _COMMENT_CHARACTERS:
        return text
    kept = text.encode("utf-16-le")[: 2 * _COMMENT_CHARACTERS].decode("utf-16-le", "ignore").rpartition("\n")[0]
    return f"{kept}\n\n**{say(_('The rest does not fit in a comment. bogey diff prints all of it.'))}**\n"


def _document(diff: Diff, say: Language, style: Style, *, for_supplier: bool) -> Document:
    """A summary table, and then each spec's changes."""
    identity = Identity(_("Change notice"), _("Changes to test requirements"), "change-notice")
    if len(diff.specs) == 1:
        plan = next(iter(diff.specs.values())).plan
        identity = Identity(identity.kind, identity.title, identity.stem, plan.id, plan.spec.revision, plan.fingerprint)
    specs = present(diff, say.code, for_supplier=for_supplier)
    decisions, rows = decisions_of(specs), [row for spec in specs for row in spec.summary]
    if not for_supplier:  # A comment may be cut short, so it leads with what is open, and says a thing once.
        open_ids = {each.matter.spec for each in diff.open()}
        specs.sort(key=lambda spec: spec.id not in open_ids)
        alike = _gathered([(ENGLISH(row[1:]), row) for spec in specs for row in spec.summary])
        rows = [(tuple(row[0] for row in group), *group[0][1:]) for group in alike]
        specs = list(map(_as_one, _gathered([(say(_edit(spec)), spec) for spec in specs])))
    return compose(
        "diff.md.j2",
        identity,
        say,
        style,
        specs=specs,
        summary=[row[:-1] for row in rows],
        summary_with_decisions=rows,
        decisions=decisions,
        invalid=diff.invalid,
        for_supplier=for_supplier,
        marked=_marked,
    )


def _gathered(keyed: Sequence[tuple[str, _Item]]) -> Iterable[list[_Item]]:
    """Many items with one key, as after an edit to a fragment, come together. The others stand alone."""
    counts = Counter(key for key, _item in keyed)
    groups: dict[str | int, list[_Item]] = {}
    for index, (key, item) in enumerate(keyed):
        groups.setdefault(key if counts[key] >= _MANY else index, []).append(item)
    return groups.values()


def _edit(spec: View) -> Text:
    """All that specs must have in common to be shown as one."""
    if spec.resembles or any(each.resembles for each in spec.changes):
        return str(spec.id)
    tests = [(each.name, each.consequence, each.outside, _inputs(each)) for each in spec.changes]
    return spec.kind, spec.needs_revision, spec.repeat, spec.held_by, _inputs(spec), *tests


def _inputs(changed: View) -> Text:
    return (*changed.rows, *((label, tuple(spans), effect) for label, spans, effect in changed.passages))


def _as_one(specs: Sequence[View]) -> View:
    """Their results may differ, so those are left out. The summary has the main ones."""
    first = specs[0]
    if len(specs) > 1:
        first.ids = tuple(spec.id for spec in specs)
        first.id, first.title, first.revision = _("{count} specs", count=len(specs)), _("the same change"), None
        for each in (first, *first.changes):
            each.derived = each.causes = []
    return first


def _marked(spans: list[Span]) -> Markup:
    marks = {"same": "", "old": "~~", "new": "***"}
    return Markup(" ".join(marks[kind] + markdown.escape(text) + marks[kind] for kind, text in spans))


def _without_field_data(diff: Diff) -> Diff:
    """The same effects, with only the inputs and results that a supplier's pack shows."""
    specs = {}
    for key, spec in diff.specs.items():
        tests = []
        for change in spec.changes:
            derived = {name: value for name, value in change.derived.items() if is_shared_value(name)}
            if change.is_test:
                tests.append(replace(change, inputs=_shared(change.inputs), derived=derived, causes={}, resembles=None))
        if tests:
            specs[key] = replace(spec, inputs=_shared(spec.inputs), changes=tuple(tests), resembles=None)
    return replace(diff, specs=specs)


def _shared(changes: Iterable[InputChange]) -> tuple[InputChange, ...]:
    return tuple(change for change in changes if all(side.is_shared for side in change.sides))
