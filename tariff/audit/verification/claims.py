"""What run.json claims, against the record of the replay."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

from tariff.audit.verification.outcome import Difference, unlike
from tariff.runs.folder import FIRST_RELEASE, RECORD

Place = tuple[str | int, ...]
_ABSENT = object()
# Hashes are checked apart, and files that were not used are not kept.
_NOT_REPLAYED = ("sha256", "engine_version", "unused")
_FIRST_KEYS = (
    "format", "rulebook", "title", "proposal", "time_zone", "period", "known_on", "version", "settings",
    "read", "versions", "parameters", "assumptions", "outputs", "skipped", "not_given", "checked",
    "broken", "unchecked", "findings", "warnings", "rulebooks", "inputs", "tables",
)  # fmt: skip
_FIRST_FINDING_KEYS = (
    "kind", "rule", "key", "party", "about", "citations", "version", "formula", "with_values", "actual",
    "expected", "gap", "rows", "place", "text",
)  # fmt: skip
_FINDING_WORDING = ("text", "with_values")


def claim_differences(
    stored: Mapping[str, Any], replayed: Mapping[str, Any]
) -> Iterator[tuple[Difference, bool]]:
    """Each difference, and whether another release may honestly have written it so."""
    if stored["engine_version"] == FIRST_RELEASE:  # which did not look for open readings
        kept = []
        for number, found in enumerate(replayed["findings"]):
            if found["kind"] == "reading" and found not in stored["findings"]:
                yield unlike(RECORD, f"findings[{number}]", None, _text(found)), True
            else:
                kept.append(found)
        replayed = {**replayed, "findings": kept}
        if _names_fewer_versions(stored["versions"], replayed["versions"]):
            yield unlike(RECORD, "versions", _text(stored["versions"]), _text(replayed["versions"])), True
            replayed = {**replayed, "versions": stored["versions"]}
    sides = ({key: side[key] for key in side if key not in _NOT_REPLAYED} for side in (stored, replayed))
    for place, was, now in _walk((), *sides):
        at = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in place).removeprefix(".")
        is_newer_key = _is_open_to_new_keys(place) and (
            now is _ABSENT or (was is _ABSENT and _is_later(place))
        )
        yield unlike(RECORD, at, _text(was), _text(now)), is_newer_key or _is_wording(place)


def _names_fewer_versions(stored: list[Any], replayed: list[Any]) -> bool:
    """The first release left a version out on the days when it lay under a later one."""
    was, now = ([{**each, "days": None} for each in side] for side in (stored, replayed))
    books = {each["rulebook"] for each in now}
    return (
        stored != replayed
        and len(now) > len(books)
        and {each.get("rulebook") for each in was} == books
        and all(each in now for each in was)
    )


def _is_later(place: Place) -> bool:
    """Whether it is a key that the first release did not write."""
    if len(place) == 1:
        return place[0] not in _FIRST_KEYS
    return place[0] == "findings" and place[2] not in _FIRST_FINDING_KEYS


def _is_wording(place: Place) -> bool:
    return place[0] in ("warnings", "typed") or (
        place[0] == "findings" and place[-1] in _FINDING_WORDING and len(place) == 3
    )


def _is_open_to_new_keys(place: Place) -> bool:
    """The record itself, and its entries. Elsewhere a key is the name of a rule, table or index."""
    return len(place) in (1, 3) and isinstance(place[-1], str)


def _walk(place: Place, was: Any, now: Any) -> Iterator[tuple[Place, Any, Any]]:
    if isinstance(was, dict) and isinstance(now, dict):
        for key in now | was:
            yield from _walk((*place, key), was.get(key, _ABSENT), now.get(key, _ABSENT))
    elif isinstance(was, list) and isinstance(now, list) and len(was) == len(now):
        for position, pair in enumerate(zip(was, now, strict=True)):
            yield from _walk((*place, position), *pair)
    elif isinstance(was, list) and isinstance(now, list):
        yield from _unmatched(place, was, now)
    elif type(was) is not type(now) or was != now:  # to Python, true equals 1
        yield place, was, now


def _unmatched(place: Place, was: list[Any], now: list[Any]) -> Iterator[tuple[Place, Any, Any]]:
    """Lists of unlike length, so that one dropped entry does not make all that follow it differ."""
    stored, replayed = set(map(_text, was)), set(map(_text, now))
    if stored == replayed:
        yield place, was, now
    yield from (
        ((*place, at), entry, _ABSENT) for at, entry in enumerate(was) if _text(entry) not in replayed
    )
    yield from (((*place, at), _ABSENT, entry) for at, entry in enumerate(now) if _text(entry) not in stored)


def _text(value: Any) -> str | None:
    return None if value is _ABSENT else json.dumps(value, ensure_ascii=False)
