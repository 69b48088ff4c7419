"""The load paths of one combination: rising load, rising temperature or settlement, and their limits."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from math import inf, isfinite

import numpy as np
from scipy.optimize import brentq

from spanbook.arrays import Floats
from spanbook.errors import InputError
from spanbook.frame.model import Settlement, Temperature
from spanbook.restraint.model import Actions
from spanbook.restraint.solver import Solver, State, System

MOST_FACTOR, MOST_KELVIN, MOST_SETTLEMENT = 10.0, 2000.0, 2000.0
"""Where the searches end. A limit beyond them is infinite here."""

_MOST_STEPS = 80


@dataclass(frozen=True)
class Limit:
    """The value at which a section fails, and the state there."""

    value: float
    state: State

    @property
    def station(self) -> int:
        return int(self.state.shares().round(6).argmax())


def find_limit(solve: Callable[[float], State], start: float, step: float, most: float) -> Limit:
    """The nearest limit above `start` or, if that has failed, below it; 0 if all below has failed too."""
    state = cache(solve)
    here, safe = start, state(start).worst() <= 1
    while (there := min(here + step, most) if safe else max(here - step, 0.0)) != here:
        if (state(there).worst() <= 1) != safe:
            here = brentq(lambda value: state(value).worst() - 1, here, there, xtol=1e-7 * step, rtol=1e-6)
            break
        here, step = there, 1.6 * step
    else:
        if safe:
            return Limit(inf, state(here))
    state(here).require_in_scope()
    return Limit(here, state(here))


@dataclass(frozen=True)
class Step:
    """One load factor, under the load alone and with the imposed deformations."""

    factor: float
    loaded: State
    combined: State


class Paths:
    """With `hinged`, the stations at peaks of moment stand for the hinge length; otherwise for none."""

    def __init__(self, system: System, actions: Actions, hinged: bool = True) -> None:
        self.system = system
        self._plain, self._restrained = Solver(system, actions, hinged), Solver(system, actions, hinged)
        self.free = system.free(actions.imposed)
        self.uncracked_restraint = system.restraint(self.free)
        self._steps: dict[float, Step] = {}
        self._kelvins: dict[tuple[float, int], float | None] = {}

    def linear(self, factor: float) -> Floats:
        """The uncracked forces from load and prestress."""
        return factor * self._plain.scaled + self._plain.constant

    def step(self, factor: float) -> Step:
        if factor not in self._steps:
            loaded = self._plain.solve(factor, 0 * self.free)
            self._steps[factor] = Step(factor, loaded, self._restrained.solve(factor, self.free))
        return self._steps[factor]

    def possible_step(self, factor: float) -> Step | None:
        """None beyond the ultimate load."""
        found = self.step(factor)
        return found if max(found.loaded.worst(), found.combined.worst()) <= 1 + 1e-4 else None

    def ultimate_under(self, free: Floats, guess: float = 1.0, step: float = 0.2) -> Limit:
        return find_limit(lambda factor: self._restrained.solve(factor, free), guess, step, MOST_FACTOR)

    @cached_property
    def ultimate(self) -> Limit:
        return self.ultimate_under(0 * self.free)

    @cached_property
    def ultimate_restrained(self) -> Limit:
        return self.ultimate_under(self.free)

    @property
    def last_factor(self) -> float:
        return min(self.ultimate.value, self.ultimate_restrained.value, MOST_FACTOR)

    def rising_load(self, step: float, marks: Sequence[float] = ()) -> list[Step]:
        """Path A, up to the smaller ultimate load. States that have failed on the way are left out."""
        last = self.last_factor
        step *= np.ceil(max(last / step / _MOST_STEPS, 1))
        factors = {round(each, 9) for each in (*np.arange(0, last, step).tolist(), *marks) if each < last}
        return [found for factor in sorted({*factors, last}) if (found := self.possible_step(factor))]

    def first_at(self, point: int, path: Sequence[Step]) -> float | None:
        """The load factor at which a station, with the imposed deformations, passes cracking or yield."""

        def excess(state: State) -> float:
            return float(state.shares(point).max()) - 1

        for before, after in pairwise(path):
            if excess(before.combined) <= 0 and excess(after.combined) > 1e-3 * (after is path[-1]):
                return float(
                    brentq(
                        lambda at: excess(self._restrained.solve(at, self.free)),
                        before.factor,
                        after.factor,
                        xtol=1e-6,
                    )
                )
        return 0.0 if path and excess(path[0].combined) > 0 else None

    def has_restraint(self, row: int) -> bool:
        """Whether the imposed deformations give this force in the uncracked structure."""
        system, count = self.system, len(self.system.h)
        size = system.M_cr[row % count] / (system.h[row % count] if row >= count else 1)
        largest = np.abs(
            self.uncracked_restraint[system.statics.N if row >= count else system.statics.M]
        ).max()
        return bool(abs(self.uncracked_restraint[row]) > max(1e-6 * size, 0.01 * largest))

    def eta(self, step: Step | None, station: int, *, normal: bool = False) -> float | None:
        """The share of the uncracked restraint moment, or normal force, that is left."""
        row = station + normal * len(self.system.h)
        if step is None or not self.has_restraint(row):
            return None
        return float((step.combined.forces[row] - step.loaded.forces[row]) / self.uncracked_restraint[row])

    def xi(self, step: Step, station: int) -> float | None:
        """The redistribution under the load alone."""
        linear = self.linear(step.factor)[self.system.statics.M]
        noticeable = abs(linear[station]) > max(0.02 * np.abs(linear).max(), 1e-6 * self.system.M_cr[station])
        return float(step.loaded.M[station] / linear[station] - 1) if noticeable else None

    def by_zones(self, step: Step) -> Floats:
        """Path D: the restraint of a linear structure whose zones have their tangent stiffnesses."""
        return self.system.restraint(self.free, step.loaded.zone_stiffness())

    def one_kelvin(self, *, uniform: bool = False) -> Floats:
        """The combination's ΔT_M or ΔT_N, scaled to a peak of +1 K; if it has none, 1 K everywhere."""
        statics, frame = self.system.statics, self.system.structure.frame
        free, peak = self.free.copy(), self.peak_temperature(uniform=uniform)
        if not peak:
            names = dict.fromkeys(member.name for member in frame.members)
            free, peak = self.system.free(Temperature(each, *frame.extent(each), 1, 1) for each in names), 1.0
        free[statics.M if uniform else statics.N] = free[statics.R] = 0.0
        return free / peak

    def peak_temperature(self, *, uniform: bool = False) -> float:
        system = self.system
        kelvin = self.free[system.statics.N] if uniform else -self.free[system.statics.M] * system.h
        return float(kelvin[np.abs(kelvin).round(15).argmax()]) / system.structure.settings.alpha_T

    def _bearable(self, factor: float, unit: Floats, step: float, most: float) -> float | None:
        """Path B. None beyond the ultimate load, and where the normal force leaves the method's scope."""
        if factor < self.ultimate.value and self._plain.solve(factor, 0 * unit).worst() <= 1:
            with suppress(InputError):
                return find_limit(
                    lambda size: self._restrained.solve(factor, size * unit), 0.0, step, most
                ).value
        return None

    def bearable_temperature(self, factor: float, sign: int) -> float | None:
        """The size of ΔT_M, as the only imposed deformation, at which a section fails."""
        if (factor, sign) not in self._kelvins:
            self._kelvins[factor, sign] = self._bearable(factor, sign * self.one_kelvin(), 100.0, MOST_KELVIN)
        return self._kelvins[factor, sign]

    def bearable_settlement(self, factor: float, node: str, sign: int) -> float | None:
        return self._bearable(factor, self.system.free([Settlement(node, sign)]), 40.0, MOST_SETTLEMENT)

    def ultimate_ratio(self, kelvin: float, *, uniform: bool = False) -> float | None:
        """Path C: λ_u under this temperature over λ_u without. None where either is not known."""
        if 0 < (plain := self.ultimate.value) < inf:
            with suppress(InputError):
                found = self.ultimate_under(
                    kelvin * self.one_kelvin(uniform=uniform), plain, 0.05 * plain
                ).value
                return found / plain if isfinite(found) else None
        return None
