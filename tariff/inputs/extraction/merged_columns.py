"""A column that is split between two headings, because files were merged across a change of heading."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from tariff.inputs.files.sheets import Body
from tariff.inputs.recognition.forms import Match, squeezed
from tariff_engine.support.problems import Problem, raise_if_any
from tariff_engine.tables.arrow import as_numpy
from tariff_engine.tables.distinct import distinct
from tariff_engine.tables.raw import MOST_PROBLEMS, capped


def with_merged_columns(file: str, body: Body, match: Match) -> Body:
    """The first of a field's columns takes each row's value, from whichever has it."""
    body = _without_later_headings(body, match)
    for first, *others in match.places.values():
        for other in others:
            one, two = (
                pc.utf8_trim_whitespace(body.columns[at].dictionary_decode()) for at in (first, other)
            )
            has_one, has_two = (pc.match_substring_regex(cells, ".") for cells in (one, two))
            rows = np.flatnonzero(as_numpy(pc.and_(pc.and_(has_one, has_two), pc.not_equal(one, two))))
            headings = " and ".join(f"`{match.heading.cells[at].strip()}`" for at in (first, other))
            cause = f"{headings} name the same column, but this row has a different value under each"
            remedy = "Clear the cell that does not belong to this row."
            lines = body.lines[rows[:MOST_PROBLEMS]].tolist()
            raise_if_any(capped([Problem(cause, remedy, file=file, line=line) for line in lines], len(rows)))
            columns = list(body.columns)
            columns[first] = pc.if_else(has_one, one, two).dictionary_encode()
            faults = {**body.faults, first: [*body.faults.get(first, ()), *body.faults.get(other, ())]}
            body = replace(body, columns=columns, faults=faults)
    return body


def _without_later_headings(body: Body, match: Match) -> Body:
    """Files joined end to end each bring a row of headings, which need not be spelt as the first is."""
    if not match.form.layout:
        return body
    texts, codes = distinct(body.columns[0])
    alike = np.array([text == match.heading.cells[0] for text in texts.to_pylist()], dtype=bool)
    if not alike.any() or not (headings := alike[codes]).any():
        return body
    for name, (place, *_) in match.places.items():
        texts, codes = distinct(body.columns[place])
        fields = (match.form.by_heading.get(squeezed(text)) for text in texts.to_pylist())
        headings &= np.array([bool(field and field.name == name) for field in fields], dtype=bool)[codes]
    return body.only(~headings)
