"""The force method on moment-curvature tables. Equilibrium is exact, and only compatibility iterates."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from spanbook.arrays import Floats, Indices
from spanbook.errors import ConvergenceError, InputError
from spanbook.frame.model import Imposed, Load, positions
from spanbook.frame.statics import Statics
from spanbook.frame.stations import Stations
from spanbook.restraint.key_points import OUT_OF_SCOPE, KeyPoints
from spanbook.restraint.model import Actions, Structure
from spanbook.restraint.tables import CRACKING, FAILURE, YIELD, Curves, Group, Tables
from spanbook.units import SAME_POSITION, kNm

_MOST_ITERATIONS = 200
_MOST_HALVINGS = 6
_TOLERANCE = 1e-8
"""Of a change of moment, as a share of the cracking moment."""


class System:
    """A structure with its stations and tables. They suit these `actions`, and include the `points`."""

    def __init__(
        self, structure: Structure, actions: Iterable[Actions], points: Iterable[tuple[str, float]] = ()
    ) -> None:
        self.structure, frame, settings = structure, structure.frame, structure.settings
        breaks = [*points, *((each.member, x) for each in structure.segments for x in (each.start, each.end))]
        breaks += [
            (each.member, x) for each in structure.tendons for x, _ in each.points[::2] + each.points[-1:]
        ]
        for each in actions:
            breaks += [
                at for action in (*each.scaled, *each.constant, *each.imposed) for at in positions(action)
            ]
        hinges = {}
        for index, member in enumerate(frame.members):
            for side in (side for side in (0, 1) if frame.moment_peaks_at(member, side)):
                end, inwards = member.origin + side * member.length, 1 - 2 * side
                depth = self._depth_at(member.name, end + inwards * SAME_POSITION)
                hinges[index, side] = min(settings.hinge_length * depth, member.length / 4)
                breaks.append((member.name, end + inwards * hinges[index, side]))
        self.stations = stations = Stations(frame, breaks, settings.stations)
        self.statics = Statics(stations)
        self.hinge_weights = stations.lumped({end: length for end, length in hinges.items() if length})
        self.peaks = [int(np.flatnonzero(stations.member == index)[-side]) for index, side in hinges]
        self.groups = list(self._groups())
        self.h, self.EI, self.EA, self.P, self.M_p, self.M_cr = np.zeros((6, len(stations)))
        for group in self.groups:
            section, at = group.section, group.stations
            self.h[at], self.EI[at], self.EA[at] = section.h, section.EI, section.concrete.E * section.A
            self.P[at], self.M_cr[at] = group.P, section.W_bottom * section.concrete.f_ct
            self.M_p[at] = (group.depths - section.centroid) @ [s.area * s.stress for s in group.strands]
        self.tables = Tables(self.groups, settings.beta_t)

    def _depth_at(self, member: str, x: float) -> float:
        there = (s for s in reversed(self.structure.segments) if s.member == member and s.start <= x <= s.end)
        return next((segment.section.h for segment in there), 0.0)

    def _groups(self) -> Iterator[Group]:
        stations, tendons = self.stations, self.structure.tendons
        sections = list(dict.fromkeys(each.section for each in self.structure.segments))
        makes = np.full((len(stations), 1 + len(tendons)), -1)
        for each in self.structure.segments:
            makes[stations.within(each.member, each.start, each.end), 0] = sections.index(each.section)
        if len(bare := np.flatnonzero(makes[:, 0] < 0)):
            raise InputError(f"No section is given from {stations.place(bare[0])}.", "segments")
        for column, tendon in enumerate(tendons, 1):
            makes[:, column] = stations.within(tendon.member, tendon.points[0][0], tendon.points[-1][0])
        for make in np.unique(makes, axis=0):
            at, section = np.flatnonzero((makes == make).all(axis=1)), sections[make[0]]
            present = [tendon for tendon, there in zip(tendons, make[1:], strict=True) if there]
            depths = np.array([each.depths(stations.x[at]) for each in present]).reshape(-1, len(at)).T
            for row, column in np.argwhere((depths <= 0) | (depths >= section.h))[:1]:
                raise InputError(
                    f"Tendon {present[column].name} leaves the section at {stations.place(at[row])}: its "
                    f"depth is {depths[row, column]:.0f} mm, of {section.h:g} mm.",
                    f"tendon {present[column].name}",
                )
            yield Group(section, tuple(each.strands for each in present), at, depths)

    def group_of(self, station: int) -> tuple[Group, Floats]:
        """With the depths of its tendons there."""
        group = next(each for each in self.groups if station in each.stations)
        return group, group.depths[np.searchsorted(group.stations, station)]

    def key_points(self, station: int, sign: int, N: float) -> KeyPoints:
        group, depths = self.group_of(station)
        tendons = list(zip(group.strands, depths.tolist(), strict=True))
        N = float(np.clip(N, self.tables.least_N[station], self.tables.most_N[station]))
        return KeyPoints(group.section, sign, tendons, N, self.structure.settings.beta_t)

    def free(self, imposed: Iterable[Imposed]) -> Floats:
        return self.statics.imposed(imposed, self.h, self.structure.settings.alpha_T)

    @cached_property
    def secondary(self) -> Floats:
        """The forces from prestress in the uncracked structure, which also shortens under it."""
        free = np.concatenate([-self.M_p / self.EI, -self.P / self.EA, 0 * self.statics.springs])
        return self.restraint(free)

    def restraint(self, free: Floats, EI: Floats | None = None) -> Floats:
        """The linear forces from free deformations; uncracked unless a stiffness is given."""
        return self.statics.linear(self.EI if EI is None else EI, self.EA, 0 * free, free)

    def elastic(self, loads: Iterable[Load]) -> Floats:
        loaded = self.statics.particular(loads)
        return self.statics.linear(self.EI, self.EA, loaded, 0 * loaded)


@dataclass(frozen=True)
class State:
    """It is possible only while `worst()` does not exceed 1."""

    system: System
    curves: Curves
    forces: Floats
    kappa: Floats

    @property
    def M(self) -> Floats:
        return self.forces[self.system.statics.M]

    @property
    def N(self) -> Floats:
        return self.forces[self.system.statics.N]

    @property
    def sagging(self) -> np.ndarray:
        return self.system.M_p <= self.M

    def shares(self, point: int = FAILURE) -> Floats:
        """How far each station is on its way from no curvature to `CRACKING`, `YIELD` or `FAILURE`."""
        origin = self.system.M_p
        return (self.M - origin) / (self.curves.point(self.sagging, point)[0] - origin)

    @property
    def _scope(self) -> Floats:
        tables, P = self.system.tables, self.system.P
        found: Floats = (self.N - P) / (np.where(self.N > P, tables.most_N, tables.least_N) - P)
        return found

    def worst(self) -> float:
        return float(max(self.shares().max(), self._scope.max()))

    def require_in_scope(self) -> None:
        """Refuses a state whose limit is that of the method, not of the structure."""
        station = int(self._scope.argmax())
        if self._scope[station] > max(self.shares().max() if self._scope[station] < 1.001 else 0, 0.999):
            kind = "tension" if self.N[station] > self.system.P[station] else "compression"
            raise InputError(
                f"The axial {kind} at {self.system.stations.place(station)} is too high. {OUT_OF_SCOPE}", "N"
            )

    def zones(self) -> Indices:
        """0 where uncracked, 1 where cracked, and 2 where the steel yields."""
        return (self.shares(CRACKING) > 1).astype(np.intp) + (self.shares(YIELD) > 1 + 1e-6)

    def zone_stiffness(self) -> Floats:
        """EI_I, B_II or B_III, as each station's zone has it."""
        points = np.array([self.curves.point(self.sagging, each) for each in (CRACKING, YIELD, FAILURE)])
        rise, run = np.diff(points[:, 0], axis=0), np.diff(points[:, 1], axis=0)
        slopes = np.vstack([self.system.EI, rise / np.where(run == 0, 1.0, run)])
        found: Floats = slopes[self.zones(), np.arange(slopes.shape[1])]
        return found


class Solver:
    """Solves one combination for any load factor and free deformation, each from the solution before."""

    def __init__(self, system: System, actions: Actions, hinged: bool = True) -> None:
        self.system, statics = system, system.statics
        self.scaled, self.constant = (
            system.elastic(actions.scaled),
            system.elastic(actions.constant) + system.secondary,
        )
        lengths = system.hinge_weights if hinged else system.stations.weights
        self._work = statics.redundants.T * statics.weights(lengths)
        self._B, self._work_M = statics.redundants[statics.M], self._work[:, statics.M]
        flexibility = np.concatenate([0 * lengths, 1 / system.EA, statics.springs])
        self._elastic = self._work * flexibility + statics.redundants.T * statics.joints
        self._linear = self._elastic @ statics.redundants
        self._shortening = np.concatenate([0 * lengths, -system.P / system.EA, 0 * statics.springs])
        self._X = np.zeros(len(self._work))
        self._last: tuple[float, Floats] = 0.0, 0 * self.scaled
        self._piece: Indices | None = None

    def solve(self, factor: float, free: Floats, halvings: int = 0) -> State:
        try:
            state = self._iterate(factor, free)
        except ConvergenceError as error:
            if halvings == _MOST_HALVINGS:
                raise ConvergenceError(f"Not converged at λ = {factor:.4g}: {error}") from error
            self.solve((self._last[0] + factor) / 2, (self._last[1] + free) / 2, halvings + 1)
            return self.solve(factor, free, halvings + 1)
        self._last = factor, free
        return state

    def _iterate(self, factor: float, free: Floats) -> State:
        """Newton's method for the tables in hand, which follow N whenever it has come near their solution."""
        system, statics, B, X = self.system, self.system.statics, self._B, self._X
        loaded = factor * self.scaled + self.constant
        gap = self._elastic @ loaded + self._work @ (self._shortening + free)
        renew, goal = True, 0.0
        for _ in range(_MOST_ITERATIONS):
            forces = loaded + statics.redundants @ X
            M = forces[statics.M]
            if renew:
                curves = system.tables.at(forces[statics.N])
                piece = self._piece = curves.first_guess() if self._piece is None else self._piece
            kappa, slope = curves.curvature(M, piece)
            linear = gap + self._linear @ X
            residual = linear + self._work_M @ kappa
            step = -np.linalg.solve(self._linear + (self._work_M * slope) @ B, residual)
            change = B @ step
            size = float(np.abs(statics.redundants @ step)[statics.N].max(initial=0) * system.h.max())
            size = max(size, float(np.abs(change).max())) / float(system.M_cr.min())
            if size < _TOLERANCE and renew:
                self._X = X
                return State(system, curves, forces, kappa)
            goal = max(0.05 * size, _TOLERANCE) if renew else goal
            share, left = self._line_search(curves, piece, M, change, step, linear, float(residual @ step))
            X, renew = X + share * step, size < goal or left * size < goal
        raise ConvergenceError(f"the moments still change by {np.abs(change).max() / kNm:.3g} kNm.")

    def _line_search(
        self,
        curves: Curves,
        piece: Indices,
        M: Floats,
        change: Floats,
        step: Floats,
        linear: Floats,
        start: float,
    ) -> tuple[float, float]:
        """The share of the step that does not overshoot, and the share of the residual that it leaves."""
        work, base, rise = step @ self._work_M, float(step @ linear), float(step @ self._linear @ step)

        def remaining(share: float) -> float:
            return (
                base + share * rise + float(work @ curves.curvature(M + share * change, piece)[0])
                if share
                else start
            )

        if start >= 0:
            return 1.0, 0.0
        if (end := remaining(1.0)) <= -0.1 * start:
            return 1.0, abs(end / start)
        share = brentq(lambda trial: end if trial == 1 else remaining(trial), 0, 1, xtol=1e-14, rtol=1e-3)
        return float(share), 1.0
