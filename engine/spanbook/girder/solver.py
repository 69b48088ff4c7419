"""The force method on exact elements: all load cases and all unit redundants in one pass."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spanbook.arrays import Floats
from spanbook.girder.loading import Loading
from spanbook.girder.mesh import Mesh
from spanbook.girder.slip import solve_slip
from spanbook.girder.statics import hinged_statics


def _at_slots(mean: Floats, half_rise: Floats) -> Floats:
    return np.concatenate([mean - half_rise, mean + half_rise], axis=1)


def straight_between_posts(mesh: Mesh, area: Floats, first_moment: Floats) -> tuple[Floats, Floats]:
    """The straight line between each two posts that has a function's area and first moment there.

    Both are given for each element, about its middle; the answer is the line's middle value and slope.
    Besides the links, a change of section is a post, without a spring.
    """
    assert mesh.links
    posts = np.union1d(mesh.nodes(mesh.links.x), mesh.nodes(mesh.section_changes()))
    panel = posts.searchsorted(np.arange(len(mesh.h)), side="right") - 1
    length = np.diff(mesh.x[posts])
    offset = mesh.x[:-1] - mesh.x[posts][panel] + (mesh.h - length[panel]) / 2
    mean = np.add.reduceat(area, posts[:-1], axis=1) / length
    slope = np.add.reduceat(first_moment + area * offset, posts[:-1], axis=1) * (12 / length**3)
    slope = slope.take(panel, axis=1)
    return mean.take(panel, axis=1) + slope * offset, slope


@dataclass(frozen=True)
class State:
    """The solved girder: one row for each case. The properties give values at the slots."""

    mesh: Mesh
    loading: Loading
    chord_moment: Floats
    mid_shear: Floats
    stretch: Floats
    total: Floats
    turn: Floats
    bow: Floats
    reactions: Floats

    @property
    def moment(self) -> Floats:
        return _at_slots(self.chord_moment, self.mid_shear * (self.mesh.h / 2))

    @property
    def shear(self) -> Floats:
        return _at_slots(self.mid_shear, self.loading.line * (self.mesh.h / -2))

    @property
    def slip(self) -> Floats:
        return _at_slots(self.total, self.stretch) / 2

    @cached_property
    def axial(self) -> Floats:
        """The steel's axial force."""
        elements, loading = self.mesh.elements, self.loading
        mean = self.mesh.beams.B * self.chord_moment + elements.axial * self.stretch
        mean += elements.sag * loading.line + loading.mean_force
        return _at_slots(mean, elements.bed * self.total - elements.lag * self.mid_shear)

    @property
    def deflection(self) -> Floats:
        return np.concatenate([self.node_deflection[:, :-1], self.node_deflection[:, 1:]], axis=1)

    @property
    def shared_moment(self) -> Floats:
        """In the links model, the part of the moment that the posts pass on to the slab."""
        mean, slope = self._shared_line
        return _at_slots(mean, slope * (self.mesh.h / 2))

    @cached_property
    def steel_curvature(self) -> tuple[Floats, Floats]:
        """Turn and bow of the steel. Between links it bends alone under what stands on it."""
        if self.mesh.model != "links":
            return self.turn, self.bow
        h, alone = self.mesh.h, self.mesh.beams.steel_alone
        mean, slope = self._shared_line
        return (
            self.turn + (self._mean_moment - mean) * (alone * h),
            self.bow + (self.mid_shear - slope) * (alone * h**3 / 12),
        )

    @cached_property
    def node_deflection(self) -> Floats:
        """Integrate the curvature twice from the left end, then put each span back on its supports."""
        mesh = self.mesh
        turn, bow = self.steel_curvature
        turned = turn.cumsum(axis=1)
        deflection = np.zeros(self.loading.point.shape)
        (bow + (turn / 2 - turned) * mesh.h).cumsum(axis=1, out=deflection[:, 1:])
        sunk = self.loading.settlement + self.reactions * _compliance(mesh)
        missing = sunk - deflection[:, mesh.supports]
        at = mesh.x[mesh.supports]
        if len(at) > 1:
            tilt = (missing[:, 1:] - missing[:, :-1]) / (at[1:] - at[:-1])
        else:
            tilt = turn[:, : mesh.supports[0]].sum(axis=1, keepdims=True)
        span = at[1:-1].searchsorted(mesh.x, side="right")
        deflection += missing.take(span, axis=1) + tilt.take(span, axis=1) * (mesh.x - at[span])
        deflection[:, mesh.supports] = sunk
        return deflection

    @property
    def _mean_moment(self) -> Floats:
        return self.chord_moment + self.loading.line * (self.mesh.h**2 / 12)

    @cached_property
    def _shared_line(self) -> tuple[Floats, Floats]:
        h = self.mesh.h
        return straight_between_posts(self.mesh, self._mean_moment * h, self.mid_shear * (h**3 / 12))


def _compliance(mesh: Mesh) -> Floats:
    return np.array([1 / support.spring if support.spring else 0.0 for support in mesh.girder.supports])


def solve(mesh: Mesh, loading: Loading) -> State:
    cases, elements, B = len(loading.point), mesh.elements, mesh.beams.B
    moment, shear, reactions = hinged_statics(mesh, loading)

    mean_force, force_drop = B * moment, elements.lag * shear
    mean_force[:cases] += elements.sag * loading.line + loading.mean_force
    force_drop[:cases] += loading.force_drop
    stretch, total = solve_slip(mesh, mean_force, force_drop, loading.slip_force)

    turn = elements.bend * moment - B * stretch
    turn[:cases] += loading.line * (elements.bend * mesh.h**2 / 12) + loading.turn
    bow = elements.shear * shear + elements.lag * total
    bow[:cases] += loading.bow

    fields = [moment, shear, stretch, total, turn, bow, reactions]
    if len(moment) > cases:
        # By virtual work, the gap that each row opens at each hinge.
        sunk = reactions * _compliance(mesh)
        sunk[:cases] += loading.settlement
        gaps = moment[cases:] @ turn.T + shear[cases:] @ bow.T + reactions[cases:] @ sunk.T
        redundants = np.linalg.solve(gaps[:, cases:], -gaps[:, :cases]).T
        for field in fields:
            # With a single redundant, a matrix product is slower than this.
            field[:cases] += redundants * field[cases:] if len(gaps) == 1 else redundants @ field[cases:]
        fields = [field[:cases] for field in fields]
    return State(mesh, loading, *fields)
