"""How names are compared."""

from __future__ import annotations

import re
import unicodedata

_UNSEEN = re.compile("[\ufeff\u200b\u2060\xad]")
_AUTOCORRECTED = {0x2018: "'", 0x2019: "'", 0x201C: '"', 0x201D: '"', 0x2013: "-", 0x2026: "..."}


def plain_text(text: str) -> str:
    """Names that look alike must be alike: accents are joined to their letters, and unseen marks dropped."""
    return unicodedata.normalize("NFC", _UNSEEN.sub("", text))


def fold(text: str) -> str:
    """The form in which names are compared: case, spacing and autocorrected signs do not matter."""
    plain = text if text.isascii() else unicodedata.normalize("NFC", text).translate(_AUTOCORRECTED)
    return " ".join(plain.split()).casefold()
