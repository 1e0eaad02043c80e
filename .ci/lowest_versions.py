"""Prints pip constraints that hold each dependency to the lowest version that pyproject.toml allows."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in [*project["dependencies"], *project["optional-dependencies"]["solvers"]]:
    name, _, lowest = requirement.partition(">=")
    if not lowest:
        sys.exit(f"pyproject.toml gives no lowest version of {requirement}")
    print(f"{name}=={lowest}")
