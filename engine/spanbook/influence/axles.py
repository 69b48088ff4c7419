"""A vehicle on the worst point."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import iadd

import numpy as np

from spanbook.actions.loads import Load, PointLoad
from spanbook.actions.traffic import Vehicle
from spanbook.arrays import Flags, Floats, Indices
from spanbook.influence.cubics import blossom, restriction, turning_points, value_at
from spanbook.influence.lines import InfluenceLines
from spanbook.units import SAME_POSITION

_BESIDE = 2 * SAME_POSITION
_LEDGE = SAME_POSITION / 2
"""How far beyond each end a load still acts. An axle on the very end and another right on a jump then hold
over a short length, which the search sees."""
_NUMBERS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Parked:
    """A `Placement` of a vehicle."""

    effects: Floats
    axles: Floats
    """(stations, targets, 2, axles): where each stands; NaN if it is off the structure."""
    weights: Floats

    def loads(self, station: int, target: int, extreme: int) -> tuple[Load, ...]:
        axles = zip(self.axles[station, target, extreme].tolist(), self.weights.tolist(), strict=True)
        return tuple(PointLoad(x, weight) for x, weight in axles if not np.isnan(x))


def _headings(vehicle: Vehicle) -> list[Floats]:
    """Each axle's distance from the first, driving either way; one way will do where both are the same."""
    offsets = np.array(vehicle.positions) - min(vehicle.positions)
    forward = sorted(zip(offsets.round(6).tolist(), vehicle.loads, strict=True))
    backward = sorted(zip((offsets.max() - offsets).round(6).tolist(), vehicle.loads, strict=True))
    symmetric = forward == backward and (vehicle.step is None or not offsets.any())
    return [offsets] if symmetric else [offsets, -offsets]


def stepped_axles(vehicle: Vehicle, start: float, end: float) -> Floats:
    """(positions, axles): every place of a vehicle that has a step; NaN for an axle off the structure."""
    assert vehicle.step
    places = []
    for offsets in _headings(vehicle):
        first = np.ceil((-offsets.max() - _LEDGE) / vehicle.step)
        last = np.floor((end - start - offsets.min() + _LEDGE) / vehicle.step)
        places.append(start + vehicle.step * np.arange(first, last + 1)[:, None] + offsets)
    axles = np.concatenate(places)
    return np.where((axles >= start - _LEDGE) & (axles <= end + _LEDGE), axles.clip(start, end), np.nan)


def stepped_effects(vehicle: Vehicle, axles: Floats, at_points: Callable[[Floats], Floats]) -> Floats:
    """(stations, effects, places) from the vehicle at each of these places."""
    weights, standing = np.array(vehicle.loads), ~np.isnan(axles)
    if len(weights) == 1:
        return at_points(axles[:, 0]) * vehicle.loads[0]
    points, index = np.unique(axles[standing], return_inverse=True)
    unit = at_points(points)
    point = np.zeros(axles.shape, dtype=np.intp)
    point[standing] = index
    effects = np.zeros((*unit.shape[:2], len(axles)))
    for axle_point, axle_weight in zip(point.T, (standing * weights).T, strict=True):
        effects += unit.take(axle_point, axis=2) * axle_weight
    return effects


def on_steps(
    vehicle: Vehicle, axles: Floats, at_points: Callable[[Floats], Floats], targets: Floats
) -> tuple[Parked, Floats]:
    """The best of these places, and the targets' values there."""
    effects = stepped_effects(vehicle, axles, at_points)
    values = targets @ effects
    best = np.stack([values.argmax(axis=2), values.argmin(axis=2)], axis=2)
    acting = effects[np.arange(len(effects))[:, None, None], :, best]
    return Parked(acting, axles[best], np.array(vehicle.loads)), np.take_along_axis(values, best, axis=2)


class _Passage:
    """A vehicle's way over lines with ledges. While no axle crosses a knot, its effect is one cubic."""

    def __init__(self, vehicle: Vehicle, lines: InfluenceLines) -> None:
        self._lines, self.weights = lines, np.array(vehicle.loads)
        self._headings, stretches = np.array(_headings(vehicle)), []
        for heading, offsets in enumerate(self._headings):
            crossings = np.unique((lines.knots[1:-1, None] - offsets).ravel())
            bounds = np.array([crossings[:-1], crossings[1:], np.full(len(crossings) - 1, heading)])
            stretches.append(bounds[:, np.diff(crossings) > 1e-9])
        self._begins, self._ends, self._facing = np.concatenate(stretches, axis=1)

    def axles_in(self, stretch: slice | Indices) -> tuple[Floats, Floats, Indices]:
        """Where each axle begins and ends these stretches, and its piece."""
        offsets = self._headings[self._facing[stretch].astype(np.intp)]
        first, last = self._begins[stretch][..., None] + offsets, self._ends[stretch][..., None] + offsets
        return first, last, self._lines.piece_at((first + last) / 2)

    def cubics(self) -> Iterator[tuple[int, Floats]]:
        """Some stretches at a time: the first one's number, and control values (stretches, 4, lines)."""
        lines, weights = self._lines, self.weights
        by_piece = np.ascontiguousarray(lines.control.reshape(-1, *lines.control.shape[2:]).T)
        at_once = max(_NUMBERS_AT_ONCE // (by_piece[0].size + 16 * len(weights)), 1)
        for done in range(0, len(self._begins), at_once):
            first, last, piece = self.axles_in(slice(done, done + at_once))
            transfer = restriction(lines.share_of(piece, first), lines.share_of(piece, last)) * weights
            by_axle = transfer.transpose(3, 2, 0, 1)
            yield done, reduce(iadd, (each @ by_piece[at] for each, at in zip(by_axle, piece.T, strict=True)))


def extreme_values(vehicle: Vehicle, targeted: InfluenceLines) -> Floats:
    """(stations, targets, 2): the values of `anywhere`, without the places."""
    shape = targeted.control.shape
    if len(vehicle.loads) == 1:
        # A single axle traces the lines themselves.
        traced = _range_of(targeted.control.reshape(-1, *shape[2:]).transpose(1, 0, 2))
        found = np.concatenate([traced, targeted.at_ends.reshape(-1, 2)], axis=1) * vehicle.loads[0]
    else:
        cubics = _Passage(vehicle, _with_ledges(targeted)).cubics()
        found = np.concatenate([_range_of(control.transpose(1, 2, 0)) for _, control in cubics], axis=1)
    return np.stack([found.max(axis=1), found.min(axis=1)], axis=1).reshape(*shape[:2], 2)


def _range_of(control: Floats) -> Floats:
    """The greatest and the least value of each line of (4, lines, pieces)."""
    highest, lowest = control.max(axis=2), control.min(axis=2)
    top, bottom = np.maximum(highest[0], highest[3]), np.minimum(lowest[0], lowest[3])
    inner = control[1:3]
    line, piece = np.nonzero(((inner > top[:, None]) | (inner < bottom[:, None])).any(axis=0))
    humps = control[:, line, piece]
    for value in value_at(humps, turning_points(humps)):
        np.maximum.at(top, line, value)
        np.minimum.at(bottom, line, value)
    return np.stack([top, bottom], axis=1)


def anywhere(vehicle: Vehicle, lines: InfluenceLines, targeted: InfluenceLines) -> tuple[Parked, Floats]:
    """The exact worst places, and the targets' values there."""
    start, end = lines.knots[[0, -1]]
    lines, passage = _with_ledges(lines), _Passage(vehicle, _with_ledges(targeted))
    shape, weights = (*targeted.control.shape[:2], 2), passage.weights
    # The value, the stretch and the place within it, for each line and sign.
    best = np.full((3, shape[0] * shape[1], 2), -np.inf)
    for done, control in passage.cubics():
        found = np.stack([_highest(control), _highest(-control)], axis=2)
        found[1] += done
        best = np.where(found[0] > best[0], found, best)

    values, stretch, u = best.reshape(3, *shape)
    first, last, piece = passage.axles_in(stretch.astype(np.intp))
    length = last - first
    axles = first + u[..., None] * length
    share = lines.share_of(piece, axles)
    station = np.arange(shape[0])[:, None, None, None]
    effects = np.einsum(
        "stxaec,cstxa->stxe",
        lines.control[station, :, :, piece],
        blossom(share, share, share) * weights,
    )

    # Where any of the effects jumps, they are those of a place just beside the knot.
    jumps = _on_a_jump(lines, axles, piece + (u > 0.5)[..., None])
    axles += np.where(jumps, np.sign(0.5 - u), 0.0)[..., None] * np.where(length > 2 * _BESIDE, _BESIDE, 0.0)
    off = (piece == 0) | (piece == len(lines.knots) - 2)
    return Parked(effects, np.where(off, np.nan, axles.clip(start, end)), weights), values * [1, -1]


def _with_ledges(lines: InfluenceLines) -> InfluenceLines:
    """Beyond each end, a ledge on which a load acts as on the end, and then a piece without effect."""
    start, end = lines.knots[[0, -1]]
    knots = np.concatenate([[start - 1, start - _LEDGE], lines.knots, [end + _LEDGE, end + 1]])
    control = np.zeros((*lines.control.shape[:3], len(knots) - 1))
    control[..., 2:-2] = lines.control
    control[..., [1, -2]] = lines.at_ends[:, :, None]
    return InfluenceLines(knots, control, lines.at_ends)


def _highest(control: Floats) -> tuple[Floats, Floats, Floats]:
    """For each line of (stretches, 4, lines): its greatest value, the stretch, and the place within it."""
    tops = np.maximum(control[:, 0], control[:, 3])
    places = (control[:, 3] > control[:, 0]).astype(float)
    stretch, line = np.nonzero(np.maximum(control[:, 1], control[:, 2]) > tops.max(axis=0))
    humps = control[stretch, :, line].T
    for u in turning_points(humps):
        value = value_at(humps, u)
        higher = value > tops[stretch, line]
        tops[stretch[higher], line[higher]] = value[higher]
        places[stretch[higher], line[higher]] = u[higher]
    best, lines = tops.argmax(axis=0), np.arange(tops.shape[1])
    return tops[best, lines], best.astype(float), places[best, lines]


def _on_a_jump(lines: InfluenceLines, axles: Floats, knot: Indices) -> Flags:
    """Whether some axle stands on its `knot`, and some effect of its station jumps there."""
    control = lines.control
    tolerance = 1e-9 * np.abs(control).max(axis=(2, 3))[:, :, None]
    jumps = (np.abs(control[:, :, 0, 1:] - control[:, :, 3, :-1]) > tolerance).any(axis=1)
    jumps = np.pad(jumps, ((0, 0), (1, 1)))
    station = np.arange(len(jumps))[:, None, None, None]
    return np.asarray((jumps[station, knot] & (np.abs(axles - lines.knots[knot]) < 1e-6)).any(axis=-1))
