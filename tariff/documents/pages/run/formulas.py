"""What all values of a rule share, held once: its typeset formula and its authority."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from tariff.documents.pages.page import STATUS_TONES
from tariff.documents.pages.symbols import symbols_in
from tariff.documents.pages.typesetting import ROOM, typeset
from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program
from tariff_engine.rulebooks.timeline import version_records
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import plain_name

_ROOMS = (ROOM, 44)  # letters in a line, on a wide screen and on a phone


class Formulas:
    """`sites` are places in formulas: [offsets as in `data-ref`, text, kind, column]."""

    def __init__(self) -> None:
        self._numbers: dict[typed.Expr, int] = {}
        self._wordings: dict[Declaration, int] = {}
        self.sites: list[list[str | None]] = []

    def site(self, node: typed.Expr, part: Part | None = None) -> int:
        """What was written out from another file has no place in the formula of `part`."""
        if node not in self._numbers:
            self._numbers[node] = len(self.sites)
            kind = node.operator if isinstance(node, typed.Aggregate) else type(node).__name__.lower()
            column = node.column if isinstance(node, typed.Lookup) else None
            text = (isinstance(node, typed.Aggregate) and node.role) or node.span.one_line
            is_foreign = part and node.span.source != part.declaration.span.source
            ref = "0-0" if is_foreign else f"{node.span.start}-{node.span.end}"
            self.sites.append([ref, text, kind, column])
        return self._numbers[node]

    def part(self, part: Part) -> int:
        return self._wording(part.declaration)

    def _wording(self, declared: Declaration) -> int:
        return self._wordings.setdefault(declared, len(self._wordings))

    def describe(self, program: Program, worded: set[str] | None = None) -> dict[str, Any]:
        """Typesetting is slow, so with `worded` the other rules and tables list no wordings."""

        def wanted(name: str) -> bool:
            return worded is None or name in worded or plain_name(name) in worded

        rules = {
            name: {
                "kind": rule.kind,
                "indices": [index.label for index in rule.indices],
                "times": [index.type.is_time for index in rule.indices],
                "parts": list(dict.fromkeys(map(self.part, rule.parts))) if wanted(name) else [],
            }
            for name, rule in program.rules.items()
        }
        tables = {
            name: {
                "name": plain_name(name),
                "about": schema.about,
                "columns": [[column.name, column.about] for column in schema.columns.values()],
                "key": schema.key,
                "part": self._wording(program.tables[name])
                if name in program.tables and wanted(name)
                else None,
            }
            for name, schema in program.schemas.items()
        }
        versions = version_records(program.timeline)
        parts = [
            _wording(program, each) | {"version": versions[each.book, each.version]}
            for each in self._wordings
        ]
        return {"rules": rules, "tables": tables, "parts": parts, "sites": self.sites, "tones": STATUS_TONES}


def _wording(program: Program, declared: Declaration) -> dict[str, Any]:
    symbols = symbols_in(program, declared)
    bare = replace(declared, generators=(), dated=None, party=None)
    return {
        "about": declared.about,
        "citations": declared.citations,
        "assumptions": declared.assumptions,
        "place": declared.name.span.place,
        "source": declared.span.text,
        "typeset": [typeset(declared, room=room, symbols=symbols) for room in _ROOMS],
        "template": [typeset(bare, room=room, symbols=symbols, where=False) for room in _ROOMS],
    }
