"""The page of a comparison."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from markupsafe import Markup, escape

from tariff.documents.pages.page import bar_scale, render
from tariff.documents.pages.typesetting import typeset
from tariff.runs.roles import HEADINGS
from tariff_engine.analysis.comparison.text import word_changes
from tariff_engine.support.problems import Source
from tariff_engine.syntax.parser import parse_rules

MOST_ROWS = 1000
_BARS_A_SIDE = 10
Versions = Sequence[Mapping[str, Any]]


def diff_page(
    outcome: object, versions: Sequence[Versions], headline: str, by_party: Markup, basis: Markup
) -> str:
    """`outcome` is the record that the templates read. `versions` are those that take part on each side."""
    proposals = {(v["rulebook"], v["id"]): v for side in versions for v in side if v["status"] == "proposed"}
    return render(
        "diff.html",
        diff=outcome,
        headline=headline,
        by_party=by_party,
        basis=basis,
        versions=versions,
        proposals=list(proposals.values()),
        **diff_parts(),
    )


def diff_parts() -> dict[str, object]:
    """What the templates of the impact and of a change need, on this page or another."""
    return {
        "most_rows": MOST_ROWS,
        "role_headings": HEADINGS,
        "redline": _redline,
        "typeset": _typeset,
        "chart": _chart,
    }


def _redline(old: str | None, new: str | None) -> Markup:
    pieces = []
    for kept, gone, come in word_changes(old or "", new or ""):
        pieces.append(str(escape(kept)))
        for tag, text in (("del", gone), ("ins", come)):
            pieces.append(re.sub(r"\S.*", rf"<{tag}>\g<0></{tag}>", str(escape(text))))
    return Markup("".join(pieces))


def _typeset(formula: str | None) -> Markup:
    declarations, problems = parse_rules(Source("", formula or ""))
    return Markup() if problems or len(declarations) != 1 else typeset(declarations[0])


def _chart(net_by_party: Mapping[tuple[str, ...], Fraction]) -> dict[str, Any] | None:
    """The largest gains and losses. Lengths are in hundredths of the chart, whose axis is at `zero`."""
    moved = sorted((each for each in net_by_party.items() if each[1]), key=lambda each: -each[1])
    if not moved or not moved[0][0]:
        return None
    gains, losses = ([each for each in moved if (each[1] > 0) is up] for up in (True, False))
    drawn = [*gains[:_BARS_A_SIDE], *losses[-_BARS_A_SIDE:]]
    zero, scale = bar_scale([net for _, net in drawn], 100)
    return {
        "zero": f"{float(zero):.2f}",
        "bars": [(", ".join(party), net, f"{float(abs(net) * scale):.2f}") for party, net in drawn],
        "left_out": len(moved) - len(drawn),
    }
