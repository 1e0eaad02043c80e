"""Incomplete or unsound data gives nyiso/loop-flow a finding, and sound data gives none."""

import shutil
from pathlib import Path

import pytest

import tariff

SAMPLE = Path(__file__).parents[2] / "fixtures/nyiso/loop-flow"
TWO_DAYS = {
    "flowgates": "flowgate,monitor,ontario_proxy\nG,NYISO,false",
    "flowgate_hours": "flowgate,hour,shadow_price,tlr\n"
    "G,2009-01-05 10:00,200,false\nG,2009-01-06 10:00,200,false",
    "flowgate_leg_factors": "flowgate,sender,receiver,factor\nG,MISO,PJM,0.15",
    "flowgate_shift_factors": "flowgate,node,factor\nG,Pg,0.1\nG,Pl,0\nG,Mg,0.1\nG,Ml,0",
    "area_nodes": "node,area,generation,load\nPg,PJM,100,0\nPl,PJM,0,100\nMg,MISO,100,0\nMl,MISO,0,100",
    "area_hours": "area,hour,generation,load"
    + "".join(f"\n{area},2009-01-0{day} 10:00,1000,1000" for area in ("PJM", "MISO") for day in (5, 6)),
    "area_routes": "route,source,sink\nR,MISO,PJM",
    "area_schedules": "route,schedule,hour,mw\nR,S,2009-01-05 10:00,1000",
}


def test_a_day_without_schedules_is_one_gap(tmp_path):
    """Each day, generation puts 200 MW on the flowgate and the schedule 150 MW, at $200/MWh."""
    for name, text in TWO_DAYS.items():
        (tmp_path / f"{name}.csv").write_text(text + "\n")
    (gap,) = tariff.run("nyiso/loop-flow", tmp_path).record["findings"]
    assert gap["kind"] == "gap"
    assert "area_schedules" in gap["text"] and "2009-01-06" in gap["text"]

    with open(tmp_path / "area_schedules.csv", "a") as file:
        file.write("R,S,2009-01-06 10:00,1000\n")
    whole = tariff.run("nyiso/loop-flow", tmp_path)
    assert whole.findings.empty
    assert whole.outputs["flowgate_total_value"]["value"].sum() == 140_000


def changed(tmp_path, pattern, old, new, **options):
    """The findings on the sample, with the lines of some files that hold `old` changed, or dropped."""
    folder = shutil.copytree(SAMPLE, tmp_path / "data")
    for path in folder.glob(f"{pattern}.csv"):
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(line.replace(old, new) for line in lines if new or old not in line))
    return [each["text"] for each in tariff.run("nyiso/loop-flow", folder, **options).record["findings"]]


@pytest.mark.parametrize(
    ("pattern", "old", "new", "said"),
    [
        ("area_schedules", "03:00", "", "`area_schedules`"),
        ("area_schedules", "PJM-NY-ON", "", "PJM-NY-ON"),
        ("flowgate_hours", "Ontario", "", "Made-up Ontario lines"),
        ("flowgate_leg_factors", "PJM,0.10", "PJM,-0.10", "flowgate_factors_share_a_direction"),
        ("loop_flow_adjustments", "23:00", "", "`loop_flow_adjustments`"),
        ("loop_flow_adjustments", ",100", ",-100", "uplift_adjustments_are_clockwise"),
        ("circulation_hours", "01:00", "", "`circulation_hours`"),
        ("transactions", "PJM,300", "PJM,302", "circulation_schedules_match_transactions"),
        ("simulation_runs", ",490000", ",-490000", "simulation_cost_is_near_the_original"),
        ("interface_[se][ex]*", "01:00:00", "", "`interface_searches`"),
    ],
)
def test_one_fault_is_one_finding(tmp_path, pattern, old, new, said):
    (finding,) = changed(tmp_path, pattern, old, new)
    assert said in finding


def test_an_hour_left_out_for_want_of_a_price_is_a_finding(tmp_path):
    found = changed(tmp_path, "*rtlbmp_zone", "01:00,PJM", "", settings={"exclude_incomplete_hours": "true"})
    assert any("uplift_hours_are_priced" in text for text in found)


def test_a_banned_schedule_is_laid_to_its_entity_once_a_day():
    run = tariff.run(
        "nyiso/loop-flow", SAMPLE / "transactions.csv", settings={"circuitous_ban_from": "2008-06-02"}
    )
    assert sorted(run.findings["party"]) == ["Made-up A", "Made-up B", "Made-up B"]  # T1, T3 and T5
