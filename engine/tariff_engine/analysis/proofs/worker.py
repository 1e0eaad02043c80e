"""z3 in a process of its own, which ends if z3 stops counting its steps. One JSON line each way."""

from __future__ import annotations

import json
import os
import sys
from threading import Event, Thread
from time import process_time
from typing import Any

import z3


def answer(script: str, steps: int, seed: int, most_seconds: float) -> dict[str, Any]:
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.from_string(script)
    solver.set(rlimit=max(1, min(steps, 2**31 - 1)), random_seed=seed)
    done = Event()
    watch = Thread(target=_stop_at, args=(process_time() + most_seconds, done), daemon=True)
    watch.start()
    status = solver.check()
    done.set()
    watch.join()
    spent = solver.statistics().get_key_value("rlimit count")
    model = solver.model() if status == z3.sat else {}
    values = {name.name(): _plain(model[name]) for name in model if name.name().startswith("x")}
    return {"status": str(status), "values": values, "steps": spent}


def _stop_at(limit: float, done: Event) -> None:
    """The limit is on the processor's time, which other programs do not use up."""
    while not done.wait(0.05):
        if process_time() > limit:
            print(json.dumps({"status": "stalled"}), flush=True)
            os._exit(0)


def _plain(value: Any) -> bool | str:
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    return str((value.approx(12) if z3.is_algebraic_value(value) else value).as_string())


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(**json.loads(line))), flush=True)
