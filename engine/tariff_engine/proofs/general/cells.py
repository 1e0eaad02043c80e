"""Tables, as unknown functions of their keys."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tariff_engine.proofs.general import terms as t
from tariff_engine.proofs.general.sums import exists
from tariff_engine.proofs.general.terms import TRUE, Sort, Term
from tariff_engine.proofs.general.times import period_edge
from tariff_engine.tables.schema import Schema
from tariff_engine.value_types import Type, Written, fold


def sort_of(of: Type) -> Sort:
    return "real" if of.kind == "number" else "bool" if of.kind == "boolean" else "int"


def literal(value: Written, of: Type) -> Term:
    """Text is only ever compared for equality, so any numbering that keeps words apart will do."""
    code = int.from_bytes(b"\x01" + fold(value).encode()) if isinstance(value, str) else value
    return t.constant(code, sort_of(of))


def cell(schema: Schema, column: str, key: Sequence[Term]) -> Term:
    if column in schema.key:
        return key[schema.key.index(column)]
    return t.make("cell", sort_of(schema.columns[column].type), key, (schema.name, column))


def present(schema: Schema, column: str | None, key: Sequence[Term]) -> Term:
    optional = column is not None and schema.columns[column].optional
    filled = t.apply(("filled", schema.name, column), "bool", *key) if optional else TRUE
    return t.both(t.apply(("row", schema.name), "bool", *key), filled)


def scanned(schema: Schema, columns: Sequence[str], values: Sequence[Term]) -> Term:
    """Whether some row in the period has these values."""
    key = [t.fresh() for _ in schema.key]
    parts = [present(schema, None, key)]
    for column, value in zip(columns, values, strict=True):
        parts += [present(schema, column, key), t.compare(cell(schema, column, key), "==", value)]
    if schema.dated_by:
        date, kind = cell(schema, schema.dated_by, key), schema.columns[schema.dated_by].type.kind
        parts += [
            t.compare(period_edge(kind, False), "<=", date),
            t.compare(date, "<=", period_edge(kind, True)),
        ]
    return exists(key, t.both(*parts))


def limits(schema: Schema, term: Term) -> Iterator[Term]:
    """What loading checks of a cell that is there."""
    column = schema.columns[term.label[1]]
    there = present(schema, column.name, term.args)
    ends = [end for end in (column.minimum, column.maximum) if end is not None and not isinstance(end, str)]
    # A missing cell is never read, so it may be taken to be in range too, if any value is.
    in_range = TRUE if ends == sorted(ends) else there
    for limit, op in ((column.minimum, ">="), (column.maximum, "<=")):
        if isinstance(limit, str):
            filled = t.both(there, present(schema, limit, term.args))
            yield t.implies(filled, t.compare(term, op, cell(schema, limit, term.args)))
        elif limit is not None:
            yield t.implies(in_range, t.compare(term, op, literal(limit, column.type)))
    if column.type.choices:
        options = (t.compare(term, "==", literal(word, column.type)) for word in column.type.choices)
        yield t.implies(there, t.either(*options))
