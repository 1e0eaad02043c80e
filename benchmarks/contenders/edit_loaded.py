"""Time the errors after one edit of the largest rulebook. The first argument names the edit."""

import sys

import tariff
from benchmarks.contenders import timed

FILE = "outages.tariff"
EDITS = {  # the old text, the new, and the errors that follow
    "formula": ("0.01 USD)", "0.05 USD)", 0),
    "heading": (
        "in outage_impacts where outage_counts[outage]",
        "in outage_impacts",
        0,
    ),  # of a much-used set
    "mistake": ("0.01 USD)", "0.01 MW)", 1),
}


def main(edit: str) -> None:
    old, new, expected = EDITS[edit]
    editor = tariff.editor("nyiso/make-whole")
    text = editor.text(FILE)
    assert old in text and not editor.errors()
    with timed():
        editor.edit(FILE, text.replace(old, new))
        errors = editor.errors()
    assert len(errors) == expected


if __name__ == "__main__":
    main(sys.argv[1])
