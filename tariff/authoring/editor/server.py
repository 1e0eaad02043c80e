"""The editor services over the Language Server Protocol."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from tariff.authoring.editor.services import Editor
from tariff.authoring.editor.workspace import Workspace
from tariff_engine import __version__
from tariff_engine.support.problems import TariffError

_PAUSE = 0.03  # seconds in which further keystrokes share one check
_KINDS = {
    "column": types.CompletionItemKind.Field,
    "function": types.CompletionItemKind.Function,
    "input": types.CompletionItemKind.Struct,
    "keyword": types.CompletionItemKind.Keyword,
    "parameter": types.CompletionItemKind.Constant,
    "table": types.CompletionItemKind.Struct,
    "type": types.CompletionItemKind.TypeParameter,
    "unit": types.CompletionItemKind.Unit,
}
Answer = Callable[[Workspace, Editor, Path, Any], Any]


class _Refusal(JsonRpcException):
    """An answer to the user, which is no fault of the server's."""

    CODE = types.LSPErrorCodes.RequestFailed


def _is_worth_logging(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], _Refusal))


class _Protocol(LanguageServerProtocol):
    @lsp_method(types.INITIALIZE)
    def lsp_initialize(self, params: types.InitializeParams) -> Any:
        """Every client can count in UTF-16, so no other way is agreed to."""
        if params.capabilities.general:
            params.capabilities.general.position_encodings = [types.PositionEncodingKind.Utf16]
        return (yield from super().lsp_initialize(params))


class _Server(LanguageServer):
    def __init__(self) -> None:
        whole = types.TextDocumentSyncKind.Full
        super().__init__("tariff", __version__, text_document_sync_kind=whole, protocol_cls=_Protocol)
        self.files = Workspace()
        self._marked: set[str] = set()
        self._check: asyncio.TimerHandle | None = None

    def report_server_error(self, error: Exception, source: Any) -> None:
        if not isinstance(error, _Refusal):
            super().report_server_error(error, source)

    def check_soon(self) -> None:
        if self._check:
            self._check.cancel()
        self._check = asyncio.get_running_loop().call_later(_PAUSE, self._publish)

    def _publish(self) -> None:
        found = self.files.diagnostics()
        for uri in sorted({*found, *self._marked}):
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, found.get(uri, [])))
        self._marked = {uri for uri, each in found.items() if each}


def lsp() -> None:
    """Serve an editor on standard input and output, until it leaves."""
    server = _Server()
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)

    def edited(uri: str, text: str | None) -> None:
        server.files.edit(uri, text)
        server.check_soon()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        edited(params.text_document.uri, params.text_document.text)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        uri = params.text_document.uri
        edited(uri, server.workspace.get_text_document(uri).source)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        edited(params.text_document.uri, None)

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        server.check_soon()

    def answer(method: str, find: Answer, options: object = None) -> None:
        @server.feature(method, options)
        def request(params: Any) -> Any:
            try:
                found = server.files.find(params.text_document.uri)
                return find(server.files, *found, params) if found else None
            except TariffError as error:
                first = error.problems[0]
                raise _Refusal(f"{first.cause}. {first.remedy}") from None

    answer(types.TEXT_DOCUMENT_COMPLETION, _completion, types.CompletionOptions(trigger_characters=["."]))
    answer(types.TEXT_DOCUMENT_HOVER, _hover)
    answer(types.TEXT_DOCUMENT_DEFINITION, _definition)
    answer(types.TEXT_DOCUMENT_RENAME, _rename)
    answer(types.TEXT_DOCUMENT_FORMATTING, _formatting)
    server.start_io()


def _completion(files: Workspace, editor: Editor, path: Path, params: types.CompletionParams) -> object:
    positions = files.positions(path)
    found = editor.complete(path, at := positions.offset(params.position))
    items = [
        types.CompletionItem(
            each.text,
            kind=_KINDS.get(each.kind, types.CompletionItemKind.Variable),
            detail=each.detail or None,
            sort_text=f"{number:05}",
            text_edit=types.TextEdit(positions.range(each.start, at), each.text),
        )
        for number, each in enumerate(found)
    ]
    return types.CompletionList(is_incomplete=True, items=items)  # another letter may match a later word


def _hover(files: Workspace, editor: Editor, path: Path, params: types.HoverParams) -> object:
    if not (found := editor.hover(path, files.offset(path, params.position))):
        return None
    notes = [
        *(f"Source: {each}" for each in found.citations),
        *(f"Assumes: {each}" for each in found.assumptions),
    ]
    text = "\n\n".join(filter(None, (found.heading, found.about, *notes)))
    return types.Hover(
        types.MarkupContent(types.MarkupKind.PlainText, text), files.location(path, found.place).range
    )


def _definition(files: Workspace, editor: Editor, path: Path, params: types.DefinitionParams) -> object:
    return [
        files.location(path, each) for each in editor.definition(path, files.offset(path, params.position))
    ]


def _rename(files: Workspace, editor: Editor, path: Path, params: types.RenameParams) -> object:
    changes: dict[str, list[types.TextEdit]] = {}
    for edit in editor.rename(path, files.offset(path, params.position), params.new_name):
        at = files.location(path, edit.place)
        changes.setdefault(at.uri, []).append(types.TextEdit(at.range, edit.text))
    return types.WorkspaceEdit(changes=changes)


def _formatting(files: Workspace, editor: Editor, path: Path, params: object) -> object:
    if path.suffix != ".tariff" or (text := editor.formatted(path)) == editor.text(path):
        return []
    return [types.TextEdit(files.positions(path).whole(), text)]
