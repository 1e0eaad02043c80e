"""What is measured, and its targets. A case's docstring is the caption of its table."""

import re
from collections.abc import Callable
from pathlib import Path

from benchmarks.comparing import gap, require_equal
from benchmarks.measuring import ROOT, Bench, Figures
from benchmarks.tables import Row, Table

TCC_OUTPUTS = ("tcc_payment", "holder_payment")


def tcc(bench: Bench) -> Table:
    """10,000 TCCs for 8,760 hours at 600 nodes, from daily CSVs to the outputs."""
    return _against_scripts(bench, "tccs", over_pandas=3.5)


def tcc_mixed_terms(bench: Bench) -> Table:
    """The same year, with half of the TCCs starting and ending on any day."""
    return _against_scripts(bench, "mixed-tccs")


def tcc_evaluation(bench: Bench) -> Table:
    """The 10,000 TCCs on tables in memory: evaluation alone."""
    data = bench.data("tccs"), bench.data("prices")
    kernel, ours = bench.contender("tcc_numpy", *data), bench.contender("settle_loaded", "nyiso/tcc", *data)
    rows = [
        Row("numpy kernel", kernel),
        Row("tariff, with invariants", ours, "ratio at most 1.5", ours.elapsed <= 1.5 * kernel.elapsed),
    ]
    return Table(rows, [require_equal(ours.out, kernel.out, "the kernel", *TCC_OUTPUTS)])


def tcc_x10(bench: Bench) -> Table:
    """Ten times the contracts, on the same prices."""
    one, ten = _run_tccs(bench), _run_tccs(bench, times=10)
    met = ten.elapsed <= 11 * one.elapsed and ten.megabytes < 2_000
    return Table([Row("10,000 TCCs", one), Row("100,000 TCCs", ten, "ratio at most 11, under 2,000 MB", met)])


def tcc_decade(bench: Bench) -> Table:
    """10,000 TCCs for ten years, on 3,653 daily files of prices."""
    one, ten = _run_tccs(bench), _run(bench, "nyiso/tcc", "decade")
    met = ten.elapsed <= 11 * one.elapsed and ten.megabytes < 6_000
    return Table([Row("one year", one), Row("ten years", ten, "ratio at most 11, under 6,000 MB", met)])


def what_if(bench: Bench) -> Table:
    """The run of 10,000 TCCs under another parameter value, from the tables that it stored."""
    first = _run_tccs(bench)
    changed = ("nyiso/tcc", first.out / "inputs", "--set", "implied_energy_tolerance=0.05")
    again = {"`run`": bench.tariff("run", *changed, "--out"), "`diff`": bench.tariff("diff", *changed)}
    rows = [
        Row(name, each, "a third of the first run's time", 3 * each.elapsed <= first.elapsed)
        for name, each in again.items()
    ]
    return Table([Row("the first run", first), *rows])


def charge(bench: Bench) -> Table:
    """The incentive's charge for 1,000,000 unit-months in memory: evaluation alone."""
    data = bench.data("unit-months")
    ours = bench.contender("settle_loaded", ROOT / "benchmarks" / "charge", data)
    exact = bench.contender("charge_integers", data).out
    notes = [require_equal(ours.out, exact, "Python's integers", "charge")]
    openfisca = bench.peer("openfisca_core", "charge_openfisca", data)
    rows = [
        Row("tariff", ours),
        _slower("OpenFisca", openfisca, ours, 1),
        Row("ZEN", bench.peer("zen", "charge_zen", data)),
    ]
    notes += [f"{row.name}: {gap(row.figures.out, exact, 'charge')}." for row in rows[1:] if row.figures]
    return Table(rows, notes)


def make_whole(bench: Bench) -> Table:
    """A year of nyiso/make-whole: 50 binding constraints an hour and 2,000 outages."""
    return Table([_under("tariff", _run(bench, "nyiso/make-whole", "make-whole"), 10)], ratios=False)


def make_whole_x10(bench: Bench) -> Table:
    """Ten times the constraints, outages and returns."""
    return _tenfold(bench, "nyiso/make-whole", "make-whole")


def owner_bill(bench: Bench) -> Table:
    """The year of Make Whole through to the owners' bills, with schedules, 1,000 TCCs and 12 auctions."""
    data = bench.data("make-whole"), bench.data("owner-bill")
    return Table([Row("tariff", bench.tariff("run", "nyiso/make-whole", *data, "--out"))], ratios=False)


def incentive(bench: Bench) -> Table:
    """A year of nyiso/performance-incentive: 700 units, 20 critical days and five years of GADS totals."""
    return Table(
        [_under("tariff", _run(bench, "nyiso/performance-incentive", "incentive"), 10)], ratios=False
    )


def incentive_x10(bench: Bench) -> Table:
    """Ten times the units."""
    return _tenfold(bench, "nyiso/performance-incentive", "incentive")


def commands(bench: Bench) -> Table:
    """The demo, `explain` of an hour among 10,000 TCCs, `check` of the largest rulebook, and `--help`."""
    hour = ("hourly_payment", "tcc=T000001", "hour=2023-11-05 01:00 EST")
    rows = [
        Row("the demo", bench.tariff("run", "nyiso/tcc", ROOT / "fixtures" / "nyiso" / "tcc", "--out")),
        Row("loading its libraries alone", bench.contender("libraries")),
        _under("`explain`", bench.tariff("explain", _run_tccs(bench).out, *hour), 2),
        _under("`check nyiso/make-whole`", bench.tariff("check", "nyiso/make-whole"), 1),
        _under("`--help`", bench.tariff("--help"), 0.3),
    ]
    return Table(rows, ratios=False)


def trace(bench: Bench) -> Table:
    """Opening a view in the workbench, once the run of 10,000 TCCs is loaded: each view in a new process."""
    run = _run_tccs(bench).out
    rows = [Row("loading the run and its totals", bench.contender("trace_loaded", run, "load"))]
    for view in ("party", "holder-month", "contract-month", "day", "all-hours", "hour", "source-row"):
        rows.append(_under(view, bench.contender("trace_loaded", run, view), 0.3))
    rows.append(
        Row("all-hours, with the prices that follow", bench.contender("trace_loaded", run, "all-columns"))
    )
    return Table(rows, ratios=False)


def editing(bench: Bench) -> Table:
    """The errors of nyiso/make-whole after an unsaved edit, in an editor that has checked it once."""
    edits = ("formula", "heading", "mistake")
    return Table([_under(edit, bench.contender("edit_loaded", edit), 0.3) for edit in edits], ratios=False)


def network(bench: Bench) -> Table:
    """`solve flows` for 20 outages on 2,025 buses, with 5,000 TCCs and 500 contingencies."""
    return Table(
        [Row("tariff", bench.tariff("solve", "flows", bench.data("network"), "--out"))], ratios=False
    )


def growth(bench: Bench) -> Table:
    """Each rule of benchmarks/growth for 100,000 rows in memory, against 10,000: evaluation alone."""
    rules = (ROOT / "benchmarks" / "growth" / "growth.tariff").read_text(encoding="utf-8")
    rows, small = [], max(round(10_000 * bench.scale), 1)
    for name in re.findall(r"^rule (\w+)\[", rules.partition("is timed.")[2], re.MULTILINE):
        one, ten = (bench.contender("growth_rule", name, str(size)) for size in (small, 10 * small))
        ratio = ten.elapsed / one.elapsed
        label = f"`{name}`, {ratio:.1f} times {one.elapsed:.3f} s"
        rows.append(Row(label, ten, "at most 12 times", ratio <= 12))
    return Table(rows, ratios=False)


def long_fractions(bench: Bench) -> Table:
    """Whole runs: 3,000 days of unrounded compound interest, in three ways, and 6,000 shares by `1 / x`."""
    ways = {"`previous`": "carried", "`product`": "multiplied", "`^`": "raised"}
    runs = {way: _run_book(bench, "interest", "--output", rule) for way, rule in ways.items()}
    runs["`allocate`"] = _run_book(bench, "shares")
    return Table([_under(name, figures, 3) for name, figures in runs.items()], ratios=False)


def carried_hours(bench: Bench) -> Table:
    """Whole runs: the charge of batteries, carried by `previous` through 8,760 hours."""
    one, ten = _run_book(bench, "storage"), _run_book(bench, "storage", times=10)
    met = ten.elapsed <= 12 * one.elapsed
    return Table([Row("100 batteries", one), Row("1,000 batteries", ten, "ratio at most 12", met)])


def explain_bill(bench: Bench) -> Table:
    """A month's time-of-use bill from 15-minute data, and its explanation."""
    run = _run_book(bench, "bill")
    explained = bench.tariff("explain", run.out, "bill")
    met = explained.elapsed <= run.elapsed
    return Table([Row("`run`", run), Row("`explain`", explained, "ratio at most 1", met)])


def _run_book(bench: Bench, name: str, *options: str, times: int = 1) -> Figures:
    book = ROOT / "benchmarks" / "books" / name
    return bench.tariff("run", book, bench.data(name, times), *options, "--out")


def _run_tccs(bench: Bench, kind: str = "tccs", times: int = 1) -> Figures:
    return _run(bench, "nyiso/tcc", kind, bench.data("prices"), times=times)


def _run(bench: Bench, rulebook: str, kind: str, *more: Path, times: int = 1) -> Figures:
    return bench.tariff("run", rulebook, bench.data(kind, times), *more, "--out")


def _against_scripts(bench: Bench, kind: str, over_pandas: float | None = None) -> Table:
    data = bench.data(kind), bench.data("prices")
    ours = _run_tccs(bench, kind)
    duckdb, bare = bench.peer("duckdb", "tcc_duckdb", *data), bench.contender("tcc_bare", *data)
    pandas = bench.contender("tcc_pandas", *data)
    notes = [require_equal(ours.out, duckdb.out, "DuckDB", *TCC_OUTPUTS)] if duckdb else []
    notes.append(require_equal(ours.out, bare.out, "the bare calls", "tcc_payment"))
    notes.append(f"Against pandas: in `tcc_payment`, {gap(ours.out, pandas.out, 'tcc_payment')}.")
    rows = [
        Row("tariff", ours, "under 800 MB", ours.megabytes < 800),
        _slower("DuckDB, DECIMAL", duckdb, ours, 1.5),
        _slower("pandas, float", pandas, ours, over_pandas) if over_pandas else Row("pandas, float", pandas),
        Row("bare calls of tariff's libraries", bare),
    ]
    return Table(rows, notes)


def _tenfold(bench: Bench, rulebook: str, kind: str) -> Table:
    one, ten = _run(bench, rulebook, kind), _run(bench, rulebook, kind, times=10)
    met = ten.elapsed <= 11 * one.elapsed
    return Table([Row("the year", one), Row("ten times its size", ten, "ratio at most 11", met)])


def _slower(name: str, peer: Figures | None, ours: Figures, times: float) -> Row:
    return Row(name, peer, f"ratio at least {times}", peer.elapsed >= times * ours.elapsed if peer else None)


def _under(name: str, figures: Figures, seconds: float) -> Row:
    return Row(name, figures, f"under {seconds} s", figures.elapsed < seconds)


CASES: dict[str, Callable[[Bench], Table]] = {
    case.__name__.replace("_", "-"): case
    for case in (
        tcc,
        tcc_mixed_terms,
        tcc_evaluation,
        tcc_x10,
        tcc_decade,
        what_if,
        charge,
        make_whole,
        make_whole_x10,
        owner_bill,
        incentive,
        incentive_x10,
        commands,
        trace,
        editing,
        network,
        growth,
        long_fractions,
        carried_hours,
        explain_bill,
    )
}
