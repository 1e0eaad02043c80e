"""A saved map from a bill's codes and columns to rules. docs/reconcile.md gives the meaning."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import BeforeValidator, Field

from tariff.audit.reconciliation.figures import Counterpart, counterpart
from tariff.audit.reconciliation.shapes import coarser, with_indices
from tariff.audit.reconciliation.statement import VALUE, find_number
from tariff.inputs.described.headings import Target
from tariff.runs.folder import Run, open_run
from tariff.runs.snapshot import restore
from tariff.storage.files import FileKind, require_outside
from tariff.storage.library import PathLike
from tariff_engine.core.program import Rule
from tariff_engine.core.typed import Variable
from tariff_engine.evaluation.context import Context
from tariff_engine.rulebooks.encodings import decode
from tariff_engine.rulebooks.yaml_text import Document, read_yaml
from tariff_engine.support.entries import Names
from tariff_engine.support.problems import Problem, Source, Span, TariffError, listing, raise_if_any, suggest
from tariff_engine.tables.layout_checks import layout_problems
from tariff_engine.tables.layouts import Filling, LayoutEntry, Place
from tariff_engine.tables.schema import Column
from tariff_engine.values import grains
from tariff_engine.values.calendars import Period, day_date
from tariff_engine.values.types import TEXT, Type

VERSION = "settlement version"  # no index can have this name
RUN_MONTH, RUN_DAY = "(the run's month)", "(the run's day)"
_MERGED = ("columns", "only", "skip")
_P = TypeVar("_P", bound=Place)


class FigureEntry(Filling):
    is_: str = Field(alias="is")


class VersionsEntry(Place):
    kind: Literal["restated", "increments"]
    order: Names = ()


_Figures = Annotated[tuple[FigureEntry, ...], BeforeValidator(lambda v: v if isinstance(v, list) else [v])]


class ChargeEntry(LayoutEntry):
    rule: str = ""
    summed_over: Names = ()
    add_lines: bool = False
    quantity: _Figures = ()
    price: _Figures = ()


class MapEntry(LayoutEntry):
    charges: dict[str, ChargeEntry] = Field(min_length=1)
    versions: VersionsEntry | None = None
    ignore: Names = ()


@dataclass(frozen=True, eq=False)
class Charge:
    """`written` is the rule with the indices that the bill's lines have."""

    name: str
    rule: Rule
    written: Rule
    target: Target
    add_lines: bool
    figures: Mapping[str, Counterpart]  # by the target's column


@dataclass(frozen=True, eq=False)
class BillMap:
    name: str
    sha256: str
    entry: MapEntry
    charges: list[Charge]


def load_map(given: PathLike | Mapping[str, Any], context: Context) -> BillMap:
    source = _read(Path(given)) if isinstance(given, str | os.PathLike) else _as_yaml(given, "the map")
    document = read_yaml(source)
    entry = document.validated(MapEntry)
    charges = [_charge(name, entry, document, context) for name in entry.charges]
    used = {name for charge in charges for name in charge.target.columns}
    raise_if_any(
        Problem(
            f"no charge has an index `{name}`",
            suggest(name, used, "Remove it."),
            document.span("columns", name),
        )
        for name in entry.columns
        if name not in used
    )
    return BillMap(source.name, hashlib.sha256(source.text.encode()).hexdigest(), entry, charges)


def write_map(
    run: Run | PathLike, settings: Mapping[str, Any], out: PathLike, *, overwrite: bool = False
) -> Path:
    """Check a map, given as its YAML would be, against a run's rules, and save it."""
    run, path = run if isinstance(run, Run) else open_run(run), Path(out)
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise TariffError(Problem(f"`{path}` does not end as a map does", "End its name with .yaml."))
    require_outside(path, run.folder)
    load_map(settings, Context(*restore(run)))
    kind = FileKind("a bill's map", lambda _: b"\ncharges:" in b"\n" + path.read_bytes())
    kind.write(path, _as_yaml(settings, path.name).text.encode(), overwrite)
    return path


def _read(path: Path) -> Source:
    try:
        return decode(path.read_bytes(), str(path))
    except OSError as error:
        cause = f"the map `{path}` could not be read: {error.strerror}"
        raise TariffError(Problem(cause, "Name a YAML file.")) from None


def _as_yaml(settings: Mapping[str, Any], name: str) -> Source:
    try:
        return Source(name, yaml.safe_dump(dict(settings), sort_keys=False, allow_unicode=True))
    except (yaml.YAMLError, TypeError, ValueError):
        remedy = "Give a file's path, or a dict of text, lists and dicts."
        raise TariffError(Problem("this is not a map", remedy)) from None


def _charge(name: str, whole: MapEntry, document: Document, context: Context) -> Charge:
    entry, span = whole.charges[name], partial(document.span, "charges", name)
    try:
        rule = find_number(context, entry.rule or name)
    except TariffError as error:
        raise TariffError(replace(error.problems[0], span=span("rule"))) from None
    settings: dict[str, Any] = {
        field: getattr(entry if field in entry.model_fields_set else whole, field)
        for field in LayoutEntry.model_fields
    } | {field: getattr(whole, field) | getattr(entry, field) for field in _MERGED}
    labels = [index.label for index in rule.indices]
    raise_if_any(
        Problem(
            f"`{rule.name}` has no index `{each}`", f"Its indices are {listing(labels)}.", span("summed_over")
        )
        for each in entry.summed_over
        if each not in labels
    )
    written = with_indices(rule, list(_indices(rule, entry, settings["columns"])))
    types = {index.label: replace(index.type, choices=()) for index in written.indices} | {VALUE: rule.type}
    columns = {label: Column(label, of) for label, of in types.items()}
    fillings = {k: each for k, each in settings["columns"].items() if k in columns or k in entry.columns}
    fillings = {k: _dated(each, context, span()) for k, each in fillings.items()}
    paths: dict[str, tuple[str | int, ...]] = {k: ("charges", name, "columns", k) for k in entry.columns}
    figures, compared = {}, coarser(rule, written)
    for kind in ("quantity", "price"):
        for at, figure in enumerate(getattr(entry, kind)):
            label = f"{kind} {at + 1}"
            figures[label] = counterpart(kind, figure, figure.is_, compared, context, span(kind, at, "is"))
            columns[label], fillings[label] = Column(label, figures[label].type, optional=True), figure
            paths[label] = "charges", name, kind, at
    if versions := whole.versions:
        columns[VERSION], paths[VERSION] = Column(VERSION, TEXT), ("versions",)
        fillings[VERSION] = Filling.model_construct(**{k: getattr(versions, k) for k in Place.model_fields})

    def place(*path: str) -> Span:
        if path[:1] == ("columns",) and path[1:]:
            return document.span(*paths.get(path[1], path[:2]), *path[2:])
        return span(*path) if path and path[0] in entry.model_fields_set else document.span(*path)

    settings["columns"] = fillings
    layout = LayoutEntry.model_construct(**settings)
    raise_if_any(layout_problems(layout, columns, place))
    return Charge(name, rule, written, Target(name, layout, columns), entry.add_lines, figures)


def run_times(period: Period | None) -> dict[str, str]:
    """What `RUN_MONTH` and `RUN_DAY` stand for, if the run has only one."""
    if period is None:
        return {}
    first, last = (day_date(day).isoformat() for day in (period.first, period.last))
    lengths = {RUN_MONTH: len("2024-11"), RUN_DAY: len(first)}
    return {name: first[:size] for name, size in lengths.items() if first[:size] == last[:size]}


def _dated(place: _P, context: Context, span: Span) -> _P:
    """A map that held a fixed month would not serve for the next bill."""
    if isinstance(place, Filling) and place.date:
        return place.model_copy(update={"date": _dated(place.date, context, span)})
    if place.value not in (RUN_MONTH, RUN_DAY):
        return place
    if not (value := run_times(context.period).get(place.value)):
        cause = f"the map dates its lines by {place.value[1:-1]}, but this run does not have just one"
        raise TariffError(Problem(cause, "Settle only the time that the bill is for.", span))
    return place.model_copy(update={"value": value})


def _indices(rule: Rule, entry: ChargeEntry, columns: Mapping[str, Filling]) -> Iterator[Variable]:
    """A column named after another length of time, such as `day`, stands for the rule's own."""
    labels = [index.label for index in rule.indices]
    others = [name for name in (*entry.columns, *columns) if name in grains.GRAINS and name not in labels]
    for index in rule.indices:
        if index.label in entry.summed_over:
            continue
        is_overruled = others and others[0] in entry.columns and index.label not in entry.columns
        if index.type.is_time and others and (index.label not in columns or is_overruled):
            own, other = index.type.grain, grains.GRAINS[others[0]]
            if own.holds(other) or other.holds(own):
                yield replace(index, name=others[0], type=Type(other.name))
                continue
        yield index
