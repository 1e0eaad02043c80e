"""Prints the path of the newest release of Python on the PATH or under pyenv."""

import os
import re
import subprocess
import sys
from pathlib import Path

_ASK = "import sys; assert sys.version_info.releaselevel == 'final'; print(*sys.version_info[:3])"


def version(python):
    """Empty if it does not run, as with a shim of pyenv's whose version is not chosen."""
    try:
        return [
            int(part) for part in subprocess.run([python, "-c", _ASK], capture_output=True).stdout.split()
        ]
    except OSError:
        return []


pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
folders = [*pyenv.glob("versions/*/bin"), *map(Path, os.get_exec_path())]
found = [path for each in folders for path in each.glob("python3.*") if re.fullmatch(r"\.\d+", path.suffix)]
print(max([sys.executable, *found], key=version))
