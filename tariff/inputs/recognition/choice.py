"""Which table a file is for, judged by its name and headings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tariff.inputs.files.originals import Unused
from tariff.inputs.files.sheets import Sheet
from tariff.inputs.recognition.forms import Form, Layout, Match, squeezed, stem_of
from tariff.inputs.recognition.stated_headings import not_found, unit_clashes
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.values.cell_error import quoted

UNKNOWN = "neither its name nor its headings are those of an input table"
Stated = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class TablesAlike(Problem):
    tables: tuple[str, ...] = ()


def recognise(
    sheet: Sheet, forms: Sequence[Form], by_name_only: bool, name: str = "", stated: Stated = ()
) -> Match | Unused:
    """A file that is clearly meant for a table, and does not fit it, is an error.

    It is judged by `name`, if that is given in place of its own. `stated` pairs columns with headings.
    """
    name = name or sheet.name
    allowed = [form for form in forms if not (form.layout and form.layout.is_other(sheet.name))]
    named = [form for form in allowed if form.is_named(name)]
    exact = stem_of(name)
    named = [form for form in named if squeezed(form.schema.name) == exact] or named
    if by_name_only and not named:
        return Unused(sheet.name, "it is a run's result, and no input table has its name")
    matches = _contenders(_best_matches(sheet, named or forms, stated), name)
    told = _told_by_cells(matches)
    if told and (layout := told[0].form.layout) and layout.choose:
        _check_headings(sheet.name, told[0])
        return layout.choose(sheet, told, bool(named))
    if not named:
        matches = [match for match in matches if match.is_likely]
    if named and not matches:
        cause = f"this file is named for `{named[0].schema.name}`, but has no headings"
        titles = (named[0].title(field) for field in named[0].fields if not field.optional)
        remedy = f"Start it with the headings {listing(titles)}."
        raise TariffError(Problem(cause, remedy, file=sheet.name, line=1))
    # A file of a known other kind is not a poor copy of a layout that shares some of its headings.
    whole = [len(match.places) for match in matches if match.form not in allowed and not match.missing]
    matches = [match for match in matches if len(match.places) >= max(whole, default=0)]
    if not any(match.form in allowed for match in matches):
        for layout in filter(None, (match.form.layout for match in matches)):
            return Unused(sheet.name, f"its name says that it holds {layout.others_are}")
        return Unused(sheet.name, UNKNOWN)
    best = _choose(sheet, [match for match in matches if match.form in allowed])
    _check_headings(sheet.name, best)
    if best.form.layout and best.form.layout.check:
        best.form.layout.check(sheet, best)
    return best


def _told_by_cells(matches: Sequence[Match]) -> list[Match]:
    """The whole matches with layouts that have a `kind`, unless some table's own columns fit as well."""
    whole = [each for each in matches if not each.missing]
    own = max((len(each.places) for each in whole if not each.form.layout), default=0)
    return [each for each in whole if each.form.layout and each.form.layout.kind and len(each.places) > own]


def _contenders(matches: list[Match], name: str) -> list[Match]:
    """A layout with `marks` needs one of them or its name, and gives way to a table's own columns."""
    own = {each.form.schema.name for each in matches if not (each.form.layout or each.missing)}

    def contends(match: Match, layout: Layout | None) -> bool:
        if not (layout and layout.marks) or (layout.is_named(name) and not layout.kind):
            return True
        return match.form.schema.name not in own and not match.places.keys().isdisjoint(layout.marks)

    return [match for match in matches if contends(match, match.form.layout)]


def _best_matches(sheet: Sheet, forms: Sequence[Form], stated: Stated) -> list[Match]:
    """For each form, the row that serves it best."""
    best: dict[Form, Match] = {}
    for heading in sheet.headings():
        for form in forms:
            match = Match(form, heading, stated)
            if form not in best or len(match.places) > len(best[form].places):
                best[form] = match
        if len(heading.cells) > 2 and any(len(match.places) == len(heading.cells) for match in best.values()):
            break
    return list(best.values())


def _choose(sheet: Sheet, matches: list[Match]) -> Match:
    file = sheet.name

    def rank(match: Match) -> tuple[int, bool, bool]:
        mentioned = squeezed(match.form.schema.name) in squeezed(file)
        return len(match.places) + len(match.misspelt), not match.missing, mentioned

    best = max(matches, key=rank)
    tables = sorted({match.form.schema.name for match in matches if rank(match) == rank(best)})
    if len(tables) > 1 and not best.missing:
        claiming = [match for match in matches if rank(match) == rank(best) and _claims(sheet, match)]
        if len(claiming) == 1:
            return claiming[0]
        cause = f"these headings fit the tables {listing(f'`{table}`' for table in tables)} alike"
        remedy = f"Name the file after its table, such as {tables[0]}.csv."
        raise TariffError(TablesAlike(cause, remedy, file=file, line=best.heading.line, tables=tuple(tables)))
    return best


def _claims(sheet: Sheet, match: Match) -> bool:
    layout = match.form.layout
    return bool(layout and layout.claims and layout.claims(sheet, match))


def _check_headings(file: str, match: Match) -> None:
    form, heading, table = match.form, match.heading, match.form.schema.name
    faults = list(unit_clashes(file, match))

    def fault(cause: str, remedy: str) -> Problem:
        return Problem(cause, remedy, file=file, line=heading.line)

    for field in form.fields:
        title = form.title(field)
        if field.name in match.misspelt:
            cause = f"`{table}` has no column {quoted(match.misspelt[field.name])}"
            unit = f", in {field.type}" if field.type.kind == "number" else ""
            otherwise = " If it is something else, give it a heading less alike." if field.optional else ""
            faults.append(not_found(cause, f"Did you mean `{title}`{unit}?{otherwise}", file, match, field))
        elif field in match.missing:
            remedy = f"Add it or correct its heading, or leave this file out if it is not for `{table}`."
            faults.append(
                not_found(f"the column `{title}` of `{table}` is missing", remedy, file, match, field)
            )
        elif len(match.places.get(field.name, ())) > 1 and not match.is_merged(field.name):
            faults.append(fault(f"there is more than one column for `{title}`", "Keep one of them."))
    if not faults and heading.widest_above >= len(match.places):
        faults.append(
            fault("rows of data seem to stand above these headings", "Move the headings to the top.")
        )
    if faults:
        raise TariffError(*faults)
