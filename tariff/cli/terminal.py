"""Printing. Everything passes through here, so that users' text never acts on the terminal."""

from __future__ import annotations

import errno
import io
import json
import os
import re
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import TextIO

from tariff.cli.progress import erased

# Control characters, and those that reorder the text around them.
_ACTIVE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def redirect_in_utf8() -> None:
    """Windows would write to a file or a pipe in a code page that lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not (
            stream.isatty() or os.environ.get("PYTHONIOENCODING")
        ):
            stream.reconfigure(encoding="utf-8", errors=stream.errors)


def say(*lines: str) -> None:
    _write(sys.stdout, lines)


def warn(*lines: str) -> None:
    _write(sys.stderr, lines)


def print_json(record: object) -> None:
    say(json.dumps(record, indent=2))


def table(rows: Sequence[Sequence[str]], right: Collection[int] = (), indent: str = "  ") -> list[str]:
    """Lines with the columns aligned: to the left, but for those numbered in `right`."""
    cells = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligned = [
        [cell.rjust(widths[at]) if at in right else cell.ljust(widths[at]) for at, cell in enumerate(row)]
        for row in cells
    ]
    return [(indent + "  ".join(row)).rstrip() for row in aligned]


def indented(text: str, indent: str = "  ") -> str:
    return "\n".join(indent + line for line in text.split("\n"))


def _write(stream: TextIO, lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in lines).replace("\r\n", "\n")
    text = _ACTIVE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    encoding = stream.encoding or "utf-8"
    try:
        with erased():
            stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
            stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python's last flush fails too
        if not _is_closed_pipe(error):  # a reader such as `head` may leave early
            raise


def _is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)
