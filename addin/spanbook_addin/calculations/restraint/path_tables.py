"""The load paths of one combination at ULS, as rows of numbers in the units of their headers."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import hypot, inf

from spanbook.restraint.assessment import Point, Ultimate, crack_states
from spanbook.restraint.cracks import Cracks
from spanbook.restraint.paths import MOST_FACTOR, MOST_KELVIN, MOST_SETTLEMENT, Paths, Step
from spanbook.units import kN, kNm, m
from spanbook_addin.calculations.restraint.job import Job
from spanbook_addin.calculations.shared.common import printed
from spanbook_addin.report.content import Field, Value

Rows = list[Sequence[Value]]
ZONES = ("uncracked", "cracked", "yielding")
_KELVINS = (-100, -60, -30, -10, 0, 10, 30, 60, 100)
_COMBINATION, _POINT, _FACTOR = Field("Combination"), Field("Point"), Field("λ", "", 3)


def _moments(*names: str) -> list[Field]:
    return [Field(name, "kNm", 1) for name in names]


FIELDS = {
    "Ultimate loads": [
        _COMBINATION,
        *(Field(name, "", 3) for name in ("First crack", "First yield", "λ_u", "λ_u,T", "λ_u,0", "λ_u,T,0")),
        Field("Failure"),
    ],
    "Restraint left": [
        *(_COMBINATION, _POINT, *_moments("Uncracked", "By zones at 1")),
        *(Field(name, "", 3) for name in ("η at 1", "η at γ_R", "η at yield", "η at failure")),
    ],
    "Path": [
        *(_COMBINATION, _POINT, _FACTOR, *_moments("M linear", "M load", "M combined", "M restraint")),
        *(Field("η", "", 3), Field("η_N", "", 3), Field("ξ", "", 3), Field("State")),
    ],
    "Stations": [
        *(_COMBINATION, _FACTOR, Field("Member"), Field("x", "m", 3), *_moments("M linear", "M")),
        *(Field("N", "kN", 1), Field("Curvature", "1/km", 3), Field("State")),
    ],
    "Reserve": [
        *(_COMBINATION, Field("Hinge length", "", 2), _FACTOR, Field("Top colder", "K", 0)),
        *(Field("Top warmer", "K", 0), Field("Sinking", "mm", 1), Field("Rising", "mm", 1), Field("Support")),
    ],
    "Ultimate against temperature": [
        *(_COMBINATION, Field("ΔT", "K", 0), Field("Ratio for ΔT_M", "", 3), Field("Ratio for ΔT_N", "", 3)),
    ],
    "Cracks": [
        *(_COMBINATION, _POINT, _FACTOR, Field("σ_s load", "MPa", 0), Field("σ_s combined", "MPa", 0)),
        *(Field(name, "mm", 3) for name in ("w load", "w combined", "w linear load", "w linear combined")),
    ],
}


def bounded(value: float | None, most: float = MOST_FACTOR) -> float | str | None:
    """A search that found no limit says so."""
    return f"> {most:g}" if value == inf else value


def crack_row(name: str, point: Point, factor: float, states: Sequence[Cracks]) -> Sequence[Value]:
    stresses = (printed(each.sigma_s[point.station], "MPa") for each in states[:2])
    return name, point.name, factor, *stresses, *(printed(each.width[point.station], "mm") for each in states)


class PathTables:
    def __init__(self, job: Job, found: Ultimate) -> None:
        self.job, self.found, self.paths, self.name = job, found, found.paths, found.name
        factors = (1.0, found.gamma_R, found.first_yield, self.paths.last_factor)
        self.marks = [None if at is None else self.paths.possible_step(at) for at in factors]
        if self.paths.last_factor >= MOST_FACTOR:
            self.marks[3] = None
        self.rows: dict[str, Rows] = {
            "Ultimate loads": [
                (
                    *(self.name, found.first_crack, found.first_yield),
                    *(bounded(limit.value) for limit in found.limits.values()),
                    found.failure,
                )
            ],
            "Restraint left": [self._left(point) for point in job.points],
            "Path": [self._step(point, step) for point in job.points for step in found.path],
            "Stations": list(self._stations()),
            "Reserve": list(self._reserve()),
            "Ultimate against temperature": list(self._ratios()),
            "Cracks": list(self._cracks()),
        }

    @cached_property
    def key_point(self) -> Point:
        """The first that was typed, or else the first with the largest restraint moment."""
        restraint = abs(self.paths.uncracked_restraint[[point.station for point in self.job.points]])
        return self.job.points[
            0 if self.job.inputs.rows["Points"] else int((restraint / kNm).round(3).argmax())
        ]

    def etas(self, point: Point) -> list[float | None]:
        """At λ = 1, at γ_R, at first yield and at failure."""
        return [self.paths.eta(step, point.station) for step in self.marks]

    def _left(self, point: Point) -> Sequence[Value]:
        by_zones = float(self.paths.by_zones(self.marks[0])[point.station]) / kNm if self.marks[0] else None
        uncracked = float(self.paths.uncracked_restraint[point.station]) / kNm
        return self.name, point.name, uncracked, by_zones, *self.etas(point)

    def _step(self, point: Point, step: Step) -> Sequence[Value]:
        at, paths = point.station, self.paths
        loaded, combined = step.loaded.M[at], step.combined.M[at]
        moments = (
            float(M / kNm) for M in (paths.linear(step.factor)[at], loaded, combined, combined - loaded)
        )
        ratios = paths.eta(step, at), paths.eta(step, at, normal=True), paths.xi(step, at)
        return self.name, point.name, step.factor, *moments, *ratios, ZONES[step.combined.zones()[at]]

    @property
    def shown(self) -> list[Step]:
        """The states along the structure: at λ = 1 and at failure."""
        return list({step.factor: step for step in (self.marks[0], self.marks[3]) if step}.values())

    def _stations(self) -> Iterator[Sequence[Value]]:
        stations = self.job.system.stations
        every = self.job.system.structure.settings.stations // 20
        for step in self.shown:
            state, zones = step.combined, step.combined.zones()
            linear = self.paths.linear(step.factor) + self.paths.uncracked_restraint
            for at in (at for at in range(len(stations)) if at % every == 0 or not stations.weights[at]):
                numbers = stations.x[at] / m, linear[at] / kNm, state.M[at] / kNm, state.N[at] / kN
                member = stations.frame.members[stations.member[at]].name or None
                curvature = printed(state.kappa[at], "1/km")
                yield self.name, step.factor, member, *map(float, numbers), curvature, ZONES[zones[at]]

    @cached_property
    def support(self) -> str:
        """The vertical support nearest to the key point."""
        stations, at = self.job.system.stations, self.key_point.station
        member = stations.frame.members[stations.member[at]]
        along = stations.x[at] - member.origin
        x, z = member.start.x + along * member.axis[0], member.start.z + along * member.axis[1]
        held = (node for node in stations.frame.nodes if node.holds[1])
        return min(held, key=lambda node: hypot(node.x - x, node.z - z)).name

    def _reserve(self) -> Iterator[Sequence[Value]]:
        hinged: tuple[float, Paths] = self.job.setting("Hinge length"), self.paths
        for length, paths in dict([hinged, (0.0, self.found.bare)]).items():
            for factor in self.found.reserve_factors():
                kelvins = (bounded(paths.bearable_temperature(factor, sign), MOST_KELVIN) for sign in (-1, 1))
                moves = (
                    bounded(paths.bearable_settlement(factor, self.support, sign), MOST_SETTLEMENT)
                    for sign in (1, -1)
                )
                yield self.name, length, factor, *kelvins, *moves, self.support.removeprefix("the support ")

    def _ratios(self) -> Iterator[Sequence[Value]]:
        for kelvin in _KELVINS:
            yield (
                self.name,
                kelvin,
                *(self.paths.ultimate_ratio(kelvin, uniform=each) for each in (False, True)),
            )

    def _cracks(self) -> Iterator[Sequence[Value]]:
        steps = self.found.path[:: max(1, len(self.found.path) // 12)]
        states = [crack_states(self.paths, step.factor, self.job.setting("Modular ratio")) for step in steps]
        for point in self.job.points:
            for step, state in zip(steps, states, strict=True):
                yield crack_row(self.name, point, step.factor, state)
