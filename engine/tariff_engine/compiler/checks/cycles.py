"""Rules that depend on themselves. Only `previous` may close a loop."""

from __future__ import annotations

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NoReturn

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.support.closure import closure
from tariff_engine.support.limits import DEEPEST_CHAIN
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span

# Which rows a rule has is a matter apart from its values: `allocate` needs the one to work out the other.
Aspect = tuple[str, str]


def _is_lagged(node: typed.Reference) -> bool:
    return isinstance(node, typed.Lookup) and node.lagged


def _uses(parts: Mapping[str, Part], lagged: bool) -> dict[Aspect, list[Aspect]]:
    def needed(*roots: typed.Node) -> list[Aspect]:
        return [
            (node.target, "values" if isinstance(node, typed.Lookup) else "rows")
            for root in roots
            for node in root.references
            if node.target in parts
            if lagged or not _is_lagged(node)
        ]

    graph = {}
    for name, part in sorted(parts.items()):
        graph[name, "rows"] = needed(*part.clauses, *([part.dated] if part.dated else []))
        graph[name, "values"] = [(name, "rows"), *needed(part.body)]
    return graph


def check_cycles(parts: Mapping[str, Part]) -> None:
    graph = _uses(parts, lagged=False)
    try:
        order = list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        path = list(dict.fromkeys(name for name, _ in reversed(error.args[1])))
        if all(parts[name].declaration.kind == "function" for name in path):
            cause = f"a function cannot use itself: {' -> '.join([*path, path[0]])}"
            remedy = "To repeat a step, use sum(... for ...), or a rule with previous(...)."
            refuse(parts[path[0]].declaration.name.span, cause, remedy)
        refuse_cycle(parts[path[0]].declaration.name.span, path)
    depths: dict[Aspect, int] = {}
    for aspect in order:
        part = parts[aspect[0]]
        depths[aspect] = part.depth + max((depths[used] for used in graph[aspect]), default=0)
        if depths[aspect] > 2 * DEEPEST_CHAIN:
            cause = f"`{aspect[0]}` rests on a chain of rules more than {DEEPEST_CHAIN:,} operations long"
            refuse(part.declaration.name.span, cause, "Shorten the chain.")
    for name in sorted(carried_rules(parts)):
        if parts[name].declaration.kind == "set":
            cause = f"the set `{name}` depends on a value that is carried from its own members"
            refuse(parts[name].declaration.name.span, cause, "Move its filter into the rules that use it.")


def refuse_cycle(span: Span, path: list[str]) -> NoReturn:
    cause = f"circular reference: {' -> '.join([*path, path[0]])}"
    remedy = "Break the circle. For a balance carried from one period to the next, use previous(...)."
    refuse(span, cause, f"{remedy} If the circle is meant, as in a gross-up, write `= solve(...)`.")


def circle_of(name: str, parts: Mapping[str, Part]) -> list[str]:
    """The rules whose values both use this one's and are used by it."""
    graph, own = _uses(parts, lagged=False), (name, "values")
    used = (each for each in _reached(graph, own) if each[1] == "values")
    return sorted(each[0] for each in used if own in _reached(graph, each))


def carried_rules(parts: Mapping[str, Part]) -> set[str]:
    """The rules on a loop that `previous` closes."""
    roots = (root for part in parts.values() for root in part.children)
    if not any(_is_lagged(node) for root in roots for node in root.references):
        return set()
    graph = _uses(parts, lagged=True)
    return {aspect[0] for aspect in graph if aspect in _reached(graph, aspect)}


def _reached(graph: Mapping[Aspect, list[Aspect]], start: Aspect) -> set[Aspect]:
    return set(closure(graph[start], graph.__getitem__))
