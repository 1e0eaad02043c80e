"""What must hold of any rulebook with filings. Each property yields a word for each case that it reached."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

import tariff
from tests.tariff.filings.generated_filings import draw_case, draw_filing, values

TERM = "l in loans, d in l.first to l.last"
SHAPES = {
    "hours": {
        "hourly": "rule hourly[h in hours]: USD = {n} * fee",
        "daily": "rule daily[d in days]: USD = sum(hourly[h] for h in hours(d))",
    },
    "look-back": {
        "recent": "rule recent[(p, d) in use]: USD = sum(if_missing(use[p, e], 0) for e in d - {n} days to d)"
    },
    "look-back at a rule": {
        "lately": "rule lately[(p, d) in use]: USD"
        " = sum(if_missing(charge[p, e], 0) for e in d - {n} days to d)"
    },
    "fee by day": {"fees": "rule fees[d in days]: USD = sum(fee for e in d - {n} days to d)"},
    "fee on its day": {"dues": "rule dues[d in days]: USD = sum(fee on e for e in d - {n} days to d)"},
    "all rows": {
        "ever": "rule ever[(p, d) in use]: USD"
        " = sum(use[p, e] * rate on e for (same p, e) in all_rows(use) where e < d)"
    },
    "peak": {"peak": "rule peak[(p, d) in use]: USD = max(use[p, e] for (same p, e) in use)"},
    "set": {
        "large": "set large[(p, d) in use where use[p, d] > {n} USD]",
        "strikes": "rule strikes[(p, d) in use]: USD = fee * count(e for (same p, e) in large where e < d)",
    },
    "hour before": {
        "ticks": 'rule ticks[h in hours]: USD = previous(ticks[h], 0 USD) + {n} * use["A", day_of(h)]'
    },
    "spread": {
        "spread": "rule spread[(p, d) in use]: USD = allocate(100 USD among d by 1 rounded to 0.01 USD)"
    },
    "running cap": {
        "before": "rule before[(p, d) in use]: USD = sum(use[p, e] for (same p, e) in use where e < d)",
        "capped": "rule capped[(p, d) in use]: USD = min(use[p, d], max(0, {n}0 USD - before[p, d]))",
    },
    "running total of a rule": {
        "so_far": "rule so_far[(p, d) in use]: USD = sum(charge[p, e] for (same p, e) in charge where e <= d)"
    },
    "rest of the month": {
        "to_come": "rule to_come[(p, d) in use]: USD"
        " = sum(use[p, e] for (same p, e) in use where e > d and month_of(e) == month_of(d))"
    },
    "month": {
        "monthly": "rule monthly[m in months]: USD dated first_day(m)"
        " = {n} * sum(charge[p, d] for (p, d) in charge where month_of(d) == m)"
    },
    "loan": {"owed": f"rule owed[{TERM}]: USD = previous(owed[l, d], 100 USD) * (1 + rate) + {{n}} USD"},
    "balance": {"kept": "rule kept[(p, d) in use]: USD = previous(kept[p, d], 0 USD) + {n} * charge[p, d]"},
}


def _share(name, rows, among, weight, dated=""):
    formula = f"allocate(100 USD among {among} by {weight} rounded to 0.01 USD)"
    return {name: f"rule {name}[{rows}]: USD {dated} = {formula}"}


# With the positions of the indices that name a group.
SHARES = [
    (_share("share", "(p, d) in use", "p", "charge[p, d] + {n} USD"), [1]),
    (_share("share", "(p, d) in use", "d", "charge[p, d] + {n} USD"), [0]),
    (_share("share", "(p, d) in use", "p, d", "use[p, d] + {n} USD"), []),
    (_share("share", "d in days", "d", "fee + day_number(d) * {n} USD"), []),
    (_share("share", "d in days, h in hours(d)", "h", "hour_number(h) + {n}"), [0]),
    (_share("share", "h in hours", "h", "rate + hour_number(h) * {n}"), []),
    (_share("share", TERM, "d", "rate + day_number(d) * {n}"), [0]),
    (_share("share", TERM, "d", "rate + day_number(d) * {n}", "dated l.first"), [0]),
]


def long_and_short_runs_agree(random, folder):
    shapes = random.sample(sorted(SHAPES), 2)
    case = draw_case(random, SHAPES[shapes[0]] | SHAPES[shapes[1]])
    case.write(folder)
    start = random.randrange(1, 5)
    days = case.days[start : random.randint(start + 2, len(case.days))]
    long, short = case.run(folder), case.run(folder, days)
    named = {each["rule"] for each in short.record["findings"] if each["kind"] == "reading"}
    if any("month" in warning for warning in short.record["warnings"]):
        named.add("monthly")
    for shape in shapes:
        names = [name for name in SHAPES[shape] if name in case.outputs]
        agrees = all(values(short, name).items() <= values(long, name).items() for name in names)
        assert all(values(short, name) for name in names)
        assert agrees or named.intersection(names), f"{shape}: {days[0]} to {days[-1]} differs unannounced"
        yield "agrees" if agrees else "says what it cut off"
        yield shape
    if any(days[0] < filing.first <= days[-1] for filing in case.filings):
        yield "a filing starts in the short run"


def allocations_add_up(random, folder):
    declarations, group = random.choice(SHARES)
    case = draw_case(random, declarations)
    run = case.run(case.write(folder))
    reworded = any("share" in filing.wordings for filing in case.filings)
    if run is None:
        yield "spans two versions"
        return
    totals = Counter()
    for key, share in values(run, "share").items():
        totals[tuple(key[position] for position in group)] += share
    assert set(totals.values()) == {100}, f"100 USD is shared as {set(totals.values())}"
    yield "adds up, though reworded" if reworded else "adds up"


def an_idle_filing_changes_nothing(random, folder):
    shape = SHAPES[random.choice(sorted(SHAPES))]
    case = draw_case(random, shape | random.choice(SHARES)[0], most_filings=2)
    names = [name for name in case.wordings if all(name not in each.wordings for each in case.filings)]
    before = case.run(case.write(folder / "before"))
    if before is None or not names:
        return
    idle = draw_filing(random, case.days, len(case.filings), {name: case.wordings[name] for name in names})
    after = case.run(case.with_filing(idle).write(folder / "after"))
    if after is None:
        yield "spans two versions"
        return
    for name in case.outputs:
        assert values(after, name) == values(before, name), f"{name} changed"
    yield "a share is restated" if "share" in names else "others are restated"
    yield "temporary" if idle.last else "lasting"


def proofs_hold(random, folder):
    declarations = {
        "extra": "parameter extra: ratio = {n}0%",
        "level": "rule level[d in days]: USD = fee",
        "within": "invariant within[(p, d) in use]: (rate + extra) * use[p, d] <= LIMIT0% * use[p, d]",
        "rising": "invariant rising[d in days where d > period_start]: level[d] >= level[d - 1 day]",
        "steady": "invariant steady[d in days where d > period_start]:"
        " level[d] - level[d - 1 day] <= STEP USD",
        "long_day": "invariant long_day[d in days]: count(h for h in hours(d)) <= HOURS",
        "floor": "invariant floor[(p, d) in use]: charge[p, d] >= LIMIT USD",
    }
    for word, low, high in ("LIMIT", 4, 9), ("STEP", 0, 3), ("HOURS", 24, 25):
        number = str(random.randint(low, high))
        declarations = {name: text.replace(word, number) for name, text in declarations.items()}
    case = draw_case(random, declarations)
    case.write(folder)
    proved = {each.rule for each in tariff.prove(folder, seconds=1).invariants if each.status == "proved"}
    runs = [case.run(folder, known_on=filing.filed) for filing in case.filings]
    broken = {name for run in runs for name in run.record["broken"]}
    tested = tariff.test(folder, cases=5, seed=random.randrange(100), damage=False).record["tests"]
    broken |= {each["name"] for each in tested if not each["passed"]}
    assert not proved & broken, f"{proved & broken} proved, and broken"
    yield from ["proved"] * len(proved) + ["broken"] * len(broken)


# Pairs that look alike. Some mean the same, and some differ only at 0, on a long day, or by a cent.
REWORDINGS = [
    ("rate * use[p, d] + fee", "fee + use[p, d] * rate"),
    ("max(use[p, d], fee)", "if use[p, d] > fee then use[p, d] else fee"),
    ("min(use[p, d], 30 USD)", "use[p, d] - max(0, use[p, d] - 30 USD)"),
    ("use[p, d] / 3 * 3", "use[p, d]"),
    ("if use[p, d] > 0 then fee else 0", "if use[p, d] >= 0 then fee else 0"),
    ("if use[p, d] == 0 then 0 else fee * (use[p, d] / use[p, d])", "fee"),
    ("fee * (duration(d) / 1 h)", "fee * 24"),
    ("round(use[p, d], 0.5 USD)", 'round(use[p, d], 0.5 USD, "half_even")'),
    ("sum(fee for e in d - 2 days to d)", "3 * fee"),
    ("sum(fee on e for e in d - 2 days to d)", "3 * fee"),
    ("sum(fee_on[e] for e in days where e <= d)", "sum(fee for e in days where e <= d)"),
    ("if d > period_start then fee_on[d - 1 day] else 0", "if d > period_start then fee else 0"),
]


def what_diff_calls_the_same_is(random, folder):
    one, other = (f"rule billed[(p, d) in use]: USD = {formula}" for formula in random.choice(REWORDINGS))
    old = draw_case(random, {"billed": one, "fee_on": "rule fee_on[d in days]: USD = fee"}, most_filings=2)
    latest = old.filings[-1]
    edit = random.choice(["reworded", "edited", "restated", "moved"])
    if edit == "moved":
        moved = replace(latest, first=latest.first - timedelta(random.randint(0, 1)))
        new = replace(old, filings=(*old.filings[:-1], moved))
    elif edit == "edited":
        new = replace(old, wordings=old.wordings | {"billed": other})
    else:
        wordings = {"billed": other} if edit == "reworded" else latest.wordings
        new = old.with_filing(draw_filing(random, old.days, len(old.filings), wordings))
    before, after = old.write(folder / "old"), new.write(folder / "new")
    if edit in ("moved", "edited"):
        compared = tariff.diff(before, after)
    else:
        compared = tariff.diff(after, after, versions=(f"v{len(old.filings)}", f"v{len(new.filings)}"))
    runs = old.run(before), new.run(after)
    differing = [name for name in old.outputs if values(runs[0], name) != values(runs[1], name)]
    if compared.wording_only or not compared.differs:
        assert not differing, f"{differing} differ, though {edit} with the same meaning"
        yield "called the same"
    elif differing:
        yield f"{edit}, and differs"
