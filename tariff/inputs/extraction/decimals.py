"""Numbers that may be misread: decimal commas, and percentages a hundred times too small."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from tariff.inputs.files.texts import all_bytes, first_line, rewritten, texts_matching
from tariff.inputs.read_settings import FileReading, flag
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Column
from tariff_engine.values.cell_error import quoted

_Cell = tuple[str, str]  # a column and a text in it
_EITHER_WAY = re.compile(r"[^0-9.,]*[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9.,]*")  # 1,234 or 1.234
_COMMA = re.compile(r"[^.,]*,[0-9]+[^.,]*|[^.,]*(\.[0-9]{3})+,[^.,]*|[^.,]*(\.[0-9]{3}){2,}[^0-9.,]*")
_POINT = re.compile(r"[^.]*\.[0-9]+[^.,]*|[^.,]*(,[0-9]{3}){2,}[^0-9.,]*")
_SWAP = str.maketrans(",.", ".,")
_BELOW_ONE = r"^\s*[-+]?0?\.[0-9]*[1-9][0-9]*\s*$"
_ABOVE_ONE = r"^\s*[-+]?0*(([2-9]|[1-9][0-9]+)(\.[0-9]*)?|1\.[0-9]*[1-9][0-9]*)\s*$"


def with_decimal_points(
    raw: RawTable, numbers: Sequence[str], reading: FileReading, delimiter: str, notes: list[str]
) -> RawTable:
    """Rewrite any decimal commas. A table with no `delimiter` stores most numbers as such, not as text."""
    has_commas = any(b"," in all_bytes(raw.columns[name]) for name in numbers)
    if not has_commas and delimiter != ";" and not (delimiter and reading.decimal == "comma"):
        return raw
    cells = [(name, text) for name in numbers for text in texts_matching(raw.columns[name], "[.,]")]
    if not _is_comma(raw, cells, reading, delimiter, notes):
        return raw
    for name in numbers:
        changed = (text for at, text in cells if at == name and ("," in text or delimiter))
        raw = rewritten(raw, name, {text: text.translate(_SWAP) for text in changed})
    return raw


def _is_comma(
    raw: RawTable, cells: list[_Cell], reading: FileReading, delimiter: str, notes: list[str]
) -> bool:
    def refusal(cell: _Cell, cause: str, remedy: str) -> TariffError:
        return TariffError(Problem(cause, remedy, file=raw.file, line=first_line(raw, *cell)))

    def unsettled(cell: _Cell, file: str = "") -> TariffError:
        cause = f"the mark in {quoted(cell[1])} may be a decimal mark or separate thousands"
        choices = " or ".join(flag("decimal", mark, file) for mark in ("comma", "point"))
        return refusal(cell, cause, f"Add {choices}.")

    either = [cell for cell in cells if _EITHER_WAY.fullmatch(cell[1])]
    telling = [cell for cell in cells if not _EITHER_WAY.fullmatch(cell[1])]
    comma, point = (next((c for c in telling if form.fullmatch(c[1])), None) for form in (_COMMA, _POINT))
    with_comma, with_point = ([cell for cell in either if mark in cell[1]] for mark in ",.")
    if not delimiter and (comma or reading.decimal == "comma"):
        if with_point and (comma or with_comma) and reading.decimal != "point":
            cause = f"{quoted(with_point[0][1])} stands beside text with a decimal comma"
            raise refusal(with_point[0], cause, "Store every number as a number, not as text.")
        if reading.decimal == "comma" and not (point and "," in point[1]):
            return True
    if comma and point:
        other = f"{quoted(point[1])} on line {first_line(raw, *point)}"
        cause = f"{quoted(comma[1])} has a decimal comma, but {other} has a decimal point"
        raise refusal(comma, cause, "Write every number with the same decimal mark.")
    if point or (reading.decimal == "point" and not (comma and "decimal" not in reading.own and not either)):
        return False
    is_american = delimiter in (",", "")  # where a stray comma is likelier a slip than a convention
    if comma:
        if is_american and not reading.decimal:
            if either:
                raise unsettled(either[0])
            notes.append(f"{raw.file}: the comma in numbers such as {quoted(comma[1])} was read as a point")
        return True
    if reading.decimal:
        # A setting for all files must not turn the 1.234 of an ordinary CSV file into a thousand.
        if with_point and delimiter != ";" and "decimal" not in reading.own:
            raise unsettled(with_point[0], raw.file)
        return bool(either)
    if open_cells := (either if delimiter == ";" else [] if is_american else with_comma):
        raise unsettled(open_cells[0])
    return False


def percentage_doubts(raw: RawTable, numbers: Iterable[Column]) -> Iterator[str]:
    """Excel holds 5% as 0.05, and shows that once a cell loses its format. In a `%` column it is 0.05%."""
    for field in (each for each in numbers if each.type.unit.name == "%"):
        cells = raw.columns[field.name]
        small = texts_matching(cells, _BELOW_ONE)
        if small and not texts_matching(cells, _ABOVE_ONE):
            yield (
                f"{raw.file}:{first_line(raw, field.name, small[0])}: {quoted(small[0])} was read as "
                f"{small[0].strip()}%, as `{field.name}` is in percent; write each value with its % sign"
            )
