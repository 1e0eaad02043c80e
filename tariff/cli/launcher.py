"""`tariff-workbench [FOLDER]`: `tariff open` for a double click. A folder may be dropped on it."""

from __future__ import annotations

import io
import sys
from pathlib import Path

from tariff import cli


def main() -> None:
    sys.argv[1:] = ["open", "--", str(chosen_folder(sys.argv[1:]))]
    said = io.StringIO()
    if sys.stderr is None:  # Windows gives it no console
        sys.stdout, sys.stderr = io.StringIO(), said
    try:
        cli.main()
    except SystemExit as ending:
        if sys.platform == "win32" and ending.code and said.getvalue():
            import ctypes

            ctypes.windll.user32.MessageBoxW(None, said.getvalue(), "tariff", 0)
        raise


def chosen_folder(arguments: list[str]) -> Path:
    if arguments:
        given = Path(arguments[0])
        return given.parent if given.is_file() else given
    documents = Path.home() / "Documents"
    return (documents if documents.is_dir() else Path.home()) / "Tariff workbench"


if __name__ == "__main__":
    main()
