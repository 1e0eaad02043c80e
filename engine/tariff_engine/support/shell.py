"""Commands that a user can paste.

No quotes keep both `%NAME%` from Command Prompt and `$name` from PowerShell. So such a sign is written by
its number, as `{U+0024}`, which means nothing to any shell and which the command reads back.
"""

from __future__ import annotations

import os
import re
import shlex

_LIVE_ON_WINDOWS = re.compile("[$%](?=[^ ])|[`\u201c-\u201e]")  # PowerShell takes curly quotes for quotes
_NUMBERED = re.compile(r"\{U\+(00[2-7][0-9A-F]|201[C-E])\}")


def command_line(*words: str) -> str:
    quote = windows_word if os.name == "nt" else shlex.quote
    return " ".join(quote(_NUMBERED.sub(lambda found: _number("{") + found[0][1:], word)) for word in words)


def windows_word(word: str) -> str:
    """`subprocess.list2cmdline` would leave `&`, `<` and `|` bare, for the shell to act on."""
    if re.fullmatch(r"[\w=:./\\-]+", word):
        return word
    word = _LIVE_ON_WINDOWS.sub(lambda sign: _number(sign[0]), word)
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def with_signs(word: str) -> str:
    """A word of a pasted command, as it was meant."""
    return _NUMBERED.sub(lambda found: chr(int(found[1], 16)), word)


def _number(sign: str) -> str:
    return f"{{U+{ord(sign):04X}}}"
