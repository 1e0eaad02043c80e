"""Watch both evaluators, to count what generated rules really reach."""

from contextlib import suppress
from fractions import Fraction
from functools import partial

from tariff_engine.core import typed
from tariff_engine.core.functions import Round
from tariff_engine.evaluation.columnar import folds, memo, pairs, searches, vectors
from tariff_engine.evaluation.columnar.evaluator import Columnar
from tariff_engine.evaluation.columnar.grid_sums import GridSums
from tariff_engine.evaluation.symbolic.evaluator import Symbolic
from tariff_engine.support.problems import TariffError
from tariff_engine.tables.exact import Exact
from tariff_engine.values.rounding import ROUNDING_MODES

LIMIT = 2**62
WANTED = {
    *(f"{mode} of a negative half" for mode in ROUNDING_MODES),
    *(f"Aggregate {name}" for name in ("sum", "mean", "min", "max", "count", "any", "all")),
    *(f"empty {name}" for name in ("sum", "count", "any", "all")),
    *(f"Arithmetic {sign}" for sign in "+-*/"),
    *("Logic and", "Logic or", "Step", "Exists", "Given", "square_root", "min", "max"),
    *("untaken branch that fails", "stand-in", "optional column", "membership", "nested aggregate"),
    *("Filter", "join", "same", "_", "union", "list", "Range", "rule rows", "set rows"),
    *("23-hour day", "25-hour day", "previous", "mutual previous"),
    *("negative total", "negative weight", "tied weights", "allocation in a sum"),
    *("wide numerator", "wide denominator", "sum that outgrows int64", "per-row denominators"),
    *("sum of unlike denominators", "stored rule", "unstored rule", "sum across chunks", "two versions"),
    "sum over a grid",
    *("prefix sums", "shared range"),
}
SEARCHED = {
    *(f"search {sign}" for sign in ("==", "!=", "<", "<=", ">", ">=")),
    *("either of two searches", "shared range", "pinned search", "rows copied for each group", "two orders"),
    *("prefix sums", "wide prefix sums", "sums by halves", "factored sum", "factored rule"),
    *("count of stretches", "min of stretches", "max of stretches", "pairs made after a search"),
}


class WatchedSymbolic(Symbolic):
    def __init__(self, context, seen):
        super().__init__(context)
        self._seen = seen

    def term(self, node, working):
        term = super().term(node, working)
        self._seen.add(f"{type(node).__name__} {getattr(node, 'operator', '')}".strip())
        self._seen.update([node.function.name] if isinstance(node, typed.Call) else [])
        self._seen.update(self._features(node, working, working.events[-1]))
        return term

    def _plain(self, node, working):
        evaluator = Symbolic(self._context)
        return evaluator.substitute(evaluator.term(node, working.afresh()))

    def _features(self, node, working, event):
        match node:
            case typed.Call(function=Round(mode=mode), operands=(value, step)) if node.size < 12:
                steps = self._plain(value, working) / self._plain(step, working)
                if steps < 0 and steps % 1 == Fraction(1, 2):
                    yield f"{mode.name} of a negative half"
            case typed.Cases() if (
                node.otherwise and node.otherwise.size < 8 and "previous" not in node.span.text
            ):
                with suppress(TariffError):
                    self._plain(node.otherwise, working)
                    return
                yield "untaken branch that fails"
            case typed.Lookup(lagged=True):
                yield "previous" if node.target == working.part.declaration.name.name else "mutual previous"
            case typed.Lookup() if event.key is None:
                yield "optional column" if node.column == "extra" else "stand-in"
            case typed.Measure() if node.span.text.startswith("duration"):
                yield f"{event.term}-hour day"
            case typed.Allocate():
                weights = [self.substitute(weight) for _, weight in event.terms]
                share, total = self.substitute(event.term), self._plain(node.total, working)
                yield from _those(
                    {
                        "negative total": total < 0,
                        "negative weight": total and min(weights) < 0,
                        "tied weights": len(set(weights)) == 1 and share * len(weights) != total,
                        "allocation in a sum": total and len(working.indices) > len(working.part.indices),
                    }
                )
            case typed.Aggregate() if not event.terms:
                yield f"empty {node.operator}"
            case typed.Aggregate():
                yield from _those(
                    {
                        "membership": isinstance(node.body, typed.Constant) and node.span.text[:4] != "any(",
                        "nested aggregate": any("#" in name for name in working.indices),
                    }
                )
                for clause in node.clauses:
                    yield from ["Filter"] if isinstance(clause, typed.Filter) else self._scanned(clause)

    def _scanned(self, scan):
        rows = scan.sources[0]
        rule = self._context.program.rules[rows.target] if isinstance(rows, typed.RuleRows) else None
        return _those(
            {
                "join": getattr(rows, "columns", ())[:2] == ("item", "group"),
                "same": "same" in scan.span.text.partition(" in ")[0],
                "_": None in scan.slots,
                "union": len(scan.sources) > 1 and isinstance(rows, typed.TableRows),
                "list" if len(scan.sources) > 1 else "Range": isinstance(rows, typed.Range),
                "set rows" if rule and rule.kind == "set" else "rule rows": rule,
            }
        )


def _spy(monkeypatch, seen, owner, name, features):
    original = getattr(owner, name)

    def watched(*arguments):
        result = original(*arguments)
        seen.update(_those(features(result, *arguments)))
        return result

    monkeypatch.setattr(owner, name, watched)


def search_always(monkeypatch, always=True):
    """Have the smallest tables searched as large ones are, or else none."""
    monkeypatch.setattr(searches, "FEWEST_ROWS", 1 if always else 2**62)
    monkeypatch.setattr(searches, "FEW_PAIRS", 0)
    monkeypatch.setattr(pairs, "LEAST_SHARING", 0)


def watch_searches(monkeypatch, seen):
    spy, held = partial(_spy, monkeypatch, seen), pairs.Pairs
    spy(held, "compared", lambda result, _, keys, sign, sought: {f"search {sign}": result.count})
    spy(held, "joined", lambda _, one, other: {"either of two searches": one.count and other.count})
    spy(held, "over", lambda result, *_: {"shared range": result.count > result.size})
    spy(held, "apart", lambda result, old, _: {"rows copied for each group": result[0].size > old.size > 1})
    spy(held, "in_blocks", lambda *_: {"two orders": True})
    spy(held, "each", lambda _, found: {"pairs made after a search": found.count})
    spy(searches.Searches, "_pin", lambda *_: {"pinned search": True})
    spy(folds, "_by_halves", lambda *_: {"sums by halves": True})
    spy(folds, "_inside", lambda *_: {"factored rule": True})
    spy(folds, "_count", lambda _, kept, __: {"count of stretches": kept.count})
    spy(folds, "_extreme", lambda result, _, name, *__: {f"{name} of stretches": True})
    spy(folds, "factored", lambda result, *_: {"factored sum": len(result) > 1})
    spy(
        folds,
        "_totals",
        lambda result, values, *_: {
            "prefix sums": values.denominator.shared,
            "wide prefix sums": values.denominator.shared and result.numerator.bound >= LIMIT,
        },
    )


def watch_columnar(monkeypatch, seen):
    spy = partial(_spy, monkeypatch, seen)
    watch_searches(monkeypatch, seen)

    def product(result, *_):
        return {
            "wide numerator": result.numerator.bound >= LIMIT and not result.numerator.shared,
            "wide denominator": result.denominator.bound >= LIMIT,
            "per-row denominators": not result.denominator.shared,
        }

    def sums(result, terms, _):
        return {
            "sum that outgrows int64": terms.numerator.bound < 2**63 <= result.numerator.bound,
            "sum of unlike denominators": not terms.denominator.shared,
        }

    spy(Exact, "__mul__", product)
    spy(Exact, "sums", sums)
    spy(GridSums, "totals", lambda *_: {"sum over a grid": True})
    spy(memo.Memo, "_recall", lambda result, *_: {"stored rule": result[0]})
    spy(
        vectors,
        "reduce_pieces",
        lambda result, _, pieces: {
            "sum across chunks": sum(len(rows) for rows, _ in pieces) > len(result[0])
        },
    )
    spy(
        Columnar,
        "_part_values",
        lambda result, _, rule, part: {
            "unstored rule": not hasattr(result, "__self__"),
            "two versions": part is not rule.parts[0],
        },
    )


def _those(features):
    return [name for name, holds in features.items() if holds]
