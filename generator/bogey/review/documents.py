"""A diff as a pull-request comment, and as a change notice for the supplier."""

import re
from collections.abc import Sequence

from markupsafe import Markup

from bogey.language import ENGLISH, Language
from bogey.render import markdown
from bogey.render.document import Document, Identity, compose
from bogey.render.style import Style
from bogey.render.templating import View
from bogey.review.changes import Diff
from bogey.review.presentation import decisions_of, present
from bogey.review.words import Span
from bogey.wording import Text, _

_MANY = 4
_COMMENT_CHARACTERS = 65_000  # GitHub takes 65,536.
_FORGE_LINK = re.compile(r"(?:(?<![A-Za-z0-9])@[A-Za-z0-9][A-Za-z0-9-]*|[#!][0-9]+)(?:[@#!][A-Za-z0-9-]+)*")


def diff_document(diff: Diff, language: str, style: Style, *, for_supplier: bool) -> Document:
    """A summary table, and then each spec's changes."""
    identity = Identity(_("Change notice"), _("Changes to test requirements"), "change-notice")
    if len(diff.specs) == 1:
        plan = next(iter(diff.specs.values())).plan
        identity = Identity(identity.kind, identity.title, identity.stem, plan.id, plan.spec.revision, plan.fingerprint)
    specs = present(diff, language, for_supplier=for_supplier)
    entries = specs
    if not for_supplier:
        # A comment may be cut short, so what is still open comes first.
        open_ids = {each.matter.spec for each in diff.open()}
        entries = _grouped(sorted(specs, key=lambda spec: spec.id not in open_ids), Language(language))
    rows = _summary(specs if for_supplier else [spec for entry in entries for spec in entry.members], for_supplier)
    return compose(
        "diff.md.j2",
        identity,
        Language(language),
        style,
        specs=entries,
        summary=[row[:-1] for row in rows],
        summary_with_decisions=rows,
        decisions=decisions_of(specs, Language(language)),
        invalid=diff.invalid,
        for_supplier=for_supplier,
        marked=_marked,
    )


def as_comment(document: Document) -> str:
    """The Markdown within a comment's limit. A forge makes a mention of @name and a link of #12, but not in code."""
    text = _FORGE_LINK.sub(r"`\g<0>`", document.markdown)
    if len(text.encode("utf-16-le")) // 2 <= _COMMENT_CHARACTERS:
        return text
    kept = text.encode("utf-16-le")[: 2 * _COMMENT_CHARACTERS].decode("utf-16-le", "ignore").rpartition("\n")[0]
    return f"{kept}\n\n**{document.say(_('The rest does not fit in a comment. bogey diff prints all of it.'))}**\n"


def _summary(specs: Sequence[View], for_supplier: bool) -> list[tuple[Text, ...]]:
    """A row for each test. Specs that have the same row share it, where they are many."""
    rows: list[tuple[str, tuple[Text, ...]]] = []
    for spec in specs:
        for change in spec.changes:
            name = change.title if for_supplier else change.name
            rows.append(
                (spec.id, (name, change.effect, change.bogey, change.rig_time, change.earlier, change.decision))
            )
        if not spec.changes:
            rows.append((spec.id, ("–", spec.effect, None, None, _("Still count"), None)))
    ids: dict[str, list[str]] = {}
    for spec_id, cells in rows:
        ids.setdefault(ENGLISH(cells), []).append(spec_id)
    summary: list[tuple[Text, ...]] = []
    for spec_id, cells in rows:
        sharing = ids[ENGLISH(cells)]
        if len(sharing) < _MANY or for_supplier:
            summary.append((spec_id, *cells))
        elif spec_id == sharing[0]:
            summary.append((tuple(sharing), *cells))
    return summary


def _grouped(specs: Sequence[View], say: Language) -> list[View]:
    """Many specs with the same changed inputs, as after an edit to a fragment, become one entry."""
    groups: dict[str, list[View]] = {}
    for spec in specs:
        tests = [(each.name, each.consequence, each.outside, *_inputs(each)) for each in spec.changes]
        is_renamed = spec.resembles or any(each.resembles for each in spec.changes)
        key = say((spec.kind, spec.needs_revision, spec.repeat, spec.held_by, *_inputs(spec), *tests))
        groups.setdefault(spec.id if is_renamed else key, []).append(spec)
    entries = []
    for members in groups.values():
        if len(members) < _MANY:
            entries += [View(**vars(spec), members=[spec], ids=None) for spec in members]
            continue
        # Their results may differ. The summary has the main ones.
        first, ids = vars(members[0]), tuple(spec.id for spec in members)
        changes = [View(**vars(each) | {"derived": [], "causes": []}) for each in first["changes"]]
        shared = {"id": _("{count} specs", count=len(ids)), "title": _("the same change"), "revision": None}
        entries.append(View(**first | shared | {"derived": [], "changes": changes}, members=members, ids=ids))
    return entries


def _inputs(changed: View) -> tuple[Text, ...]:
    return (*changed.rows, *((label, tuple(spans), effect) for label, spans, effect in changed.passages))


def _marked(spans: list[Span]) -> Markup:
    marks = {"same": "", "old": "~~", "new": "***"}
    return Markup(" ".join(marks[kind] + markdown.escape(text) + marks[kind] for kind, text in spans))
