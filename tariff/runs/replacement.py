"""Whether a run may be written to a place."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from tariff.runs.folder import RECORD, Run, as_found, open_run
from tariff.storage.clutter import is_left_by_programs
from tariff.storage.folders import is_occupied, require_place
from tariff.storage.line_ends import is_our_git_attributes
from tariff_engine.support.file_names import on_disk
from tariff_engine.support.problems import Problem, TariffError

_MOST_NAMED = 5


def require_free(folder: Path, overwrite: bool) -> None:
    """Refuse to replace anything but an earlier run that holds no one's work, and that only if asked."""
    require_place(folder)
    if not is_occupied(folder):
        return
    try:
        earlier = open_run(folder)
    except TariffError:
        cause = f"`{folder}` already exists, and is not a run folder that can be replaced"
        raise TariffError(Problem(cause, "Name a new or empty folder.")) from None
    if not overwrite:
        remedy = "Name a new folder, or add --overwrite to replace it."
        raise TariffError(Problem(f"`{folder}` already holds a run", remedy))
    if foreign := list(_foreign(folder, earlier)):
        more = [f"and {len(foreign) - _MOST_NAMED} more"] if len(foreign) > _MOST_NAMED else []
        cause = f"`{folder}` holds files that its run did not write, so it is not replaced"
        remedy = "Move them out of it, or name a new folder."
        raise TariffError(Problem(cause, remedy, notes=(*foreign[:_MOST_NAMED], *more)))


def _foreign(folder: Path, run: Run) -> Iterator[str]:
    yield from added_files(folder, run)
    now = as_found(run).record["sha256"]
    yield from (f"{name} (edited since)" for name in now if now[name] != run.record["sha256"][name])
    yield from (name for name in now if on_disk(folder, name).is_symlink())


def added_files(folder: Path, run: Run) -> Iterator[str]:
    """What the folder holds that its run did not write."""
    written = {
        on_disk(folder, name).relative_to(folder).as_posix() for name in (*run.record["sha256"], RECORD)
    }
    folders = {str(parent) for name in written for parent in PurePosixPath(name).parents}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file():
            if not (name in written or is_left_by_programs(path.name) or is_our_git_attributes(path)):
                yield name
        elif path.is_symlink() or not (name in folders or is_left_by_programs(path.name)):
            yield name
