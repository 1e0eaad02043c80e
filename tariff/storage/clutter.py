"""What other programs leave among a user's files."""

# These alone may be lost when a folder is replaced: any other hidden file may be the user's own.
LEFT_BY_FILE_BROWSERS = frozenset({".DS_Store", "Thumbs.db", "desktop.ini"})


def is_clutter(name: str) -> bool:
    """What is passed over in reading: hidden files, and what macOS and Excel leave beside a user's own."""
    return name.startswith((".", "~$")) or name == "__MACOSX"
