"""Recognise the syntax errors that people bring from Excel and from prose."""

from __future__ import annotations

import re
from difflib import get_close_matches
from typing import get_args

from tariff_engine.support.problems import Problem, Span, suggest
from tariff_engine.syntax.tree import DeclarationKind
from tariff_engine.values.units import BUILT_IN

_DECLARATIONS = sorted({*get_args(DeclarationKind), "replace"} - {"unreadable"})
KEYWORDS = ("in", "for", "then", "else", "among", "by", "rounded", "to")
_WORDS = (*KEYWORDS, "if", "when", "otherwise", "where", "and", "or", "not", "same", "cite", "assume", "let")


def find_habit(before: str, found: str, rest: str, span: Span, expected: set[str]) -> Problem | None:
    """`found` starts `rest`, where parsing stopped; `before` has its text and comments blanked."""
    last = re.search(r"(\w*)\s*$", before[-200:])
    previous = last[1] if last else ""
    start = span.start - (len(before) - before.rindex(previous))
    previous_span = Span(span.source, start, start + len(previous))
    starts_line = not before.rpartition("\n")[2].strip()
    opened = open_bracket(before)
    if (
        opened is not None and found in (",", "=") and re.search(r"\bif\s*$", before[:opened], re.IGNORECASE)
    ) or ("THEN" in expected and re.search(r"\bif\s*\([^()]*,", before) and found != "then"):
        return Problem("IF is written with words here", "Write: if a == b then x else y.", span)
    if previous.lower() in _WORDS and not previous.islower():
        return _capitals(previous_span)
    if found.lower() in _WORDS and not found.islower():
        return _capitals(span)
    if found == "^" and "STAR" in expected:
        remedy = "Add brackets: (x ^ 2) ^ 3 or x ^ (2 ^ 3)."
        return Problem("Excel and algebra read a power of a power differently", remedy, span)
    if "COLON" in expected and re.match(r"\s*(replace\s+)?function\b[^=]*$", before):
        remedy = "Write it as in `function above(x: MW, limit: MW): MW = ...`."
        return Problem("a function needs a unit or type for each argument, and for its result", remedy, span)
    if found in BUILT_IN and previous.isdigit() and starts_line:
        return Problem("a unit must be on the same line as its number", "Move it up.", span)
    if found in BUILT_IN and "STAR" in expected:
        return Problem("a unit can only follow a number", f"Multiply instead: ... * 1 {found}.", span)
    if found == "." and re.match(r"\.[0-9]", rest):
        return Problem("a number cannot start with a point", "Write a 0 first, as in 0.5.", span)
    if found.isdigit() and re.search(r"[0-9] $", before):
        return Problem("a number cannot have a space in it", "Write 30000 or 30_000.", span)
    if found in ("/", "-") and {"CITE", "EQUAL"} <= expected:
        return Problem("a unit cannot have spaces in it", "Write it as in USD/kW-month.", span)
    if "COLON" in expected and found == "=" and re.search(r"\bparameter\s+\w+\s*$", before[-200:]):
        return Problem(
            "a parameter needs its unit", f"Write it as in `parameter {previous}: USD = 5 USD`.", span
        )
    if "COLON" in expected and "PLUS" not in expected and found != "(":
        remedy = "Write `rule name[...]: USD = ...`, or `invariant name[...]: ...`. A name has no spaces."
        return Problem("a `:` is missing here", remedy, span)
    if "COLON" in expected and found == "(":
        return Problem("indices stand in square brackets", "Write `rule name[x in table]: ...`.", span)
    if found in ("cite", "assume", "let") and "STAR" in expected and opened is None:
        return Problem(f"`{found}` comes before the formula", "Move it above the `=`.", span)
    if previous in ("if", "when") and "STAR" in expected:  # it was taken for a name
        cause = f"this `{previous}` is part of a larger formula"
        return Problem(cause, f"Put brackets around it: ({previous} ... then ...).", previous_span)
    if found == ")" and opened is None:
        return Problem("this `)` closes nothing", "Remove it, or add the missing `(`.", span)
    if not found and "ELSE" in expected:
        return Problem("this `if` has no `else`", "Say what applies otherwise, as in `else 0`.", span)
    if previous in ("if", "when", "not", "same", "allocate") and found in ("]", ".", ")"):
        return Problem(f"`{previous}` is a word of the language", "Choose another name.", previous_span)
    if "STAR" in expected and starts_line and (kind := declaration_meant(found)):
        return Problem(f"a declaration cannot start with `{found}`", kind, span)
    return None


def declaration_meant(word: str) -> str:
    return suggest(word, get_close_matches(word.lower(), _DECLARATIONS, cutoff=0.7))


def _capitals(word: Span) -> Problem:
    return Problem("the language's words are in small letters", f"Write `{word.text.lower()}`.", word)


def open_bracket(text: str) -> int | None:
    opened = []
    for position, character in enumerate(text):
        if character in "([":
            opened.append(position)
        elif character in ")]" and opened:
            opened.pop()
    return opened[-1] if opened else None
