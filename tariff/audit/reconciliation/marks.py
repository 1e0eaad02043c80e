"""A file of statuses and notes on findings. Each holds only for the amounts on which it was made."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal, get_args

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from tariff.audit.reconciliation.outcome import Whole
from tariff.inputs.arguments import as_names
from tariff.storage.files import FileKind, require_outside
from tariff.storage.library import PathLike
from tariff_engine.support.phrases import counted
from tariff_engine.support.problems import Problem, TariffError, listing
from tariff_engine.values.text import decimal_places, decimal_text

Status = Literal["open", "disputed", "accepted"]
STATUSES: tuple[Status, ...] = get_args(Status)
_KIND = FileKind("a file of marks", lambda _: True)  # it has just been read as one


class Mark(BaseModel):
    """The amounts are exact, and None on a side that lacks the line."""

    model_config = ConfigDict(extra="forbid", frozen=True)
    status: Status
    note: str = ""
    statement: str | None
    run: str | None


_FILE = TypeAdapter(dict[str, Mark])


class Marks:
    """`current`, `stale`, `set` and `drop` are public. The file is read afresh at each use."""

    def __init__(self, found: Whole, path: Path) -> None:
        require_outside(path, found.run.folder)
        self.path = path
        self._amounts = {
            line.id: tuple(
                None if side is None else str(side) if decimal_places(side) is None else decimal_text(side, 2)
                for side in (line.statement, line.run)
            )
            for outcome in found.outcomes
            for line in outcome.each_line(outcome.findings)
        }

    @property
    def current(self) -> dict[str, Mark]:
        return {name: mark for name, mark in self._read().items() if self._holds(name, mark)}

    @property
    def stale(self) -> dict[str, Mark]:
        """Those whose line has other amounts now, or is no longer a finding."""
        return {name: mark for name, mark in self._read().items() if not self._holds(name, mark)}

    @property
    def warnings(self) -> list[str]:
        if not (stale := self.stale):
            return []
        why = "the line's amounts have changed, or it is not among these findings"
        return [f"this leaves out {counted(len(stale), 'earlier mark')}, since {why}: {_some(list(stale))}"]

    def set(self, lines: str | Iterable[str], status: str, note: str | None = None) -> None:
        """Mark findings, by id, at their present amounts. With no `note`, each keeps the one that it has."""
        if status not in STATUSES:
            raise TariffError(Problem(f"`{status}` is not a status", f"Use {listing(STATUSES, 'or')}."))
        kept = self._read()
        for name in as_names(lines):
            if name not in self._amounts:
                cause = f"this reconciliation has no finding `{name}`"
                raise TariffError(Problem(cause, "Use the `id` of one of its findings."))
            earlier = kept[name].note if name in kept and self._holds(name, kept[name]) else ""
            statement, run = self._amounts[name]
            text = earlier if note is None else note
            kept[name] = Mark(status=status, note=text, statement=statement, run=run)
            if status == "open" and not text:
                del kept[name]
        self._write(kept)

    def drop(self, lines: str | Iterable[str]) -> None:
        gone = frozenset(as_names(lines))
        self._write({name: mark for name, mark in self._read().items() if name not in gone})

    def _holds(self, name: str, mark: Mark) -> bool:
        return self._amounts.get(name) == (mark.statement, mark.run)

    def _read(self) -> dict[str, Mark]:
        remedy = "Correct the file, or move it away to start again."
        try:
            return _FILE.validate_json(self.path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
        except FileNotFoundError:
            return {}
        except OSError as error:
            cause = f"the marks could not be read: {error.strerror}"
        except ValidationError as error:
            first = error.errors()[0]
            cause = ": ".join(["this is not a file of marks", *map(str, first["loc"]), first["msg"]])
        raise TariffError(Problem(cause, remedy, file=str(self.path)))

    def _write(self, kept: Mapping[str, Mark]) -> None:
        record = {name: kept[name].model_dump() for name in sorted(kept)}
        _KIND.write(self.path, (json.dumps(record, indent=2, ensure_ascii=False) + "\n").encode(), True)


def marks(found: Whole, file: PathLike) -> Marks:
    """The marks that `file` has for a reconciliation's findings. The first mark makes the file."""
    return Marks(found, Path(file))


def _some(names: list[str]) -> str:
    return listing([*(f"`{name}`" for name in names[:5]), *[f"{len(names) - 5:,} more"] * (len(names) > 5)])
