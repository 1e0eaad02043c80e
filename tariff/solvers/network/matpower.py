"""A MATPOWER case as `buses` and `branches`. The file is a program, so it is parsed and never run."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn

import pandas as pd

from tariff.inputs.files.encodings import as_utf8
from tariff.solvers.network.grid import BASE_MVA
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.values.cell_error import quoted

_TEXT = r"""'[^'\n]*'|"[^"\n]*\""""
_TEXT_OR_COMMENT = re.compile(rf"{_TEXT}|[%#].*|(\.\.\.).*\n")
_STATEMENT = re.compile(
    r"function\b.*|(?:end|return)\b|mpc\.(?P<field>[\w.]+)\s*=\s*"
    r"(?P<value>\[[^][]*\]|\{[^{}]*\}|''|[-+.\w]+)(?=[ \t]*(?:[;,\n]|$))"
)
_BETWEEN = re.compile(r"[\s;,]*")
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|Inf|inf|NaN|nan)", re.ASCII)
_JOINED = "\v"  # stands for a line end after `...`, which does not end a row
_REFERENCE, _ISOLATED = 3, 4
_BUS_WIDTH, _BRANCH_WIDTH = 13, 11
_FROM, _TO, _REACTANCE, _RATE_A, _RATE_C, _TAP, _SHIFT, _STATUS = 0, 1, 3, 5, 7, 8, 9, 10

Row = tuple[int, list[float]]  # its line, and its numbers


def read_case(name: str, content: bytes) -> dict[str, pd.DataFrame]:
    case = _Case(name)
    case.parse(content)
    kinds = case.bus_kinds()
    reference = next((bus for bus, kind in kinds.items() if kind == _REFERENCE), None)
    buses = [{"bus": str(bus), "reference": bus == reference} for bus in kinds if kinds[bus] != _ISOLATED]
    return {"buses": pd.DataFrame(buses), "branches": pd.DataFrame(list(case.branches(kinds)))}


@dataclass
class _Case:
    name: str
    fields: dict[str, tuple[int, str]] = field(default_factory=dict)  # the line and text of each value

    def fail(self, line: int | None, cause: str, remedy: str) -> NoReturn:
        raise TariffError(Problem(cause, remedy, file=self.name, line=line))

    def parse(self, content: bytes) -> None:
        utf8, damaged = as_utf8(content)
        if damaged:
            self.fail(damaged, "this line is not sound text", "Save the case as a .m file in UTF-8.")
        text, at = _bare(utf8.decode()), 0
        while (gap := _BETWEEN.match(text, at)) and (at := gap.end()) < len(text):
            if not (statement := _STATEMENT.match(text, at)):
                cause = "this is not a plain `mpc.NAME = value`, and a case's code is never run"
                remedy = "Close any open bracket, or write the case out again with MATPOWER's `savecase`."
                self.fail(1 + _line_ends(text[:at]), cause, remedy)
            if statement["field"]:
                line = 1 + _line_ends(text[: statement.start("value")])
                if statement["field"] in self.fields:
                    self.fail(line, f"`mpc.{statement['field']}` is set twice", "Keep one.")
                self.fields[statement["field"]] = line, statement["value"]
            at = statement.end()

    def rows(self, name: str, width: int) -> list[Row]:
        line, text = self.fields.get(name, (0, ""))
        rows = []
        for written in re.split(r"(?<=[;\n])", text.strip("[]")):
            if cells := re.findall(r"[^\s,;]+", written):
                for cell in cells:
                    if not _NUMBER.fullmatch(cell):
                        self.fail(line, f"{quoted(cell)} in `mpc.{name}` is not a number", "Write its value.")
                rows.append((line, [float(cell) for cell in cells]))
            line += _line_ends(written)
        if not rows:
            self.fail(None, f"the case has no `mpc.{name}`", "Give a MATPOWER case in format version 2.")
        usual = max(width, Counter(len(row) for _, row in rows).most_common(1)[0][0])
        for line, row in rows:
            if len(row) != usual:
                cause = f"this row of `mpc.{name}` has {len(row)} numbers, not {usual}"
                self.fail(line, cause, "Give every row all its columns, with a point before decimals.")
        return rows

    def bus_kinds(self) -> dict[int, float]:
        kinds: dict[int, float] = {}
        for line, (bus, kind, *_) in self.rows("bus", _BUS_WIDTH):
            if not bus.is_integer() or bus in kinds:
                self.fail(
                    line, f"the bus number {bus:.15g} is repeated or not whole", "Give each bus its own."
                )
            kinds[int(bus)] = kind
        return kinds

    def branches(self, kinds: dict[int, float]) -> Iterator[dict[str, object]]:
        line, (base, *more) = self.rows("baseMVA", 1)[0]
        if more or not 0 < base < math.inf:
            self.fail(line, "`mpc.baseMVA` is not one positive number", "Correct it.")
        circuits: Counter[tuple[int, int]] = Counter()
        for line, row in self.rows("branch", _BRANCH_WIDTH):
            for cause in _branch_faults(row, kinds):
                self.fail(line, f"this branch {cause}", "Correct the row.")
            start, end = int(row[_FROM]), int(row[_TO])
            circuits[start, end] += 1
            if _ISOLATED not in (kinds[start], kinds[end]):
                yield {
                    "branch": f"{start}_{end}_{circuits[start, end]}",
                    "from_bus": str(start),
                    "to_bus": str(end),
                    "reactance": row[_REACTANCE] * (BASE_MVA / base),
                    "limit_mw": _rating(row[_RATE_A]),
                    "emergency_limit_mw": _rating(row[_RATE_C]),
                    "tap": row[_TAP] or 1.0,
                    "shift_degrees": row[_SHIFT],
                    "in_service": row[_STATUS] == 1,
                }


def _branch_faults(row: list[float], kinds: dict[int, float]) -> Iterator[str]:
    for bus in (row[_FROM], row[_TO]):
        if bus not in kinds:
            yield f"ends at bus {bus:.15g}, which `mpc.bus` lacks"
    if row[_FROM] == row[_TO]:
        yield "joins a bus to itself"
    if row[_REACTANCE] == 0:
        yield "has no reactance"
    if not all(math.isfinite(row[at]) for at in (_REACTANCE, _TAP, _SHIFT)):
        yield "has a reactance, tap or shift that is not finite"
    if not all(row[at] >= 0 for at in (_RATE_A, _RATE_C, _TAP)):
        yield "has a rating or tap that is negative or not a number"
    if row[_STATUS] not in (0, 1):
        yield "has a status that is neither 0 nor 1"


def _rating(mva: float) -> float:
    return mva if 0 < mva < math.inf else math.nan


def _bare(text: str) -> str:
    """Without comments, and with quoted text emptied. Lines keep their numbers."""
    lines, depth = [], 0
    for line in re.split(r"\r\n|\r|\n", text):
        depth += line.strip() == "%{"
        lines.append("" if depth else line)
        depth -= depth > 0 and line.strip() == "%}"
    return _TEXT_OR_COMMENT.sub(
        lambda found: _JOINED if found[1] else "''" if found[0][0] in "'\"" else "", "\n".join(lines)
    )


def _line_ends(text: str) -> int:
    return text.count("\n") + text.count(_JOINED)
