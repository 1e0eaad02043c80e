"""Time `tariff solve flows` on a made-up meshed network, as a whole process. Needs Linux or macOS."""

import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tariff

SIDE, CONTINGENCIES, TCCS, OUTAGES = 45, 500, 5_000, 20


def write(folder: Path, name: str, heading: str, rows: list[tuple[object, ...]]) -> None:
    lines = [heading, *(",".join(map(str, row)) for row in rows)]
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def make_network(folder: Path) -> None:
    """A square lattice, rated a little above its flows, so that outages overload it."""
    draw, buses = random.Random(1), range(SIDE * SIDE)
    ends = [(bus, bus + 1) for bus in buses if (bus + 1) % SIDE] + [
        (bus, bus + SIDE) for bus in buses[:-SIDE]
    ]
    lines = [(f"L{at}", *pair, round(draw.uniform(0.01, 0.1), 4)) for at, pair in enumerate(ends)]
    write(folder, "buses", "bus", [(bus,) for bus in buses])
    write(folder, "branches", "branch,from_bus,to_bus,reactance", lines)
    tccs = [(f"T{at}", *draw.sample(buses, 2), draw.randint(1, 50)) for at in range(TCCS)]
    write(folder, "tccs", "tcc,poi,pow,mw", tccs)
    flows = tariff.solve("flows", folder).tables["branch_flows"].set_index("branch")["flow_mw"].abs()
    rated = [(*line, round(flows[line[0]]) + 20, round(flows[line[0]]) + 150) for line in lines]
    write(folder, "branches", "branch,from_bus,to_bus,reactance,limit_mw,emergency_limit_mw", rated)
    lost = [line[0] for line in draw.sample(lines, CONTINGENCIES + OUTAGES)]
    write(folder, "contingencies", "contingency,branch", [(name, name) for name in lost[OUTAGES:]])
    write(folder, "outages", "outage,branch", [(name, name) for name in lost[:OUTAGES]])


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "data")
        data.mkdir()
        make_network(data)
        start = time.perf_counter()
        command = [sys.executable, "-m", "tariff", "solve", "flows", data, "--out", Path(scratch, "out")]
        subprocess.run(command, check=True)
        seconds = time.perf_counter() - start
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"{seconds:.1f} s elapsed, {used.ru_utime + used.ru_stime:.1f} s of CPU, {megabytes:.0f} MB at peak"
    )


if __name__ == "__main__":
    main()
