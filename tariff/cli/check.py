"""`tariff check`."""

from __future__ import annotations

from dataclasses import asdict

import tariff
from tariff.cli.options import AsJson, Rulebook
from tariff.cli.terminal import print_json, say
from tariff_engine.support.phrases import counted


def check(rulebook: Rulebook, as_json: AsJson = False) -> None:
    """Check syntax, names, indices, units, cycles and versions."""
    checked = tariff.check(rulebook)
    if as_json:
        print_json(asdict(checked) | {"errors": []})
    else:
        scope = f"{counted(len(checked.versions), 'version')} and {counted(len(checked.imports), 'import')}"
        say(f"{checked.rulebook}: no errors in {scope}")
