"""The one record of a design check, with all that a checker needs to follow it."""

from dataclasses import dataclass
from enum import StrEnum
from math import inf

from spanbook.rule import Rule

ROUNDING = 1e-9
"""A utilisation this close above 1 passes: a spacing typed at its limit must not fail by a last digit."""


class Status(StrEnum):
    PASSES = "passes"
    FAILS = "fails"
    NOT_APPLICABLE = "not applicable"
    NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class Step:
    """One line of working: `symbol` = `formula` = `value`.

    The value is in N and mm; `unit` is the unit in which to print it, such as "kN/m", or "-".
    """

    symbol: str
    value: float
    unit: str
    formula: str = ""


@dataclass(frozen=True)
class Check:
    """Demand against resistance, both in N and mm and printed in `unit`.

    A check that was not made has neither: it has `omitted` as its status, and a `reason`.
    """

    name: str
    rule: Rule
    place: str = ""
    combination: str = ""
    demand: float | None = None
    resistance: float | None = None
    unit: str = "-"
    working: tuple[Step, ...] = ()
    omitted: Status = Status.NOT_CHECKED
    reason: str = ""
    detailing: bool = False
    """A limit on sizes. Meeting it exactly is usual, so it governs nothing unless it fails."""

    @property
    def utilisation(self) -> float | None:
        """Infinite where a demand meets no resistance at all."""
        if self.demand is None or self.resistance is None:
            return None
        if self.resistance <= 0:
            return inf if self.demand > 0 else 0.0
        return self.demand / self.resistance

    @property
    def status(self) -> Status:
        utilisation = self.utilisation
        if utilisation is None:
            return self.omitted
        return Status.PASSES if utilisation <= 1 + ROUNDING else Status.FAILS
