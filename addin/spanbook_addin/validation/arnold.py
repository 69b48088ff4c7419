"""Arnold's model beam; see data/restraint."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spanbook.frame import FIXED, Frame, MemberLoad, Node, Temperature
from spanbook.materials import Concrete
from spanbook.restraint import (
    Actions,
    Bars,
    ConcreteLaw,
    ConcreteSection,
    Segment,
    Settings,
    Structure,
    Tendon,
)
from spanbook.units import m

C35 = ConcreteLaw.of(Concrete(35))
RECTANGLE, TEE = ((500, 1000),), ((1500, 300), (500, 700))
L = 12.5 * m


def section(
    top: float = 2184, bottom: float = 1092, parts: tuple[tuple[float, float], ...] = RECTANGLE
) -> ConcreteSection:
    bars = (
        Bars(area, depth, 16, tension_only=True, edge_distance=70)
        for area, depth in ((top, 50), (bottom, 950))
    )
    return ConcreteSection("beam", C35, parts, tuple(bars))


def beam(
    made: ConcreteSection,
    spans: Sequence[float] = (L,),
    clamped: bool = True,
    tendons: Sequence[Tendon] = (),
    **settings: Any,
) -> Structure:
    x = np.cumsum([0, *spans]).tolist()
    ends = (x[0], x[-1]) if clamped else ()
    nodes = [
        Node(f"S{i}", at, 0, (FIXED if i == 0 else 0, FIXED, FIXED if at in ends else 0))
        for i, at in enumerate(x)
    ]
    return Structure(Frame.beam(nodes), [Segment("", 0, x[-1], made)], tendons, Settings(**settings))


def uniform(q: float, dT: float = 0.0, length: float = L) -> Actions:
    return Actions([MemberLoad("", 0, length, q, q)], [Temperature("", 0, length, dT)])
