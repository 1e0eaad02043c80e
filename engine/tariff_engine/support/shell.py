"""Commands that a user can paste."""

from __future__ import annotations

import os
import re
import shlex


def command_line(*words: str) -> str:
    return " ".join(map(windows_word if os.name == "nt" else shlex.quote, words))


def windows_word(word: str) -> str:
    """`subprocess.list2cmdline` would leave `&`, `<` and `|` bare, for the shell to act on."""
    if re.fullmatch(r"[\w=:./\\-]+", word):
        return word
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'
