"""Write a function's formula out where it is called."""

from __future__ import annotations

from dataclasses import replace

from tariff_engine.compiler.checks.edition import Edition
from tariff_engine.compiler.checks.user_functions import Apply
from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.core.rewriting import rewritten
from tariff_engine.planner.plans import plan_part
from tariff_engine.support.limits import DEEPEST_FORMULA, LARGEST_FORMULA
from tariff_engine.support.mistakes import refuse


def planned_for(call: Apply, edition: Edition) -> Part:
    """The function, with searches on those arguments that cannot fail in this call."""
    function = edition.parts[call.target]
    pairs = zip(function.indices, call.key, strict=True)
    sure = {own for own, value in pairs if isinstance(value, typed.Variable | typed.Constant)}

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Step) and node.value in sure:
            return replace(node.value, span=node.span)
        return node

    return plan_part(rewritten(function, change), edition.schemas)


def inlined(call: Apply, function: Part, mark: str) -> typed.Called:
    """`mark` is added to the indices of the function's sums, so that none meets one of the caller's."""
    arguments = {own.name: value for own, value in zip(function.indices, call.key, strict=True)}

    def change(node: typed.Node) -> typed.Node:
        if isinstance(node, typed.Variable):
            if (value := arguments.get(node.name)) is None:
                return replace(node, name=node.name + mark)
            if isinstance(value, typed.Constant):
                return replace(value, span=node.span, type=node.type)
            return replace(value, span=node.span) if isinstance(value, typed.Variable) else value
        if not isinstance(node, typed.Step):
            return node
        # A step is worked out once for the rule's row, but a call may stand in a sum.
        is_step = node.name not in arguments
        return typed.Named(node.type, node.span, (), node.value, node.name if is_step else None)

    called = typed.Called(call.type, call.span, (), rewritten(function.body, change), (function.declaration,))
    if called.size > LARGEST_FORMULA or called.depth > 2 * DEEPEST_FORMULA:
        cause = f"this call of `{call.target}` is too large once it is written out"
        refuse(call.span, cause, "Make some of its values rules.")
    return called
