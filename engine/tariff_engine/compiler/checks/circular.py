"""`solve(...)`: a formula that uses its own value, directly or through other rules, and is linear in it.

The formula stays as it was written, with the closed form in place of each unknown.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from tariff_engine.compiler.checks.cycles import circle_of
from tariff_engine.compiler.checks.scope import Scope
from tariff_engine.compiler.checks.user_functions import is_own_function
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.core.rewriting import rewritten
from tariff_engine.support.mistakes import refuse
from tariff_engine.syntax import tree


def circular_formula(scope: Scope) -> tree.Expr | None:
    """What stands within `solve(...)`, if that is the rule's whole formula."""
    match scope.declaration:
        case tree.Declaration(kind="rule", body=tree.Call(name=use, arguments=(formula,))):
            if use.name == "solve" and not is_own_function(scope, use, is_built_in=True):
                return formula
    return None


def solved(name: str, parts: Mapping[str, Part]) -> Part:
    own = parts[name]
    circle = {each: parts[each] for each in circle_of(name, parts)}
    if not circle:
        return own
    for other, part in circle.items():
        if part.declaration.kind != "rule" or _rows(part.declaration) != _rows(own.declaration):
            cause = f"`{other}` is in a circle with `{name}`, but is not a rule with the same rows"
            remedy = "Give each rule of the circle the same [ ] and the same `dated`, word for word."
            refuse(part.declaration.name.span, cause, remedy)
    # sympy is slow to load, and few rulebooks need it.
    from tariff_engine.compiler.checks.linear_system import LinearSystem

    bodies = {each: part.body if part is own else _apart(part.body, each) for each, part in circle.items()}
    system = LinearSystem(own, bodies)
    declarations = tuple(part.declaration for part in circle.values())

    def change(node: typed.Node) -> typed.Node:
        if not system.is_unknown(node):
            return node
        assert isinstance(node, typed.Lookup)
        return typed.Solved(node.type, node.span, (), system.solution(node.target, node.type), declarations)

    return replace(own, body=rewritten(own.body, change))


def _rows(declared: tree.Declaration) -> list[list[str]]:
    return [each.span.text.split() for each in (*declared.generators, declared.dated) if each]


def _apart(body: typed.Expr, rule: str) -> typed.Expr:
    """The indices of another rule's sums must not meet this one's."""

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Variable) and node.name != node.label:
            return replace(node, name=f"{node.name}/{rule}")
        return node

    return rewritten(body, change)
