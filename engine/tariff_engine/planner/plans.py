"""The rewrites, in the order in which they apply.

Where the rule as written has a value, each rewrite must give the same one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from tariff_engine.core import typed
from tariff_engine.core.program import Part
from tariff_engine.core.rewriting import with_children
from tariff_engine.planner.column_searches import search_columns
from tariff_engine.planner.pins import pin_indices
from tariff_engine.planner.stages import Stage, introduced
from tariff_engine.tables.schema import Schema

# First, into the program. These decide which rows an explanation, a workbook or a proof considers.
PROGRAM_REWRITES = (search_columns,)
# Then, as the columnar evaluator meets clauses and knows which indices it was given. Nothing else sees these.
COLUMNAR_REWRITES = (pin_indices,)


def plan_part(part: Part, schemas: Mapping[str, Schema]) -> Part:
    """Rewrite its clauses and those of its sums. What is shared stays shared, and the rest is not copied."""
    done: dict[typed.Node, typed.Node] = {}

    def plan(node: typed.Node, bound: frozenset[str]) -> Any:
        if node not in done:
            clauses = node.clauses if isinstance(node, Part | typed.Aggregate) else ()
            inside = bound.union(*(introduced(clause, bound) for clause in clauses))
            new: Any = with_children(node, lambda child: plan(child, inside)) if node.children else node
            for rewrite in PROGRAM_REWRITES if clauses else ():
                if (planned := tuple(rewrite(new.clauses, bound, schemas))) != new.clauses:
                    new = replace(new, clauses=planned)
            done[node] = new
        return done[node]

    has_filter = any(isinstance(node, typed.Filter) for node in typed.walk(part))
    return plan(part, frozenset()) if has_filter else part


def plan_stages(stages: Sequence[Stage], bound: frozenset[str]) -> Sequence[Stage]:
    """What to run when the variables of `bound` have values. Planning a plan again changes nothing."""
    for rewrite in COLUMNAR_REWRITES:
        stages = rewrite(stages, bound)
    return stages
