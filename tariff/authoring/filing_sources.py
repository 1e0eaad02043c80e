"""The `source` lines that a filing's file needs, for the citations copied into it."""

from __future__ import annotations

import re
from itertools import count

from tariff_engine.syntax.tree import Declaration

_CITED = re.compile(r'"[^"\n]*"|“[^”\n]*”|#.*|^\s*\|.*|(\bcite\s+)(\w+)', re.MULTILINE)


def quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""'))


class FilingSources:
    """Two files may give one short name to different documents; the second then gets a number."""

    def __init__(self) -> None:
        self._titles: dict[str, str] = {}

    def carry(self, declared: Declaration, text: str) -> str:
        """The text of a declaration, as it must read in the new file."""
        names = {each.name.name: self._name(each.name.name, *each.citations) for each in declared.documents}
        return _CITED.sub(lambda found: found[1] + names[found[2]] if found[2] in names else found[0], text)

    def lines(self) -> str:
        return "\n".join(f"source {name} = {quoted(title)}" for name, title in self._titles.items())

    def _name(self, wanted: str, title: str) -> str:
        names = (wanted if number == 1 else f"{wanted}_{number}" for number in count(1))
        return next(name for name in names if self._titles.setdefault(name, title) == title)
