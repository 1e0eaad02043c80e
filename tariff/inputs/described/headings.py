"""Which cells of a row of headings a layout reads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tariff.inputs.described.patterns import fits, parts
from tariff.inputs.files.sheets import Heading, Sheet
from tariff.inputs.recognition.forms import squeezed
from tariff_engine.tables.layouts import Filling, LayoutEntry, Place
from tariff_engine.tables.schema import Column


@dataclass(frozen=True, eq=False)
class Target:
    """A layout, with the name and columns of the table that it fills."""

    table: str
    layout: LayoutEntry
    columns: Mapping[str, Column]
    name: str = ""  # of the layout

    @cached_property
    def fillings(self) -> dict[str, Filling]:
        """A column that is not listed is found under its own name."""
        return {
            name: self.layout.columns.get(name)
            or Filling(heading=(name, *column.headers), optional=column.optional)
            for name, column in self.columns.items()
        }

    def places(self) -> Iterator[tuple[Column, str, Place]]:
        for name, filling in self.fillings.items():
            yield from ((self.columns[name], part, place) for part, place in filling.places())

    @cached_property
    def needs(self) -> list[tuple[str, ...]]:
        """The headings that a file must have, each with its other spellings."""
        layout = self.layout
        read = [place.heading for _, _, place in self.places() if place.heading and not place.optional]
        return list(
            dict.fromkeys([*read, *((each,) for each in (*layout.with_, *layout.only, *layout.skip))])
        )

    def allows(self, sheet: Sheet) -> bool:
        file, tab = names_of(sheet)
        files, sheets = self.layout.files, self.layout.sheets
        return (not files or fits(files, file)) and (not sheets or not tab or fits(sheets, tab))


def names_of(sheet: Sheet) -> tuple[str, str]:
    """The file's own name, and the sheet's if it is in a workbook."""
    tab: str = getattr(sheet, "title", "")
    return (sheet.name.removesuffix(f"/{tab}") if tab else sheet.name).rpartition("/")[2], tab


@dataclass(frozen=True, eq=False)
class Fit:
    """How well a row serves as a layout's headings."""

    target: Target
    heading: Heading

    @cached_property
    def _cells(self) -> list[str]:
        cells = [squeezed(cell) for cell in self.heading.cells]
        return ["", *cells[1:]] if self.target.layout.records else cells

    def under(self, spellings: Sequence[str]) -> list[int]:
        wanted = set(map(squeezed, spellings)) - {""}
        return [at for at, cell in enumerate(self._cells) if cell in wanted]

    def title(self, at: int) -> str:
        return self.heading.cells[at].strip()

    @cached_property
    def named(self) -> set[int]:
        optional = [place.heading for _, _, place in self.target.places()]
        return {at for spellings in (*self.target.needs, *optional) for at in self.under(spellings)}

    @cached_property
    def across(self) -> dict[int, str]:
        """For each column that runs across, what its heading gives."""
        found: dict[int, str] = {}
        for pattern in self.target.layout.across:
            for at, part in enumerate(parts(pattern, self.heading.cells)):
                if part and self._cells[at] and at not in self.named:
                    found.setdefault(at, part)
        return dict(sorted(found.items()))

    @cached_property
    def missing(self) -> list[str]:
        """Each heading that `across` lists in full is needed, and one at least for each of its patterns."""
        absent = [spellings[0] for spellings in self.target.needs if not self.under(spellings)]
        across = self.target.layout.across
        return absent + [each for each in across if not any(parts(each, self.heading.cells))]

    @property
    def found(self) -> int:
        return len(self.target.needs) + len(self.target.layout.across) - len(self.missing)

    @property
    def has_foreign_headings(self) -> bool:
        """Whether the layout knows some heading here that the table's own columns do not have."""
        own = [each for column in self.target.columns.values() for each in (column.name, *column.headers)]
        return bool(self.across or self.named - set(self.under(own)))

    @property
    def is_barred(self) -> bool:
        layout = self.target.layout
        return bool(self.under(layout.without)) or not all(self.under([each]) for each in layout.with_)

    @property
    def is_whole(self) -> bool:
        return not (self.missing or self.is_barred) and self.found > 0

    @property
    def is_near(self) -> bool:
        """Whether the row seems meant for this layout, and lacks something."""
        least = len(self.missing) * (1 if self.target.layout.files else 2)
        return bool(self.missing) and not self.is_barred and self.found >= max(least, 2)
