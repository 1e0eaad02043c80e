"""A made-up meshed network for `tariff solve flows`."""

import random
from collections.abc import Sequence
from pathlib import Path

import tariff
from benchmarks.data.common import scaled


def write(folder: Path, name: str, heading: str, rows: Sequence[tuple[object, ...]]) -> None:
    lines = [heading, *(",".join(map(str, row)) for row in rows)]
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def lattice(folder: Path, scale: float) -> None:
    """A square lattice, rated a little above its flows, so that outages overload it."""
    side, contracts = scaled(45, scale**0.5, least=6), scaled(5_000, scale)
    contingencies, outages = scaled(500, scale), scaled(20, scale)
    draw, buses = random.Random(1), range(side * side)
    ends = [(bus, bus + 1) for bus in buses if (bus + 1) % side] + [
        (bus, bus + side) for bus in buses[:-side]
    ]
    lines = [(f"L{at}", *pair, round(draw.uniform(0.01, 0.1), 4)) for at, pair in enumerate(ends)]
    write(folder, "buses", "bus", [(bus,) for bus in buses])
    write(folder, "branches", "branch,from_bus,to_bus,reactance", lines)
    tccs = [(f"T{at}", *draw.sample(buses, 2), draw.randint(1, 50)) for at in range(contracts)]
    write(folder, "tccs", "tcc,poi,pow,mw", tccs)
    flows = tariff.solve("flows", folder).tables["branch_flows"].set_index("branch")["flow_mw"].abs()
    rated = [(*line, round(flows[line[0]]) + 20, round(flows[line[0]]) + 150) for line in lines]
    write(folder, "branches", "branch,from_bus,to_bus,reactance,limit_mw,emergency_limit_mw", rated)
    lost = [line[0] for line in draw.sample(lines, contingencies + outages)]
    write(folder, "contingencies", "contingency,branch", [(name, name) for name in lost[outages:]])
    write(folder, "outages", "outage,branch", [(name, name) for name in lost[:outages]])
