"""A line load on the adverse parts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanbook.actions.loads import LineLoad, Load
from spanbook.arrays import Floats, Indices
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
        owner = np.ravel_multi_index((station, target, extreme), self.effects.shape[:3])
        starts, ends = np.sort(self.lengths[:, self.owners == owner])
        if not len(starts):
            return ()
        gap = starts[1:] - ends[:-1] > SAME_POSITION
        joined = zip(starts[np.r_[True, gap]].tolist(), ends[np.r_[gap, True]].tolist(), strict=True)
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


def anywhere(lines: InfluenceLines, targeted: InfluenceLines, noise: Floats) -> Spread:
    """Exactly where the `targeted` lines are adverse."""
    lengths = np.diff(lines.knots)
    rises, falls = targeted.control.max(axis=2) > noise, targeted.control.min(axis=2) < -noise
    signs = rises.view(np.int8) - falls.view(np.int8)
    effects = _sum_by_sign(lines.control.mean(axis=2) * lengths, signs)

    station, target, piece = np.nonzero(rises & falls)
    control = targeted.control[station, target, :, piece].T
    cuts = cuts_at_zeros(control)
    part, crossed = np.nonzero(cuts[1:] > cuts[:-1])
    start, end = cuts[part, crossed], cuts[part + 1, crossed]
    station, target, piece = station[crossed], target[crossed], piece[crossed]
    weights = restriction(start, end).mean(axis=0) * (end - start) * lengths[piece]
    lowers = ((weights * control[:, crossed]).sum(axis=0) < 0).astype(np.intp)
    areas = np.einsum("nec,cn->ne", lines.control[station, :, :, piece], weights)
    np.add.at(effects, (station, target, lowers), areas)
    owners, runs = _runs(lines.knots, signs)
    owners = np.concatenate([owners, np.ravel_multi_index((station, target, lowers), effects.shape[:3])])
    parts = lines.knots[piece] + np.array([start, end]) * lengths[piece]
    return Spread(effects, owners, np.concatenate([runs, parts], axis=1))
