"""What a verification finds."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pandas as pd

MOST_LISTED = 1_000  # for one file; the rest are only counted


@dataclass(frozen=True)
class Difference:
    """`at` is a row's key or a place in run.json. A side that lacks it has None."""

    check: Literal["digest", "hashes", "replay"]
    file: str | None
    cause: str
    at: str | None = None
    stored: str | None = None
    replayed: str | None = None


def unlike(file: str, at: str, stored: str | None, replayed: str | None) -> Difference:
    one_sided = "is only in the replay" if stored is None else "is not in the replay"
    return Difference(
        "replay", file, one_sided if None in (stored, replayed) else "differs", at, stored, replayed
    )


@dataclass(frozen=True)
class Verified:
    """`record` is what `--json` prints."""

    passed: bool
    digest: str
    record: dict[str, Any] = field(repr=False)

    @property
    def frame(self) -> pd.DataFrame:
        """One row for each difference."""
        import pandas as pd

        return pd.DataFrame(self.record["differences"], columns=[each.name for each in fields(Difference)])
