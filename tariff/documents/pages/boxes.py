"""Pieces of MathML with a guess at their size, because Chromium breaks no formula over lines itself."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

SMALL = 0.8  # the size of scripts, as in formulas.css


class Box(NamedTuple):
    markup: str  # one element
    width: float  # in letters
    tall: bool = False
    open: bool = False  # it ends in a sum, which would seem to take in what follows
    lines: tuple[Box, ...] = ()  # if it is broken over lines, with no brackets around them


def token(tag: str, text: str, style: str = "", space: float = 0) -> Box:
    return Box(f"<{tag}{_class(style)}>{escape(text, quote=False)}</{tag}>", len(text) + space)


def sign(text: str) -> Box:
    """`infix`, or a sign that starts a line would be spaced as a prefix."""
    return Box(f'<mo form="infix">{escape(text)}</mo>', 2.6)


def word(text: str, first: bool = False) -> Box:
    return token("mtext", text, "first word" if first else "word", space=1.6)


def row(*boxes: Box, style: str = "") -> Box:
    if len(boxes) == 1 and not style:
        return boxes[0]
    markup = f"<mrow{_class(style)}>{''.join(box.markup for box in boxes)}</mrow>"
    return Box(markup, width(boxes), any(box.tall for box in boxes), boxes[-1].open)


def width(boxes: Iterable[Box]) -> float:
    return sum(box.width for box in boxes)


def grid(rows: Sequence[Sequence[Box]], style: str) -> Box:
    cells = ("".join(f"<mtd>{box.markup}</mtd>" for box in each) for each in rows)
    markup = f"<mtable{_class(style)}>{''.join(f'<mtr>{each}</mtr>' for each in cells)}</mtable>"
    widest = sum(max(box.width for box in column) for column in zip(*rows, strict=True))
    return Box(markup, widest, True, rows[-1][-1].open)


def flow(pieces: Sequence[Box], room: float, style: str = "lines") -> Box:
    """On as few lines as the room allows."""
    if width(pieces) <= room or len(pieces) == 1:
        return row(*pieces)
    lines: list[list[Box]] = []
    for piece in pieces:
        if not lines or width(lines[-1]) + piece.width > room:
            lines.append([])
        lines[-1].append(piece)
    rows = tuple(row(*line) for line in lines)
    return grid([[each] for each in rows], style)._replace(lines=rows)


def led(lead: Box, box: Box) -> Box:
    """`lead` stands before the first line, where a plain row would put it halfway down."""
    if not box.lines:
        return row(lead, box)
    first, *rest = box.lines
    return grid([[lead, first], *([Box("", 0), each] for each in rest)], "led")


def with_commas(boxes: Sequence[Box]) -> list[Box]:
    return [*(row(box, token("mo", ",")) for box in boxes[:-1]), boxes[-1]]


def fenced(box: Box, pair: str = "()") -> Box:
    """Only a math font can stretch a bracket, so the style sheet draws the tall ones."""
    left, right = (Box(f'<mo stretchy="false">{each}</mo>', 0.8) for each in pair)
    drawn = {"()": "round", "[]": "square", "||": "bars"}[pair]
    return row(left, box, right, style=f"drawn {drawn}" if box.tall or pair == "||" else "")


def _class(style: str) -> str:
    return f' class="{style}"' if style else ""
