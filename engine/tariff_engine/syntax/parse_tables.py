"""lark's parser, from tables made in advance: working them out takes longer than most commands do.

`make grammar` writes them. If they were made from another grammar or by another lark, they are passed over.
"""

from __future__ import annotations

import json
from hashlib import sha256
from importlib.resources import files
from pathlib import Path
from typing import Any

import lark
from lark import Lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

from tariff_engine.syntax.positions import Parsed

_FOLDER = Path(str(files("tariff_engine.grammar")))
TABLES = _FOLDER / "tariff.tables.json"
_OPTIONS: dict[str, Any] = {"parser": "lalr", "maybe_placeholders": True}
_SHIFT, _REDUCE = 0, 1


def grammar_text() -> str:
    return (_FOLDER / "tariff.lark").read_text(encoding="utf-8")


def built_parser() -> Lark:
    return Lark(grammar_text(), tree_class=Parsed, **_OPTIONS)


def stored_parser() -> Lark | None:
    """None if the tables are absent, damaged or out of date."""
    try:
        seal, _, tables = TABLES.read_text(encoding="utf-8").partition("\n")
    except (OSError, UnicodeError):
        return None
    return Lark.load(_unpacked(json.loads(tables.removesuffix("}\n")))) if seal == _seal(tables) else None


def tables_text() -> str:
    """One JSON object, whose first line is a hash of the rest and of all that it was made from."""
    tables = json.dumps(_packed(built_parser()), separators=(",", ":"), sort_keys=True) + "}\n"
    return f"{_seal(tables)}\n{tables}"


def _seal(tables: str) -> str:
    digest = sha256(json.dumps([grammar_text(), _OPTIONS]).encode() + tables.encode()).hexdigest()
    return f'{{"lark":"{lark.__version__}","sha256":"{digest}","tables":'


def _packed(parser: Lark) -> dict[str, Any]:
    """lark numbers states by chance. Here they are in the order in which they are reached."""
    data, memo = parser.memo_serialize([TerminalDef, Rule])
    table = data["parser"].pop("parser")
    del data["options"]["tree_class"]
    order, states = [table["start_states"]["start"]], []
    for state in order:
        actions = {table["tokens"][token]: action for token, action in table["states"][state].items()}
        packed = {}
        for token, (kind, target) in sorted(actions.items()):
            if kind == _SHIFT and target not in order:
                order.append(target)
            packed[token] = order.index(target) if kind == _SHIFT else ~target["@"]
        states.append(packed)
    for entry in memo.values():
        if "pattern" in entry:
            entry["pattern"]["flags"] = sorted(entry["pattern"]["flags"])
    end = order.index(table["end_states"]["start"])
    return {"data": data, "memo": [memo[number] for number in range(len(memo))], "states": states, "end": end}


def _unpacked(tables: dict[str, Any]) -> dict[str, Any]:
    """As `Lark.save` lays it out. Given a dictionary, `Lark.load` unpickles nothing."""
    memo, states = dict(enumerate(tables["memo"])), tables["states"]
    actions: list[tuple[int, Any]] = [(_SHIFT, state) for state in range(len(states))]
    actions += [(_REDUCE, {"@": rule}) for rule in reversed(memo)]
    tables["data"]["options"]["tree_class"] = Parsed
    tables["data"]["parser"]["parser"] = {
        "tokens": {token: token for token in set().union(*states)},
        "states": {n: {token: actions[at] for token, at in state.items()} for n, state in enumerate(states)},
        "start_states": {"start": 0},
        "end_states": {"start": tables["end"]},
    }
    return {"data": tables["data"], "memo": memo}


if __name__ == "__main__":
    TABLES.write_text(tables_text(), encoding="utf-8", newline="\n")
