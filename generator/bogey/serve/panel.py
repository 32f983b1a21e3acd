"""What is laid over each page: the diagnostics, the diff, and the script that keeps page and panel current."""

import functools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

from markdown_it import MarkdownIt
from markupsafe import Markup

from bogey.language import Language
from bogey.serve.preview import INDEX, Snapshot
from bogey.wording import Text, _
from bogey_schema.diagnostics import Diagnostic
from bogey_schema.project import digest

NEWS = "/_bogey/news"  # No spec's id starts with an underscore.
_MOST_DIAGNOSTICS = 50
# A page may forbid every script and request, which is right for a file but would silence the panel.
_POLICY = re.compile(rb'<meta http-equiv="content-security-policy"[^>]*>', re.IGNORECASE)

_STYLE = """
#bogey-panel {
  position: fixed; inset: auto 0 0; z-index: 1000; max-height: 55vh; overflow: auto; background: #fff; color: #222;
  border-top: 1px solid #8b95a1; box-shadow: 0 -2px 12px #0003; font: 14px/1.45 system-ui, "Noto Sans KR", sans-serif;
}
#bogey-panel :is(summary, .bogey-line, .bogey-body) { margin: 0; padding: .35rem max(1rem, 50% - 26rem); }
#bogey-panel :is(summary, .bogey-line) { background: #eef0f3; }
#bogey-panel summary { position: sticky; top: 0; cursor: pointer; font-weight: 600; }
#bogey-panel .bogey-line { display: flex; gap: 1rem; justify-content: space-between; }
#bogey-panel .bogey-line a { white-space: nowrap; }
#bogey-panel :is(#bogey-errors summary, .bogey-alarm) { background: #9b2418; color: #fff; }
#bogey-panel #bogey-warnings summary { background: #fff1c2; }
#bogey-panel .bogey-body { overflow-x: auto; }
#bogey-panel pre { margin: .4rem 0; white-space: pre-wrap; overflow-wrap: anywhere; font: 13px/1.4 monospace; }
#bogey-panel table { margin: .5rem 0; }
#bogey-panel h2 { display: none; }
#bogey-panel :is(h3, h4) { margin: .9rem 0 .2rem; }
#bogey-panel s { color: #9b2418; background: #fdeceb; }
#bogey-panel:not(.bogey-lost) #bogey-lost { display: none; }
@media print { #bogey-panel { display: none; } html { padding-bottom: 0 !important; } }
"""

# A browser allows about six connections to one host, so only a tab that is in view waits for news.
_SCRIPT = """
(async () => {
  const panel = document.getElementById("bogey-panel");
  const restore = () => panel.querySelectorAll("details:not(#bogey-errors)").forEach((part) => {
    part.open = sessionStorage.getItem(part.id) === "true";
  });
  restore();
  panel.addEventListener("toggle", ({target}) => sessionStorage.setItem(target.id, target.open), true);
  new ResizeObserver(() => {
    document.documentElement.style.paddingBottom = `${panel.offsetHeight}px`;
  }).observe(panel);
  // Quicker than a reload, and without its flicker. A page with scripts of its own needs the reload to run them.
  const replacePage = (news) => {
    const fresh = new DOMParser().parseFromString(news.html, "text/html");
    if (fresh.scripts.length) return false;
    document.documentElement.lang = fresh.documentElement.lang;
    document.head.replaceWith(fresh.head);
    for (const node of [...document.body.childNodes]) if (node !== panel && node.id !== "bogey-style") node.remove();
    document.body.prepend(...fresh.body.childNodes);
    panel.dataset.page = news.page;
    return true;
  };
  // Where the page must be loaded anew, the reader's place and whatever they typed or chose go with them.
  const controls = () => [...document.querySelectorAll(":is(input, select, textarea):not(#bogey-panel *)")];
  const isTicked = (control) => ["checkbox", "radio"].includes(control.type);
  const nameOf = (control, index) => (control.name || control.id || index) + (isTicked(control) ? control.value : "");
  const leave = (load) => {
    const values = controls().map((each, index) => [nameOf(each, index), isTicked(each) ? each.checked : each.value]);
    sessionStorage.setItem("bogey-reader", JSON.stringify({values, top: scrollY}));
    load();
  };
  const reader = JSON.parse(sessionStorage.getItem("bogey-reader"));
  sessionStorage.removeItem("bogey-reader");
  if (reader) {
    const values = new Map(reader.values);
    controls().forEach((control, index) => {
      const value = values.get(nameOf(control, index));
      const isOffered = !control.options || [...control.options].some((option) => option.value === value);
      if (value === undefined || !isOffered) return;
      control[isTicked(control) ? "checked" : "value"] = value;
      for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, {bubbles: true}));
    });
    addEventListener("load", () => scrollTo({top: reader.top, behavior: "instant"}));
  }
  let waiting = new AbortController();
  document.addEventListener("visibilitychange", () => waiting.abort());
  const pause = () => new Promise((resume) => setTimeout(resume, 300));
  for (;;) {
    while (document.hidden) await pause();
    waiting = new AbortController();
    try {
      const seen = panel.classList.contains("bogey-lost") ? "" : panel.dataset.stamp;
      const query = new URLSearchParams({page: panel.dataset.name, seen});
      const response = await fetch(`${panel.dataset.news}?${query}`, {signal: waiting.signal});
      const news = await response.json();
      if (news.name !== panel.dataset.name) return leave(() => location.replace(news.address));
      if (news.page !== panel.dataset.page && !replacePage(news)) return leave(() => location.reload());
      panel.classList.remove("bogey-lost");
      if (news.stamp !== panel.dataset.stamp) {
        panel.dataset.stamp = news.stamp;
        panel.innerHTML = news.panel;
        restore();
      }
    } catch {
      if (!waiting.signal.aborted) panel.classList.add("bogey-lost");
      await pause();
    }
  }
})();
"""

_BLANK = Markup(
    '<!doctype html><html lang="{}"><head><meta charset="utf-8"><title>Bogey</title>'
    '<meta name="viewport" content="width=device-width, initial-scale=1"></head>'
    '<body style="font: 15px/1.5 system-ui, sans-serif; margin: 2rem"><p>{}</p><ul>{}</ul></body></html>'
)


@dataclass(frozen=True)
class Screen:
    """What a browser should show. `name` is the page's path in the output, and is empty for the home page."""

    name: str
    page: bytes
    panel: Markup

    @property
    def address(self) -> str:
        """Where the page is served."""
        return "/" + quote(self.name)

    @functools.cached_property
    def stamp(self) -> str:
        """Differs whenever anything that is shown does."""
        return digest(self.address.encode() + self.page + self.panel.encode(errors="replace"))

    def to_json(self) -> dict[str, str]:
        """What the script needs to bring an open page up to date."""
        return {
            "name": self.name,
            "address": self.address,
            "page": digest(self.page),
            "html": self.page.decode(),
            "panel": self.panel,
            "stamp": self.stamp,
        }

    def to_html(self) -> bytes:
        """The page with the panel over it."""
        addition = Markup(
            '<style id="bogey-style">{}</style>'
            '<aside id="bogey-panel" data-news="{}" data-name="{}" data-page="{}" data-stamp="{}">'
            "{}</aside><script>{}</script>"
        ).format(Markup(_STYLE), NEWS, self.name, digest(self.page), self.stamp, self.panel, Markup(_SCRIPT))
        head, end, tail = self.page.rpartition(b"</body>")
        if not end:
            head, tail = self.page, b""
        return head + addition.encode(errors="replace") + end + tail


def view_of(snapshot: Snapshot, name: str, say: Language) -> Screen:
    """The page by this name, or else the one that has taken its place, or else the home page."""
    spec_id = name.partition("/")[0]
    if name not in snapshot.files or spec_id in snapshot.renamed:
        spec_id = snapshot.renamed.get(spec_id, spec_id)
        name = snapshot.pages.get(spec_id, "")
    if not name:
        spec_id = INDEX
        if INDEX not in snapshot.pages and len(snapshot.live) == 1:
            ((spec_id, name),) = snapshot.live.items()
    shown = name or snapshot.pages.get(INDEX)
    page = _POLICY.sub(b"", snapshot.files[shown]) if shown else _blank(snapshot, say)
    return Screen(name, page, _panel(snapshot, spec_id, say, has_page=bool(shown)))


def _blank(snapshot: Snapshot, say: Language) -> bytes:
    """The home page while there is no index: links to whatever could be built."""
    link = Markup('<li><a href="/{}">{}</a></li>')
    links = Markup().join(link.format(quote(name), spec_id) for spec_id, name in sorted(snapshot.live.items()))
    words = _("Mend the errors, and save.") if snapshot.has_started else _("Building…")
    return _BLANK.format(say.code, say(words), links).encode()


def _panel(snapshot: Snapshot, spec_id: str, say: Language, *, has_page: bool) -> Markup:
    errors = [diagnostic for diagnostic in snapshot.diagnostics if diagnostic.severity == "error"]
    warnings = [diagnostic for diagnostic in snapshot.diagnostics if diagnostic.severity != "error"]
    alarm = Markup('<p class="bogey-line bogey-alarm" id="{}" role="alert">{}</p>')
    parts = [alarm.format("bogey-lost", say(_("bogey serve does not answer, so this page may be out of date.")))]
    if spec_id in snapshot.gone:
        parts.append(alarm.format("bogey-gone", say(_("No spec has this id any more. This is its last page."))))
    if errors:
        heading = say(_("{count} {count:error|errors}.", count=len(errors)))
        if has_page:
            heading += " " + say(_("Each page is the last that could be built."))
        parts.append(_section("bogey-errors", heading, _listing(errors, say), is_open=True))
    if warnings:
        heading = say(_("{count} {count:warning|warnings}", count=len(warnings)))
        parts.append(_section("bogey-warnings", heading, _listing(warnings, say)))
    status = None
    if snapshot.obstacles:
        parts.append(_section("bogey-changes", say(_("Cannot compare with HEAD")), _listing(snapshot.obstacles, say)))
    elif snapshot.effects:
        heading = say(_summary(snapshot.effects, spec_id))
        parts.append(_section("bogey-changes", heading, _from_markdown(snapshot.comment)))
    elif snapshot.effects is not None:
        status = _("No requirement differs from HEAD.")
    elif snapshot.has_started and not snapshot.diagnostics:
        status = _("No errors or warnings.")
    home = Markup('<a href="/">{}</a>').format(say(_("All specs"))) if len(snapshot.live) > 1 else ""
    if status or home:
        parts.append(Markup('<p class="bogey-line"><span>{}</span>{}</p>').format(say(status), home))
    return Markup().join(parts)


def _summary(effects: Mapping[str, Text], spec_id: str) -> Text:
    """One line on the diff, led by the spec that is on show."""
    ids = sorted(effects, key=lambda key: key != spec_id)
    shown: list[Text] = [_("{name} ({effect})", name=key, effect=effects[key]) for key in ids[:3]]
    if len(ids) > 3:
        shown.append(_("and {count} more", count=len(ids) - 3))
    return _("Changed since HEAD: {changes}", changes=tuple(shown))


def _section(name: str, heading: str, body: Markup, *, is_open: bool = False) -> Markup:
    section = Markup('<details id="{}"{}><summary>{}</summary><div class="bogey-body">{}</div></details>')
    return section.format(name, " open" if is_open else "", heading, body)


def _listing(diagnostics: Iterable[Diagnostic], say: Language) -> Markup:
    texts = [str(diagnostic) for diagnostic in diagnostics]
    if len(texts) > _MOST_DIAGNOSTICS:
        texts[_MOST_DIAGNOSTICS:] = [say(_("and {count} more", count=len(texts) - _MOST_DIAGNOSTICS))]
    return Markup().join(Markup("<pre>{}</pre>").format(text) for text in texts)


@functools.lru_cache(maxsize=1)
def _from_markdown(markdown: str) -> Markup:
    """As in Bogey's documents, `<br>` is the only HTML that is more than text. No spec can hold U+2028."""
    parser = MarkdownIt("js-default").disable("image")
    return Markup(parser.render(markdown.replace("<br>", "&#x2028;")).replace("\u2028", "<br>"))
