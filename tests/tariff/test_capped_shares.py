"""`allocate` with caps or rounded down, against sharing in rounds and by hand, on made-up data."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

import tariff
from tariff_engine.analysis.proofs.general import prove_for_all
from tariff_engine.analysis.proofs.shares import limited_shares
from tariff_engine.compiler.linker import link
from tests.engine.programs import agreed, failure, make_book, make_context
from tests.tariff.documents.workbooks.calc import edit, front, recalculate, stale_cells

INPUTS = "inputs: {parties: {key: p, columns: {p: text, weight: number, cap: USD}}}\n"
SHARE = (
    "rule share[p in parties]: USD = allocate({} USD among p by p.weight capped at p.cap rounded {} USD)\n"
)
PARTIES = "p,weight,cap\nA,5,10.005\nB,3,40\nC,1,90\nD,2,90\nE,0,90\n"


def context(total, weights, caps, rounding="to 1"):
    rows = "".join(
        f"k{at},{weight},{cap}\n" for at, (weight, cap) in enumerate(zip(weights, caps, strict=True))
    )
    return make_context(SHARE.format(total, rounding), INPUTS, parties="p,weight,cap\n" + rows)


def in_rounds(total, weights, caps, down):
    """Hand out the excess, cut each share to its cap, and do so again. None if some has nowhere to go."""
    shares, excess, rows = [Fraction(0)] * len(weights), abs(total), range(len(weights))
    while excess:
        takers = [weights[at] if shares[at] < caps[at] // 1 else 0 for at in rows]
        if not any(takers):
            return None
        shares = [min(shares[at] + excess * takers[at] / sum(takers), caps[at] // 1) for at in rows]
        excess = abs(total) - sum(shares)
    whole = [share // 1 for share in shares]
    for at in sorted(rows, key=lambda at: -(shares[at] % 1))[: 0 if down else int(abs(total) - sum(whole))]:
        whole[at] += 1
    return [share if total > 0 else -share for share in whole]


@pytest.mark.parametrize("down", [False, True])
def test_evaluators_and_the_search_match_sharing_in_rounds(down):
    pick, pools = random.Random(15), {}
    for pool in range(60):
        size, scale = pick.randint(1, 6), pick.choice([1, 1, 10**19])
        weights = [
            Fraction(pick.choice([0, 1, 1, 2, 7, 50]), pick.choice([1, 3, 10**12 + pool]))
            for _ in range(size)
        ]
        caps = [Fraction(pick.randint(0, 60 * scale), 2) for _ in range(size)]
        room = sum(cap // 1 for cap, weight in zip(caps, weights, strict=True) if weight)
        total = Fraction(pick.choice([room, -room, room + 1, *(pick.randint(-room, room) for _ in range(6))]))
        total -= Fraction(1, 4) if down and total > 0 else 0
        wanted = in_rounds(total, weights, caps, down)
        shares, possible, known = limited_shares(
            total, [(True, w) for w in weights], caps, down, lambda: None
        )
        assert possible == (wanted is not None)
        if possible:
            assert (shares, known) == (wanted, True)
            pools[f"g{pool}"] = total, list(zip(weights, caps, wanted, strict=True))
    rows = {(g, f"k{at}"): row for g, (_, each) in pools.items() for at, row in enumerate(each)}
    made = make_context(
        "rule share[(g, p) in parts as r]: number = allocate(g.quarters / 4 among p by r.top / r.bottom "
        f"capped at r.halves / 2 rounded {'down' * down} to 1 number)",
        """inputs:
             pools: {key: g, columns: {g: text, quarters: number}}
             parts: {key: [g, p], columns: {g: pools, p: text, top: ratio, bottom: ratio, halves: ratio}}""",
        pools="g,quarters\n" + "".join(f"{g},{total * 4}\n" for g, (total, _) in pools.items()),
        parts="g,p,top,bottom,halves\n"
        + "".join(
            f"{g},{p},{w.numerator},{w.denominator},{cap * 2}\n" for (g, p), (w, cap, _) in rows.items()
        ),
    )
    assert agreed(made, "share") == {key: row[2] for key, row in rows.items()}


@pytest.mark.parametrize(
    ("total", "weights", "caps", "rounding", "shares"),
    [
        (100, [5, 3, 2], [10, 40, 90], "to 1", [10, 40, 50]),  # the second is over only in round two
        (-100, [5, 3, 2], [10, 40, 90], "to 1", [-10, -40, -50]),
        (10, [1, 1, 1], [3.9, 9, 9], "to 1", [3, 4, 3]),  # the spare step would take the first past its cap
        (10, [1, 1, 1], [3.9, 9, 9], "down to 1", [3, 3, 3]),
        (10, [0, 1, 1], [9, 5, 5], "to 1", [0, 5, 5]),
        (0, [0, 0], [0, 1], "to 1", [0, 0]),
    ],
)
def test_by_hand(total, weights, caps, rounding, shares):
    assert list(agreed(context(total, weights, caps, rounding), "share").values()) == shares


@pytest.mark.parametrize("rounding", ["to 1", "down to 1"])
@pytest.mark.parametrize(
    ("weights", "caps", "cause"),
    [
        ([1, 1], [4, 5], "less than the total"),
        ([1, 1], [4.5, 5.5], "less than the total"),
        ([0, 1], [9, 9], "less than the total"),
        ([0, 0], [9, 9], "weights add up to zero"),
        ([2, -1], [90, 90], "a weight cannot be negative"),
        ([1, 1], [90, -1], "a cap cannot be negative"),
    ],
)
def test_what_cannot_be_shared_is_an_error(weights, caps, cause, rounding):
    assert cause in failure(context(10, weights, caps, rounding), "share")


def test_a_cap_has_the_unit_of_the_total():
    with pytest.raises(tariff.TariffError, match="the cap"):
        link(make_book(SHARE.format(1, "to 1").replace("p.cap", "1 MW"), INPUTS))


def test_the_words_are_still_names():
    rules = """
        parameter capped: USD = 5 USD
        parameter down: USD = 1 USD
        rule at[p in parties]: USD = allocate(capped among p by capped capped at capped rounded down to down)
    """
    assert set(agreed(make_context(rules, INPUTS, parties=PARTIES), "at").values()) == {1}


def test_a_cap_that_a_filing_changes_must_be_dated():
    def filed(cap):
        rules = f"""
            parameter most: USD = 2 USD
            rule share[day in days]: USD = allocate(10 USD among day by 1 capped at {cap} rounded to 1 USD)
        """
        versions = """versions:
            - {id: one, status: accepted, files: [rules.tariff]}
            - {id: two, status: accepted, filed: 2023-12-01, effective_from: 2024-01-02,
               files: [two.tariff]}"""
        files = {"rules.tariff": rules, "two.tariff": "replace parameter most: USD = 9 USD"}
        return make_context(files, versions, ("2024-01-01", "2024-01-02"))

    assert list(agreed(filed("most on day"), "share").values()) == [2, 8]
    with pytest.raises(tariff.TariffError):
        agreed(filed("most"), "share")


@pytest.mark.parametrize(
    ("rounding", "claim", "proved"),
    [
        ("to 1", "[p in parties]: share[p] <= p.cap and share[p] >= 0", True),
        ("to 1", "[q in parties]: sum(share[p] for p in parties) == 100 USD", True),
        ("down to 1", "[q in parties]: sum(share[p] for p in parties) <= 100 USD", True),
        ("down to 1", "[q in parties]: sum(share[p] for p in parties) == 100 USD", False),
        ("to 1", "[p in parties]: share[p] < p.cap", False),
    ],
)
def test_what_is_proved(rounding, claim, proved):
    program = link(make_book(SHARE.format(100, rounding) + f"invariant claim{claim}", INPUTS))
    assert bool(prove_for_all(program, program.rules["claim"], 5)) == proved


def write(name, rules):
    Path(name).mkdir()
    versions = "time_zone: UTC\nversions: [{id: one, status: accepted, files: [rules.tariff]}]"
    Path(name, "rulebook.yaml").write_text(f"title: Made up\n{INPUTS}outputs: [share]\n{versions}\n")
    Path(name, "rules.tariff").write_text(rules)
    Path("parties.csv").write_text(PARTIES)
    return Path(name)


def test_explanations_and_pages_say_who_was_capped(cli):
    book = write("book", SHARE.format(100, "down to 0.01"))
    assert cli("run", book, "parties.csv", "--out", "run").status == 0
    said = " ".join(cli("explain", "run", "share", "p=C").out.split())
    assert "16.66 USD" in said
    assert "p=A at 10.00 USD; p=B at 40.00 USD. The other rows share 50.00 USD" in said
    tariff.report("run", out="report.html")
    assert Path("report.html").exists()
    tariff.show(book, html="book.html")
    assert "rounded down to" in Path("book.html").read_text(encoding="utf-8").replace(
        "\N{NO-BREAK SPACE}", " "
    )


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new"), [("p.cap", "2 * p.cap"), ("rounded", "rounded down")])
def test_diff_sees_a_changed_cap_or_rounding(cli, old, new):
    rules = SHARE.format(1, "to 0.01")
    changes = cli("diff", write("old", rules), write("new", rules.replace(old, new)), "--json").json[
        "changes"
    ]
    assert [each["verdict"] for each in changes] == ["meaning changed"]


@pytest.mark.slow
def test_a_workbook_shares_again_when_a_cap_is_edited(tmp_path, monkeypatch, soffice):
    monkeypatch.chdir(tmp_path)
    paths = []
    for name, total, rounding in (("whole", 100, "to 0.01"), ("down", -100, "down to 0.01")):
        run = tariff.run(write(name, SHARE.format(total, rounding)), "parties.csv")
        paths.append(tariff.workbook(run, "share", {"p": "C"}, out=tmp_path / f"{name}.xlsx"))
    for name, cap in (("raised", 80), ("negative", -1)):
        paths.append(tmp_path / f"{name}.xlsx")
        edit(paths[0], paths[-1], "parties", "cap", cap, p="B")
    books = recalculate(soffice, paths, tmp_path)
    found = {name: front(sheets)["Recomputed here"] for name, sheets in books.items()}
    assert str(found.pop("negative")).startswith("#")
    assert found == pytest.approx({"whole": 16.67, "down": -16.66, "raised": 15})
    assert [stale_cells(path, books[path.stem]) for path in paths[:2]] == [[], []]
