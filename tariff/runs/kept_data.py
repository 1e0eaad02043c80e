"""The run's own copy of its data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256
from threading import Event
from typing import Any

from tariff.inputs.loader import Inputs
from tariff.runs.stored_tables import store_dataset


@dataclass(frozen=True)
class KeptData:
    """The part of a run folder that does not wait for the results: `inputs/` and `tables/`."""

    files: dict[str, bytes]
    sha256: dict[str, str]
    tables: dict[str, dict[str, Any]]


def original_files(inputs: Inputs) -> dict[str, bytes]:
    return {f"inputs/{file.name}": file.content for file in inputs.files}


def keep_data(inputs: Inputs, abandoned: Event | None = None) -> KeptData:
    """Another thread may set `abandoned`, to end this early with `CancelledError`."""
    tables, files = store_dataset(inputs.dataset, abandoned)
    hashes = hashes_of(files) | {f"inputs/{file.name}": file.sha256 for file in inputs.files}
    return KeptData(files | original_files(inputs), hashes, tables)


def hashes_of(files: Mapping[str, bytes]) -> dict[str, str]:
    return {path: sha256(content).hexdigest() for path, content in files.items()}
