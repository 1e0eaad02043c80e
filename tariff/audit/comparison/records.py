"""What differs between two manifests, or between the records of two runs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from tariff.runs.folder import Run
from tariff_engine.rulebooks.book import Book
from tariff_engine.support.problems import listing
from tariff_engine.values.names import fold

_HASH_SHOWN = 12
_PROSE = ("title", "about", "docket", "files", "sparse")


class Fact(NamedTuple):
    """Something other than a rule that differs. A side that lacks it has None."""

    what: str
    old: str | None
    new: str | None
    wording_only: bool = False


def manifest_facts(old: Book, new: Book, prefix: str = "") -> list[Fact]:
    def entries(book: Book, other: Book) -> dict[str, Any]:
        manifest = book.manifest.model_dump(mode="json", exclude_defaults=True)
        versions = {version.pop("id"): version for version in manifest.pop("versions")}
        common = [each for each in versions if each in {version.id for version in other.manifest.versions}]
        for entry in manifest.get("inputs", {}).values():
            if "covers" in entry:
                entry["covers"] = "; ".join(sorted(" ".join(text.split()) for text in entry["covers"]))
        roles = {n: each for n, each in manifest.get("outputs", {}).items() if n in other.manifest.outputs}
        manifest.pop("blind_spots", None)
        unordered = {name: sorted(manifest.get(name, ())) for name in ("outputs", "imports", "units")}
        return manifest | unordered | {"output": roles, "version": versions, "order of versions": common}

    def blind_spots(book: Book) -> dict[str, str]:
        spots = book.manifest.blind_spots.items()
        return {f"of {table}: {damage}": why for table, each in spots for damage, why in each.items()}

    # A blind spot is a remark on the rules, and no run reads it.
    remarks = _facts(f"{prefix}blind spot", blind_spots(old), blind_spots(new))
    return [
        *_facts(prefix.strip(), entries(old, new), entries(new, old)),
        *(fact._replace(wording_only=True) for fact in remarks),
    ]


def run_facts(old: Run, new: Run) -> list[Fact]:
    def entries(record: Mapping[str, Any]) -> dict[str, Any]:
        return {
            "period": record["period"] and "{from} to {to}".format_map(record["period"]),
            "known on": record["known_on"],
            "held at version": record["version"],
            "setting": {name: [value] for name, value in record["settings"].items()},
            "accepted gaps": sorted(gap["name"] for gap in record.get("accepted_gaps", ())),
            "input file": {
                each["name"]: f"sha256 {each['sha256'][:_HASH_SHOWN]}" for each in record["inputs"]
            },
        }

    return list(_facts("", entries(old.record), entries(new.record)))


def _facts(what: str, old: Any, new: Any, name: str = "") -> Iterator[Fact]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _facts(f"{what} {key}".strip(), old.get(key), new.get(key), key)
    elif old != new:
        is_entry = isinstance(old, dict) or isinstance(new, dict)
        is_prose = name in _PROSE and not is_entry and not what.startswith(("setting", "input file"))
        yield Fact(what, _text(old), _text(new), is_prose)


def _text(value: Any) -> str | None:
    if isinstance(value, dict):
        return "; ".join(f"{name}: {_text(each)}" for name, each in value.items())
    if isinstance(value, list):
        return ", ".join(value) or None
    return value if value is None or isinstance(value, str) else json.dumps(value)


def compare_findings(old: Run, new: Run) -> tuple[list[dict[str, Any]], list[str]]:
    """Findings that appear or vanish, and a note on each condition whose rows cannot be compared."""
    notes, unknown = [], set()
    for which, record in (("old", old.record), ("new", new.record)):
        unknown |= set(record["unchecked"])
        gaps = {name: entry["gaps"] for name, entry in record.get("coverage", {}).items()}
        for name, count in (record["broken"] | gaps).items():
            if count > sum(finding["rule"] == name for finding in record["findings"]):
                unknown.add(name)
                notes.append(
                    f"{name} has {count:,} findings on the {which} side: too many to compare by row."
                )
    before, after = ({_identity(each): each for each in run.record["findings"]} for run in (old, new))
    accepted = {_identity(gap) for run in (old, new) for gap in run.record.get("accepted_gaps", ())}
    findings = [
        {"change": change, **finding}
        for change, here, there in (("appears", after, before), ("vanishes", before, after))
        for key, finding in here.items()
        if key not in there and key not in accepted and finding["rule"] not in unknown
    ]
    return findings, notes


def _identity(finding: Mapping[str, Any]) -> tuple[str, ...]:
    return finding["rule"], *map(fold, finding["key"].values())


def left_out(old: Run, new: Run) -> Iterator[str]:
    for field, verb in (("skipped", "Skipped"), ("unchecked", "Not checked")):
        before, after = old.record[field], new.record[field]
        for name, needs in (before | after).items():
            where = (
                "both sides"
                if name in before and name in after
                else "the old side"
                if name in before
                else "the new side"
            )
            yield f"{verb} {name} on {where}, so it is not compared: it needs {listing(needs)}."
    coverage = (each for run in (old, new) for each in run.record.get("coverage", {}).items())
    for name, needs in {name: entry["needs"] for name, entry in coverage if entry["needs"]}.items():
        yield f"Not checked whether {name} is complete: that needs {listing(needs)}."
