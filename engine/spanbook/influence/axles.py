"""A vehicle on the worst point."""

from collections.abc import Callable
from dataclasses import dataclass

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


def on_steps(
    vehicle: Vehicle, axles: Floats, at_points: Callable[[Floats], Floats], targets: Floats
) -> tuple[Parked, Floats]:
    """The best of these places, and the targets' values there."""
    weights, standing = np.array(vehicle.loads), ~np.isnan(axles)
    points, index = np.unique(axles[standing], return_inverse=True)
    unit = at_points(points)
    point = np.zeros(axles.shape, dtype=np.intp)
    point[standing] = index
    effects = np.zeros((*unit.shape[:2], len(axles)))
    for axle_point, axle_weight in zip(point.T, (standing * weights).T, strict=True):
        effects += unit[:, :, axle_point] * axle_weight
    values = targets @ effects
    best = np.stack([values.argmax(axis=2), values.argmin(axis=2)], axis=2)
    parked = Parked(effects[np.arange(len(effects))[:, None, None], :, best], axles[best], weights)
    return parked, np.take_along_axis(values, best, axis=2)


def anywhere(vehicle: Vehicle, lines: InfluenceLines, targeted: InfluenceLines) -> tuple[Parked, Floats]:
    """The exact worst places, and the targets' values there."""
    weights = np.array(vehicle.loads)
    start, end = lines.knots[[0, -1]]
    lines, targeted = _with_ledges(lines), _with_ledges(targeted)

    # Between two passages of any axle over any knot, the vehicle's effect is one cubic.
    headings, stretches = np.array(_headings(vehicle)), []
    for heading, offsets in enumerate(headings):
        passages = np.unique((lines.knots[1:-1, None] - offsets).ravel())
        bounds = np.array([passages[:-1], passages[1:], np.full(len(passages) - 1, heading)])
        stretches.append(bounds[:, np.diff(passages) > 1e-9])
    begins, ends, facing = np.concatenate(stretches, axis=1)

    def axles_in(stretch: slice | Indices) -> tuple[Floats, Floats, Indices]:
        """Where each axle begins and ends these stretches, and its piece."""
        offsets = headings[facing[stretch].astype(np.intp)]
        first, last = begins[stretch][..., None] + offsets, ends[stretch][..., None] + offsets
        return first, last, lines.piece_at((first + last) / 2)

    by_piece = np.ascontiguousarray(targeted.control.reshape(-1, *targeted.control.shape[2:]).T)
    # The value, the stretch and the place within it, for each line and sign.
    best = np.full((3, by_piece.shape[2], 2), -np.inf)
    at_once = max(_NUMBERS_AT_ONCE // (by_piece[0].size + 16 * len(weights)), 1)
    for done in range(0, len(begins), at_once):
        first, last, piece = axles_in(slice(done, done + at_once))
        transfer = restriction(lines.share_of(piece, first), lines.share_of(piece, last)) * weights
        control = sum(
            transfer[..., axle].transpose(2, 0, 1) @ by_piece[piece[:, axle]] for axle in range(len(weights))
        )
        found = np.stack([_highest(sign * np.asarray(control)) for sign in (1, -1)], axis=2)
        found[1] += done
        best = np.where(found[0] > best[0], found, best)

    shape = (*targeted.control.shape[:2], 2)
    values, stretch, u = best.reshape(3, *shape)
    first, last, piece = axles_in(stretch.astype(np.intp))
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
