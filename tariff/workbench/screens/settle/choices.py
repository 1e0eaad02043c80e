"""What the user has chosen so far. It lives in the address, so a reload or a link loses nothing."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import BadRequest

from tariff.runs.folder import RECORD
from tariff.storage.clutter import is_clutter
from tariff.storage.library import shipped
from tariff.workbench.context import folder
from tariff_engine.support.shell import command_line

_SET = "set."
_OPTIONS = {"from": "from_day", "to": "to_day", "known-on": "known_on", "version": "version"}


@dataclass(frozen=True)
class Choices:
    rulebook: str = ""
    data: tuple[str, ...] = ()
    without: tuple[str, ...] = ()  # files of `data` that are left out
    options: Mapping[str, str] = field(default_factory=dict)  # by the command's flags
    settings: Mapping[str, str] = field(default_factory=dict)
    read: Mapping[str, str] = field(default_factory=dict)
    accepted: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()  # besides the rulebook's own

    @classmethod
    def given(cls, fields: MultiDict[str, str]) -> Choices:
        filled = {name: value.strip() for name, value in fields.items() if value.strip()}
        read = dict(each.rpartition("=")[::2] for each in fields.getlist("read"))
        for name in (name for name in filled if name.startswith("answer.")):
            try:
                read |= {str(key): str(value) for key, value in json.loads(filled[name]).items()}
            except (ValueError, AttributeError):
                raise BadRequest from None

        def several(name: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(filter(None, fields.getlist(name))))

        return cls(
            fields.get("rulebook", ""),
            several("data"),
            several("without"),
            {name: filled[name] for name in _OPTIONS if name in filled},
            {name.removeprefix(_SET): value for name, value in filled.items() if name.startswith(_SET)},
            read,
            several("accept"),
            several("output"),
        )

    @classmethod
    def of_run(cls, name: str, record: Mapping[str, Any]) -> Choices:
        """With the files that the run kept. Its rulebook is left open unless just one has its name."""
        book = record["rulebook"]
        own = [each for each in folder.contents().rulebooks if (folder.root / each).name == book]
        options = (record["period"] or {}) | {"known-on": record["known_on"], "version": record["version"]}
        return cls(
            book if book in shipped() else own[0] if len(own) == 1 else "",
            (f"{name}/inputs",) if record["inputs"] else (),
            options={flag: value for flag, value in options.items() if value},
            settings=record["settings"],
            read=record.get("read", {}),
            accepted=tuple(record.get("accept_gaps", ())),
        )

    def pairs(self) -> list[tuple[str, str]]:
        """As `given` reads them."""
        return [
            *([("rulebook", self.rulebook)] if self.rulebook else []),
            *(("data", each) for each in self.data),
            *(("without", each) for each in self.without),
            *self.options.items(),
            *((_SET + name, value) for name, value in self.settings.items()),
            *(("read", f"{key}={value}") for key, value in self.read.items()),
            *(("accept", each) for each in self.accepted),
            *(("output", each) for each in self.outputs),
        ]

    def url(self, action: str = "", **changes: Any) -> str:
        return f"/settle/{action}?{urlencode(replace(self, **changes).pairs(), safe='/:')}"

    def files(self) -> dict[str, list[str]]:
        """What each of `data` holds at its top, left out or not."""
        return {place: _held(place) for place in self.data}

    def names(self) -> list[str]:
        """DATA: a folder whole, unless part of it is left out."""
        names = []
        for place, held in self.files().items():
            kept = [each for each in held if each not in self.without]
            names += [place] if kept == held and place != "." else kept
        return names

    def paths(self) -> list[Path]:
        return [folder.path(name) for name in self.names()]

    def arguments(self) -> dict[str, Any]:
        """For `tariff.survey` and `tariff.run` alike."""
        options = {_OPTIONS[flag]: value for flag, value in self.options.items()}
        return options | {"settings": self.settings, "read": self.read, "accept_gaps": self.accepted}

    def command(self, out: str) -> str:
        flags = [
            *self.options.items(),
            *(("set", f"{name}={value}") for name, value in self.settings.items()),
            *(("read", f"{key}={value}") for key, value in self.read.items()),
            *(("accept-gap", each) for each in self.accepted),
            *(("output", each) for each in self.outputs),
            ("out", out),
        ]
        paths = (f"./{each}" if each.startswith("-") else each for each in (self.rulebook, *self.names()))
        words = (word for flag, value in flags for word in (f"--{flag}", value))
        return command_line("tariff", "run", *paths, *words)

    @property
    def stem(self) -> str:
        """A name for what is made from these."""
        name = self.rulebook if self.rulebook in shipped() else PurePosixPath(self.rulebook).name
        return name.replace("/", "-") or "data"


def _held(place: str) -> list[str]:
    path = folder.path(place)
    if place == ".":  # whose folders hold runs and rulebooks
        return folder.contents().places.get(".", [])
    if not path.is_dir() or (path / RECORD).is_file():
        return [place]
    return [f"{place}/{each.name}" for each in sorted(path.iterdir()) if not is_clutter(each.name)]
