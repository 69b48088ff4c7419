"""The four systems of one bridge, and α: the old design effect over the new one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from spanbook.arrays import Floats
from spanbook.frame.model import FIXED
from spanbook.integral.cases import Case, first_cases, standing_cases
from spanbook.integral.envelope import Envelope, steel_weights
from spanbook.integral.model import Basis, Geometry, Soil
from spanbook.integral.structure import CoupledFrames
from spanbook.integral.traffic import NEW, OLD, traffic_models

SECTIONS = ("S10", "S11", "S12", "S25", "S26")
BOTTOM, TOP, SHEAR = 0, 1, 2

RATIOS = {
    "midspan_bottom": (("S12", BOTTOM), ("S12", BOTTOM)),
    "midspan_top": (("S12", BOTTOM), ("S12", TOP)),
    "girder_shear": (("S11", SHEAR), ("S11", SHEAR)),
    "corner_top": (("S12", BOTTOM), ("S10", TOP)),
    "corner_bottom": (("S12", BOTTOM), ("S10", BOTTOM)),
    "head_earth_face": (("S25", TOP), ("S26", TOP)),
    "head_air_face": (("S25", TOP), ("S26", BOTTOM)),
    "head_shear": (("S25", SHEAR), ("S26", SHEAR)),
    "foot_earth_face": (("S25", TOP), ("S25", TOP)),
    "foot_air_face": (("S25", TOP), ("S25", BOTTOM)),
    "foot_shear": (("S25", SHEAR), ("S25", SHEAR)),
}
"""The old effect and the new one."""

SHARES = ("midspan_top", "corner_top", "corner_bottom")
"""Here 1 / α is the share of the midspan steel that is needed; the old deck may have none in that place."""

Extremes = Mapping[str, Floats]
"""By section: (`EXTREMES`, M N V)."""


def demand(g: Geometry, extremes: Extremes, section: str, what: int, enveloped: bool) -> float:
    """Shear, or the force in the steel: from the thesis's four pairs of M and N, or enveloped by itself."""
    forces = extremes[section]
    if what == SHEAR:
        return float(np.abs(forces[4:6, 2]).max())
    rows = forces[6 + what][None] if enveloped else forces[:4]
    return float((rows @ steel_weights(g, section in ("S25", "S26"))[what]).max())


def effects(
    g: Geometry, old: Sequence[Extremes], new: Extremes, ratio: str, enveloped: bool
) -> tuple[float, float]:
    before, after = RATIOS[ratio]
    return max(demand(g, each, *before, enveloped) for each in old), demand(g, new, *after, enveloped)


def alpha(old: float, new: float) -> float | None:
    """None where there is no tension."""
    return max(old, 0.0) / new if new > 1.0 else None


@dataclass(frozen=True)
class Run:
    """`corner` is empty on bearings."""

    system: str
    corner: str
    cases: Sequence[Case]
    envelope: Envelope

    @property
    def traffic(self) -> str:
        return self.envelope.traffic.name

    @property
    def extremes(self) -> Extremes:
        return dict(zip(SECTIONS, self.envelope.forces, strict=False))


@dataclass(frozen=True)
class Ratio:
    """`old` and `new` are the enveloped effects, and their ratio `enveloped` decides."""

    run: Run
    name: str
    by_pairs: float | None
    enveloped: float | None
    old: float
    new: float


def corner_spring(g: Geometry, basis: Basis) -> float:
    """A narrow web bends a wide wall locally, which a beam cannot do."""
    return basis.kappa * basis.E_wall * g.wall**3 / (12 * (1 - basis.poisson**2))


class Comparison:
    def __init__(self, g: Geometry, basis: Basis, soft: Soil, stiff: Soil) -> None:
        self.g, self.basis, self.traffic = g, basis, traffic_models(g, basis)
        bearings = CoupledFrames(g, basis, soft, None)
        systems = [("1", "", bearings), ("2", "", bearings)]
        for name, soil in (("3a", soft), ("3b", stiff)):
            for corner, spring in (("spring", corner_spring(g, basis)), ("rigid", FIXED)):
                systems.append((name, corner, CoupledFrames(g, basis, soil, spring)))
        first = {old: first_cases(bearings, old) for old in (True, False)}
        self.runs: list[Run] = []
        for name, corner, frames in systems:
            cases = list(standing_cases(first[name == "1"], frames, old=name == "1"))
            models = (self.traffic[each] for each in (OLD if name == "1" else NEW) if each in self.traffic)
            self.runs += [Run(name, corner, cases, Envelope(frames, cases, model)) for model in models]
            frames.forget_lines()
        self.ratios = list(self._ratios())

    def _ratios(self) -> Iterator[Ratio]:
        old = [run.extremes for run in self.runs if run.system == "1"]
        for run in (run for run in self.runs if run.system != "1"):
            for name in (name for name in RATIOS if run.corner or not name.startswith(("corner", "head"))):
                pairs, direct = (effects(self.g, old, run.extremes, name, each) for each in (False, True))
                yield Ratio(run, name, alpha(*pairs), alpha(*direct), *direct)

    def deciding(self, name: str, integral: bool) -> Ratio | None:
        """The least of all soils, corners and traffic models. None where none of them gives tension."""
        own = (
            r
            for r in self.ratios
            if r.name == name and bool(r.run.corner) == integral and r.enveloped is not None
        )
        return min(own, key=lambda ratio: ratio.enveloped or 0.0, default=None)
