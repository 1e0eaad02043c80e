"""Check that a wheel holds every tracked file of the packages, each in its place, and nothing else."""

import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

wheel, source = map(Path, sys.argv[1:])
folders = tomllib.loads((source / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
expected = set()
for package, folder in folders.items():
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=source / folder, text=True)
    expected |= {f"{package.replace('.', '/')}/{name}" for name in tracked.split("\0") if name}
with ZipFile(wheel) as archive:
    shipped = {name for name in archive.namelist() if ".dist-info/" not in name}

if shipped != expected:
    sys.exit(f"Missing from the wheel: {sorted(expected - shipped)}\nStray: {sorted(shipped - expected)}")
if (top := {name.partition("/")[0] for name in shipped}) != {"tariff", "tariff_engine"}:
    sys.exit(f"The wheel installs {sorted(top)}")
print(f"{wheel.name} holds all {len(shipped)} files")
