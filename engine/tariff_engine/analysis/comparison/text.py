"""Changes as a redline."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from textwrap import indent

from tariff_engine.analysis.comparison.records import SAME, Change

_WORD = re.compile(r"(\s*)(\d+(?:[.-]\d+)+|\w+|[<>=!]=|\S)")
_MARKS = {
    False: (r"[-\g<0>-]", r"{+\g<0>+}"),
    True: ("\x1b[9;31m\\g<0>\x1b[0m", "\x1b[4;32m\\g<0>\x1b[0m"),
}


def render(changes: Sequence[Change], colour: bool) -> str:
    return "\n".join("\n".join(_lines(change, colour)) + "\n" for change in changes)


def _lines(change: Change, colour: bool) -> Iterator[str]:
    title = change.name if change.kind == "calendar" else f"{change.kind} {change.name}"
    said: str = change.verdict
    if change.action != "changed":
        said = f"{change.action}, {SAME}" if change.verdict == SAME else change.action
    heading = _plain(f"{title}: {said}" + (f" ({change.days})" if change.days else ""))
    yield f"\x1b[1m{heading}\x1b[0m" if colour else heading
    if change.citations:
        yield _plain(f"  source: {'; '.join(change.citations)}")
    if change.old or change.new:
        yield indent(_redline(change.old, change.new, colour), "    ")
    for detail in change.details:
        yield f"  {_plain(detail.what)}: {_redline(detail.old, detail.new, colour)}"
    if change.reason:
        yield _plain(f"  why: {change.reason}")
    yield from (_plain(f"    {line}") for line in change.witness)
    if change.downstream:
        names = (f"{name} (output)" if name in change.outputs else name for name in change.downstream)
        yield f"  downstream: {', '.join(names)}"


def _plain(text: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\t" else ascii(c)[1:-1] for c in text)


def word_changes(old: str, new: str) -> Iterator[tuple[str, str, str]]:
    """In order: text that stays, then any that was removed, then any that was added."""
    before, after = _WORD.findall(old), _WORD.findall(new)
    if [w for _, w in before] == [w for _, w in after]:  # the change is in the spaces
        before, after = (re.findall(r"(\s*)(\S+)", text) for text in (old, new))
    matcher = SequenceMatcher(None, [w for _, w in before], [w for _, w in after], autojunk=False)
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        gone, come = ("".join(map("".join, run)) for run in (before[start:end], after[new_start:new_end]))
        if tag == "equal":
            yield come, "", ""
        else:
            lead = come or gone
            yield lead[: len(lead) - len(lead.lstrip())], gone.lstrip(), come.lstrip()


def _redline(old: str | None, new: str | None, colour: bool) -> str:
    pieces = []
    for kept, *changed in word_changes(_plain(old or ""), _plain(new or "")):
        pieces.append(kept)
        pieces += [re.sub(r"\S.*", mark, text) for mark, text in zip(_MARKS[colour], changed, strict=True)]
    return "".join(pieces)
