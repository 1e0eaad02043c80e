"""`*`, `?` and `~`, which the shells of Windows leave to each program."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Iterable, Iterator

_HOME = re.compile(r"^(--[\w-]+=)?~(?=[/\\]|$)")


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """Click's own would also replace `$name` and `%name%`, and take `[1]` in a name for a pattern."""
    for argument in arguments:
        word = _HOME.sub(lambda found: (found[1] or "") + os.path.expanduser("~"), argument)
        is_pattern = "*" in word or "?" in word
        yield from (is_pattern and sorted(glob.glob(word.replace("[", "[[]")))) or [word]
