"""How one amount came about, short enough for a letter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from tariff.documents.memos.model import Block, Cell, Facts, Figure, Formula, Table
from tariff_engine.settlement.explanation_records import Explanation, Sum
from tariff_engine.settlement.explanation_text import title, version_text
from tariff_engine.support.phrases import counted


def working(explanation: Explanation) -> Iterator[Block]:
    """The rule with its values. Then the largest term of its sums, in the same way."""
    lines = [
        f"let {step.name} = " + "\n  = ".join(dict.fromkeys([step.formula, step.with_values, step.shown]))
        for step in explanation.steps
    ]
    stages = filter(None, (explanation.formula, explanation.with_values, explanation.shown))
    yield Formula("\n".join([*lines, "\n  = ".join([title(explanation), *dict.fromkeys(stages)])]))
    facts: list[tuple[str, Cell]] = [
        ("Citation", "\n".join(explanation.citations)),
        ("Version", (explanation.version and version_text(explanation.version)) or ""),
        ("Notes", "\n".join(explanation.notes)),
        ("Source rows", _source_rows(explanation)),
    ]
    if stated := [(label, cell) for label, cell in facts if cell]:
        yield Facts(stated)
    yield from map(_terms, explanation.sums)
    largest = [use for each in explanation.sums for term in each.terms[:1] for use in term.uses]
    for use in largest:
        if use.column is None and not use.folded:
            yield "The largest term is worked out as follows."
            yield from working(use)
            break


def _source_rows(explanation: Explanation) -> str:
    rows: dict[str, dict[str, None]] = {}
    for cell in _cells(explanation.uses):
        rows.setdefault(f"{cell.file}, line {cell.line}", {})[f"{cell.column} = {cell.shown}"] = None
    return "\n".join(f"{place}: {', '.join(values)}" for place, values in rows.items())


def _cells(uses: Iterable[Explanation]) -> Iterator[Explanation]:
    for use in uses:
        yield from [use] if use.column else _cells(use.uses)


def _terms(each: Sum) -> Table:
    rows: list[list[Cell]] = [[", ".join(term.key.values()), Figure(term.shown)] for term in each.terms]
    if left := each.count - len(each.terms):
        rows.append([counted(left, "other term"), each.rest and Figure(each.rest)])
    return Table(
        ["Largest terms" if left else "Term", "Value"], rows, [each.operator.capitalize(), Figure(each.shown)]
    )
