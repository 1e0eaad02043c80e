"""Apostrophes that keep a spreadsheet from taking text in a CSV file for a formula.

Where Excel splits lines on semicolons, it does not see the quotes around a cell that follows a comma. So a
cell may also start after any semicolon, tab or line end within the text.
"""

import re

# How text starts if it needs a guard, and what stands before and after a guard within it.
START, BREAK, INNER_START = r"[-=+@\t\r']", r"[;\t\r\n]", r"\"*[-=+@']"

_PLACE = re.compile(f"(?<={BREAK})(?={INNER_START})")
_START = re.compile(START)
_GUARD = re.compile(f"^'(?={START})|(?<={BREAK})'(?={INNER_START})")
_CELL = re.compile(r'"[^"]*(?:""[^"]*)*"|[^,\n]+')


def guard_text(text: str) -> str:
    return "'" * bool(_START.match(text)) + _PLACE.sub("'", text)


def unguard_text(text: str) -> str:
    return _GUARD.sub("", text) if "'" in text else text


def with_inner_guards(content: bytes) -> bytes:
    """A CSV file that has guards only at the starts of its cells, as release 0.1.0 wrote results."""
    if not any(sign in content for sign in b';\t"'):
        return content
    text = content.decode(errors="surrogateescape")
    return _CELL.sub(lambda cell: _PLACE.sub("'", cell[0]), text).encode(errors="surrogateescape")
