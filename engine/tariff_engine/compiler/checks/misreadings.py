"""Formulas whose types agree, but which would mean something other than they read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from tariff_engine.compiler.checks.scope import Row, Scope, Signature
from tariff_engine.core import typed
from tariff_engine.support.mistakes import refuse
from tariff_engine.support.problems import Span
from tariff_engine.syntax import tree
from tariff_engine.values.types import Type
from tariff_engine.values.units import NUMBER


def check_unit_reading(scope: Scope, unit: Span) -> None:
    """`100%-ratio` and `5%^2` are each one number with a unit, although they read as arithmetic."""
    remedy = "To calculate, put spaces around the sign."
    if "%^" in unit.text:
        refuse(unit, "this power would apply to the % alone, not to the number", remedy)
    first, *others = re.split(r"[-/^]", unit.text)
    for name in [first, *others] if first in ("ratio", "number") else others:
        step, declared = scope.local.get(name), scope.catalog.declarations.get(name)
        step = step.alone if isinstance(step, Row) else step
        if (step and step.type.kind == "number") or (declared and declared.type and not declared.generators):
            remedy = f"To calculate with `{name}`, write a sign with spaces around it; otherwise rename it."
            refuse(unit, f"`{name}` would be read as a unit here, not as your value", remedy)


def check_percentage(value: typed.Expr, wanted: Type, harmless: int = 0) -> None:
    """Beside a percentage, a bare 5 reads as 5% and is 500%. Numbers up to `harmless` are let through."""
    if wanted.unit.name != "%":
        return
    match value:  # only the forms through which a bare number is the value
        case typed.Cases():
            for result in value.results:
                check_percentage(result, wanted, harmless)
        case typed.Unary(operator="-"):
            check_percentage(value.operand, wanted, harmless)
        case typed.Constant(value=number) if not isinstance(number, str) and number > harmless:
            if value.type.unit == NUMBER and (text := value.span.text)[-1].isdigit():
                cause = f"a percentage is expected here, and a bare {text} would be {text} times 100%"
                refuse(value.span, cause, f"Write it with a % sign, as in {text}%.")


def looks_back(time: typed.Expr) -> bool:
    """Whether a time is reached by going back from another."""
    if isinstance(time, typed.Step):
        return looks_back(time.value)
    if not isinstance(time, typed.CalendarCall):
        return False
    move = time.operands[-1]
    return (isinstance(move, typed.Ticks) and move.tick < 0) or looks_back(time.operands[0])


def check_dated_slots(scope: Scope, source: tree.Expr, slots: Sequence[typed.Expr | None]) -> None:
    """`(plant, day - 1 day) in output` would be false on the period's first day, whatever the data holds."""
    schema = scope.catalog.schemas.get(source.name) if isinstance(source, tree.Name) else None
    if schema and schema.dated_by in schema.key:
        time = slots[schema.key.index(schema.dated_by)]
        if time and looks_back(time):
            cause = (
                f"`in {schema.name}` stops at the edge of the period being settled, so it cannot look back"
            )
            refuse(time.span, cause, f"Write exists({schema.name}[...]), or give the input `dated_by: none`.")


def check_truth_as_set(scope: Scope, source: tree.Name, rule: Signature) -> None:
    """`plant in eligible` reads as those for which it is true."""
    name = source.name
    is_truth = rule.type.kind == "boolean" and rule.declaration.kind != "set"
    if is_truth and not re.search(rf"\b{name}\s*\[|\.value\b", scope.declaration.span.text):
        cause = f"`in {name}` takes every row of `{name}`, whether it is true or false"
        remedy = f"For the true ones, test {name}[...]. For all, range over what `{name}` ranges over."
        refuse(source.span, cause, remedy)


def check_shares_kept(conditions: Sequence[typed.Expr], results: Iterable[typed.Expr]) -> None:
    """A row that a case keeps from `allocate` still has its share, which would then be lost."""
    for position, result in enumerate(results):
        shares = [node for node in typed.walk(result) if isinstance(node, typed.Allocate)]
        for index in (index for share in shares for index in share.among):
            for condition in conditions[: position + 1]:
                if index.name in condition.variables:
                    cause = f"each `{index.name}` that this leaves out would still take a share of the total"
                    remedy = "Put the condition in the weight, or after `where` in the rule's [ ]."
                    refuse(condition.span, cause, remedy)
