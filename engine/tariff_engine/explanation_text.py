"""An explanation as indented text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from tariff_engine.explanation import Explanation, Sum

_LABEL = 10


def render(explanation: Explanation) -> str:
    return "\n".join(line.rstrip() for line in _lines(explanation, set()))


def title(explanation: Explanation) -> str:
    key = f"[{_pairs(explanation.key)}]" if explanation.key else ""
    return explanation.name + key + (f".{explanation.column}" if explanation.column else "")


def version_text(version: Mapping[str, str | None]) -> str:
    facts = ["PROPOSAL, not in force" if version["status"] == "proposed" else str(version["status"])]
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


def _lines(explanation: Explanation, introduced: set[tuple[str, int]]) -> Iterator[str]:
    """What does not change from value to value is said the first time that a rule appears."""
    heading = f"{title(explanation)} = {explanation.shown}" + (
        f" = {explanation.exact}" if explanation.exact else ""
    )
    place = f"{explanation.file}:{explanation.line}"
    if explanation.folded:
        yield heading + ("  (shown above)" if explanation.folded == "shown above" else "")
        return
    identity = (explanation.name, explanation.line if explanation.column is None else 0)
    first = identity not in introduced
    introduced.add(identity)
    yield heading + (f"  <- {place}" if explanation.column else "")
    yield from _indent(_working(explanation, first))
    if first and explanation.version:
        yield from _indent(line for text in explanation.citations for line in _labelled("cite", text))
        yield from _indent(line for text in explanation.assumptions for line in _labelled("assume", text))
        yield from _indent(_labelled("version", f"{version_text(explanation.version)}, at {place}"))
    for each in explanation.sums:
        yield from _indent(_sum(each, introduced))
    for use in sorted(explanation.uses, key=lambda use: use.column is None):
        yield from _indent(_lines(use, introduced))


def _working(explanation: Explanation, first: bool) -> Iterator[str]:
    if first and explanation.about and not explanation.column:
        yield explanation.about
    for step in explanation.steps:
        stages = dict.fromkeys([step.formula, step.with_values, step.shown])
        yield from _labelled("let", f"{step.name} = " + "\n  = ".join(stages))
    if explanation.formula and explanation.formula != explanation.shown:
        yield from _labelled("formula", explanation.formula)
    if explanation.with_values and explanation.with_values not in (explanation.formula, explanation.shown):
        yield from _labelled("values", explanation.with_values)
    yield from _notes(explanation.notes)


def _sum(each: Sum, introduced: set[tuple[str, int]]) -> Iterator[str]:
    noun = "weight" if each.operator == "allocate" else "term"
    yield f"{each.formula} = {each.shown}, from {each.count:,} {noun}{'' if each.count == 1 else 's'}"
    for term in each.terms:
        values = " ".join(term.with_values.split())
        working = f"{values} = " if values != term.shown and term.shown != "true" else ""
        if term.key:
            yield f"  - {_pairs(term.key)}: {working}{term.shown}"
        yield from _indent(_indent(_notes(term.notes)))
        for use in term.uses:
            if not (use.folded and use.shown == term.shown):
                yield from _indent(_indent(_lines(use, introduced)))
    if left := each.count - len(each.terms):
        yield f"  - {left:,} more" + (f", adding up to {each.rest}" if each.rest else "")
