"""A new rulebook: the made-up starter, or a draft that reads the user's files."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tariff.authoring.copies import read_tree, require_free
from tariff.authoring.drafting.columns import DraftColumn
from tariff.authoring.drafting.tables import DraftTable, draft_tables
from tariff.inputs.files.originals import gather
from tariff.inputs.read_settings import Reading
from tariff.inputs.recognition.forms import squeezed
from tariff.storage.folders import write_whole
from tariff.storage.library import PathLike
from tariff.storage.line_ends import GIT_ATTRIBUTES
from tariff_engine.rulebooks.loader import MANIFEST
from tariff_engine.support.problems import Problem, TariffError

_STARTER = Path(__file__).parent / "starter"
_ADDS_UP = re.compile("[kM]?USD|cents?|[kMG]Wh|(MM)?Btu")


def new(folder: PathLike, *files: PathLike, read: Mapping[str, str] | None = None) -> Path:
    """Start a rulebook in a new folder. Its inputs are drafted from `files`, or else are made up."""
    target, reading = Path(folder), Reading.checked(read)
    if read and not files:
        raise TariffError(Problem("--read has no files to apply to", "Give your files, or leave it out."))
    require_free(target)
    contents = _draft(target, draft_tables(gather(files), reading)) if files else read_tree(_STARTER, ".")
    write_whole(target, contents | GIT_ATTRIBUTES, lambda: require_free(target))
    return target


def _draft(target: Path, tables: Sequence[DraftTable]) -> dict[str, bytes]:
    rules = {name: text for table in tables for name, text in _rules(table)}
    texts = {MANIFEST: _manifest(target, tables, [*rules]), "rules.tariff": rules.values()}
    return {name: ("\n".join(lines).rstrip() + "\n").encode() for name, lines in texts.items()}


def _manifest(target: Path, tables: Sequence[DraftTable], outputs: Sequence[str]) -> Iterator[str]:
    yield "# Drafted from your files. Correct or confirm each line marked `guess`, then remove the mark."
    yield f"title: {_quoted(target.resolve().name)}"
    yield "time_zone: America/New_York  # guess: write the zone of your clocks\n\ninputs:"
    for table in tables:
        first, *more = table.files
        yield f"  {table.name}:"
        yield f"    about: {_quoted(f'Drafted from {first}' + (f' and {len(more)} more.' if more else '.'))}"
        yield f"    key: [{', '.join(each.name for each in table.key)}]  # guess: these tell the rows apart"
        if covers := _covers(table):
            yield f"    covers: {covers}  # guess: a missing row is then a finding"
        yield "    columns:"
        yield from (f"      {each.name}: {_settings(each)}  # guess: {each.guess}" for each in table.columns)
    yield "\noutputs:"
    yield from (f"  - {name}" for name in outputs)
    yield "\nversions:\n  - {id: first, status: proposed, files: [rules.tariff]}"


def _covers(table: DraftTable) -> str:
    """Each party that appears has a row at every time."""
    times = [each for each in table.key if each.is_time]
    if len(times) != 1 or times[0].type == "time":
        return ""
    minutes = re.fullmatch(r"interval_(\d+)min", times[0].type)
    source = f"intervals({minutes[1]} min)" if minutes else f"{times[0].type}s"
    names = [each.name for each in table.key if each.type == "text"]
    parties = [f"{name} in {table.name}.{name}" for name in names[:1]]
    return ", ".join([*parties, f"{times[0].name} in {source}"])


def _settings(column: DraftColumn) -> str:
    of = _quoted(column.type) if column.type == "%" else column.type
    more = [] if all(column.cells) else ["optional: true"]
    if squeezed(column.heading) != squeezed(column.name):
        more.append(f"headers: [{_quoted(column.heading)}]")
    return f"{{type: {', '.join([of, *more])}}}" if more else of


def _rules(table: DraftTable) -> Iterator[tuple[str, str]]:
    """Control totals, to hold against the spreadsheet before any tariff is written."""
    name, rows = f"rows_of_{table.name}", f"for row in {table.name}"
    yield name, f"## How many rows were read.\nrule {name}: number = count(row {rows})\n"
    for column in table.columns:
        if _ADDS_UP.fullmatch(column.type) and all(column.cells):
            name = f"total_{column.name}_of_{table.name}"
            formula = f"rule {name}: {column.type} = sum(row.{column.name} {rows})"
            yield name, f"## Compare this with the column's sum in your spreadsheet.\n{formula}\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())
