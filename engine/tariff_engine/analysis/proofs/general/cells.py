"""Tables, as unknown functions of their keys."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tariff_engine.analysis.proofs.general import terms as t
from tariff_engine.analysis.proofs.general.sums import exists
from tariff_engine.analysis.proofs.general.terms import TRUE, Sort, Term
from tariff_engine.analysis.proofs.general.times import period_edge
from tariff_engine.tables.schema import Schema
from tariff_engine.values.names import fold
from tariff_engine.values.types import Type, Written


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


def scanned(schema: Schema, columns: Sequence[str], values: Sequence[Term], in_period: bool) -> Term:
    """Whether some row has these values."""
    key = [t.fresh() for _ in schema.key]
    parts = [present(schema, None, key)]
    for column, value in zip(columns, values, strict=True):
        parts += [present(schema, column, key), t.compare(cell(schema, column, key), "==", value)]
    if schema.dated_by and in_period:
        date, kind = cell(schema, schema.dated_by, key), schema.columns[schema.dated_by].type.kind
        parts += [
            t.compare(period_edge(kind, False), "<=", date),
            t.compare(date, "<=", period_edge(kind, True)),
        ]
    return exists(key, t.both(*parts))


def limits(schema: Schema, term: Term) -> Iterator[Term]:
    """What loading checks of a cell. A missing one is never read, so it may be taken to be in range too."""
    column = schema.columns[term.label[1]]
    there, fillable = present(schema, column.name, term.args), _has_a_valid_row(schema)
    for limit, op in ((column.minimum, ">="), (column.maximum, "<=")):
        if isinstance(limit, str):
            whole = fillable and not (column.optional or schema.columns[limit].optional)
            filled = TRUE if whole else t.both(there, present(schema, limit, term.args))
            yield t.implies(filled, t.compare(term, op, cell(schema, limit, term.args)))
        elif limit is not None:
            yield t.implies(TRUE if fillable else there, t.compare(term, op, literal(limit, column.type)))
    if column.type.choices:
        options = (t.compare(term, "==", literal(word, column.type)) for word in column.type.choices)
        yield t.implies(there, t.either(*options))


def _has_a_valid_row(schema: Schema) -> bool:
    """Whether the row of each column's least value (or else 0) keeps every limit, whatever its key."""
    columns = [schema.columns[name] for name in schema.value_columns]
    row = {c.name: 0 if c.minimum is None or isinstance(c.minimum, str) else c.minimum for c in columns}
    for column in columns:
        for limit, sign in ((column.minimum, 1), (column.maximum, -1)):
            end = row.get(limit) if isinstance(limit, str) else limit
            if limit is not None and (end is None or sign * (row[column.name] - end) < 0):
                return False
    return True
