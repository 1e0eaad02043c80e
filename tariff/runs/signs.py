"""Which way an output's money runs: positive is paid to the party, unless it is said to be charged."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from tariff_engine.support.problems import listing


def is_charge(output: Mapping[str, Any]) -> bool:
    """`output` is its entry in run.json."""
    return output.get("positive") == "charged"


def charges_of(record: Mapping[str, Any]) -> list[str]:
    return [name for name, output in record["outputs"].items() if is_charge(output)]


def signs_text(outputs: Iterable[tuple[str, bool]], differences: bool = False) -> str:
    """`outputs` are the names of the amounts shown, each with whether it is a charge."""
    shown = list(outputs)
    charges = [f"“{name}”" for name, charged in shown if charged]
    are_all = bool(charges) and len(charges) == len(shown)
    up, down, against = ("charged", "paid", "positive") if are_all else ("paid", "charged", "negative")
    text = f"A positive amount is {up} to the party, and a negative one is {down}"
    text += f", so a {against} difference is against the party." if differences else "."
    if charges and not are_all:
        text += f" It is the other way round under {listing(charges)}, where a positive amount is charged."
    return text
