"""Finding a statement's table in a file or frame."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tariff.inputs.file_tables import only_sheet
from tariff.inputs.files.archives import members
from tariff.inputs.files.originals import WORKBOOK_SUFFIXES, InputFile, gather, is_read, suffix
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import Form, Match, squeezed
from tariff.storage.library import PathLike
from tariff_engine.support.problems import Problem, TariffError, listing, suggest
from tariff_engine.values.cell_error import quoted

if TYPE_CHECKING:
    import pandas as pd


def open_statement(statement: PathLike | pd.DataFrame) -> InputFile:
    if not isinstance(statement, str | os.PathLike):
        return gather([{"statement": statement}])[0]
    files = (
        [] if Path(statement).is_dir() else [each for file in gather([statement]) for each in members(file)]
    )
    if len(files) != 1 or not is_read(files[0].name):
        remedy = "Give one file, saved as CSV, .xlsx or Parquet."
        raise TariffError(Problem("this is not a statement that can be read", remedy, file=str(statement)))
    return files[0]


def find_table(file: InputFile, form: Form, title: str | None, reading: Reading) -> tuple[Sheet, Match]:
    """The sheet and the row of headings that suit the form best, which may yet lack a column."""
    found = [
        (sheet, max(matches, key=lambda match: (len(match.places), len(match.heading.cells))))
        for sheet in _sheets(file, title, reading)
        if (matches := [Match(form, heading) for heading in sheet.headings()])
    ]
    if not found:
        remedy = f"Start it with the headings {listing(form.schema.columns)}."
        raise TariffError(Problem("the statement is empty", remedy, file=file.name))
    whole = [(sheet, match) for sheet, match in found if not match.missing]
    if len(whole) > 1:
        titles = listing(quoted(sheet.name.rpartition("/")[2]) for sheet, _ in whole)
        cause = f"the sheets {titles} all have a statement's headings"
        raise TariffError(Problem(cause, "Choose one with --sheet.", file=file.name))
    return whole[0] if whole else max(found, key=lambda pair: len(pair[1].places))


def _sheets(file: InputFile, title: str | None, reading: Reading) -> Sequence[Sheet]:
    if suffix(file.name) not in WORKBOOK_SUFFIXES:
        if title is not None:
            raise TariffError(Problem("this file has no sheets", "Leave out --sheet.", file=file.name))
        return [only_sheet(file, reading)]
    from tariff.inputs.files.workbooks import worksheets

    sheets = worksheets(file)
    if title is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    chosen = [sheet for sheet in sheets if sheet.title == title]
    if chosen := chosen or [sheet for sheet in sheets if squeezed(sheet.title) == squeezed(title)]:
        return chosen
    titles = [sheet.title for sheet in sheets]
    remedy = f"{suggest(title, titles)} Its sheets are {listing(map(quoted, titles))}.".strip()
    raise TariffError(Problem(f"there is no sheet {quoted(title)}", remedy, file=file.name))
