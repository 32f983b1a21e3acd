"""An editor that talks to the language server."""

import json
import queue
import subprocess
import sys
import threading
from pathlib import Path


class Editor:
    """The least of a client, written from the protocol's specification. It counts in UTF-16."""

    def __init__(self, python=sys.executable):
        command = [python, "-m", "bogey", "lsp", "--stdio"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox, self.marks, self.opened = queue.Queue(), {}, set()
        threading.Thread(target=self._read, daemon=True).start()
        self.request("initialize", processId=None, rootUri=None, capabilities={})
        self._send(method="initialized", params={})

    def type(self, name, text):
        document = {"uri": Path(name).absolute().as_uri(), "version": 1}
        if name in self.opened:
            params = {"textDocument": document, "contentChanges": [{"text": text}]}
            self._send(method="textDocument/didChange", params=params)
        else:
            params = {"textDocument": document | {"languageId": "yaml", "text": text}}
            self._send(method="textDocument/didOpen", params=params)
        self.opened.add(name)

    def close(self, name):
        self.opened.remove(name)
        self._send(method="textDocument/didClose", params={"textDocument": {"uri": Path(name).absolute().as_uri()}})

    def wait_for(self, name, *codes):
        """The errors of a file, once they have just these codes."""
        uri = Path(name).absolute().as_uri()
        while [mark["code"] for mark in self.marks.get(uri, [])] != list(codes):
            self._receive()
        return self.marks.get(uri, [])

    def ask(self, what, name, line=0, character=0):
        position = {"line": line, "character": character}
        everything = {"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}}
        where = {"range": everything} if what == "inlayHint" else {"position": position}
        return self.request(f"textDocument/{what}", textDocument={"uri": Path(name).absolute().as_uri()}, **where)

    def request(self, method, **params):
        self._send(id=1, method=method, params=params or None)
        while "id" not in (message := self._receive()):
            pass
        return message["result"]

    def leave(self):
        self.request("shutdown")
        self._send(method="exit")
        self.process.stdin.close()
        return self.process.wait(timeout=30)

    def _send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self):
        message = self.inbox.get(timeout=30)
        assert message.get("method") != "window/showMessage", message
        if message.get("method") == "textDocument/publishDiagnostics":
            news = message["params"]
            self.marks[news["uri"]] = [mark for mark in news["diagnostics"] if mark["severity"] == 1]
        return message

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(int(header.split()[1]))))
