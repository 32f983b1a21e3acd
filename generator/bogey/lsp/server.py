"""The protocol: edits come in, and diagnostics and answers go out."""

import asyncio
import functools
import os
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import watchfiles
from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from bogey.lsp import answers
from bogey.lsp.positions import SourceText
from bogey.lsp.session import Session
from bogey.planning.workspace import saved_paths
from bogey.version import VERSION
from bogey_schema.diagnostics import Diagnostic, Place
from bogey_schema.discovery import is_fragment
from bogey_schema.project import absolute

_BREATH_SECONDS = 0.002  # Between two specs, long enough for a waiting edit to be read.
_NEWS_SECONDS = 0.5
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


class Server(LanguageServer):
    """Checks one spec at a time, so that a key stroke never waits for a thousand others."""

    def __init__(self) -> None:
        super().__init__("bogey", VERSION, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.session = Session()
        self._uris: dict[Path, str] = {}
        self._published: dict[Path, list[types.Diagnostic]] = {}
        self._watchers: dict[Path, asyncio.Task[None]] = {}
        self._checker: asyncio.Task[None] | None = None
        self._is_edited = False

    def edit(self, uri: str, text: str | None) -> None:
        """None closes the file. A buffer that is no file has no project, and is left alone."""
        if path := _path_of(uri):
            self._uris[path] = uri
            self.session.edit(path, text)
            for root in self.session.workspaces.keys() - self._watchers.keys():
                self._watchers[root] = asyncio.create_task(self._watch(root))
            self._wake()

    def source(self, file: str | Path) -> SourceText:
        """A file's lines, counted as this editor counts."""
        return SourceText(self.session.text(file), self.workspace.position_codec)

    def location(self, place: Place) -> types.Location:
        """A place in any file."""
        return types.Location(self._uri_of(absolute(place.file)), self.source(place.file).range_of(place))

    def _uri_of(self, path: Path) -> str:
        return self._uris.get(path) or str(from_fs_path(str(path)))

    def _wake(self) -> None:
        self._is_edited = True
        if self._checker is None or self._checker.done():
            self._checker = asyncio.create_task(self._check_stale())

    async def _watch(self, root: Path) -> None:
        try:
            async for changes in watchfiles.awatch(root, watch_filter=None, ignore_permission_denied=True):
                if saved := saved_paths(changes, root) - self.session.unsaved.keys():
                    self.session.notice(saved)
                    self._wake()
        except (OSError, RuntimeError) as error:
            message = f"Bogey cannot watch {root}, and so sees only the changes made in this editor: {error}"
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    async def _check_stale(self) -> None:
        """The news goes out once the open specs are done, now and then after that, and at the end."""
        told = time.monotonic()
        while self.session.check_next():
            if (self._is_edited or time.monotonic() > told + _NEWS_SECONDS) and not self.session.stale_open_specs():
                self._publish()
                told = time.monotonic()
            await asyncio.sleep(_BREATH_SECONDS)
        self._publish()
        wishes = self.client_capabilities.workspace
        if wishes and wishes.inlay_hint and wishes.inlay_hint.refresh_support:
            self.workspace_inlay_hint_refresh(None)

    def _publish(self) -> None:
        self._is_edited = False
        source = functools.cache(self.source)
        found: dict[Path, list[types.Diagnostic]] = defaultdict(list)
        shown: dict[tuple[Path, Diagnostic], None] = {}
        for spec, diagnostic in self.session.diagnostics():
            shown[absolute(diagnostic.place.file), diagnostic] = None
            if spec in self.session.unsaved:
                shown[spec, diagnostic] = None
        for path, diagnostic in shown:
            found[path].append(_converted(diagnostic, path, source))
        for path in found.keys() | self._published.keys():
            if found[path] != self._published.get(path):
                self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(self._uri_of(path), found[path]))
        self._published = {path: diagnostics for path, diagnostics in found.items() if diagnostics}


def _converted(diagnostic: Diagnostic, path: Path, source: Callable[[Path], SourceText]) -> types.Diagnostic:
    """A fault in another file is marked where this one names that file, or else at `extends`."""
    place, message = diagnostic.place, "\n".join(filter(None, (diagnostic.cause, diagnostic.hint)))
    if absolute(place.file) != path:
        place, message = source(path).line_with(Path(place.file).name, "extends"), f"{place}: {message}"
    severity = _SEVERITIES[diagnostic.severity]
    return types.Diagnostic(source(path).range_of(place), message, severity, diagnostic.code, source="bogey")


def _path_of(uri: str) -> Path | None:
    name = to_fs_path(uri) if uri.startswith("file:") else None
    return absolute(name) if name else None


def _edited(server: Server, params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
    server.edit(params.text_document.uri, server.workspace.get_text_document(params.text_document.uri).source)


def _closed(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.edit(params.text_document.uri, None)


def _hints(server: Server, params: types.InlayHintParams) -> list[types.InlayHint]:
    path = _path_of(params.text_document.uri)
    if not (path and (layers := server.session.layers(path))):
        return []
    hints = answers.hints(server.session.plans(path), layers[-1], server.source(path), is_shared=is_fragment(path))
    return [hint for hint in hints if params.range.start.line <= hint.position.line <= params.range.end.line]


def _hover(server: Server, params: types.HoverParams) -> types.Hover | None:
    path = _path_of(params.text_document.uri)
    layers = server.session.layers(path) if path else []
    if not (path and layers and (found := server.source(path).scalar_at(layers[-1], params.position))):
        return None
    keys = () if found[0] == ("extends",) else found[0]
    text = answers.hover(server.session.plans(path), layers, keys)
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, text)) if text else None


def _definition(server: Server, params: types.DefinitionParams) -> list[types.Location]:
    """From a file's name to that file, and from any other key to the fragments that set it too."""
    path = _path_of(params.text_document.uri)
    layers = server.session.layers(path) if path else []
    if not (path and layers and (found := server.source(path).scalar_at(layers[-1], params.position))):
        return []
    keys, scalar = found
    named = absolute(path.parent / scalar.replace("\\", "/"))
    if os.path.isfile(named):  # noqa: PTH113  (unlike Path, it takes any text)
        return [server.location(Place(str(named)))]
    return [server.location(place) for place in answers.set_earlier(layers, keys)]


def run() -> None:
    """Serve one editor on standard input and output, until it leaves."""
    server = Server()
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_edited)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_edited)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(types.TEXT_DOCUMENT_INLAY_HINT)(_hints)
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(types.TEXT_DOCUMENT_DEFINITION)(_definition)
    server.start_io()
