"""An explanation as indented text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from tariff_engine.settlement.explanation_records import Explanation, Sum
from tariff_engine.support.phrases import counted, status_text

_LABEL = 10
_Introduced = set[tuple[str, str]]


def render(explanation: Explanation) -> str:
    return "\n".join(line.rstrip() for line in _lines(explanation, set()))


def title(explanation: Explanation) -> str:
    return explanation.name + (f"[{_pairs(explanation.key)}]" if explanation.key else "")


def version_text(version: Mapping[str, str | None]) -> str:
    facts = [status_text(version, "PROPOSAL, not in force")]
    names = {"docket": "docket", "filed": "filed", "effective_from": "effective", "effective_to": "until"}
    facts += [f"{word} {version[name]}" for name, word in names.items() if version[name]]
    return f"{version['rulebook']} {version['id']} ({', '.join(facts)})"


def _pairs(key: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in key.items())


def _indent(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)


def _labelled(label: str, text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n")):
        yield f"{'' if number else label:<{_LABEL}}{line}"


def _notes(notes: Iterable[str]) -> Iterator[str]:
    for note in notes:
        label, colon, rest = note.partition(": ")
        yield from _labelled(label, rest) if colon and len(label) < _LABEL else _labelled("note", note)


def _lines(explanation: Explanation, introduced: _Introduced) -> Iterator[str]:
    heading = f"{title(explanation)} = {_amount(explanation)}"
    if explanation.folded:
        yield heading + ("  (shown above)" if explanation.folded == "shown above" else "")
        return
    first = _introduce(explanation, introduced)
    yield heading
    yield from _indent(_working(explanation, first))
    if first:
        yield from _indent(_authority(explanation))
    yield from _indent(_cells(explanation.uses, introduced))
    for use in explanation.uses:
        if use.column is None:
            yield from _indent(_lines(use, introduced))
    for each in explanation.sums:
        yield from _indent(_sum(each, explanation.formula, introduced))


def _amount(explanation: Explanation) -> str:
    return explanation.shown + (f" (exactly {explanation.exact})" if explanation.exact else "")


def _introduce(explanation: Explanation, introduced: _Introduced) -> bool:
    """What does not change from value to value is said only the first time that a rule appears."""
    identity = (explanation.name, str(explanation.version))
    first = identity not in introduced
    introduced.add(identity)
    return first


def _authority(explanation: Explanation) -> Iterator[str]:
    for label, texts in (("cite", explanation.citations), ("assume", explanation.assumptions)):
        for text in texts:
            yield from _labelled(label, text)
    if explanation.version:
        place = f"{explanation.file}:{explanation.line}"
        yield from _labelled("version", f"{version_text(explanation.version)}, at {place}")


def _cells(uses: Iterable[Explanation], introduced: _Introduced) -> Iterator[str]:
    """The cells of one source row stand together."""
    rows: dict[tuple[str, str, int, str], list[Explanation]] = {}
    for use in uses:
        if use.column:
            rows.setdefault((use.name, use.file, use.line, _pairs(use.key)), []).append(use)
    for (name, file, line, key), cells in rows.items():
        values = ", ".join(
            f"{cell.column} = {_amount(cell)}" + (f" (from {cell.found_in})" if cell.found_in else "")
            for cell in cells
        )
        yield from _labelled("source", f"{file}:{line}\n{name}[{key}]: {values}")
        if _introduce(cells[0], introduced):
            yield from _indent(_authority(cells[0]))


def _working(explanation: Explanation, first: bool) -> Iterator[str]:
    if first and explanation.about:
        yield explanation.about
    for step in explanation.steps:
        stages = dict.fromkeys([step.formula, step.with_values, step.shown])
        yield from _labelled("let", f"{step.name} = " + "\n  = ".join(stages))
    if explanation.formula and explanation.formula != explanation.shown:
        yield from _labelled("formula", explanation.formula)
    if explanation.with_values and explanation.with_values not in (explanation.formula, explanation.shown):
        yield from _labelled("values", explanation.with_values)
    yield from _notes(explanation.notes)


def _sum(each: Sum, whole_formula: str | None, introduced: _Introduced) -> Iterator[str]:
    count = counted(each.count, "weight" if each.operator == "allocate" else "term")
    is_whole = each.formula == " ".join((whole_formula or "").split())
    yield from _labelled(each.operator, count if is_whole else f"{each.formula} = {each.shown}, from {count}")
    for term in each.terms:
        values = " ".join(term.with_values.split())
        working = f"{values} = " if term.shown not in (values, "true") else ""
        if term.key:
            yield f"  - {_pairs(term.key)}: {working}{term.shown}"
        yield from _indent(_indent(_notes(term.notes)))
        yield from _indent(_indent(_cells(term.uses, introduced)))
        for use in term.uses:
            if use.column is None and not use.folded:
                yield from _indent(_indent(_lines(use, introduced)))
    if left := each.count - len(each.terms):
        yield f"  - {left:,} more" + (f", adding up to {each.rest}" if each.rest else "")
