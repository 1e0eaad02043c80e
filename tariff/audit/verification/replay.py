"""Settling a run again from its own rules and original inputs, and comparing the two."""

from __future__ import annotations

from collections.abc import Iterator

from tariff.audit.verification.claims import claim_differences
from tariff.audit.verification.outcome import Difference, unlike
from tariff.audit.verification.rows import result_differences, table_differences
from tariff.inputs.files.originals import InputFile
from tariff.inputs.layouts.readers import check_readers
from tariff.inputs.loader import read_inputs
from tariff.inputs.read_settings import Reading
from tariff.runs.contents import Request
from tariff.runs.folder import ACCEPTED, NOTICE, Run, stored_result
from tariff.runs.record import Record
from tariff.runs.settlement import settled_run
from tariff.runs.snapshot import restore_book
from tariff_engine.compiler.linker import link
from tariff_engine.core.program import Program
from tariff_engine.evaluation.index_values import find_rule
from tariff_engine.settlement.outputs import choose_period
from tariff_engine.support.problems import TariffError
from tariff_engine.support.progress import announce


def replay_differences(run: Run) -> Iterator[tuple[Difference, bool]]:
    """Each difference, and whether another release may honestly have written it so."""
    try:
        program, again = _replay(run)
    except TariffError as error:
        for problem in error.problems:
            place = ":".join(str(part) for part in problem.location if part)
            cause = f"the run cannot be replayed: {place}{': ' if place else ''}{problem.cause}"
            yield Difference("replay", None, cause), False
        return
    announce("comparing the run with its replay")
    yield from ((difference, False) for difference in _file_differences(program, run, again))
    yield from claim_differences(run.record, again.record)
    if NOTICE in run.record["sha256"] and NOTICE in again.record["sha256"]:
        was, now = (side.read(NOTICE).decode(errors="replace") for side in (run, again))
        if was != now:
            yield unlike(NOTICE, "text", was, now), True


def _replay(run: Run) -> tuple[Program, Run]:
    record = Record.model_validate(run.record)
    book = restore_book(run)
    program = link(book, known_on=record.known_on, version=record.version, settings=record.settings)
    check_readers(program)
    originals = [InputFile(each.name, run.read(each.file)) for each in record.inputs]
    inputs = read_inputs(program, originals, Reading.checked(record.read), lenient=True)
    days = (record.period.first, record.period.last) if record.period else (None, None)
    extra = [find_rule(program, name).name for name in record.outputs if name not in program.outputs]
    request = Request(record.known_on, record.version, record.settings, tuple(record.accept_gaps))
    return program, settled_run(request, book, program, inputs, choose_period(inputs.dataset, *days), extra)


def _file_differences(program: Program, run: Run, again: Run) -> Iterator[Difference]:
    stored, replayed = run.record["sha256"].keys(), again.record["sha256"].keys()
    for path in sorted(stored - replayed):
        yield Difference("replay", path, "the replay neither reads nor writes this file")
    for path in sorted(replayed - stored):
        yield Difference("replay", path, "the replay writes this file, and the run lacks it")
    if ACCEPTED in stored & replayed:
        was, now = (side.read(ACCEPTED).decode(errors="replace") for side in (run, again))
        if was != now:
            yield unlike(ACCEPTED, "text", was, now)
    for output in again.record["outputs"].values():
        if (path := output["file"]) in stored:
            yield from result_differences(
                path, len(output["indices"]), stored_result(run, path), again.read(path)
            )
    yield from table_differences(program, run, again)
