"""The version that a request is about, and what every step shows of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from flask import render_template, request, url_for

import tariff
from tariff.workbench.context import folder
from tariff_engine.support.problems import Problem, listing


@dataclass(frozen=True)
class Filing:
    rulebook: str
    path: Path
    version: dict[str, Any]

    @property
    def id(self) -> str:
        return str(self.version["id"])

    def url(self, endpoint: str, **arguments: Any) -> str:
        return url_for(f"file.{endpoint}", rulebook=self.rulebook, version=self.id, **arguments)

    def page(self, template: str, **values: object) -> str:
        return render_template(f"file/{template}.html", filing=self, **values)

    @property
    def importer(self) -> str | None:
        """The rulebook around this one, as `amend` leaves it for a filing on an imported rule."""
        outer = str(PurePosixPath(self.rulebook).parent)
        if outer == self.rulebook or outer not in folder.contents().rulebooks:
            return None
        imported = {each["folder"] for each in tariff.timeline(folder.path(outer)).record["versions"]}
        return outer if self.version["folder"] in imported else None

    def data_choices(self) -> list[str]:
        """Folders of data, with the rulebook's own sample first; then runs."""
        samples = [str(PurePosixPath(each, "data")) for each in (self.rulebook, self.importer) if each]
        contents = folder.contents()
        ranked = sorted(contents.places, key=lambda each: (each not in samples, not each.startswith("data")))
        return [*ranked, *contents.runs]


def asked() -> Filing:
    name, wanted = request.args["rulebook"], request.args["version"]
    path = folder.path(name)
    record = tariff.timeline(path).record
    own = {each["id"]: each for each in record["versions"] if each["rulebook"] == record["rulebook"]}
    if wanted not in own:
        cause = f"{name} has no version `{wanted}`"
        raise tariff.TariffError(Problem(cause, f"Its versions are {listing(own)}."))
    return Filing(name, path, own[wanted])


@dataclass(frozen=True)
class Data:
    files: list[Path]
    read: dict[str, str] = field(default_factory=dict)


def data_in(place: str) -> Data:
    """One of `data_choices`. A run gives the files that it kept, and the answers with which it read them."""
    contents = folder.contents()
    if place in contents.runs:
        data = Data(sorted(folder.path(place).glob("inputs/*")), folder.run(place).record.get("read", {}))
    else:
        data = Data([folder.path(file) for file in contents.places.get(place, [])])
    if not data.files:
        raise tariff.TariffError(Problem(f"`{place}` holds no data", "Add your files on the Settle screen."))
    return data
