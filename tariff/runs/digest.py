"""The one digest of a run. docs/run-folder.md gives its recipe, which format 1 may never change."""

from __future__ import annotations

import json
from hashlib import sha256

from tariff.runs.folder import NOTICE, Run

_ASKED = ("format", "rulebook", "period", "known_on", "version", "settings")


def digest(run: Run) -> str:
    """64 hex digits that stand for the inputs, the rules, what was asked for, and the results.

    Parquet bytes and the wording of messages vary by release, so they are left to `verify`'s replay.
    """
    record = run.record
    covered = {key: record[key] for key in _ASKED}
    covered["imports"] = {book["folder"]: book["imports"] for book in record["rulebooks"]}
    covered["sha256"] = {
        path: hashed
        for path, hashed in record["sha256"].items()
        if path != NOTICE and not path.startswith("tables/")
    }
    return sha256(json.dumps(covered, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
