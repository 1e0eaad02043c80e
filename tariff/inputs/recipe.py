"""One hash of all that decides how files become tables, so that tables made once can serve again."""

from __future__ import annotations

from dataclasses import fields
from hashlib import sha256

from tariff.inputs.read_settings import Reading
from tariff_engine import __version__
from tariff_engine.core.program import Program
from tariff_engine.tables.schema import Schema

_APART = ("span", "about", "covers", "rows")  # any other field counts, a new one too


def recipe(program: Program, reading: Reading) -> str:
    schemas = [_described(schema) for schema in program.schemas.values()]
    parts = (__version__, program.calendar, sorted(program.words), sorted(reading.settings.items()), schemas)
    return sha256(ascii(parts).encode()).hexdigest()


def _described(schema: Schema) -> object:
    rows = schema.rows and [(row[0].place, [cell.text for cell in row]) for row in schema.rows]
    return [getattr(schema, each.name) for each in fields(schema) if each.name not in _APART], rows
