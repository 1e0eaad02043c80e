"""A comparison's page sets a formula from its text, which has lost its notes and its file's sources."""

import pytest

from tariff.documents.pages.diff import _typeset
from tariff.storage.library import open_book, shipped
from tariff_engine.analysis.comparison.sides import paired_sides
from tariff_engine.compiler.linker import link


@pytest.mark.parametrize("name", shipped())
def test_every_shipped_formula_is_typeset(name):
    program = link(open_book(name))
    formulas = {
        side.formula(rule) for _, side, _ in paired_sides(program, program) for rule in side.edition.parts
    }
    assert formulas
    assert [formula for formula in formulas if "<math" not in _typeset(formula)] == []
