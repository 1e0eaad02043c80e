"""`d - e < 30 days` is `-e < 30 days - d`, which has the sum's own row on one side and so can be searched.

Values are exact, so moving a term changes no answer. Each operand is still worked out wherever it was.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce

from tariff_engine.core import typed
from tariff_engine.planner.factors import factored
from tariff_engine.planner.stages import Names, bare

MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


def rearranged(node: typed.Compare, inner: Names, outer: Names) -> typed.Expr:
    """With the inner terms on the left and the others on the right; or as it is, if a term has both."""
    if node.left.type.kind != "number":
        return node
    if ends := _ends(node, inner):
        either = "and" if "<" in ends[0].operator else "or"
        return typed.Logic(node.type, node.span, either, *(rearranged(end, inner, outer) for end in ends))
    of = partial(typed.Arithmetic, node.left.type, node.span)
    terms = [of("*", *term) for term in factored(of("-", node.left, node.right), inner, outer)]
    own = [term for term in terms if term.variables & inner]
    if not own or any(term.variables & outer for term in own):
        return node
    zero: typed.Expr = typed.Constant(node.left.type, node.span, Fraction(0))
    others = (term for term in terms if term not in own)
    return replace(node, left=reduce(partial(of, "+"), own), right=reduce(partial(of, "-"), others, zero))


def _ends(node: typed.Compare, inner: Names) -> tuple[typed.Compare, ...]:
    """For `abs(x) < limit`, those are `x < limit` and `x > -limit`."""
    for size, operator, limit in (
        (node.left, node.operator, node.right),
        (node.right, MIRRORED[node.operator], node.left),
    ):
        if operator in ("==", "!=") or limit.variables & inner:
            continue
        if isinstance(call := bare(size), typed.Call) and call.function.name == "abs":
            above = replace(node, operator=operator, left=call.operands[0], right=limit)
            opposite = typed.Unary(limit.type, limit.span, "-", limit)
            return above, replace(above, operator=MIRRORED[operator], right=opposite)
    return ()
