"""What damaging the sample data found."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from tariff.authoring.damage.money import Change

Verdict = Literal["unnoticed", "explained", "noticed", "harmless"]


@dataclass(frozen=True)
class Damage:
    """One kind of damage to one input. It is `harmless` if nothing objected and no money moved."""

    input: str
    damage: str
    verdict: Verdict
    victim: str | None = None
    change: Change | None = None
    noticed_by: str | None = None
    reason: str | None = None  # from `blind_spots`
    needless_at: str | None = None  # the rulebook's own blind spot, if the damage was noticed after all

    def text(self) -> str:
        if self.change:
            return f"{self.input}, {self.damage}: {self.victim}, {self.change.text()}"
        return f"{self.input}, {self.damage}: {self.noticed_by or 'no money moved'}"


@dataclass(frozen=True)
class Damaged:
    data: str | None  # where the sample data is
    strict: bool
    damages: tuple[Damage, ...] = ()
    not_tried: str | None = None  # why nothing was damaged
    no_money: bool = False  # the rulebook has no output that damage could cost anything in
    absent: tuple[str, ...] = ()  # inputs of which the sample has no rows

    def having(self, verdict: Verdict) -> list[Damage]:
        return [damage for damage in self.damages if damage.verdict == verdict]

    @property
    def passed(self) -> bool:
        """A strict test that could not be made has not passed."""
        return not self.strict or self.no_money or not (self.not_tried or self.having("unnoticed"))

    @property
    def record(self) -> dict[str, Any]:
        return asdict(self) | {"passed": self.passed}
