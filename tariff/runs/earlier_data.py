"""Reading data. If it is an earlier run's `inputs` folder, the tables which that run stored may serve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from tariff.inputs.files.originals import Data, Found, Keep, Original, Unused, in_memory
from tariff.inputs.loader import Inputs, read_inputs, with_name_warnings
from tariff.inputs.read_settings import Reading
from tariff.inputs.recipe import recipe
from tariff.runs.contents import KeptTables
from tariff.runs.folder import Run, open_run
from tariff.runs.record import Record
from tariff.runs.stored_tables import WORDS, load_dataset
from tariff_engine.core.program import Program
from tariff_engine.support.problems import TariffError
from tariff_engine.support.threads import thread_pool
from tariff_engine.tables.table import Dataset


def read_data(
    program: Program, data: Data, files: Sequence[Found], reading: Reading, keep: Keep = in_memory
) -> tuple[Inputs, KeptTables | None]:
    """`files` are those of `data`. The inputs are the same whether stored tables served or not."""
    if run := _earlier_run(data):
        record = Record.model_validate(run.record)
        reading = reading if reading.settings else Reading.checked(record.read)
        is_alike = record.typed and record.typed.recipe == recipe(program, reading)
        if is_alike and [file.name for file in files] == [each.name for each in record.inputs]:
            with thread_pool(1) as pool:
                loading = pool.submit(_stored, program, run)
                originals = _unchanged(run, files, keep)
            if all(originals) and (stored := loading.result()):
                inputs = _inputs(run, stored[0], tuple(filter(None, originals)), reading)
                return with_name_warnings(inputs, program), stored[1]
            files = [original or file for original, file in zip(originals, files, strict=True)]
    return read_inputs(program, files, reading, lenient=True, keep=keep), None


def _earlier_run(data: Data) -> Run | None:
    if len(data) == 1 and not isinstance(data[0], Mapping):
        folder = Path(data[0]).resolve()
        if folder.name == "inputs":
            with suppress(TariffError, OSError):
                return open_run(folder.parent)
    return None


def _unchanged(run: Run, files: Sequence[Found], keep: Keep) -> list[Original | None]:
    def kept(found: Found) -> Original | None:
        file = found.read()
        return keep(file) if file.sha256 == run.record["sha256"].get(f"inputs/{file.name}") else None

    with thread_pool() as pool:
        return list(pool.map(kept, files))


def _stored(program: Program, run: Run) -> tuple[Dataset, KeptTables] | None:
    """None if they are damaged, as the originals can still be read."""
    entries = run.record["tables"]
    if entries.keys() != program.schemas.keys():
        return None
    try:
        files = {path: run.read(path) for path in (WORDS, *(entry["file"] for entry in entries.values()))}
        dataset = load_dataset(program, {name: entries[name] for name in program.schemas}, files.__getitem__)
    except (TariffError, OSError):
        return None
    for table in dataset.tables.values():
        table.index(table.schema.key)
    return dataset, KeptTables(files, {path: run.record["sha256"][path] for path in files}, entries)


def _inputs(run: Run, dataset: Dataset, originals: tuple[Original, ...], reading: Reading) -> Inputs:
    record, within = run.record, tuple(f"{file.name}/" for file in originals)  # a zip or workbook
    unused = tuple(Unused(*line.split(": ", 1)) for line in record["unused"] if line.startswith(within))
    notes = tuple(record["warnings"][: record["typed"]["warnings"]])
    return Inputs(dataset, originals, unused, reading, notes, tuple(record["ignored_columns"]))
