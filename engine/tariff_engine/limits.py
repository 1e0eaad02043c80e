"""How large a rule may be. Each limit is far above real use, and keeps a bad file from hanging the engine."""

import sys

LARGEST_FILE = 2_000_000  # bytes
LONGEST_NUMBER = 60  # digits
LARGEST_POWER = 9
DEEPEST_FORMULA = 150  # operations within one another
LARGEST_FORMULA = 20_000  # operations, counting a step each time it is used
DEEPEST_CHAIN = 1_000  # operations within one another, through all the rules that a rule uses


def allow_deep_rules() -> None:
    """Let Python recurse as far as the limits above can take it."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 25 * DEEPEST_CHAIN))


def allow_long_numbers() -> None:
    """A sum of ratios can pass Python's 4,300 digits. `LONGEST_NUMBER` bounds those in files."""
    sys.set_int_max_str_digits(0)
