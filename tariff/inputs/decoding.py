"""Text in any usual encoding, as UTF-8."""

from __future__ import annotations

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200
_OTHER_ALPHABET = re.compile(rb"[\xc0-\xff]{4}")  # no Western word has four accented letters in a row
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def as_utf8(content: bytes) -> tuple[bytes, int | None]:
    """The text without byte-order marks, and the first line, if any, that is not sound text."""
    text, damage = content, -1
    encoding = _wide_encoding(content)
    if encoding or not content.isascii():
        encoding = encoding or _narrow_encoding(content)
        try:
            decoded = content.decode(encoding)
        except UnicodeDecodeError as error:
            decoded = content.decode(encoding, errors="replace")
            damage = len(plain_text(content[: error.start].decode(encoding, errors="replace")).encode())
        text = plain_text(decoded).encode()
    text = text.removesuffix(b"\x1a")  # the end-of-file mark that `copy` adds on Windows
    damage = text.find(b"\0") if damage < 0 else damage
    return text, None if damage < 0 else len((text[:damage] + b".").splitlines())


def plain_text(text: str) -> str:
    """Names that look alike must be alike: accents are joined to their letters, and unseen marks dropped."""
    return unicodedata.normalize("NFC", re.sub("[\\ufeff\\u200b\\u2060\\xad]", "", text))


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    for first, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[first::2].count(0) > len(sample) / 4:
            return encoding
    return None


def _narrow_encoding(content: bytes) -> str:
    """A mixture, in which one name would read as two, or another code page is left to fail as UTF-8."""
    try:
        content.decode()
    except UnicodeDecodeError:
        return "utf-8" if _UTF8_LETTER.search(content) or _OTHER_ALPHABET.search(content) else "cp1252"
    return "utf-8"
