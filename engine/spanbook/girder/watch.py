"""The girder as a structure for moving loads: some of its results, watched while a unit load travels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanbook.arrays import Floats, Indices
from spanbook.girder.loading import Loading
from spanbook.girder.mesh import Mesh, build_mesh, node_positions
from spanbook.girder.model import Girder, Model
from spanbook.girder.readout import M, N, Probe, Readout, readout, rows_at
from spanbook.girder.solver import solve, straight_between_posts
from spanbook.influence import InfluenceLines
from spanbook.units import SAME_POSITION

_FIRST_PIECE = 0.2
"""Beside a node, a piece is this long in units of 1 / alpha. A cubic then follows exp(-alpha x) to 4e-6."""
_DECAYED = 40.0
_LOADS_AT_ONCE = 256
_NODES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Watch:
    """An `influence.Structure` whose effects are the probes that `read` sets on a mesh."""

    girder: Girder
    model: Model
    places: Sequence[Floats]
    read: Callable[[Mesh], Readout]

    @classmethod
    def stations(cls, girder: Girder, model: Model, x: Floats, split: Floats) -> "Watch":
        def read(mesh: Mesh) -> Readout:
            full = readout(mesh, rows := rows_at(mesh, x, split))
            if model != "single beam":
                return full
            # Without slip or slab strain, the axial force is S / I times the moment.
            full.mix[:, :, M] += full.mix[:, :, N] * mesh.beams.B[rows.slot % len(mesh.h), None]
            return Readout(full.probes[:N], full.mix[:, :, :N])

        return cls(girder, model, [x, split], read)

    @classmethod
    def supports(cls, girder: Girder, model: Model, loaded: Floats) -> "Watch":
        """Nodes at the `loaded` positions only save building a second mesh."""
        count = len(girder.supports)
        reading = Readout([Probe("reactions", np.arange(count)[None])], np.ones((count, 1, 1)))
        return cls(girder, model, [loaded], lambda _: reading)

    @property
    def extent(self) -> tuple[float, float]:
        return self.girder.start, self.girder.end

    @cached_property
    def mesh(self) -> Mesh:
        return build_mesh(self.girder, self.model, node_positions(self.girder, self.model, self.places))

    @cached_property
    def readout(self) -> Readout:
        return self.read(self.mesh)

    def at_points(self, x: Floats) -> Floats:
        def load(loading: Loading, nodes: Indices) -> None:
            loading.point[np.arange(len(nodes)), nodes] = 1.0

        return self._unit_cases(x, 0, load)

    def on_strips(self, edges: Floats) -> Floats:
        def load(loading: Loading, nodes: Indices) -> None:
            strip = np.arange(len(nodes) - 1).repeat(nodes[1:] - nodes[:-1])
            loading.line[strip, np.arange(nodes[0], nodes[-1])] = 1.0

        return self._unit_cases(edges, 1, load)

    @cached_property
    def lines(self) -> InfluenceLines:
        """By reciprocity, each line is the steel's deflection under its probe, applied as a load."""
        mesh = _graded(self.mesh)
        probes = self.read(mesh).probes
        loading, kinks, offsets = _probes_as_loads(mesh, probes)
        state = solve(mesh, loading)
        count, h = len(mesh.h), mesh.h
        turn, bow = state.steel_curvature
        # Inside an element, the line lacks what is concentrated at its ends.
        turn = (turn - kinks[:, :count] - kinks[:, count:]) * (h / 2)
        bow = bow - (kinks[:, count:] - kinks[:, :count]) * (h / 2) - offsets[:, :count] - offsets[:, count:]
        deflection = state.node_deflection
        first, last = deflection[:, :-1] + offsets[:, :count], deflection[:, 1:] - offsets[:, count:]
        control = np.stack(
            [first, (2 * first + last + turn - bow) / 3, (first + 2 * last + turn + bow) / 3, last], axis=1
        )
        at_ends = deflection[:, [0, -1]].reshape(-1, len(probes), 2)
        return InfluenceLines(mesh.x, control.reshape(-1, len(probes), 4, count), at_ends)

    def _unit_cases(self, x: Floats, spare: int, load: Callable[[Loading, Indices], None]) -> Floats:
        """`load` makes the cases from the nodes at `x`, of which there are `spare` more than cases."""
        cases = len(x) - spare
        effects = np.empty((len(self.readout.mix), len(self.readout.probes), cases))
        at_once = int(np.clip(_NODES_AT_ONCE // len(self.mesh.x), 1, _LOADS_AT_ONCE))
        for first in range(0, cases, at_once):
            batch = x[first : first + at_once + spare]
            mesh, reading = self.mesh, self.readout
            if (np.abs(mesh.x[mesh.nodes(batch)] - batch) > SAME_POSITION).any():
                mesh = build_mesh(
                    self.girder, self.model, node_positions(self.girder, self.model, [*self.places, batch])
                )
                reading = self.read(mesh)
            loading = Loading.empty(mesh, len(batch) - spare)
            load(loading, mesh.nodes(batch))
            state = solve(mesh, loading)
            for index, probe in enumerate(reading.probes):
                effects[:, index, first : first + at_once] = probe.read(state).T
        return effects


def line_pieces(girder: Girder, model: Model) -> int:
    """The pieces of an influence line, apart from those that its stations add."""
    return len(_graded(build_mesh(girder, model, node_positions(girder, model, []))).h)


def _graded(mesh: Mesh) -> Mesh:
    """More nodes where slip decays from a node, spaced so that each piece has the same error."""
    alpha = np.sqrt(mesh.joint * mesh.beams.c)
    long = np.flatnonzero(alpha * mesh.h > _FIRST_PIECE)
    if not len(long):
        return mesh
    alpha, half = alpha[long], alpha[long] * mesh.h[long] / 2
    reach = -np.expm1(-half / 5)
    pieces = np.ceil(5 * reach / _FIRST_PIECE)
    rank, which = np.nonzero(np.arange(1, pieces.max() + 1)[:, None] < pieces)
    far = np.flatnonzero(half > 1.5 * _DECAYED)
    depth = np.concatenate(
        [-5 * np.log1p(-reach[which] * (rank + 1) / pieces[which]), np.full(len(far), _DECAYED)]
    )
    which = np.concatenate([which, far])
    depth /= alpha[which]
    start, end = mesh.x[long], mesh.x[long + 1]
    x = np.concatenate([mesh.x, (start + end) / 2, start[which] + depth, end[which] - depth])
    return build_mesh(mesh.girder, mesh.model, np.unique(x))


def _probes_as_loads(mesh: Mesh, probes: Sequence[Probe]) -> tuple[Loading, Floats, Floats]:
    """One load case for each row and probe; also its kinks and offsets of the axis, at the slots."""
    rows, count, h = probes[0].slots.shape[1], len(mesh.h), mesh.h
    loading = Loading.empty(mesh, rows * len(probes))
    kinks, offsets, shared = np.zeros((3, rows * len(probes), 2 * count))
    for index, probe in enumerate(probes):
        case = np.broadcast_to(np.arange(rows) * len(probes) + index, probe.slots.shape)
        weight = np.ones(probe.slots.shape) if probe.weights is None else probe.weights
        at_end, element = np.divmod(probe.slots, count)
        if probe.source == "reactions":
            np.add.at(loading.settlement, (case, probe.slots), weight)
        elif probe.source == "deflection":
            np.add.at(loading.point, (case, element + at_end), weight)
        elif probe.source == "slip":
            np.add.at(loading.slip_force, (case, element + at_end), weight)
        elif probe.source == "axial":
            rigid, B, elements = mesh.rigid[element], mesh.beams.B[element], mesh.elements
            np.add.at(kinks, (case, probe.slots), weight * B * rigid)
            weight, outward = weight * ~rigid, 2 * at_end - 1
            np.add.at(loading.turn, (case, element), weight * B)
            np.add.at(loading.bow, (case, element), -weight * outward * elements.lag[element])
            np.add.at(loading.mean_force, (case, element), -weight * elements.axial[element])
            np.add.at(loading.force_drop, (case, element), weight * outward * elements.bed[element])
        else:
            slots = {"moment": kinks, "shear": offsets, "shared_moment": shared}[probe.source]
            np.add.at(slots, (case, probe.slots), weight)

    def about_middle(slots: Floats) -> tuple[Floats, Floats]:
        return slots[:, :count] + slots[:, count:], (slots[:, count:] - slots[:, :count]) * (h / 2)

    turn, bow = about_middle(kinks)
    loading.turn += turn
    loading.bow += bow + offsets[:, :count] + offsets[:, count:]
    if mesh.links:
        curvature, slope = straight_between_posts(mesh, *about_middle(shared))
        loading.turn += curvature * h
        loading.bow += slope * (h**3 / 12)
    return loading, kinks, offsets
