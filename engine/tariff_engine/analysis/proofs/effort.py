"""Work is counted, not timed, so that a busy machine reaches the same verdicts, only later."""

from __future__ import annotations

STEPS_PER_SECOND = 2_500_000  # of z3's own count, on an ordinary machine
TICK = 40  # steps for one small piece of work in Python


class UndecidedError(Exception):
    """The search cannot go on. The message says why, for users."""


class OutOfEffortError(UndecidedError):
    def __init__(self) -> None:
        super().__init__("the effort allowed ran out")


def steps_in(seconds: float) -> int:
    return int(seconds * STEPS_PER_SECOND)


class Effort:
    """An allowance of steps. What a share spends is spent by the whole too."""

    def __init__(self, steps: int, spent: list[int] | None = None) -> None:
        self._spent = spent or [0]
        self._end = self._spent[0] + steps

    @property
    def left(self) -> int:
        return max(self._end - self._spent[0], 0)

    def spend(self, steps: int) -> None:
        self._spent[0] += steps

    def tick(self) -> None:
        self._spent[0] += TICK
        if self._spent[0] >= self._end:
            raise OutOfEffortError

    def share(self, fraction: float) -> Effort:
        return Effort(int(self.left * fraction), self._spent)
