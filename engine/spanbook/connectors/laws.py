"""Force-slip laws of one connector: force in N, slip in mm. Every law is odd in the slip.

Source: M. Absenger, diploma thesis D-5-45/2014, TU Graz.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from spanbook.arrays import Floats
from spanbook.errors import InputError, require_positive
from spanbook.units import kN, mm

__all__ = ["RIGID", "Aribert", "Becker", "Bilinear", "Lebet", "Linear", "Ollgaard", "PushOut"]

DUCTILE_SLIP = 6 * mm
"""The slip that a ductile connector sustains (EN 1994-1-1, 6.6.1.1(5))."""

_INITIAL_STIFFNESS = {19.0: 250 * kN / mm, 22.0: 300 * kN / mm, 25.0: 350 * kN / mm}


class Law(ABC):
    """A force-slip law."""

    @abstractmethod
    def _curve(self, slip: Floats) -> Floats:
        """The force for slips of zero or more."""

    @property
    def slip_limit(self) -> float:
        """The slip beyond which the law says nothing."""
        return inf

    @property
    def linear_stiffness(self) -> float:
        """Stands in for the law where results must superpose: the secant at a service slip of 0.2 mm."""
        slip = min(0.2 * mm, self.slip_limit)
        return float(self.force(slip)) / slip

    def force(self, slip: ArrayLike) -> Floats:
        slips = np.asarray(slip, dtype=float)
        size = np.abs(slips)
        if np.any(size > self.slip_limit):
            raise InputError(
                f"The slip is {size.max():.3g} mm; this law covers up to {self.slip_limit:.3g} mm.", "slip"
            )
        return np.asarray(np.copysign(self._curve(size), slips))


@dataclass(frozen=True)
class Linear(Law):
    """Constant stiffness in N/mm; infinite for a rigid connector."""

    stiffness: float

    def __post_init__(self) -> None:
        if not self.stiffness >= 0:
            raise InputError(f"The stiffness is {self.stiffness:g}; it must be zero or more.", "stiffness")

    @property
    def linear_stiffness(self) -> float:
        return self.stiffness

    def _curve(self, slip: Floats) -> Floats:
        if self.stiffness == inf:
            raise InputError("A rigid connector does not slip, so no force belongs to a slip.", "stiffness")
        return self.stiffness * slip


RIGID = Linear(inf)


@dataclass(frozen=True)
class _PeakedLaw(Law):
    peak: float

    def __post_init__(self) -> None:
        require_positive(peak=self.peak)


@dataclass(frozen=True)
class Bilinear(_PeakedLaw):
    """Linear up to the peak force, then constant."""

    stiffness: float

    def __post_init__(self) -> None:
        require_positive(peak=self.peak, stiffness=self.stiffness)

    @property
    def linear_stiffness(self) -> float:
        return self.stiffness

    def _curve(self, slip: Floats) -> Floats:
        return np.minimum(self.stiffness * slip, self.peak)


@dataclass(frozen=True)
class Becker(_PeakedLaw):
    """P = peak (12 r - r^1.6) / (1 + 10 r) with r = s / 2.5 mm. It falls after its peak."""

    SLIP_AT_PEAK: ClassVar[float] = 2.5 * mm

    @property
    def slip_limit(self) -> float:
        # Here the force has fallen to zero, and the formula would turn it round.
        return float(self.SLIP_AT_PEAK * 12 ** (1 / 0.6))

    def _curve(self, slip: Floats) -> Floats:
        r = slip / self.SLIP_AT_PEAK
        return self.peak * (12 * r - r**1.6) / (1 + 10 * r)


@dataclass(frozen=True)
class Aribert(_PeakedLaw):
    """P = peak (1 - exp(-0.7 s))^0.8."""

    def _curve(self, slip: Floats) -> Floats:
        return self.peak * (-np.expm1(-0.7 * slip)) ** 0.8


@dataclass(frozen=True)
class Lebet(_PeakedLaw):
    """P = peak 4.3 s / (1 + 4.3 s)."""

    def _curve(self, slip: Floats) -> Floats:
        return self.peak * 4.3 * slip / (1 + 4.3 * slip)


@dataclass(frozen=True)
class Ollgaard(_PeakedLaw):
    """P = peak (1 - exp(-0.709 s))^exponent. Absenger prints the exponent as 0.44."""

    exponent: float = 0.4

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0.3 <= self.exponent <= 1:
            raise InputError(f"The exponent is {self.exponent:g}; use 0.3 to 1.", "exponent")

    def _curve(self, slip: Floats) -> Floats:
        return self.peak * (-np.expm1(-0.709 * slip)) ** self.exponent


@dataclass(frozen=True)
class PushOut(Law):
    """Measured points, joined by straight lines from the origin on. Nothing is extrapolated."""

    slips: tuple[float, ...]
    forces: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.slips or len(self.slips) != len(self.forces):
            raise InputError("Give one force for each slip, and at least one point.", "forces")
        if not all(a < b < inf for a, b in pairwise((0.0, *self.slips))):
            raise InputError("The slips must be greater than zero and rise from point to point.", "slips")
        if not all(0 < force < inf for force in self.forces):
            raise InputError("The forces must be greater than zero.", "forces")

    @property
    def slip_limit(self) -> float:
        return self.slips[-1]

    def _curve(self, slip: Floats) -> Floats:
        return np.asarray(np.interp(slip, (0.0, *self.slips), (0.0, *self.forces)))


def initial_stiffness(diameter: float) -> float:
    """Initial stiffness of one headed stud in N/mm, for the three diameters that the source gives."""
    for known, stiffness in _INITIAL_STIFFNESS.items():
        if abs(diameter - known) < 1e-6:
            return stiffness
    raise InputError(
        f"The initial stiffness is known for studs of 19, 22 and 25 mm; give it for {diameter:g} mm.",
        "diameter",
    )


def secant_stiffness(peak: float) -> float:
    """Stiffness in N/mm of the line through Becker's curve at a slip of 2 mm."""
    return float(Becker(peak).force(2 * mm)) / (2 * mm)
