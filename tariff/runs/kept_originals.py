"""Writing each original into a run folder as it is read, so that its bytes need not be held."""

from __future__ import annotations

import os
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path

from tariff.inputs.files.originals import InputFile, Keep, KeptFile
from tariff.storage.folders import new_path
from tariff_engine.support.threads import thread_pool


@contextmanager
def keeping_in(folder: Path) -> Iterator[Keep]:
    """Several threads may keep files at once. All are on the disk when the block ends."""
    kept: dict[str, KeptFile] = {}
    flushes: list[Future[None]] = []

    def keep(file: InputFile) -> KeptFile:
        if file.name not in kept:
            path = new_path(folder, f"inputs/{file.name}")
            with path.open("xb") as copy:
                copy.write(file.content)
            flushes.append(pool.submit(_flush, path))  # so that no reader waits for the disk
            kept[file.name] = KeptFile(file.name, path, sha256=file.sha256)
        return kept[file.name]

    with thread_pool(2) as pool:
        yield keep
        for flush in flushes:
            flush.result()


def _flush(path: Path) -> None:
    with path.open("r+b", buffering=0) as file:
        os.fsync(file.fileno())
