"""What a rule rests on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program

Decide = Callable[[typed.Expr, Part], bool | None]  # None leaves the choice open
_Use = typed.Lookup | typed.Exists | typed.TableRows | typed.RuleRows


def reach(program: Program, name: str, decide: Decide | None = None) -> list[str]:
    """The rule, and the rules and tables that it uses, directly or not.

    With `decide`, a choice that rests on parameters and `given` alone is made; other branches drop out.
    """
    found = {name: None}
    pending = [name]
    while pending:
        rule = program.rules.get(pending.pop())
        for part in rule.parts if rule else ():
            for node in _live_nodes(program, part, decide):
                if isinstance(node, _Use) and node.target not in found:
                    found[node.target] = None
                    pending.append(node.target)
    return list(found)


def inputs_needed(program: Program, name: str, decide: Decide | None = None) -> list[str]:
    """The input tables without which the rule cannot be worked out."""
    schemas = [program.schemas[used] for used in reach(program, name, decide) if used in program.schemas]
    return sorted(schema.name for schema in schemas if schema.rows is None and not schema.optional)


def inputs_behind(program: Program, part: Part, decide: Decide | None = None) -> set[str]:
    """As `inputs_needed`, for a part that belongs to no rule."""
    used = {node.target for node in _live_nodes(program, part, decide) if isinstance(node, _Use)}
    return {name for target in used for name in inputs_needed(program, target, decide)}


def asked_about(program: Program, names: Iterable[str]) -> set[str]:
    """The tables in these rules' `given(...)`."""
    return {node.target for node in typed.walk(*program.parts(names)) if isinstance(node, typed.Given)}


def _live_nodes(program: Program, part: Part, decide: Decide | None) -> Iterator[typed.Node]:
    def settled(condition: typed.Expr) -> bool | None:
        return decide(condition, part) if decide and _is_fixed(program, condition) else None

    seen: set[typed.Node] = set()
    pending: list[typed.Node] = [part]
    while pending:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            yield node
            pending += _live_children(node, settled)


def _live_children(node: typed.Node, settled: Callable[[typed.Expr], bool | None]) -> Sequence[typed.Node]:
    if isinstance(node, typed.Logic) and settled(node.left) is (node.operator == "or"):
        return [node.left]
    if not isinstance(node, typed.Cases):
        return node.children
    live: list[typed.Node] = []
    for condition, value in node.branches:
        holds = settled(condition)
        live += [condition] if holds is False else [condition, value]
        if holds:
            return live
    return [*live, node.otherwise] if node.otherwise else live


def _is_fixed(program: Program, root: typed.Node) -> bool:
    """Whether it is the same for all data, and cannot fail. Any form not named here may not be."""
    for node in typed.walk(root):
        if isinstance(node, typed.Lookup):
            rule = program.rules.get(node.target)
            if (
                not rule
                or rule.indices
                or not all(_is_fixed(program, child) for p in rule.parts for child in p.children)
            ):
                return False
        elif isinstance(node, typed.Call):
            if node.function.needs or node.function.has_faults:
                return False
        elif not isinstance(
            node, typed.Constant | typed.Given | typed.Compare | typed.Logic | typed.Unary | typed.Step
        ):
            return False
    return True
