"""Data that breaks an invariant, written as a folder that `tariff run` reads."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tariff.storage.clutter import is_left_by_programs
from tariff.storage.folders import is_occupied, require_place, write_whole
from tariff.storage.library import PathLike
from tariff_engine.analysis.proofs.dated_programs import DatedProgram
from tariff_engine.settlement.findings import Finding
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.shell import command_line
from tariff_engine.values.calendars import Period, day_date

_NOTE = ".about.txt"  # hidden, so that `run` does not take it for data


@dataclass(frozen=True)
class Saved:
    folder: str
    commands: tuple[str, str]  # `tariff run`, then `tariff explain`

    def lines(self) -> list[str]:
        heading = f"Made-up data that breaks it is in {self.folder}. To see why:"
        return [heading, *(f"  {command}" for command in self.commands)]


def write_counterexample(
    rulebook: PathLike,
    under: DatedProgram,
    period: Period,
    inputs: Mapping[str, str],
    breach: Finding,
    out: PathLike,
) -> Saved:
    """Write `out/made-up-INVARIANT`. It replaces only an earlier counterexample that no one has edited."""
    folder = Path(out) / f"made-up-{breach.rule}"
    saved = Saved(str(folder), _commands(os.fspath(rulebook), under, period, breach, folder))
    files = {f"{name}.csv": text.encode() for name, text in inputs.items()}
    lines = [f"Made-up data that breaks the invariant `{breach.rule}`.", *saved.commands, _seal(files)]
    _require_free(folder)
    write_whole(folder, files | {_NOTE: "\n".join([*lines, ""]).encode()}, lambda: _require_free(folder))
    return saved


def _commands(
    rulebook: str, under: DatedProgram, period: Period, breach: Finding, folder: Path
) -> tuple[str, str]:
    run = f"{folder}-run"
    words = ["tariff", "run", rulebook, str(folder), "--out", run, "--overwrite"]
    words += ["--from", str(day_date(period.first)), "--to", str(day_date(period.last))]
    if under.version:
        words += ["--version", under.version]
    if under.known_on:
        words += ["--known-on", str(under.known_on)]
    for name, value in under.settings.items():
        words += ["--set", f"{name}={value}"]
    words += ["--output", breach.rule]  # the data may serve no other output
    key = [f"{index}={value}" for index, value in breach.key.items()]
    return command_line(*words), command_line("tariff", "explain", run, breach.rule, *key)


def _seal(files: Mapping[str, bytes]) -> str:
    return f"sha256 {hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()}"


def _require_free(folder: Path) -> None:
    require_place(folder)
    if not is_occupied(folder):
        return
    try:
        files = {
            path.name: path.read_bytes() for path in folder.iterdir() if not is_left_by_programs(path.name)
        }
    except OSError:
        files = {}
    if not files.pop(_NOTE, b"").rstrip().endswith(_seal(files).encode()):
        cause = f"`{folder}` holds files that were added or edited, so it is not replaced"
        raise TariffError(Problem(cause, "Move it, or name another folder with --out."))
