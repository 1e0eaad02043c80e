"""Links to the views of a run."""

from __future__ import annotations

from collections.abc import Mapping
from urllib.parse import quote, urlencode


def address(view: str, name: str, key: Mapping[str, str] | None = None) -> str:
    """As `address` in report-data.js."""
    return f"#{view}/{quote(name)}" + (f"?{urlencode(key)}" if key else "")
