"""Phrases that read the same wherever they are shown."""

PROPOSAL = "PROPOSAL: these results rest on rules that are proposed, and not in force."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
