import asyncio
import sys

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.client import LanguageClient

from tariff.authoring.editor.positions import Positions

# The emoji is two UTF-16 units, and the accent one unit that the rules join to its letter.
LINE = 'rule a: USD/MWh = if "\N{ELECTRIC PLUG}e\N{COMBINING ACUTE ACCENT}" == "" then fee else fees'
FEE, FEES = LINE.index("fee") + 1, LINE.index("fees") + 1


def span(line, start, end):
    return types.Range(types.Position(line, start), types.Position(line, end))


def test_positions_count_utf_16_units_and_any_line_end():
    positions = Positions(f"a\r\nb\r{LINE}\n")
    assert positions.offset(types.Position(2, FEE)) == 4 + LINE.index("fee") - 1
    assert positions.position(4 + LINE.index("fee") - 1) == types.Position(2, FEE)
    assert positions.offset(types.Position(0, 99)) == 1
    assert positions.whole().end == types.Position(3, 0)


@pytest.mark.slow
def test_a_client_edits_a_rulebook(plants):
    asyncio.run(asyncio.wait_for(_session(plants), 60))


async def _session(plants):
    client, published = LanguageClient("test", "1"), asyncio.Queue()
    uri, text = (plants / "rules.tariff").as_uri(), (plants / "rules.tariff").read_text()
    file, last = types.TextDocumentIdentifier(uri), text.count("\n")

    @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    def receive(params):
        published.put_nowait(params)

    async def errors_in(wanted):
        while (params := await published.get()).uri != wanted:
            pass
        return list(params.diagnostics)

    def change(new):
        whole = types.TextDocumentContentChangeWholeDocument(new)
        client.text_document_did_change(
            types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, uri), [whole])
        )

    await client.start_io(sys.executable, "-m", "tariff", "lsp", "--stdio")
    try:
        offered = types.GeneralClientCapabilities(position_encodings=["utf-8", "utf-16"])
        agreed = await client.initialize_async(
            types.InitializeParams(types.ClientCapabilities(general=offered))
        )
        assert agreed.capabilities.position_encoding == "utf-16"
        client.initialized(types.InitializedParams())
        opened = types.TextDocumentItem(uri, "tariff", 1, (text + LINE).replace("\n", "\r\n"))
        client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
        (error,) = await errors_in(uri)
        assert error.range == span(last, FEES, FEES + 4)
        assert error.message == "`fees` is not defined\nDid you mean `fee`?"

        at = types.Position(last, FEE + 1)
        hover = await client.text_document_hover_async(types.HoverParams(file, at))
        assert (hover.contents.value, hover.range) == (
            "parameter fee: USD/MWh = 2 USD/MWh",
            span(last, FEE, FEE + 3),
        )
        places = await client.text_document_definition_async(types.DefinitionParams(file, at))
        rise = (plants / "rise.tariff").as_uri()
        assert list(places) == [types.Location(uri, span(2, 10, 13)), types.Location(rise, span(0, 18, 21))]
        asked = types.CompletionParams(file, types.Position(last, FEE + 2))
        (item,) = (await client.text_document_completion_async(asked)).items
        assert item.text_edit == types.TextEdit(span(last, FEE, FEE + 2), "fee")
        with pytest.raises(JsonRpcException, match="while the rulebook has errors"):
            await client.text_document_rename_async(types.RenameParams(file, at, "price"))

        change(text + LINE.replace("fees", "  0"))
        assert await errors_in(uri) == []
        changes = (await client.text_document_rename_async(types.RenameParams(file, at, "price"))).changes
        assert {*changes} == {uri, rise, (plants / "examples" / "days.yaml").as_uri()}
        assert changes[uri][-1] == types.TextEdit(span(last, FEE, FEE + 3), "price")
        options = types.FormattingOptions(2, True)
        (edit,) = await client.text_document_formatting_async(types.DocumentFormattingParams(file, options))
        assert edit.range.end == types.Position(last, FEES + 3) and edit.new_text.endswith("fee else 0\n")

        change(text.replace("parameter fee", "parameter price").replace("fee *", "price *"))
        assert "has no `fee` to replace" in (await errors_in(rise))[0].message
        client.text_document_did_close(types.DidCloseTextDocumentParams(file))
        assert await errors_in(rise) == []
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()
