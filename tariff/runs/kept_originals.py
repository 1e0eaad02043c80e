"""Writing each original into a run folder as it is read, so that its bytes need not be held."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tariff.inputs.files.originals import InputFile, Keep, KeptFile
from tariff.storage.folders import new_path
from tariff_engine.support.threads import thread_pool

_FLUSHES_AT_ONCE = 4  # each mostly waits for the disk


@contextmanager
def keeping_in(folder: Path) -> Iterator[Keep]:
    """Several threads may keep files at once. All are on the disk when the block ends."""
    kept: dict[str, KeptFile] = {}

    def keep(file: InputFile) -> KeptFile:
        if file.name not in kept:
            path = new_path(folder, f"inputs/{file.name}")
            with path.open("xb") as copy:
                copy.write(file.content)
                if hasattr(os, "posix_fadvise"):  # Linux then starts writing, and no reader waits for it
                    os.posix_fadvise(copy.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            kept[file.name] = KeptFile(file.name, path, sha256=file.sha256)
        return kept[file.name]

    yield keep
    with thread_pool(_FLUSHES_AT_ONCE) as pool:
        list(pool.map(_flush, kept.values()))


def _flush(file: KeptFile) -> None:
    with file.path.open("r+b", buffering=0) as copy:
        os.fsync(copy.fileno())
