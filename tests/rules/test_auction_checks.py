"""Each check of auction data notices its own fault in the sample, which is otherwise clean."""

from pathlib import Path

import pytest

import tariff

SAMPLE = Path(__file__).resolve().parents[2] / "fixtures/nyiso/make-whole"
TABLES = ["auction_*.csv", "facility_flows.csv", "tccs.csv", "day_ahead_prices.csv"]


def findings(folder, *edits):
    texts = {path.stem: path.read_text() for pattern in TABLES for path in SAMPLE.glob(pattern)}
    for table, old, new in edits:
        assert old in texts[table]
        texts[table] = texts[table].replace(old, new)
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text)
    return {finding.get("rule") for finding in tariff.run("nyiso/make-whole", folder).record["findings"]}


def test_the_sample_is_clean(tmp_path):
    assert findings(tmp_path) == set()


@pytest.mark.parametrize(
    ("edits", "checks"),
    [
        (
            [("auction_awards", ",240", ",250")],
            "facility_values_equal_auction_revenue awards_agree_with_flows awards_are_held_as_tccs",
        ),
        ([("tccs", "2025-04-30", "2024-11-15")], "awards_are_held_as_tccs"),
        ([("auction_constraints", ",250,", ",240,")], "constraint_values_equal_auction_revenue"),
        (
            [("auction_constraints", "Made-up November,Made-up East,250,200,240\n", "")],
            "priced_round_has_constraints auction_revenue_covers_make_whole",
        ),
        ([("facility_flows", ",160,200", ",150,200")], "but_for_auction_starts_alike"),
        ([("auction_prices", ",210", ",-210")], "but_for_auction_earns_revenue"),
        ([("auction_changes", "Owner B", "Owner A")], "auction_facility_has_one_owner"),
        (
            [("facility_flows", "winter,Line 1,Made-up Owner A", "winter,Line 1,A")],
            "auction_facility_has_one_owner",
        ),
        ([("facility_flows", "City,0,0,80", "City,9,9,80")], "auction_outage_carries_no_flow"),
        (
            [("auction_constraints", "Made-up East,250,200,240", "Line 1,250,210,250")],
            "actual_flow_agrees_with_facility",
        ),
        ([("auction_terms", ",2024-11", ",2024-12")], "month_has_an_auction"),
        (
            [
                ("auction_rounds", "2025,100,", "2025,50,2024-09-20\nLate,stage 1,Winter 2024-2025,50,"),
                ("auction_terms", "2025-04\n", "2025-04\nLate,2024-11,2025-03\n"),
            ],
            "sub_auction_has_one_term",
        ),
        ([("facility_flows", "City,0,80,,", "City,0,-159,,")], "auction_revenue_shares_are_in_scale"),
    ],
)
def test_a_fault_is_a_finding(tmp_path, edits, checks):
    assert findings(tmp_path, *edits) >= set(checks.split())
