"""Say what a syntax error means, to someone who has never seen the grammar."""

from __future__ import annotations

import re
from collections.abc import Callable

from lark import UnexpectedInput, UnexpectedToken

from tariff_engine.support.problems import Problem, Span, listing, suggest
from tariff_engine.syntax.builder import thousands_problem
from tariff_engine.syntax.common_mistakes import KEYWORDS, declaration_meant, find_habit, open_bracket

_WANTED = {
    "COLON": "`:`",
    "RPAR": "`)`",
    "RSQB": "`]`",
    "COMMA": "`,`",
    "EQUAL": "`=`",
    "TYPE": "a unit or type, such as USD,",
    "ROW": "a table row that starts with `|`",
    "TEXT": "text in double quotes",
    "PROSE": "text in double quotes",
    "NAME": "a name",
    "NUMBER": "a number",
}
_CHARACTERS = {
    "$": "Write the unit after the number: 5 USD.",
    "'": 'Put text in double quotes: "like this".',
    '"': "Close the text with a double quote on the same line. To go on, start new quotes on the next line.",
    ";": "Separate values with commas; a rule needs nothing at its end.",
    "&": "Write `and` between conditions. Text cannot be joined.",
    "\N{LEFT SINGLE QUOTATION MARK}": 'Put text in double quotes: "like this".',
    "\N{LEFT DOUBLE QUOTATION MARK}": 'Use " at both ends of the text, on one line.',
    "%": "Write % only straight after a number, as in 5%.",
    "{": "Use [ ] for indices and lists, and ( ) for the rest.",
    "=>": "Write >=.",
    "=<": "Write <=.",
    "\N{GREATER-THAN OR EQUAL TO}": "Write >=.",
    "\N{LESS-THAN OR EQUAL TO}": "Write <=.",
    "\N{NOT EQUAL TO}": "Write <>.",
    "\N{MULTIPLICATION SIGN}": "Write * to multiply.",
    "\N{DIVISION SIGN}": "Write / to divide.",
    "\N{EN DASH}": "Write a plain hyphen to subtract.",
}
_TEXT_OR_COMMENT = re.compile(r'"[^"\n]*"|“[^”\n]*”|#[^\n]*')


def describe_mistake(
    error: UnexpectedInput, expected_after: Callable[[str], set[str]], chunk: Span
) -> Problem:
    text = chunk.text
    ended = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    at = (
        (error.token.end_pos or 0)
        if isinstance(error, UnexpectedToken) and ended
        else error.pos_in_stream or 0
    )
    word = re.match(r"\w+|[=<>!]+|.?", "" if ended else text[at:])
    found = word[0] if word else ""
    span = Span(chunk.source, chunk.start + at, chunk.start + at + len(found))
    before = _TEXT_OR_COMMENT.sub(lambda match: " " * len(match[0]), text[:at])
    expected = expected_after(text[:at])

    if "RULE" in expected:
        remedy = (
            declaration_meant(found) or "Start with rule, parameter, set or table, or with # for a comment."
        )
        return Problem(f"a declaration cannot start with `{found}`", remedy, span)
    if habit := find_habit(before, found, text[at:], span, expected):
        return habit
    if found in _CHARACTERS and (found != '"' or text[at:].partition("\n")[0].count('"') == 1):
        return Problem(f"`{found}` cannot stand here", _CHARACTERS[found], span)
    if re.search(r"[0-9]$", before) and re.match(r",[0-9]{3}", text[at:]):
        return thousands_problem(span)
    if found == "=" and "COMPARE" in expected:
        return Problem("a single `=` starts a rule's formula", "To compare two values, write ==.", span)
    if found in ("<", ">", "<=", ">=", "==") and "AND" in expected:
        return Problem("comparisons cannot be chained", "Write a < b and b < c.", span)
    if (bracket := open_bracket(before)) is not None and (
        ended or found in ("=", ":", "cite", "assume", "let")
    ):
        opened = Span(chunk.source, chunk.start + bracket, chunk.start + bracket + 1)
        closer = ")" if opened.text == "(" else "]"
        if expected & {"RPAR", "RSQB"}:
            return Problem(f"this `{opened.text}` is never closed", f"Add the missing `{closer}`.", opened)
    cause = "the declaration stops too soon" if ended else f"`{found}` cannot stand here"
    keywords = {name.lower() for name in expected} & {
        *KEYWORDS,
        "cite",
        "assume",
        "where",
        "when",
        "otherwise",
    }
    wanted = f"Write {_wanted(expected)} here."
    return Problem(
        cause, suggest(found, keywords | ({"and", "or"} if "AND" in expected else set()), wanted), span
    )


def _wanted(expected: set[str]) -> str:
    if {"NUMBER", "NAME"} <= expected:
        return "a value, such as a number or a name,"
    words = ["an operator such as +"] if "PLUS" in expected else []
    words += [f"`{word}`" for word in KEYWORDS if word.upper() in expected and not (word == "in" and words)]
    words += [word for name, word in _WANTED.items() if name in expected]
    if not words and "LSQB" in expected:
        words = ["the indices in `[ ]`"]
    return listing(words, "or") if words else "nothing more"
