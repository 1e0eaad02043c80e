"""Git on Windows rewrites line ends as it checks files out, which changes their hashes."""

from pathlib import Path

_NAME = ".gitattributes"
_TEXT = b"# Hashes and digests cover every byte, so Git must leave line ends as they are.\n* -text\n"
GIT_ATTRIBUTES = {_NAME: _TEXT}


def with_lf(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n")


def is_our_git_attributes(path: Path) -> bool:
    return path.name == _NAME and path.is_file() and with_lf(path.read_bytes()) == _TEXT
