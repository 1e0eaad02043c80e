"""Arguments that several commands share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Annotated

import typer

from tariff_engine.support.problems import Problem, TariffError

FINDING = 1

Rulebook = Annotated[
    str, typer.Argument(metavar="RULEBOOK", help="A shipped name, such as nyiso/tcc, or your own folder.")
]
RunFolder = Annotated[str, typer.Argument(metavar="RUN", help="A folder that `tariff run` wrote.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, errors too.")]
OverwriteFile = Annotated[bool, typer.Option("--overwrite", help="Replace an earlier FILE.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter. Repeatable.")
]
Read = Annotated[
    list[str] | None,
    typer.Option(
        "--read",
        metavar="[FILE:]NAME=VALUE",
        help="Settle what a file leaves open: dates=day-first, decimal=comma, encoding=cp932, totals=skip, "
        "zone=UTC, hours=ending.",
    ),
]
Counterexamples = Annotated[
    str, typer.Option("--out", metavar="DIR", help="Where to write data that breaks an invariant.")
]
FromDay = Annotated[
    str | None, typer.Option("--from", metavar="DAY", help="First day; by default, that of the data.")
]
ToDay = Annotated[
    str | None, typer.Option("--to", metavar="DAY", help="Last day; by default, that of the data.")
]
KnownOn = Annotated[
    str | None, typer.Option(metavar="DAY", help="Use the rules as they were known on this day.")
]


def read_settings(pairs: Iterable[str] | None) -> dict[str, str]:
    return named_values(pairs, "--read dates=day-first")


def named_values(pairs: Iterable[str] | None, example: str) -> dict[str, str]:
    values: dict[str, str] = {}
    for pair in pairs or ():
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not name or not equals:
            remedy = f"Write it as in {example}, with quotes around a value that holds a space."
            raise TariffError(Problem(f"`{pair}` is not of the form NAME=VALUE", remedy))
        if name in values:
            raise TariffError(Problem(f"`{name}` is given twice", "Keep one."))
        values[name] = value
    return values
