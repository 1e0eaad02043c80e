"""Reading a run folder."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from tariff.runs.record import Record
from tariff.storage.folders import stays_inside
from tariff.storage.formula_guards import with_inner_guards
from tariff.storage.library import PathLike
from tariff.storage.work_folders import clear_abandoned
from tariff_engine.support.file_names import on_disk
from tariff_engine.support.problems import Problem, TariffError

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
FIRST_RELEASE = "0.1.0"
RECORD = "run.json"
NOTICE = "PROPOSAL.txt"
ACCEPTED = "accepted-gaps.txt"
RESTORE = "Restore the run folder from a copy, or settle again into a new one."


class Run:
    """A settled run. `record` is its run.json, and `outputs` holds a frame for each result."""

    def __init__(self, folder: Path | None, read: Callable[[str], bytes | None]) -> None:
        """`read` gives None for a file that is not there."""
        self.folder = folder
        self._read = read
        self.record = self._parse(read(RECORD) or b"")
        self.outputs: Mapping[str, pd.DataFrame] = _Frames(self)

    @property
    def findings(self) -> pd.DataFrame:
        """One row for each gap, and each broken check, requirement or invariant."""
        import pandas as pd

        return pd.DataFrame(self.record["findings"])

    def read(self, path: str) -> bytes:
        """One of the run's files, if it still has the hash that was recorded."""
        content = self._read(path) if path in self.record["sha256"] else None
        if content is None:
            raise self._damaged(path, "this file is missing from the run")
        if sha256(content).hexdigest() != self.record["sha256"][path]:
            raise self._damaged(
                path, f"this file has changed since the run: its hash is not the one in {RECORD}"
            )
        return content

    def __repr__(self) -> str:
        return f"<Run of {self.record['rulebook']}: {', '.join(self.outputs)}>"

    def _parse(self, content: bytes) -> dict[str, Any]:
        try:
            record: dict[str, Any] = json.loads(content, object_pairs_hook=_each_key_once)
            if record["format"] > FORMAT:
                cause = (
                    f"this run has format {record['format']}, and this release reads up to format {FORMAT}"
                )
                raise self._damaged(RECORD, cause, "Upgrade tariff-engine to open it.")
            Record.model_validate_json(json.dumps(record), strict=True)
        except (ValueError, KeyError, TypeError, RecursionError) as error:
            cause = f"this is not the record of a run, or it is damaged{_fault(error)}"
            raise self._damaged(RECORD, cause) from None
        if RECORD in record["sha256"] or not all(map(stays_inside, record["sha256"])):
            raise self._damaged(RECORD, "this record names itself, or a file outside the run folder")
        return record

    def _damaged(self, path: str, cause: str, remedy: str = RESTORE) -> TariffError:
        return TariffError(Problem(cause, remedy, file=str((self.folder or Path()) / path)))


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of a repeated key, a person would read the first value and a program the last."""
    if len(entries := dict(pairs)) < len(pairs):
        raise ValueError
    return entries


def _fault(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f": it stops being JSON at line {error.lineno}"
    if isinstance(error, ValidationError) and (place := error.errors()[0]["loc"]):
        return f": `{'.'.join(map(str, place))}` is missing or of the wrong form"
    return ""


class _Frames(Mapping[str, "pd.DataFrame"]):
    """Read when asked for, so that the command never imports pandas. Each reading is a frame of its own."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __getitem__(self, name: str) -> pd.DataFrame:
        from tariff.runs.frames import result_frame

        output = self._run.record["outputs"][name]
        return result_frame(stored_result(self._run, output["file"]), output, self._run.record["time_zone"])

    def __contains__(self, name: object) -> bool:
        return name in self._run.record["outputs"]

    def __iter__(self) -> Iterator[str]:
        yield from self._run.record["outputs"]

    def __len__(self) -> int:
        return len(self._run.record["outputs"])


def open_run(folder: PathLike) -> Run:
    """Open a run folder that `run` wrote."""
    path = Path(folder)
    if not path.exists():
        clear_abandoned(path.resolve())  # it may have been moved aside by a process that was then killed
    if not (path / RECORD).is_file():
        cause = f"`{path}` is not a run folder: " + (
            f"it has no {RECORD}" if path.exists() else "it does not exist"
        )
        raise TariffError(Problem(cause, "Give the folder that `tariff run --out` wrote."))
    root = path.resolve()
    return Run(path, lambda name: file.read_bytes() if (file := on_disk(root, name)).is_file() else None)


def stored_result(run: Run, path: str) -> bytes:
    """A result file as this release would write it."""
    content = run.read(path)
    return with_inner_guards(content) if run.record["engine_version"] == FIRST_RELEASE else content


def as_found(run: Run) -> Run:
    """The run with its files as they are now, each read once and hashed afresh. Missing ones are left out."""
    files = {path: content for path in run.record["sha256"] if (content := run._read(path)) is not None}
    hashes = {path: sha256(content).hexdigest() for path, content in files.items()}
    files[RECORD] = json.dumps(run.record | {"sha256": hashes}).encode()
    return Run(run.folder, files.get)
