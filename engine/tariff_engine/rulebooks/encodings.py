"""Rule files and YAML as editors and word processors save them."""

from __future__ import annotations

import codecs
import re

from tariff_engine.support.problems import Problem, Source, TariffError
from tariff_engine.values.names import plain_text

# What Word puts in for quotes, dashes and dots, with the hard space and the signs of citations; and beside
# a plain letter, the accented ones that all of Windows' Latin code pages write alike.
_ACCENTED = rb"[\xc4\xc9\xd3\xd6\xdc\xdf\xe4\xe9\xf3\xf6\xfc]"
_WESTERN = re.compile(
    rb"(?:[\x00-\x7f\x85\x91-\x97\xa0\xa7\xb0\xb6]|(?<=[A-Za-z])%b|%b(?=[A-Za-z]))*+" % (_ACCENTED, _ACCENTED)
)
_HARD_SPACE = re.compile("[\xa0\u2007\u202f]")
_BULLET = re.compile("(?:^|(?<=\r))( *)[\N{EN DASH}\N{EM DASH}\N{BULLET}](?= )", re.MULTILINE)
_REMEDY = "Save the file as plain text with the encoding UTF-8, which Notepad and Word offer under Save As."


def encoding_of(content: bytes) -> str:
    """Letters that differ between code pages are not guessed: a misread name would match nothing."""
    if content.startswith(codecs.BOM_UTF16_LE) or content[1:4:2] == b"\0\0":
        return "utf-16-le"
    if content.startswith(codecs.BOM_UTF16_BE) or content[0:3:2] == b"\0\0":
        return "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return "cp1252" if _WESTERN.fullmatch(content) else "utf-8"
    return "utf-8"


def decode(content: bytes, name: str) -> Source:
    try:
        text = content.decode(encoding_of(content))
    except UnicodeDecodeError as error:
        line = len((content[: error.start] + b".").splitlines())
        raise TariffError(
            Problem("a character here is not in UTF-8", _REMEDY, file=name, line=line)
        ) from None
    if "\0" in text or text.startswith("{\\rtf"):
        raise TariffError(Problem("this is not a text file", _REMEDY, file=name))
    text = plain_text(_HARD_SPACE.sub(" ", text))
    return Source(name, text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"))


def plain_yaml(text: str) -> str:
    """With plain spaces, and hyphens for the bullets of lists. No character changes its place."""
    return _BULLET.sub(r"\1-", _HARD_SPACE.sub(" ", text))
