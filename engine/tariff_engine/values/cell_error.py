"""The error for one value that cannot be read."""

from __future__ import annotations

_LONGEST_QUOTE = 60


class CellError(ValueError):
    """Whoever catches it knows the file and line."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy


def quoted(text: str) -> str:
    """A user's text for a message: short, on one line, with control characters made visible."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_QUOTE])
    return f"`{shown}...`" if len(text) > _LONGEST_QUOTE else f"`{shown}`"
