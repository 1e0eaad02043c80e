"""Text in any usual encoding, as UTF-8."""

from __future__ import annotations

import codecs
import re

from tariff.inputs.read_settings import flag
from tariff_engine.values.cell_error import quoted
from tariff_engine.values.names import plain_text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200
_EDGE = rb'[,;|"\t\r\n]'  # of a cell
# What Western text does not have in Windows-1252: many such bytes in a row, a rare sign (where
# Japanese characters begin) before another, or a sign between accented letters.
_OTHER_ALPHABET = re.compile(
    rb"[\xc0-\xff]{4}|[\x80-\x9f\xa1-\xff]{4}|[\x82\x83\x86-\x89\x8b\x98\x9b][\x40-\xff]"
    rb"|[\xa4\xa6\xa8\xac\xaf\xb6\xb8][\x80-\xff]|[\xb0-\xb3\xb5\xb9\xbc-\xbe][\xc0-\xff]"
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def as_utf8(content: bytes, code_page: str = "") -> tuple[bytes, int | None]:
    """The text without byte-order marks, and the first line, if any, that is not sound text.

    `code_page` is for a file that is neither UTF-8 nor UTF-16.
    """
    text, damage = content, -1
    encoding = _wide_encoding(content)
    if encoding or not content.isascii():
        encoding = encoding or _narrow_encoding(content, code_page)
        try:
            decoded = content.decode(encoding)
        except UnicodeDecodeError as error:
            decoded = content.decode(encoding, errors="replace")
            damage = len(plain_text(content[: error.start].decode(encoding, errors="replace")).encode())
        text = plain_text(decoded).encode()
    text = text.removesuffix(b"\x1a")  # the end-of-file mark that `copy` adds on Windows
    damage = text.find(b"\0") if damage < 0 else damage
    return text, None if damage < 0 else len((text[:damage] + b".").splitlines())


def guess_notes(name: str, content: bytes) -> list[str]:
    """No file says which code page it is in, so show what taking it for Windows-1252 made of a word."""
    if content.isascii() or _wide_encoding(content) or _narrow_encoding(content, "") != "cp1252":
        return []
    at = next(re.finditer(rb"[\x80-\xff]", content)).start()
    before, after = (
        re.split(_EDGE, content[max(at - 20, 0) : at])[-1],
        re.split(_EDGE, content[at : at + 20])[0],
    )
    word = quoted((before + after).decode("cp1252", errors="replace"))
    advice = f"{flag('encoding', 'cp1252')} or another code page settles it"
    return [f"{name}: read as Windows-1252, which gives {word}; {advice}"]


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    for first, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if sample[first::2].count(0) > len(sample) / 4:
            return encoding
    return None


def _narrow_encoding(content: bytes, code_page: str) -> str:
    """A mixture, in which one name would read as two, or another code page is left to fail as UTF-8."""
    try:
        content.decode()
    except UnicodeDecodeError:
        if code_page and not content.startswith(codecs.BOM_UTF8):
            return code_page
        return "utf-8" if _UTF8_LETTER.search(content) or _OTHER_ALPHABET.search(content) else "cp1252"
    return "utf-8"
