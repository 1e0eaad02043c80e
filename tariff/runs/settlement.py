"""Settling a rulebook on data."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from tariff.inputs.arguments import as_day, as_names, as_period, as_texts
from tariff.inputs.files.originals import Keep, in_memory
from tariff.inputs.loader import Inputs, files_for
from tariff.inputs.read_settings import Reading
from tariff.inputs.unused_files import telling_of
from tariff.runs.contents import KeptTables, Request, held_run, keep_tables, run_contents
from tariff.runs.earlier_data import read_data
from tariff.runs.folder import Run, open_run
from tariff.runs.kept_originals import keeping_in
from tariff.runs.replacement import require_free
from tariff.storage.folders import write_files, write_whole
from tariff.storage.library import PathLike, open_book
from tariff.storage.line_ends import GIT_ATTRIBUTES
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.rulebooks.book import Book
from tariff_engine.settlement.outputs import choose_period, settle
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import announce
from tariff_engine.support.threads import thread_pool
from tariff_engine.values.calendars import Period

if TYPE_CHECKING:
    import pandas as pd

_Write = Callable[[Mapping[str, bytes]], None]


def run(
    rulebook: PathLike,
    *data: PathLike | Mapping[str, pd.DataFrame],
    out: PathLike | None = None,
    from_day: date | str | None = None,
    to_day: date | str | None = None,
    known_on: date | str | None = None,
    version: str | None = None,
    settings: Mapping[str, object] | None = None,
    read: Mapping[str, str] | None = None,
    extra_outputs: Sequence[str] = (),
    overwrite: bool = False,
    accept_gaps: Sequence[str] = (),
) -> Run:
    """Settle `data`: files, folders, zips, and mappings of input name to frame.

    The run folder is written to `out`; without it the run is held in memory. A gap whose name is
    among `accept_gaps` is recorded, and is no finding.
    """
    first, last = as_period(from_day, to_day)
    accepted = tuple(sorted(set(as_names(accept_gaps))))
    request = Request(as_day(known_on, "the known-on day"), version, as_texts(settings), accepted)
    if out is not None:
        require_free(Path(out), overwrite)
    book = open_book(rulebook, portable=True)
    program = link(book, known_on=request.known_on, version=version, settings=request.settings)
    extra = [find_rule(program, name).name for name in as_names(extra_outputs)]
    reading = Reading.checked(read)
    found = files_for(program, data)

    def settled(keep: Keep, write: _Write) -> Run:
        inputs, kept = read_data(program, data, found, reading, keep)
        with telling_of(inputs.unused):
            period = choose_period(inputs.dataset, first, last)
            return settled_run(request, book, program, inputs, period, extra, write, kept)

    def fill(folder: Path) -> None:
        with keeping_in(folder) as keep:
            settled(keep, lambda files: write_files(folder, files))
        write_files(folder, GIT_ATTRIBUTES)  # with no hash in the record, so that the digest leaves it out

    if out is None:
        return settled(in_memory, lambda files: None)
    write_whole(Path(out), fill, lambda: require_free(Path(out), overwrite))
    return open_run(out)


def settled_run(
    request: Request,
    book: Book,
    program: Program,
    inputs: Inputs,
    period: Period | None,
    extra: Sequence[str],
    write: _Write = lambda files: None,
    stored: KeptTables | None = None,
) -> Run:
    """For a first run and for its replay alike. Each file but the originals is passed to `write` once.

    The tables are stored, unless they are already, by another thread while this one works out the results.
    """
    abandoned = Event()

    def store() -> KeptTables:
        kept = stored or keep_tables(inputs, abandoned)
        write(kept.files)
        return kept

    with thread_pool(1) as pool, ExitStack() as on_leaving:
        on_leaving.callback(abandoned.set)
        storing = pool.submit(store)
        outputs = list(dict.fromkeys([*program.outputs, *extra]))
        settlement = settle(program, inputs.dataset, period, outputs, accept_gaps=request.accept_gaps)
        if unmet := [name for name in extra if name in settlement.skipped]:
            raise TariffError(*(_cannot_compute(name, settlement.skipped[name]) for name in unmet))
        announce("writing the results")
        kept = storing.result()
        files = run_contents(request, book, program, inputs, period, settlement, kept)
    write({path: content for path, content in files.items() if path not in kept.files})
    return held_run(files, inputs)


def _cannot_compute(name: str, needs: Sequence[str]) -> Problem:
    return Problem(f"`{name}` cannot be computed without {', '.join(needs)}", "Give that data too.")
