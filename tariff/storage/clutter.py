"""What other programs leave among a user's files."""

import re

# The notes of file browsers, macOS's `._` companions, and the lock files of Office and LibreOffice.
_LEFT_BY_PROGRAMS = re.compile(r"\.DS_Store|Thumbs\.db|desktop\.ini|__MACOSX|\._.*|~\$.*|\.~lock\..*#", re.I)


def is_left_by_programs(name: str) -> bool:
    """These alone may be lost when a folder is replaced: any other hidden file may be the user's own."""
    return bool(_LEFT_BY_PROGRAMS.fullmatch(name))


def is_clutter(name: str) -> bool:
    """What is passed over in reading."""
    return name.startswith(".") or is_left_by_programs(name)
