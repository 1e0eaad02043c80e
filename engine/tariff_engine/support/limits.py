"""How large rules and their work may be. Each limit is far above real use; see docs/limits.md."""

import sys

LARGEST_FILE = 2_000_000  # bytes
LONGEST_NUMBER = 60  # digits
LONGEST_KEY = 9  # digits, in a number that is a key or an index
LARGEST_UNIT_POWER = 9  # of a value with a unit
DEEPEST_FORMULA = 150  # operations within one another
LARGEST_FORMULA = 20_000  # operations, counting a step each time it is used
DEEPEST_CHAIN = 1_000  # operations within one another, through all the rules that a rule uses
MOST_TOKENS = 100_000  # words and signs in one declaration, not counting a table's rows
MOST_INDICES = 20  # after one `for`, or in one rule's brackets
LONGEST_UNIT = 200  # characters
MOST_DECLARATIONS = 5_000  # in one file
MOST_VERSIONS = 200
MOST_RULEBOOKS = 100  # one, and all that it imports
MOST_MISTAKES = 100  # after which checking stops

MOST_UNKNOWNS = 5  # rules in one circle that `solve` closes

MOST_YAML_ENTRIES = 100_000  # counting an alias as all that it stands for
MOST_YAML_TEXT = 20_000_000  # characters, likewise
DEEPEST_YAML = 30

MOST_ROWS = 100_000_000  # held at once, as an output or a set is
MOST_TERMS = 20_000_000_000  # rows that the indices and sums behind one output run over
MOST_TERMS_EXPLAINED = 1_000_000  # for one value, which the symbolic evaluator holds term by term
MOST_DIGITS = 2_000_000  # in the operands of one operation, each by the longer part of its fraction
MOST_DIGITS_AT_ONCE = 1_000_000_000  # likewise, over all the rows that are worked out together
MOST_POWER_DIGITS = 200_000  # in a power, or in all the factors of a `product`
MOST_WHOLE_DIGITS = 10_000  # before the point, in an operand


def allow_deep_rules() -> None:
    """Let Python recurse as far as the limits above can take it."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 25 * DEEPEST_CHAIN))


def allow_long_numbers() -> None:
    """A sum of ratios can pass Python's 4,300 digits. The limits above take its place."""
    sys.set_int_max_str_digits(0)
