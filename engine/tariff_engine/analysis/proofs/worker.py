"""z3 in a process of its own, which can be stopped when z3 overruns its time. One JSON line each way."""

from __future__ import annotations

import json
import sys
from typing import Any

import z3


def answer(script: str, seconds: float, seed: int) -> dict[str, Any]:
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(timeout=max(1, min(int(seconds * 1000), 2**31 - 1)), random_seed=seed)
    solver.from_string(script)
    status = solver.check()
    model = solver.model() if status == z3.sat else {}
    values = {name.name(): _plain(model[name]) for name in model if name.name().startswith("x")}
    return {"status": str(status), "values": values}


def _plain(value: Any) -> bool | str:
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    return str((value.approx(12) if z3.is_algebraic_value(value) else value).as_string())


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(**json.loads(line))), flush=True)
