"""`tariff.verify`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from hashlib import sha256
from typing import Any

from tariff.audit.verification.outcome import MOST_LISTED, Difference, Verified
from tariff.audit.verification.replay import replay_differences
from tariff.runs.digest import digest as digest_of
from tariff.runs.folder import RECORD, Run, as_found, open_run
from tariff.runs.replacement import added_files
from tariff.storage.library import PathLike, locate, shipped
from tariff.storage.line_ends import with_lf
from tariff_engine import __version__
from tariff_engine.rulebooks.loader import load_book
from tariff_engine.support.problems import Problem, TariffError
from tariff_engine.support.progress import announce


def verify(run: Run | PathLike, *, digest: str | None = None) -> Verified:
    """Check a run's hashes, settle it again from its own rules and inputs, and name what differs.

    `digest` is the one that was kept when the run was made. A difference raises no exception.
    """
    kept = None if digest is None else _as_digest(digest)
    if not isinstance(run, Run):
        run = open_run(run)
    elif run.folder:
        run = open_run(run.folder)  # its run.json may have changed since it was opened
    announce("checking the hashes")
    found = as_found(run)
    actual = digest_of(found)
    differences = list(_hash_differences(run, found))
    if kept not in (None, actual):
        cause = f"the digest is not {kept}: these are other inputs, rules, options or results"
        differences.insert(0, Difference("digest", None, cause))
    notes: list[Difference] = []
    other_release = run.record["engine_version"] != __version__
    for difference, may_vary in replay_differences(found):
        (notes if may_vary and other_release else differences).append(difference)
    record = {
        "passed": not differences,
        "digest": actual,
        "digest_matches": None if kept is None else kept == actual,
        "rulebook": run.record["rulebook"],
        "proposal": _is_proposal(run, differences),
        "made_by": run.record["engine_version"],
        "replayed_by": __version__,
        "files": len(run.record["sha256"]),
        "rulebooks": [_against_shipped(book, found) for book in run.record["rulebooks"]],
        "count": len(differences),
        "differences": list(_listed(differences)),
        "notes": list(_listed(notes)),
    }
    return Verified(not differences, actual, record)


def _as_digest(text: str) -> str:
    digits = "".join(text.split()).lower()  # a page or a mail may have broken the line
    if not re.fullmatch("[0-9a-f]{64}", digits):
        remedy = "Give all 64 letters and digits that `tariff run` printed after `Digest`."
        raise TariffError(Problem(f"`{text}` is not a digest", remedy))
    return digits


def _hash_differences(run: Run, found: Run) -> Iterator[Difference]:
    now = found.record["sha256"]
    for path, recorded in run.record["sha256"].items():
        if path not in now:
            yield Difference("hashes", path, "missing")
        elif now[path] != recorded:
            cause = f"changed: its hash is not the one in {RECORD}"
            if recorded in _hashes_with_other_line_ends(found.read(path)):
                cause += ". Only its line ends differ, as after a checkout by Git with core.autocrlf"
            yield Difference("hashes", path, cause)
    for path in added_files(run.folder, run) if run.folder else ():
        yield Difference("hashes", path, "added: the run did not write it")


def _hashes_with_other_line_ends(content: bytes) -> Iterator[str]:
    for end in (b"\n", b"\r\n"):
        yield sha256(with_lf(content).replace(b"\n", end)).hexdigest()


def _is_proposal(run: Run, differences: Iterable[Difference]) -> bool:
    """The replay's word counts, where the record denies it."""
    denied = any((each.file, each.at, each.replayed) == (RECORD, "proposal", "true") for each in differences)
    return denied or run.record.get("proposal") is True


def _against_shipped(book: dict[str, Any], found: Run) -> dict[str, Any]:
    name, prefix = book["name"], f"{book['folder']}/"
    if name not in (folders := shipped()):
        return {"name": name, "same_as_shipped": None, "differing_files": []}
    installed = load_book(name, folders[name], locate).files
    theirs = {path: with_lf(content) for path, content in installed.items()}
    ours = {
        path.removeprefix(prefix): with_lf(found.read(path))
        for path in found.record["sha256"]
        if path.startswith(prefix)
    }
    differing = sorted(path for path in theirs | ours if theirs.get(path) != ours.get(path))
    return {"name": name, "same_as_shipped": not differing, "differing_files": differing}


def _listed(differences: Iterable[Difference]) -> Iterator[dict[str, Any]]:
    seen: Counter[str | None] = Counter()
    for difference in differences:
        seen[difference.file] += 1
        if seen[difference.file] <= MOST_LISTED:
            yield asdict(difference)
