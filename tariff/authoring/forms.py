"""The parameters and tables of a rule file, read and changed as fields and grids."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tariff.authoring.filing_sources import quoted
from tariff.authoring.formatting.layout import table_lines
from tariff_engine.support.problems import Problem, Source, Span, TariffError, listing, suggest
from tariff_engine.syntax import tree
from tariff_engine.syntax.parser import parse_rules

Rows = Sequence[Sequence[str]]
_NUMBER = re.compile(r"-?[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?")


@dataclass(frozen=True)
class Field:
    name: str
    about: str
    kind: str  # number, choice, text, formula or table
    value: str = ""
    unit: str = ""
    choices: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Form:
    text: str
    fields: tuple[Field, ...]


def fields(text: str, changes: Mapping[str, str | Rows] | None = None) -> Form:
    """The text of a rule file with `changes` made, and the parameters and tables in it that parse.

    A change is a parameter's value, without its unit, or a table's rows. All other text stays as written.
    """
    for name, value in (changes or {}).items():
        before = _editable(text)
        if name not in before:
            cause = f"this file has no parameter or table `{name}`"
            raise TariffError(Problem(cause, suggest(name, before, "Correct the errors in its text first.")))
        declared = before[name]
        if isinstance(value, str) != (declared.kind == "parameter"):
            raise TariffError(
                Problem(f"`{name}` is a {declared.kind}", "A table takes rows, and a parameter text.")
            )
        text = _with_value(declared, value.strip()) if isinstance(value, str) else _with_rows(declared, value)
        if list(_editable(text)) != list(before):
            raise TariffError(Problem(f"that is not a value for `{name}`", "Correct it, or edit the text."))
    return Form(text, tuple(map(_field, _editable(text).values())))


def _editable(text: str) -> dict[str, tree.Declaration]:
    declarations, _ = parse_rules(Source("", text))
    return {each.name.name: each for each in declarations if each.kind in ("parameter", "table")}


def _field(declared: tree.Declaration) -> Field:
    name, about, body = declared.name.name, declared.about, declared.body
    if body is None:
        headings, *rows = [tuple(cell.text for cell in row) for row in declared.rows] or [()]
        return Field(name, about, "table", headings=headings, rows=tuple(rows))
    written, choices = body.span.text, declared.type.choices if declared.type else ()
    if isinstance(body, tree.Text):
        return Field(name, about, "choice" if body.value in choices else "text", body.value, choices=choices)
    if written in ("true", "false"):
        return Field(name, about, "choice", written, choices=("true", "false"))
    is_number = isinstance(body.operand if isinstance(body, tree.Unary) else body, tree.Number)
    if is_number and (digits := _NUMBER.match(written)):
        return Field(name, about, "number", digits[0], written[digits.end() :].strip())
    return Field(name, about, "formula", " ".join(written.split()))


def _with_value(declared: tree.Declaration, value: str) -> str:
    assert declared.body
    field, span = _field(declared), declared.body.span
    _require_one_line(value, field.name)
    if field.kind == "choice" and value not in field.choices:
        cause = f"`{value}` is not a choice for `{field.name}`"
        raise TariffError(Problem(cause, f"Choose {listing(field.choices, 'or')}."))
    if field.kind == "number":
        if not _NUMBER.fullmatch(value):
            remedy = "Type digits and a decimal point, as in 1250.50, with no commas and no unit."
            raise TariffError(Problem(f"`{field.name}` needs a number, and `{value}` is not one", remedy))
        value += span.text[len(field.value) :]
    elif isinstance(declared.body, tree.Text):
        value = quoted(value)
    return span.source.text[: span.start] + value + span.source.text[span.end :]


def _with_rows(declared: tree.Declaration, rows: Rows) -> str:
    field, text = _field(declared), declared.span.source.text
    given = [tuple(cell.strip() for cell in row) for row in rows if any(map(str.strip, row))]
    for row in given:
        if len(row) != len(field.headings):
            cause = f"a row of `{field.name}` has {len(row)} cells, for {len(field.headings)} headings"
            raise TariffError(Problem(cause, "Give it one cell for each heading."))
        for cell in row:
            _require_one_line(cell, field.name)
            if "|" in cell:
                raise TariffError(Problem(f"a cell of `{field.name}` holds a `|`", "Write it another way."))
    lines = [_line(row[0]) for row in declared.rows]
    table = [field.headings, *given]
    written = table_lines(table)
    for at, remark in _remarks(text, lines, [field.headings, *field.rows], table):
        written[at] += remark
    indent = text[text.rfind("\n", 0, lines[0].start) + 1 : lines[0].start]
    between = "\n" + (indent if indent.isspace() else "  ")
    return text[: lines[0].start] + between.join(written) + text[lines[-1].end :]


def _line(first_cell: Span) -> Span:
    text = first_cell.source.text
    end = text.find("\n", first_cell.start)
    return Span(first_cell.source, text.rfind("|", 0, first_cell.start), len(text) if end < 0 else end)


def _remarks(text: str, lines: Sequence[Span], old: Rows, new: Rows) -> Iterator[tuple[int, str]]:
    """What stands between the rows, and the new row to put it after: a comment stays above its row."""
    for at in range(1, len(lines)):
        if remark := text[lines[at - 1].end : lines[at].start].rpartition("\n")[0]:
            yield (new.index(old[at]) if old[at] in new[1:] else min(at, len(new))) - 1, remark


def _require_one_line(value: str, name: str) -> None:
    if not value.isprintable():
        raise TariffError(Problem(f"a value for `{name}` holds a line break or tab", "Type it again."))
