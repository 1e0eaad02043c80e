"""Numbers and dates in files parted by semicolons or tabs, which may come from a decimal-comma region."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from tariff_engine.problems import Problem, TariffError
from tariff_engine.tables.cell_error import quoted
from tariff_engine.tables.distinct import distinct, matching, spread
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column

_EITHER_WAY = r"^[^0-9.,]*[1-9][0-9]{0,2}[%s][0-9]{3}[^0-9.,]*$"  # 1,234 or 1.234
_COMMA_DECIMAL = r"^[^0-9.,]*([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+),[0-9]+([eE][-+]?[0-9]+)?[^0-9.,]*$"
_POINT_DECIMAL = r"^[^.]*\.[0-9]+[^.,]*$"
_MONTH_FIRST = r"^\s*[0-9]{1,2}/(1[3-9]|[23][0-9])/[0-9]{4}"
_SWAP = str.maketrans(",.", ".,")


def with_decimal_points(raw: RawTable, fields: Iterable[Column], delimiter: str) -> RawTable:
    """Rewrite decimal commas, where some number shows that the file has them and none shows otherwise."""
    numbers = [field.name for field in fields if field.type.kind == "number" and field.name in raw.columns]

    def shown(pattern: str) -> bool:
        return any(not re.match(_EITHER_WAY % ".,", text) for _, text in _cells(raw, numbers, pattern))

    commas, points = shown(_COMMA_DECIMAL), shown(_POINT_DECIMAL)
    if commas and not points:
        columns = dict(raw.columns)
        for name in numbers:
            texts, codes = distinct(columns[name])
            columns[name] = spread([_with_point(text) for text in texts.to_pylist()], codes)
        return replace(raw, columns=columns)
    if not points:
        for line, text in _cells(raw, numbers, _EITHER_WAY % (".," if delimiter == ";" else ",")):
            cause = f"the mark in {quoted(text)} may be a decimal mark or separate thousands"
            remedy = "Remove the thousands separators, or add a zero to the decimals."
            raise TariffError(Problem(cause, remedy, file=raw.file, line=line))
    return raw


def check_day_order(raw: RawTable, fields: Iterable[Column]) -> None:
    """Regions that part cells with semicolons write the day first, so month-first must be evident."""
    times = [field.name for field in fields if field.type.is_time and field.name in raw.columns]
    if any(_cells(raw, times, _MONTH_FIRST)):
        return
    for line, text in _cells(raw, times, r"^\s*[0-9]{1,2}/[0-9]{1,2}/[0-9]{4}"):
        if len({int(part) for part in text.split("/")[:2]}) > 1:
            cause = f"{quoted(text)} may have the day or the month first"
            raise TariffError(Problem(cause, "Write dates as 2024-11-25.", file=raw.file, line=line))


def _with_point(text: str) -> str:
    return text.translate(_SWAP) if "," in text or re.search(r"\.[0-9]{3}", text) else text


def _cells(raw: RawTable, names: list[str], pattern: str) -> Iterator[tuple[int, str]]:
    """Each distinct text in these columns that matches, with the first line that has it."""
    for name in names:
        texts, codes = distinct(raw.columns[name])
        used, rows = np.unique(codes, return_index=True)
        found = matching(texts, pattern)[used]
        for code, row in zip(used[found].tolist(), rows[found].tolist(), strict=True):
            yield int(raw.lines[row]), texts[code].as_py()
