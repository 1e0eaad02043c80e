import json
import pickle
from pathlib import Path

import lark
import pytest
from lark import Lark, Tree

from tariff_engine.support.problems import Source
from tariff_engine.syntax import parse_tables
from tariff_engine.syntax.parse_tables import TABLES, grammar_text, stored_parser, tables_text
from tariff_engine.syntax.parser import _BLANK, _parse_whole_words, _parser, chunks_of, parse_rules

RULES = Path(__file__).parents[3] / "rules"
made_by_this_lark = pytest.mark.skipif(
    json.loads(TABLES.read_text())["lark"] != lark.__version__,
    reason="`make grammar` was run with another lark",
)


@made_by_this_lark
def test_the_tables_are_those_of_the_grammar():
    is_current = TABLES.read_text() == tables_text()
    assert is_current, "Run `make grammar`."


@made_by_this_lark
def test_the_tables_load_with_no_pickle(monkeypatch):
    monkeypatch.delattr(pickle, "load")
    monkeypatch.delattr(pickle, "loads")
    assert stored_parser().parse("parameter share: number = 1").data == "start"


@pytest.mark.parametrize("change", ["absent", "cut short", "edited", "not text", "another lark"])
def test_doubtful_tables_are_passed_over(change, tmp_path, monkeypatch):
    whole, copy = TABLES.read_bytes(), tmp_path / "tables.json"
    contents = {"cut short": whole[:-9], "edited": whole.replace(b'"when"', b'"once"'), "not text": b"\xff"}
    if change != "absent":
        copy.write_bytes(contents.get(change, whole))
    if change == "another lark":
        monkeypatch.setattr(lark, "__version__", "0")
    monkeypatch.setattr(parse_tables, "TABLES", copy)
    assert stored_parser() is None


def test_an_edited_grammar_takes_effect_without_new_tables(monkeypatch):
    edited = grammar_text().replace('"otherwise"', '"failing"')
    monkeypatch.setattr(parse_tables, "grammar_text", lambda: edited)
    monkeypatch.setattr("tariff_engine.syntax.parser._parser", _parser.__wrapped__)
    _, problems = parse_rules(Source("edited.tariff", "rule a: number = when b then c failing d"))
    assert problems == []


@pytest.mark.slow
def test_shipped_rules_parse_to_the_trees_and_places_that_lark_alone_gives():
    def shape(tree, place):
        if not isinstance(tree, Tree):
            return tree and (tree.type, str(tree), tree.start_pos)
        ends = [getattr(place(tree), end, None) for end in ("start_pos", "end_pos")]
        return str(tree.data), ends, [shape(child, place) for child in tree.children]

    plain = Lark(grammar_text(), parser="lalr", propagate_positions=True, maybe_placeholders=True)
    sources = [Source(path.name, path.read_text(encoding="utf-8")) for path in RULES.rglob("*.tariff")]
    chunks = [chunk for source in sources for chunk in chunks_of(source) if not _BLANK.fullmatch(chunk.text)]
    assert len(chunks) > 500
    for chunk in chunks:
        expected = shape(plain.parse(chunk.text), lambda tree: tree.meta)
        assert shape(_parse_whole_words(chunk), lambda tree: tree) == expected
