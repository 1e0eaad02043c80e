"""What stands above the rows of a sheet: the rule as written, its authority, and what is fixed."""

from __future__ import annotations

from tariff.documents.workbooks.cells import Sheet
from tariff.documents.workbooks.ledger import Ledger
from tariff_engine.core import typed
from tariff_engine.core.program import Part, Program
from tariff_engine.evaluation.symbolic.working_text import as_written
from tariff_engine.rulebooks.timeline import version_records
from tariff_engine.support.phrases import status_text
from tariff_engine.syntax.tree import Declaration
from tariff_engine.tables.schema import plain_name

_FIXED = {
    "rows": "Which rows there are",
    "condition": "Conditions on text, times or rows",
    "calendar": "Calendar look-ups",
    "missing": "Whether a stand-in applies",
    "guarded": "Choices that give #N/A if an input changes them",
}
_ALLOCATION = (
    "The first row of each group holds the total in whole steps, the sum of the weights, and the steps that "
    "remain after rounding down. Those go to the largest remainders; a tie goes to the earlier row."
)
_ROUNDED_DOWN = (
    "The first row of each group holds the total in steps and the sum of the weights. Each share is rounded "
    "down in size, and what that leaves is not shared."
)
_CAPS = (
    "A row is capped if the total can pay its cap per weight to every row, up to that row's own cap. "
    "The other rows share the rest. "
)


def _method(node: typed.Allocate) -> str:
    return (_CAPS if node.cap else "") + (_ROUNDED_DOWN if node.down else _ALLOCATION)


def purpose(sheet: Sheet, program: Program) -> str:
    name = plain_name(sheet.name)
    if sheet.kind == "input":
        return f"{'Reference table' if sheet.name in program.tables else 'Input'} {name}"
    return {
        "rule": f"Rule {name}",
        "terms": f"Terms of a total in {name}",
        "shares": f"Shares of an allocation in {name}",
        "filter": f"Conditions that choose rows in {name}",
        "parameters": "Parameters",
    }[sheet.kind]


def version_text(declared: Declaration, program: Program) -> str:
    version = version_records(program.timeline)[declared.book, declared.version]
    return f"{declared.book}, version {declared.version} ({status_text(version, 'PROPOSAL')})"


def declaration_of(sheet: Sheet, program: Program) -> Declaration | None:
    return sheet.part.declaration if sheet.part else program.tables.get(sheet.name)


def header(sheet: Sheet, ledger: Ledger) -> list[tuple[str, str]]:
    """Pairs of a label and its text."""
    program, lines = ledger.context.program, []
    declared = declaration_of(sheet, program)
    if sheet.node:
        lines.append(("Formula", as_written(sheet.node.span)))
        lines += [("Method", _method(sheet.node))] if isinstance(sheet.node, typed.Allocate) else []
    elif sheet.part:
        lines += [("About", sheet.part.declaration.about), ("Formula", _rule_text(sheet.part))]
    else:
        lines.append(("About", program.schemas[sheet.name].about if sheet.kind == "input" else ""))
        lines.append(("To change", "Type over a blue value. Only the cells that this charge uses are here."))
    if declared:
        lines.append(("Citation", "\n".join(declared.citations)))
        lines.append(("Version", f"{version_text(declared, program)}; {declared.span.place}"))
    if declared and sheet.kind in ("rule", "input"):
        lines += [("Assumes", text) for text in declared.assumptions]
    if sheet.part and sheet.kind == "rule":
        lines.append(("Fixed", _fixed_text(sheet.part, ledger.fixed[sheet.part])))
    return [(label, text) for label, text in lines if text]


def _rule_text(part: Part) -> str:
    declared = part.declaration
    generators = ", ".join(each.span.one_line for each in declared.generators)
    lines = [declared.name.name + (f"[{generators}]" if generators else "")]
    lines += [f"let {name.name} = {as_written(value.span)}" for name, value in declared.steps]
    if declared.kind != "set":
        lines.append(f"= {as_written(part.body.span)}")
    inlined = typed.inlined_in(part)
    if declared in inlined:
        lines.append("This formula is circular. The cells hold its exact solution.")
    lines += [as_written(each.span) for each in inlined if each is not declared]
    return "\n".join(lines)


def _fixed_text(part: Part, fixed: dict[typed.Node, str]) -> str:
    groups: dict[str, dict[str, None]] = {kind: {} for kind in _FIXED}
    for node, kind in fixed.items():
        assert isinstance(node, typed.Expr | typed.Scan)
        is_version = node.span == part.declaration.name.span
        if not (is_version and kind == "rows"):
            groups[kind]["which version applies" if is_version else node.span.one_line] = None
    lines = []
    for kind, texts in groups.items():
        if outermost := [text for text in texts if not any(text in other != text for other in texts)]:
            lines.append(f"{_FIXED[kind]}: {'; '.join(outermost)}")
    return "\n".join(lines)
