"""A line load on the adverse parts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.actions.loads import LineLoad, Load
from spanbook.arrays import Flags, Floats, Indices
from spanbook.influence.cubics import cuts_at_zeros, restriction
from spanbook.influence.lines import InfluenceLines
from spanbook.units import SAME_POSITION

_SIGNS = np.array([1, -1], dtype=np.int8)


@dataclass(frozen=True)
class Spread:
    """A `Placement` of a unit line load."""

    effects: Floats
    owners: Indices
    """For each loaded length, the flat index of its station, target and extreme."""
    lengths: Floats
    """Their starts and their ends. Unlike a sign for each piece, these few fit into memory."""

    def loads(self, station: int, target: int, extreme: int) -> tuple[Load, ...]:
        owner = 2 * (station * self.effects.shape[1] + target) + extreme
        joined: list[list[float]] = []
        for start, end in sorted(self.lengths[:, self.owners == owner].T.tolist()):
            if joined and start - joined[-1][1] <= SAME_POSITION:
                joined[-1][1] = end
            else:
                joined.append([start, end])
        return tuple(LineLoad(start, end, 1.0) for start, end in joined if end - start > 2 * SAME_POSITION)


def _sum_by_sign(areas: Floats, signs: NDArray[np.int8]) -> Floats:
    by_piece, loaded = np.ascontiguousarray(areas.transpose(0, 2, 1)), np.empty(signs.shape)
    return np.stack([np.equal(signs, sign, out=loaded) @ by_piece for sign in _SIGNS], axis=2)


def _runs(edges: Floats, signs: NDArray[np.int8]) -> tuple[Indices, Floats]:
    """The owners and lengths of a `Spread` that covers neighbouring pieces of one sign."""
    padded = np.zeros((signs[..., 0].size, len(edges) + 1), np.int8)
    padded[:, 1:-1] = signs.reshape(len(padded), -1)
    line, edge = np.divmod(np.flatnonzero(padded[:, 1:] != padded[:, :-1]), len(edges))
    sign = padded[line, edge + 1]
    run = np.flatnonzero(sign)
    return 2 * line[run] + (sign[run] < 0), edges[np.array([edge[run], edge[run + 1]])]


def on_strips(edges: Floats, areas: Floats, targeted: Floats, noise: Floats) -> Spread:
    """`areas` are the effects of each strip, (stations, effects, strips); `targeted` those of the targets."""
    signs = (targeted > noise).view(np.int8) - (targeted < -noise).view(np.int8)
    return Spread(_sum_by_sign(areas, signs), *_runs(edges, signs))


class _Parts(NamedTuple):
    """The parts of those pieces in which a line crosses zero. `start` and `end` are shares of the piece."""

    station: Indices
    target: Indices
    piece: Indices
    start: Floats
    end: Floats
    weights: Floats
    """(4, parts): the area of a part from the control values of its piece."""
    area: Floats


def _divided(targeted: InfluenceLines, noise: Floats) -> tuple[NDArray[np.int8], _Parts]:
    """The sign of each piece that has one, else 0; and the parts of the others."""
    rises, falls = targeted.control.max(axis=2) > noise, targeted.control.min(axis=2) < -noise
    station, target, piece = np.nonzero(rises & falls)
    control = targeted.control[station, target, :, piece].T
    cuts = cuts_at_zeros(control)
    part, crossed = np.nonzero(cuts[1:] > cuts[:-1])
    start, end, piece = cuts[part, crossed], cuts[part + 1, crossed], piece[crossed]
    weights = restriction(start, end).mean(axis=0) * (end - start) * np.diff(targeted.knots)[piece]
    area = (weights * control[:, crossed]).sum(axis=0)
    parts = _Parts(station[crossed], target[crossed], piece, start, end, weights, area)
    return rises.view(np.int8) - falls.view(np.int8), parts


def adverse_sums(values: Floats, rising: Flags, falling: Flags) -> Floats:
    """The sums over the last axis where the values are `rising`, and where they are `falling`."""
    return np.stack([np.einsum("stp,stp->st", values, mask) for mask in (rising, falling)], axis=2)


def extreme_values(targeted: InfluenceLines, noise: Floats) -> Floats:
    """(stations, targets, 2): the targets' values under `anywhere`, without the places."""
    signs, parts = _divided(targeted, noise)
    values = adverse_sums(targeted.control.sum(axis=2) * (np.diff(targeted.knots) / 4), signs > 0, signs < 0)
    np.add.at(values, (parts.station, parts.target, (parts.area < 0).astype(np.intp)), parts.area)
    return values


def anywhere(lines: InfluenceLines, targeted: InfluenceLines, noise: Floats) -> Spread:
    """Exactly where the `targeted` lines are adverse."""
    lengths = np.diff(lines.knots)
    signs, (station, target, piece, start, end, weights, area) = _divided(targeted, noise)
    effects = _sum_by_sign(lines.control.mean(axis=2) * lengths, signs)
    lowers = (area < 0).astype(np.intp)
    areas = np.einsum("nec,cn->ne", lines.control[station, :, :, piece], weights)
    np.add.at(effects, (station, target, lowers), areas)
    owners, runs = _runs(lines.knots, signs)
    owners = np.concatenate([owners, np.ravel_multi_index((station, target, lowers), effects.shape[:3])])
    parts = lines.knots[piece] + np.array([start, end]) * lengths[piece]
    return Spread(effects, owners, np.concatenate([runs, parts], axis=1))
