"""Commands that a user can paste."""

from __future__ import annotations

import os
import shlex
import subprocess


def command_line(*words: str) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
