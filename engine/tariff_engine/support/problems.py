"""What went wrong, where, and what to do about it."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import groupby

_WIDEST_EXCERPT = 160


@dataclass(frozen=True)
class Source:
    """A text file, under the name that messages give it."""

    name: str
    text: str = field(repr=False)

    @cached_property
    def line_ends(self) -> list[int]:
        return [match.start() for match in re.finditer("\n", self.text)]


@dataclass(frozen=True)
class Span:
    """Characters `start` up to `end` of a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def one_line(self) -> str:
        return " ".join(self.text.split())

    @property
    def line(self) -> int:
        return bisect_left(self.source.line_ends, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def place(self) -> str:
        return f"{self.source.name}:{self.line}"


@dataclass(frozen=True)
class Problem:
    """One thing wrong. It is located by a `span` where the text is at hand, else by `file` and `line`."""

    cause: str
    remedy: str = ""
    span: Span | None = None
    file: str | None = None
    line: int | None = None
    labels: tuple[tuple[Span, str], ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def location(self) -> tuple[str | None, int | None]:
        return (self.span.source.name, self.span.line) if self.span else (self.file, self.line)


class TariffError(Exception):
    """Bad rules, data or usage. `problems` lists all that were found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n\n".join(map(render_problem, self.problems))


def raise_if_any(problems: Iterable[Problem]) -> None:
    """Raise the problems, in file and line order."""
    ordered = sorted(problems, key=lambda p: (p.location[0] or "", p.location[1] or 0))
    if ordered:
        raise TariffError(*ordered)


def suggest(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A remedy that offers the nearest known name, or `otherwise` if none is near."""
    spellings = {candidate.casefold(): candidate for candidate in sorted(known)}
    nearest = get_close_matches(name.casefold(), spellings, n=1)
    return f"Did you mean `{spellings[nearest[0]]}`?" if nearest else otherwise


def respell(name: str, known: Iterable[str], otherwise: str) -> str:
    """As `suggest`, where a near name means something else, as among functions and units. It forgives
    only capitals, `_`, two letters swapped, and in a long name a letter doubled or not.
    """

    def letters(word: str) -> str:
        word = word.casefold().replace("_", "")
        return "".join(letter for letter, _ in groupby(word)) if len(word) > 5 else word

    typed = letters(name)
    swaps = {typed[:at] + typed[at : at + 2][::-1] + typed[at + 2 :] for at in range(len(typed))}
    return suggest(name, [each for each in known if letters(each) in swaps], otherwise)


def listing(words: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *most, final = list(words) or ["none"]
    return f"{', '.join(most)} {last} {final}" if most else final


def render_problem(problem: Problem) -> str:
    file, line = problem.location
    place = [file, line, problem.span.column if problem.span else None]
    prefix = ":".join(str(part) for part in place if part is not None)
    lines = [f"{prefix}: error: {problem.cause}" if prefix else f"error: {problem.cause}"]
    marks = problem.labels or (((problem.span, ""),) if problem.span else ())
    shown = None
    for span, label in marks:
        if span.source.name != file:
            lines.append(f"  {span.place}")
        excerpt, carets = _excerpt(span, label)
        if excerpt != shown:
            lines.append(excerpt)
        lines.append(carets)
        shown = excerpt
    lines += [f"  {note}" for note in problem.notes]
    if problem.remedy:
        lines.append(f"  fix: {problem.remedy}")
    return "\n".join(lines)


def problem_json(problem: Problem) -> dict[str, object]:
    file, line = problem.location
    return {
        "file": file,
        "line": line,
        "column": problem.span.column if problem.span else None,
        "cause": problem.cause,
        "notes": [*(f"{span.text}: {label}" for span, label in problem.labels), *problem.notes],
        "remedy": problem.remedy,
    }


def _excerpt(span: Span, label: str) -> tuple[str, str]:
    indent = span.column - 1
    text = span.source.text[span.start - indent :].partition("\n")[0].replace("\t", " ")
    skipped = max(0, indent - _WIDEST_EXCERPT // 2) if len(text) > _WIDEST_EXCERPT else 0
    text, indent = text[skipped : skipped + _WIDEST_EXCERPT].rstrip(), indent - skipped
    width = max(1, min(span.end - span.start, len(text) - indent))
    return f"{span.line:>5} | {text}".rstrip(), f"      | {' ' * indent}{'^' * width} {label}".rstrip()
