"""The load cases that stand still, and their characteristic forces at the watched sections."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from spanbook.actions.combination import Action
from spanbook.arrays import Floats
from spanbook.frame.model import Load, MemberForce, MemberLoad, Temperature
from spanbook.integral.model import at_rest_coefficient, passive_coefficient
from spanbook.integral.structure import CoupledFrames
from spanbook.integral.traffic import braking_force

WALLS = ("left", "right")


@dataclass(frozen=True)
class Case:
    """`imbalance` is what the reactions leave of its loads, as a share of them."""

    name: str
    stage: int
    action: Action
    effects: Floats
    imbalance: float = 0.0


def on_wall(
    frames: CoupledFrames, wall: str, pressure: Callable[[float], float], reach: float | None = None
) -> list[Load]:
    """One frame's half of a load on a whole wall, which is given for each unit of height at each depth.

    A load that ends at the depth `reach` is cut there within its piece of the wall.
    """
    H, top, leg = frames.g.wall_height, frames.tee.z_c, frames.leg
    # What presses above the girder's axis acts on the head.
    loads: list[Load] = [
        MemberForce(wall, leg if wall == "left" else 0.0, top * pressure(top / 2) / 2, "normal")
    ]
    for start, end in pairwise(frames.levels.tolist()):
        first, last = (H - x if wall == "left" else top + x for x in (start, end))
        share = 1.0 if reach is None else min(max((reach - min(first, last)) / (end - start), 0.0), 1.0)
        loads.append(
            MemberLoad(wall, start, end, share * pressure(first) / 2, share * pressure(last) / 2, "normal")
        )
    return loads


def _linear_on_wall(frames: CoupledFrames, wall: str, uniform: float, gradient: float) -> list[Load]:
    """As `on_wall`, in one piece."""
    head, first, *_, last = on_wall(frames, wall, lambda depth: uniform + gradient * depth)
    assert isinstance(first, MemberLoad)
    assert isinstance(last, MemberLoad)
    return [head, MemberLoad(wall, 0, frames.leg, first.first, last.last, "normal")]


def surcharge(frames: CoupledFrames, wall: str, pressure: float, reach: float) -> Floats:
    if reach >= frames.g.wall_height:
        return frames.symmetric(_linear_on_wall(frames, wall, pressure, 0.0))
    return frames.symmetric(on_wall(frames, wall, lambda _: pressure, reach))


def _on_deck(frames: CoupledFrames, q: float) -> list[Load]:
    return [MemberLoad("deck", 0, frames.g.span, q, q)]


def _first_stage(frames: CoupledFrames, old: bool) -> dict[str, list[Load]]:
    g, basis = frames.g, frames.basis
    slab = basis.slab_weight or basis.unit_weight * g.slab * g.width / 2
    deck = slab + basis.unit_weight * (g.web * (g.depth - g.slab) + g.overlay * g.width / 2 * (not old))
    wall, earth = basis.unit_weight * g.wall * g.width / 2, basis.K_ah * basis.fill_weight * g.width
    weight = [*_on_deck(frames, deck), *(MemberLoad(each, 0, frames.leg, wall, wall) for each in WALLS)]
    return {
        "Structure": weight,
        **{f"Earth, {each}": _linear_on_wall(frames, each, 0, earth) for each in WALLS},
    }


def first_cases(bearings: CoupledFrames, old: bool) -> list[Case]:
    """Stage 1, which acts before the conversion and so is the same for every frame."""
    return [
        Case(name, 1, "G each", bearings.symmetric(loads), bearings.imbalance(loads))
        for name, loads in _first_stage(bearings, old).items()
    ]


def standing_cases(first: Sequence[Case], frames: CoupledFrames, old: bool) -> Iterator[Case]:
    """The `first` cases with their creep, and stage 2 on the `frames`, which may be on bearings too."""
    g, basis = frames.g, frames.basis
    crept = basis.creep / (1 + 0.8 * basis.creep) * frames.integral
    for case in first:
        if crept:
            as_frame = frames.symmetric(_first_stage(frames, old)[case.name])
            case = replace(case, effects=case.effects + crept * (as_frame - case.effects))
        yield case
    more = (basis.K_max(frames.integral) - basis.K_ah) * basis.fill_weight * g.width
    later: list[tuple[str, Action, list[Load]]] = [
        ("Edge beams", "G each", _on_deck(frames, basis.overhang[0] + basis.railing)),
        ("Surfacing", "G each", _on_deck(frames, basis.surfacing(old) * g.carriageway / 2)),
    ]
    # Like a settlement, the variable part of the earth pressure acts only where it is adverse.
    later += [
        (f"Variable earth, {wall}", "settlement", _linear_on_wall(frames, wall, 0, more)) for wall in WALLS
    ]
    for name, action, loads in later:
        yield Case(name, 2, action, frames.symmetric(loads), frames.imbalance(loads))
    if frames.integral:
        yield from _temperatures(frames)
        if basis.shrinkage:
            cooling = Temperature("deck", 0, g.span, uniform=-basis.shrinkage / basis.alpha_T)
            yield Case("Shrinkage", 2, "S", frames.symmetric(imposed=[cooling]))


def _temperatures(frames: CoupledFrames) -> Iterator[Case]:
    basis, span = frames.basis, frames.g.span

    def uniform(deck: float, walls: float) -> Floats:
        heated = [Temperature(wall, 0, frames.leg, uniform=walls) for wall in WALLS]
        return basis.cracking * frames.symmetric(
            imposed=[Temperature("deck", 0, span, uniform=deck), *heated]
        )

    one = basis.cracking * frames.symmetric(imposed=[Temperature("deck", 0, span, 1.0)])
    linear = {"top warmer": basis.top_warmer * one, "bottom warmer": -basis.bottom_warmer * one}
    even = {
        "expansion": uniform(basis.expansion, basis.wall_expansion),
        "contraction": uniform(-basis.contraction, -basis.wall_contraction),
    }
    passive = {share: _mobilised(frames, share) for share in (1.0, basis.omega_N)}

    def part(name: str, share: float) -> Floats:
        return share * even[name] + passive[share] * (name == "expansion")

    yield from (Case(name.capitalize(), 2, "T", effects) for name, effects in linear.items())
    yield from (Case(name.capitalize(), 2, "T", part(name, 1.0)) for name in even)
    for (of_M, of_N), M, N in product(((1.0, basis.omega_N), (basis.omega_M, 1.0)), linear, even):
        yield Case(f"{of_M:g} {M} + {of_N:g} {N}", 2, "T", of_M * linear[M] + part(N, of_N))


def _mobilised(frames: CoupledFrames, share: float) -> Floats | float:
    """Vogt's passive pressure beyond K_0, as both walls turn about their feet into the fill."""
    g, basis, a = frames.g, frames.basis, frames.basis.vogt
    if not (a and share * basis.expansion):
        return 0.0
    head = share * basis.alpha_T * basis.expansion * g.span / 2
    most = (passive_coefficient(basis.phi) - at_rest_coefficient(basis.phi)) * basis.fill_weight * g.width

    def pressure(z: float) -> float:
        v = head * (1 - z / g.wall_height)
        return most * z * v / (a * z + v)

    return frames.symmetric([load for wall in WALLS for load in on_wall(frames, wall, pressure)])


def braking(frames: CoupledFrames) -> Floats:
    """Towards the right. On bearings, the left wall is the fixed one."""
    half, span = braking_force(frames.g, frames.basis) / 2, frames.g.span
    along: Load = MemberLoad("deck", 0, span, half / span, half / span, "right")
    return frames.symmetric([along if frames.integral else MemberForce("left", frames.leg, half, "right")])
