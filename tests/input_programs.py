"""Small programs, and views of their tables, for the tests of the input layer."""

import tempfile
from functools import cache
from pathlib import Path
from textwrap import dedent, indent

import pytest

from tariff_engine.compiler.linker import link
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.support.problems import TariffError

RULES = Path(__file__).resolve().parents[1] / "rules"
MANIFEST = """\
title: Made up
time_zone: America/New_York
inputs:
{inputs}
versions:
  - {{id: one, status: accepted, files: [rules.tariff]}}
"""


@cache
def program_with(inputs, rules=""):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "rulebook.yaml").write_text(MANIFEST.format(inputs=indent(dedent(inputs), "  ")), "utf-8")
        (folder / "rules.tariff").write_text(dedent(rules), "utf-8")
        return link(load_book("made-up", folder, lambda name, _: RULES / name))


@cache
def tcc_program():
    return link(load_book("nyiso/tcc", RULES / "nyiso/tcc", lambda name, _: RULES / name))


def rows(dataset, name, *columns):
    """Each row as people read it; None for a blank cell."""
    table = dataset.tables[name]

    def cell(column, row):
        shown = table.columns[column].item(row), table.schema.columns[column].type
        return None if table.is_blank(column, row) else dataset.show(*shown)

    return [tuple(cell(column, row) for column in columns or table.columns) for row in range(len(table))]


def problems(call, *arguments):
    with pytest.raises(TariffError) as caught:
        call(*arguments)
    assert all(problem.remedy for problem in caught.value.problems)
    return caught.value.problems
