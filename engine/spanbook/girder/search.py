"""From the worst positions of each moving load to all the girder's quantities under several of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanbook.actions.loads import Load
from spanbook.actions.traffic import MovingLoad
from spanbook.arrays import Flags, Floats, Indices
from spanbook.girder.watch import Watch
from spanbook.influence import Placement, extreme_values, place

Parts = Sequence[tuple[MovingLoad, float]]
"""Patterns of moving loads, each with its factor."""


class _Targets(NamedTuple):
    """Quantities that are multiples of one probe share its search; the others get their own."""

    weights: Floats
    """(rows, targets, probes)."""
    of_quantity: Indices
    scale: Floats
    """(rows, quantities): each is this times its target; NaN where it does not exist."""

    @classmethod
    def of(cls, mix: Floats) -> "_Targets":
        rows, quantities, probes = mix.shape
        absent = np.isnan(mix @ np.ones(probes))
        known = np.where(absent[:, :, None], 0.0, mix)
        uses = known.any(axis=0)
        own = uses.sum(axis=1) > 1
        targets = np.concatenate([np.broadcast_to(np.eye(probes), (rows, probes, probes)), known[:, own]], 1)
        needed, target = np.unique(
            np.where(own, probes + own.cumsum() - 1, uses.argmax(axis=1)), return_inverse=True
        )
        scale = np.where(own, 1.0, known[:, np.arange(quantities), uses.argmax(axis=1)])
        scale[absent] = np.nan
        return cls(targets[:, needed], target, scale)


def bounds(watch: Watch, patterns: Sequence[MovingLoad]) -> Floats:
    """(patterns, max and min, quantities, rows): each quantity's own extremes, and nothing else."""
    targets = _Targets.of(watch.readout.mix)
    found = np.array(list(extreme_values(watch, patterns, targets.weights)))
    one, other = found.transpose(3, 0, 2, 1)[:, :, targets.of_quantity] * targets.scale.T
    return np.stack([np.maximum(one, other), np.minimum(one, other)], axis=1)


class Search(NamedTuple):
    """The placements of all patterns for one group of rows."""

    mix: Floats
    absent: Flags
    """(rows, quantities)."""
    target: Indices
    """The target that each quantity follows."""
    reversed: Indices
    """(rows, quantities): 1 where the quantity falls as its target rises."""
    placements: dict[MovingLoad, Placement]

    @classmethod
    def run(cls, watch: Watch, patterns: Sequence[MovingLoad]) -> "Search":
        weights, target, scale = _Targets.of(watch.readout.mix)
        placements = {pattern: place(watch, pattern, weights) for pattern in patterns}
        return cls(watch.readout.mix, np.isnan(scale), target, (scale < 0).astype(np.intp), placements)

    def effects(self, parts: Parts) -> Floats:
        rows, quantities, probes = self.mix.shape
        readings = np.zeros((rows, quantities, 2, probes))
        for pattern, factor in parts:
            extreme = self.reversed[:, :, None] ^ (np.arange(2) ^ (factor < 0))
            row = np.arange(rows)[:, None, None]
            readings += factor * self.placements[pattern].effects[row, self.target[:, None], extreme]
        readings[self.absent] = np.nan
        mixed = readings.reshape(rows, -1, probes) @ np.ascontiguousarray(self.mix.transpose(0, 2, 1))
        return mixed.reshape(rows, quantities, 2, quantities)

    def loads(self, parts: Parts, row: int, quantity: int, extreme: int) -> tuple[Load, ...]:
        extreme ^= int(self.reversed[row, quantity])
        return tuple(
            load.scaled(factor)
            for pattern, factor in parts
            for load in self.placements[pattern].loads(
                row, int(self.target[quantity]), extreme ^ (factor < 0)
            )
            if factor
        )
