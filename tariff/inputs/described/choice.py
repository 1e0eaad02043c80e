"""Which of a rulebook's layouts read a sheet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from tariff.inputs.described.headings import Fit, Target
from tariff.inputs.described.sections import Section, sections_of
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.recognition.forms import Form
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.schema import Schema


def targets_of(schemas: Iterable[Schema]) -> list[Target]:
    return [
        Target(schema.name, layout, schema.columns, name)
        for schema in schemas
        for name, layout in schema.layouts.items()
    ]


def described(sheet: Sheet, forms: Sequence[Form], name: str) -> tuple[list[Section], list[Fit]]:
    """The tables to read, and rows of headings that nearly fit a layout and that no other layout takes.

    A sheet whose `name` is an input table's is for that table alone.
    """
    own = [form for form in forms if not form.layout]
    named = [form for form in own if form.is_named(name)]
    sections, near = [], []
    for target in targets_of(form.schema for form in named or own):
        whole, nearly = sections_of(sheet, target)
        sections += whole
        near += nearly
    _check_told_apart(sheet.name, sections)
    taken = {section.fit.heading.line for section in sections}
    filled = {section.fit.target.table for section in sections}
    return sections, [fit for fit in near if fit.heading.line not in taken and fit.target.table not in filled]


def _check_told_apart(file: str, sections: Sequence[Section]) -> None:
    """Day-ahead and real-time files often have the same headings, and one file must not fill both tables."""
    for one, other in combinations((section.fit for section in sections), 2):
        first, second = one.target.layout, other.target.layout
        if (
            one.target.table != other.target.table
            and (one.heading.line, one.named, one.across) == (other.heading.line, other.named, other.across)
            and (first.only, first.skip) == (second.only, second.skip)
            and not ((first.files or first.sheets) and (second.files or second.sheets))
        ):
            cause = f"these headings fit the layouts of `{one.target.table}` and `{other.target.table}` alike"
            remedy = (
                "Give each layout `files` or `only` to tell them apart, or name the file after its table."
            )
            raise TariffError(Problem(cause, remedy, file=file, line=one.heading.line))
