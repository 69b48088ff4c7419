"""The greatest and least results under traffic, each with its load position and all that acts with it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spanbook.actions.loads import Load
from spanbook.actions.traffic import MovingLoad, Vehicle
from spanbook.arrays import Floats, Indices
from spanbook.girder.analysis import analyse, checked_stations
from spanbook.girder.loading import jump_positions, load_positions
from spanbook.girder.model import Girder, Model
from spanbook.girder.nonlinear import is_nonlinear, linearised
from spanbook.girder.positions import merged
from spanbook.girder.readout import QUANTITIES, Quantity
from spanbook.girder.results import AtPoints, distinct_rows, quantity_index
from spanbook.girder.search import Search, position_finder
from spanbook.girder.watch import Watch, line_pieces
from spanbook.influence.axles import stepped_axles
from spanbook.influence.placement import require_few_steps

Extreme = Literal["max", "min"]
EXTREMES: tuple[Extreme, Extreme] = ("max", "min")
Progress = Callable[[float], None]

_STATIONS_AT_ONCE = 48
"""A station is a knot of its neighbours' lines too, so small groups keep the work linear in the stations."""
_PIECES_AT_ONCE = 60_000
_PLACES_AT_ONCE = 500_000
"""Stations times the pieces of a line, or the places of a stepped load: some 300 MB either way."""


@dataclass(frozen=True)
class Envelope:
    """Rows are as in `Results`. Where traffic only relieves, it stays off the girder."""

    x: Floats
    side: Indices
    effects: Floats
    """(rows, QUANTITIES, EXTREMES, QUANTITIES): all that acts with each extreme of each quantity."""
    reactions: AtPoints
    """Its two rows are the maxima and the minima."""
    _loads: Callable[[int, int, int], tuple[Load, ...]]

    @property
    def values(self) -> Floats:
        """(EXTREMES, QUANTITIES, rows)."""
        return np.asarray(np.einsum("rqeq->eqr", self.effects))

    def max(self, quantity: Quantity) -> Floats:
        return self.acting_with(quantity, "max", quantity)

    def min(self, quantity: Quantity) -> Floats:
        return self.acting_with(quantity, "min", quantity)

    def acting_with(self, quantity: Quantity, extreme: Extreme, other: Quantity) -> Floats:
        """For each row, the value of `other` while `quantity` has its extreme there."""
        return self.effects[:, quantity_index(quantity), EXTREMES.index(extreme), quantity_index(other)]

    def position(self, quantity: Quantity, extreme: Extreme, row: int) -> tuple[Load, ...]:
        """The moving loads as they stand for this extreme. With the static ones, they reproduce it."""
        return self._loads(row, quantity_index(quantity), EXTREMES.index(extreme))

    def distinct_rows(self) -> tuple[Indices, Indices]:
        """The rows to show and their sides: two only where the envelope does jump."""
        return distinct_rows(self.side, self.values.reshape(-1, len(self.x)))


def envelope(
    girder: Girder,
    loads: Sequence[Load | MovingLoad],
    model: Model = "continuous",
    x: ArrayLike | None = None,
    split: Sequence[float] = (),
) -> Envelope:
    """The `envelopes` of one case."""
    return envelopes(girder, {"traffic": loads}, model, x, split)["traffic"]


def envelopes(
    girder: Girder,
    cases: Mapping[str, Sequence[Load | MovingLoad]],
    model: Model = "continuous",
    x: ArrayLike | None = None,
    split: Sequence[float] = (),
    progress: Progress | None = None,
) -> dict[str, Envelope]:
    """For each case, its static loads plus each of its moving loads at its own worst: the sum of envelopes.

    All cases share their rows and the influence lines. `x` and `split` are as for `analyse`; the axles of a
    vehicle with a step split stations too.

    With a nonlinear stud law, the positions come from a linear run and each is then solved as a whole. That
    is up to 20 solutions for each station, so ask for few.
    """
    static = {name: [load for load in loads if isinstance(load, Load)] for name, loads in cases.items()}
    moving = {
        name: [load.pattern() for load in loads if not isinstance(load, Load)]
        for name, loads in cases.items()
    }
    patterns = list(dict.fromkeys(pattern for parts in moving.values() for pattern, _ in parts))
    at = merged(checked_stations(girder, x, load_positions(static.values())))
    jumps = merged(split, jump_positions(static.values()), *stepped_positions(girder, patterns))
    nonlinear = is_nonlinear(girder, model)
    linear = linearised(girder) if nonlinear else girder
    fixed = analyse(linear, static, model, at, jumps.tolist())

    most = _stations_at_once(linear, model, patterns)
    groups = []
    for first in range(0, len(at), most):
        part = at[first : first + most]
        near = jumps[(jumps > part[0] - 1) & (jumps < part[-1] + 1)]
        groups.append(Search.run(Watch.stations(linear, model, part, near), patterns))
        if progress and not nonlinear:
            progress((first + len(part)) / len(at))
    bearings = Search.run(Watch.supports(linear, model, jumps[: 6 * _STATIONS_AT_ONCE]), patterns)

    found = {}
    for index, (name, parts) in enumerate(moving.items()):
        effects = np.concatenate([group.effects(parts) for group in groups])
        effects += fixed.values[index].T[:, None, None]
        reactions = bearings.effects(parts)[:, 0, :, 0].T + fixed.reactions.values[index]
        found[name] = Envelope(
            fixed.x,
            fixed.side,
            effects,
            AtPoints(fixed.reactions.x, reactions),
            position_finder(groups, parts),
        )
        if nonlinear:
            on_bearings = [
                bearings.loads(parts, row, 0, e) for row in range(len(girder.supports)) for e in (0, 1)
            ]
            report = (lambda done, index=index: progress((index + done) / len(moving))) if progress else None
            solver = _Solver(girder, model, name, static[name], at, jumps.tolist())
            found[name] = _solved_whole(solver, found[name], on_bearings, report)
    return found


def _stations_at_once(girder: Girder, model: Model, patterns: Sequence[MovingLoad]) -> int:
    most = 6 * _STATIONS_AT_ONCE
    if any(pattern.step is None for pattern in patterns):
        most = min(_STATIONS_AT_ONCE, _PIECES_AT_ONCE // line_pieces(girder, model))
    for pattern in patterns:
        most = min(most, _PLACES_AT_ONCE // max(stepped_places(girder, pattern), 1))
    return max(most, 1)


def stepped_places(girder: Girder, pattern: MovingLoad) -> int:
    """At how many places a load with a step needs the effects of a unit load; 0 for any other."""
    if not pattern.step:
        return 0
    steps = ceil((girder.end - girder.start + pattern.length) / pattern.step)
    return max(2 * steps, len(merged([], *stepped_positions(girder, [pattern]))))


def stepped_positions(girder: Girder, patterns: Sequence[MovingLoad]) -> list[Floats]:
    places = []
    for pattern in patterns:
        require_few_steps(pattern, girder.end - girder.start)
        if isinstance(pattern, Vehicle) and pattern.step:
            axles = stepped_axles(pattern, girder.start, girder.end)
            places.append(axles[~np.isnan(axles)])
    return places


class _Solver(NamedTuple):
    girder: Girder
    model: Model
    name: str
    static: Sequence[Load]
    x: Floats
    split: Sequence[float]


def _solved_whole(
    solver: _Solver, linear: Envelope, more: Sequence[tuple[Load, ...]], progress: Progress | None
) -> Envelope:
    """Solve every position that governs the linear run, and take the worst of them all in each row."""
    rows, quantities = np.nonzero(~np.isnan(linear.values[0].T))
    governing = [
        linear.position(QUANTITIES[quantity], extreme, row)
        for row, quantity in zip(rows.tolist(), quantities.tolist(), strict=True)
        for extreme in EXTREMES
    ]
    positions = list(dict.fromkeys([*governing, *more]))
    effects, reactions = np.empty(linear.effects.shape), []
    best, worst = np.zeros(effects.shape[:3], dtype=np.intp), np.full(effects.shape[:3], -np.inf)
    for done, position in enumerate(positions):
        if progress:
            progress(done / len(positions))
        case = {solver.name: [*solver.static, *position]}
        results = analyse(solver.girder, case, solver.model, solver.x, solver.split)
        values = results.values[0].T[_same_rows(linear, results.side)]
        signed = np.nan_to_num(values)[:, :, None] * [1, -1]
        worse = np.nonzero(signed > worst)
        best[worse], worst[worse], effects[worse] = done, signed[worse], values[worse[0]]
        reactions.append(results.reactions.values[0])
    effects[np.isnan(values)] = np.nan
    extremes = AtPoints(linear.reactions.x, np.array([np.max(reactions, axis=0), np.min(reactions, axis=0)]))
    return Envelope(linear.x, linear.side, effects, extremes, lambda *index: positions[best[index]])


def _same_rows(envelope: Envelope, side: Indices) -> Indices:
    """An axle right on a station splits it in its own case only. There, the right side stands for both."""
    station = np.cumsum(envelope.side <= 0) - 1
    first, last = np.flatnonzero(side <= 0), np.flatnonzero(side >= 0)
    return np.asarray(np.where(envelope.side < 0, first[station], last[station]))
