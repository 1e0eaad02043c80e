"""Run a command as a process of its own, and measure it. Needs Linux or macOS."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).parent.parent
Word = str | Path
Outcome = TypeVar("Outcome")


class Failed(Exception):
    """A command failed, or a result that must be exact is not."""


@dataclass(frozen=True)
class Figures:
    elapsed: float
    cpu: float
    megabytes: float
    out: Path


def measure(command: list[Word], out: Path, *, findings: bool = False) -> Figures:
    """A child's peak memory is never below its parent's, so this process must stay small."""
    with tempfile.TemporaryFile("w+") as printed, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, cwd=ROOT, stdout=printed, stderr=errors)
        _, status, used = os.wait4(child.pid, 0)
        times = {"elapsed": time.perf_counter() - start, "cpu": used.ru_utime + used.ru_stime}
        child.returncode = os.waitstatus_to_exitcode(status)
        printed.seek(0)
        errors.seek(0)
        settled = findings and child.returncode == 1 and (out / "run.json").exists()
        differs = "diff" in command and child.returncode == 1
        if child.returncode and not (settled or differs):
            said = (errors.read() or printed.read())[-2_000:]
            raise Failed(f"`{' '.join(map(str, command))}` ended with status {child.returncode}:\n{said}")
        if (line := printed.readline()).startswith('{"elapsed"'):  # from `contenders.timed`
            times = json.loads(line)
    megabytes = used.ru_maxrss * (1 if sys.platform == "darwin" else 1_024) / 1e6
    return Figures(times["elapsed"], times["cpu"], megabytes, out)


class Bench:
    """The data of one sitting, and the measurements of one case."""

    def __init__(self, cache: Path, scratch: Path, scale: float, repeat: int, peer_python: str) -> None:
        self.cache, self.scratch, self.scale = cache, scratch, scale
        self.repeat, self.peer_python = repeat, peer_python
        self._runs: dict[tuple[Word, ...], list[Figures]] = {}
        self._wanted = 1

    def in_turn(self, case: Callable[["Bench"], Outcome]) -> Outcome:
        """Time its commands once each, round after round, so that a slow spell falls on all alike."""
        shutil.rmtree(self.scratch)
        self.scratch.mkdir()
        self._runs.clear()
        for rounds in range(1, self.repeat + 1):
            self._wanted = rounds
            outcome = case(self)
        return outcome

    def data(self, kind: str, times: int = 1) -> Path:
        scale = f"{self.scale * times:g}"
        folder = self.cache / f"{kind}-{scale}"
        if not folder.exists():
            print(f"Making {folder}", file=sys.stderr)
            self.cache.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=self.cache) as draft:
                made = Path(draft, "data")
                measure([sys.executable, "-m", "benchmarks.data", kind, scale, made], made)
                made.rename(folder)
        return folder

    def tariff(self, *words: Word) -> Figures:
        """After a last word of `--out` comes a new folder."""
        return self._median(sys.executable, "-m", "tariff", *words, writes=words[-1] == "--out")

    def contender(self, name: str, *words: Word) -> Figures:
        return self._median(sys.executable, "-m", f"benchmarks.contenders.{name}", *words)

    def peer(self, module: str, name: str, *words: Word) -> Figures | None:
        """None if the peer's module is not installed."""
        probe = f"import importlib.util, sys; sys.exit(not importlib.util.find_spec({module!r}))"
        if subprocess.run([self.peer_python, "-c", probe], check=False).returncode:
            return None
        return self._median(self.peer_python, "-m", f"benchmarks.contenders.{name}", *words)

    def _median(self, *command: Word, writes: bool = True) -> Figures:
        runs = self._runs.setdefault(command, [])
        out = self.scratch / str(list(self._runs).index(command))
        findings = "nyiso/make-whole" in command  # its random flows and prices break the checks
        while len(runs) < self._wanted:
            print("Timing", *command[2:], file=sys.stderr)
            shutil.rmtree(out, ignore_errors=True)
            os.sync()  # or this run pays for writing out the last one's files
            runs.append(measure([*command, out] if writes else list(command), out, findings=findings))
        return sorted(runs, key=lambda run: run.elapsed)[len(runs) // 2]
