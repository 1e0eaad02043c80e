"""A bill read by a map: each charge's lines, and an audit of everything else in the file."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from tariff.audit.reconciliation.audit import Audit
from tariff.audit.reconciliation.choice import Choice
from tariff.audit.reconciliation.grid import AmountColumn, Grid
from tariff.audit.reconciliation.maps import VERSION, BillMap, Charge
from tariff.audit.reconciliation.remainder import Remainder, audit_notes
from tariff.audit.reconciliation.statement import VALUE, Billed, Statement, if_readable, typed
from tariff.audit.reconciliation.tables import tables_in
from tariff.inputs.described.headings import Fit
from tariff.inputs.described.patterns import fits, rows_fitting
from tariff.inputs.described.reading import lacking, read_section
from tariff.inputs.described.sections import Section, every_row, sections_of
from tariff.inputs.files.sheets import Body, Heading, Sheet
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.tables.exact import Array
from tariff_engine.tables.raw import RawTable
from tariff_engine.tables.schema import Schema
from tariff_engine.tables.table import Dataset
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import fold
from tariff_engine.values.types import parse_type

_Part = tuple[Grid, Section, Array]  # a table, and its rows that are one charge's


class MappedBill:
    """`notes` are warnings. Read every charge before the audit, which lists what they leave."""

    def __init__(
        self,
        sheets: Sequence[Sheet],
        map: BillMap,
        dataset: Dataset,
        reading: Reading,
        charged: Sequence[str],
    ) -> None:
        """`charged` names the rules whose positive amounts are charges."""
        self._charged = charged
        self._sheets, self._map, self._dataset, self._reading = sheets, map, dataset, reading
        self._grids: dict[tuple[str, int], Grid] = {}
        self.notes: list[str] = []
        self._parts = {charge.name: self._find(charge) for charge in map.charges}

    @property
    def headings(self) -> list[str]:
        return [grid.title(at) for grid in self._grids.values() for at in range(grid.width) if grid.title(at)]

    def is_version(self, name: str) -> bool:
        versions = self._map.entry.versions
        return bool(versions and squeezed(name) in map(squeezed, ("version", *versions.heading)))

    def is_left_out(self, charge: Charge, by_heading: Mapping[str, str]) -> bool:
        """Whether `--only` asks for another code, or for something that this charge does not have."""
        codes = {squeezed(heading): patterns for heading, patterns in charge.target.layout.only.items()}
        return any(
            not fits(codes.get(squeezed(name), ["*"]), value)
            or not any(grid.under(name) for grid, _, _ in self._parts[charge.name])
            for name, value in by_heading.items()
        )

    def leave_out(self, charge: Charge) -> int:
        for grid, section, rows in self._parts[charge.name]:
            grid.cover(grid.body.lines[rows], _amount_columns(section.fit))
        return sum(int(rows.sum()) for _, _, rows in self._parts[charge.name])

    def read(self, charge: Charge, choice: Choice, version: str | None) -> Billed:
        """With a `version`, later ones are left out."""
        raws, others, left_out = [], [], 0
        for grid, section, rows in self._parts[charge.name]:
            chosen, amounts = grid.choose(choice.by_heading), _amount_columns(section.fit)
            found = self._raws(grid, section, rows & chosen, self.notes)
            for numbers in (*(raw.lines for raw in found), grid.body.lines[rows & ~chosen]):
                grid.cover(numbers, amounts)
            raws += found
            if (rows & ~chosen).any():
                left_out += int((rows & ~chosen).sum())
                others += if_readable(partial(self._raws, grid, section, rows & ~chosen, [])) or []
        names = listing(dict.fromkeys(grid.sheet.name for grid, _, _ in self._parts[charge.name]))
        schema = Schema(charge.rule.name, (), charge.target.columns, charge.rule.declaration.span)
        statement = partial(typed, names, schema, calendar=self._dataset.calendar, headings={})
        lines = statement(raws)
        if VERSION in lines.keys:
            count, lines = len(lines.lines), self._ranked(lines, version)
            left_out += count - len(lines.lines)
        applied = [name for name in choice.by_heading if squeezed(name) in map(squeezed, self.headings)]
        return Billed(lines, if_readable(partial(statement, others)) if others else None, left_out, applied)

    def audit(self, tolerance: Fraction) -> Audit:
        parts = [self._audit_outside(sheet) for sheet in self._sheets]
        for grid in self._grids.values():
            rest = Remainder(grid, tolerance, self._map.entry.ignore)
            parts.append(rest.audit())
            self.notes += rest.notes()
        return Audit.joined(parts)

    def _audit_outside(self, sheet: Sheet) -> Audit:
        """Tables that no charge reads are added to the others; what is left then are titles and notes."""
        own = [grid for grid in self._grids.values() if grid.sheet is sheet]
        taken = {line for grid in own for line in (grid.heading.line, *grid.body.lines.tolist())}
        rows = [row for row in every_row(sheet)[0] if row[0] not in taken]
        layout = self._map.charges[0].target.layout
        for heading, body, has_units in tables_in(rows, layout.records):
            self._grid(sheet, heading, body, has_units)
            taken |= {heading.line, *body.lines.tolist()}
        return audit_notes(sheet.name, [row for row in rows if row[0] not in taken], self._dataset.calendar)

    def _grid(self, sheet: Sheet, heading: Heading, body: Body, has_units: bool) -> Grid:
        layout, reading, words = self._map.entry, self._reading.of(sheet.name), self._dataset.words
        if layout.decimal and "decimal" not in reading.own:
            reading = replace(reading, decimal=layout.decimal, own=reading.own | {"decimal"})
        grid = Grid(
            sheet,
            heading,
            body,
            self._dataset.calendar,
            reading,
            lambda text: words.code(text) is not None,
            has_units,
        )
        grid = self._grids.setdefault((sheet.name, heading.line), grid)
        if not np.array_equal(grid.body.lines, body.lines):
            cause, remedy = (
                "two charges end this table at different rows",
                "Give them one `until` or `records`.",
            )
            raise TariffError(Problem(cause, remedy, file=sheet.name, line=heading.line))
        return grid

    def _find(self, charge: Charge) -> list[_Part]:
        found = [(sheet, *sections_of(sheet, charge.target)) for sheet in self._sheets]
        is_charge = charge.rule.name in self._charged
        parts = [
            self._part(sheet, section, is_charge) for sheet, sections, _ in found for section in sections
        ]
        if parts:
            return parts
        for sheet, _, near in found:
            if near:
                raise lacking(sheet, near)
        needs = listing(quoted(spellings[0]) for spellings in charge.target.needs)
        cause = f"no table here fits the charge `{charge.name}`, which needs the headings {needs}"
        remedy = f"Correct its columns in {self._map.name}, or give the bill that the map is for."
        raise TariffError(Problem(cause, remedy, file=self._sheets[0].name if self._sheets else None))

    def _part(self, sheet: Sheet, section: Section, is_charge: bool) -> _Part:
        fit, layout = section.fit, section.fit.target.layout
        grid = self._grid(sheet, fit.heading, section.body(sheet), layout.units_row)
        among = np.ones(grid.size, dtype=bool)
        for filters, wanted in ((layout.only, True), (layout.skip, False)):
            for heading, patterns in filters.items():
                grid.codes.add(at := fit.under([heading])[0])
                among &= rows_fitting(patterns, grid.body.columns[at]) == wanted
        keys = {}
        for column, part, place in fit.target.places():
            is_key = column.type.kind != "number" and part not in ("repeated", "zone_column")
            for at in fit.under(place.heading):
                if is_key and not (place.replace or place.optional):
                    keys[at] = column.type.is_time
                elif column.name != VALUE or part:
                    grid.others.add(at)
        filling = fit.target.fillings[VALUE]
        if filling.across != "cell":
            grid.others |= set(fit.across)
        signs = dict.fromkeys(map(fold, filling.positive), 1) | dict.fromkeys(map(fold, filling.negative), -1)
        sides = fit.under(filling.sign_column.heading) if filling.sign_column else []
        of = parse_type(filling.unit) if filling.unit else fit.target.columns[VALUE].type
        amounts = dict.fromkeys(
            _amount_columns(fit), AmountColumn(of, signs, next(iter(sides), None), is_charge)
        )
        return grid, section, grid.lines(keys, amounts, among)

    def _raws(self, grid: Grid, section: Section, rows: Array, notes: list[str]) -> list[RawTable]:
        excerpt = grid.excerpt(rows, _amount_columns(section.fit), notes)
        reading = replace(self._reading.of(grid.sheet.name), totals="data")
        whole = replace(section, rows=None)
        return list(read_section(excerpt, whole, self._dataset.calendar, reading, notes, []))

    def _ranked(self, lines: Statement, last: str | None) -> Statement:
        versions = self._map.entry.versions
        assert versions is not None
        texts = lines.texts[VERSION]
        used = {fold(texts[code]) for code in np.unique(lines.keys[VERSION]).tolist()}
        order = [*map(fold, versions.order)] or _in_order(used | ({fold(last)} if last else set()))
        if unknown := sorted((used | {fold(last or "")}) - {*order, ""}):
            cause = f"nothing says where the version {quoted(unknown[0])} comes among the others"
            remedy = "List them all in the map's `versions`, earliest first, as in `order: [Initial, Final]`."
            raise TariffError(Problem(cause, remedy, file=lines.name))
        places = [order.index(fold(text)) if fold(text) in order else 0 for text in texts]
        ranks = np.array(places, dtype=np.int64).take(lines.keys[VERSION])
        kept = np.flatnonzero(ranks <= (order.index(fold(last)) if last else len(order)))
        return replace(lines, ranks=ranks).take(kept)


def _amount_columns(fit: Fit) -> list[int]:
    filling = fit.target.fillings[VALUE]
    return list(fit.across) if filling.across == "cell" else fit.under(filling.heading)


def _in_order(versions: set[str]) -> list[str]:
    """Only numbers, such as `2` or `v10`, and dates that start with the year have an order of their own."""
    if len(versions) > 1 and (
        len({re.match(r"\D*", each)[0] for each in versions}) > 1  # type: ignore[index]
        or not all(
            re.fullmatch(r"\D*\d{1,18}(\.\d{1,9})?|\d{4}-\d\d-\d\d[\d t:]*", each) for each in versions
        )
    ):
        return []
    return sorted(versions, key=lambda each: (list(_numbers(each)), each))


def _numbers(text: str) -> Iterator[int]:
    return map(int, re.findall(r"\d{1,18}", text))
