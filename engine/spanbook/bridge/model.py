"""A composite road bridge as its drawings give it. Days count from any fixed day, usually the first pour."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, Protocol

from spanbook.actions.loads import require_length
from spanbook.actions.profiles import EN, Profile
from spanbook.errors import InputError, require_finite, require_not_negative, require_positive
from spanbook.girder import Support
from spanbook.girder.layout import Zone
from spanbook.materials import Concrete, require_composite_class, yield_strength
from spanbook.sections import Plates
from spanbook.units import SAME_POSITION, kN, m

LONGEST_OVERHANG = 0.1
"""As a share of the span beside it. A real cantilever needs its own effective width and cracked zone."""


class Length(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...


@dataclass(frozen=True)
class PlateRun:
    """A length of constant plates. Each f_y comes from grade and thickness, unless it is given."""

    start: float
    end: float
    plates: Plates
    grade: str = "S355"
    f_top: float | None = None
    f_web: float | None = None
    f_bot: float | None = None

    def __post_init__(self) -> None:
        require_length(self.start, self.end)
        p = self.plates
        require_positive(t_top=p.t_top, t_bot=p.t_bot)
        for name, width in (("b_top", p.b_top), ("b_bot", p.b_bot)):
            if width <= p.t_w:
                raise InputError(f"The flange is {width:g} mm wide; it must be wider than the web.", name)
        for name, f_y in zip(("f_top", "f_web", "f_bot"), self.strengths, strict=True):
            if not 0 < f_y <= 460:
                raise InputError(f"f_y is {f_y:g} MPa; EN 1994-2, 3.3(2) covers up to 460 MPa.", name)

    @property
    def strengths(self) -> tuple[float, float, float]:
        """f_y of top flange, web and bottom flange."""
        return self._f_y("t_top", self.f_top), self._f_y("t_w", self.f_web), self._f_y("t_bot", self.f_bot)

    def _f_y(self, plate: str, given: float | None) -> float:
        try:
            return yield_strength(self.grade, getattr(self.plates, plate)) if given is None else given
        except InputError as error:
            raise InputError(str(error), plate if error.argument == "thickness" else "grade") from None


@dataclass(frozen=True)
class Bars:
    """Longitudinal bars as A_s / A_c, and the transverse bars for longitudinal shear in mm² per mm."""

    start: float
    end: float
    diameter: float
    ratio: float
    top_share: float = 0.5
    transverse_top: float | None = None
    transverse_bottom: float | None = None

    def __post_init__(self) -> None:
        require_length(self.start, self.end)
        require_positive(diameter=self.diameter, ratio=self.ratio)
        require_not_negative(
            transverse_top=self.transverse_top or 0.0, transverse_bottom=self.transverse_bottom or 0.0
        )
        if self.ratio > 0.08:
            raise InputError(f"The bars are {self.ratio:.1%} of the slab; at most 8 % are covered.", "ratio")
        if not 0 < self.top_share <= 1:
            raise InputError("The top layer's share must be above 0 and at most all the bars.", "top_share")


@dataclass(frozen=True)
class StudGroup:
    """A zone of studs, with the stiffness of one of them in N/mm."""

    zone: Zone
    stiffness: float

    @property
    def start(self) -> float:
        return self.zone.start

    @property
    def end(self) -> float:
        return self.zone.end


@dataclass(frozen=True)
class Pour:
    """It acts with the steel, and loses its formwork, from the next stage on or on the day `hardened`."""

    start: float
    end: float
    day: float
    hardened: float | None = None

    def __post_init__(self) -> None:
        require_length(self.start, self.end)
        require_finite(day=self.day)
        if self.hardened is not None and not self.hardened > self.day:
            raise InputError(f"The pour must harden after it is cast on day {self.day:g}.", "hardened")

    def acts_on(self, day: float) -> bool:
        return day > self.day if self.hardened is None else day >= self.hardened


@dataclass(frozen=True)
class Prop:
    """A temporary support. Without a day on which it is `placed`, it already carries the steel."""

    x: float
    removed: float
    placed: float | None = None

    def __post_init__(self) -> None:
        require_finite(x=self.x, removed=self.removed)
        if self.placed is not None and not self.placed < self.removed:
            raise InputError(
                f"The prop must be removed after it is placed on day {self.placed:g}.", "removed"
            )

    def stands_on(self, day: float) -> bool:
        return day < self.removed and (self.placed is None or day >= self.placed)


@dataclass(frozen=True)
class Jacking:
    """The support at x is lowered on that day; a negative lowering raises it."""

    x: float
    lowering: float
    day: float

    def __post_init__(self) -> None:
        require_finite(x=self.x, lowering=self.lowering, day=self.day)


@dataclass(frozen=True)
class Finish:
    """Surfacing or a fitting: its weight per length of bridge, spread between two transverse positions."""

    name: str
    start: float
    end: float
    weight: float
    upper: float = 1.0
    lower: float = 1.0

    def __post_init__(self) -> None:
        require_not_negative(weight=self.weight, lower=self.lower)
        if self.end < self.start:
            raise InputError("The load must not end before it starts.", "end")
        if self.upper < self.lower:
            raise InputError(f"The upper factor must be at least the lower one, {self.lower:g}.", "upper")


@dataclass(frozen=True)
class Deck:
    """The cross-section, with y from its left edge. `girder` counts from 1 and is the one calculated.

    b_0 lies between the outer studs, and `footways` are the loaded widths outside the two kerbs.
    """

    width: float
    thickness: float
    girders: tuple[float, ...]
    kerbs: tuple[float, float]
    b_0: float
    girder: int = 1
    haunch: float = 0.0
    footways: tuple[float, float] = (0.0, 0.0)
    bar_axis_distance: float = 60.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "girders", tuple(sorted(self.girders)))
        require_positive(width=self.width, thickness=self.thickness)
        require_not_negative(b_0=self.b_0, haunch=self.haunch, footways=min(self.footways))
        if len(self.girders) < 2:
            raise InputError("The deck needs at least two girders.", "girders")
        if not 1 <= self.girder <= len(self.girders):
            raise InputError(f"There is no girder {self.girder}; use 1 to {len(self.girders)}.", "girder")
        edges = (-self.b_0 / 2, *self.girders, self.width + self.b_0 / 2)
        if any(b - a < max(self.b_0, SAME_POSITION) - SAME_POSITION / 2 for a, b in pairwise(edges)):
            raise InputError("The girders must stand apart, with their studs under the deck.", "girders")
        left, right = self.kerbs
        if not 0 <= left < right <= self.width + SAME_POSITION:
            raise InputError("The kerbs must lie on the deck, the left one first.", "kerbs")
        if max(self.footways[0] - left, right + self.footways[1] - self.width) > SAME_POSITION:
            raise InputError("A footway must fit between its kerb and the deck's edge.", "footways")
        if not 0 < self.bar_axis_distance <= self.thickness / 2:
            limit = f"at most half the slab's thickness, {self.thickness / 2:g} mm"
            raise InputError(f"The bars' axis distance must be above 0 and {limit}.", "bar_axis_distance")

    @property
    def y(self) -> float:
        return self.girders[self.girder - 1]

    @property
    def tributary(self) -> tuple[float, float]:
        """From the deck's edge or midway to the next girder, on both sides."""
        borders = [0.0, *((a + b) / 2 for a, b in pairwise(self.girders)), self.width]
        return borders[self.girder - 1], borders[self.girder]


@dataclass(frozen=True)
class Lorries:
    """Lorries in one lane: a year's number, and their mean weight for the slopes 8 (studs) and 5 (steel).

    Without `y`, the lane's centre, they run in lane 1 of load model 1.
    """

    count: float = 5e5
    weight_8: float = 457 * kN
    weight_5: float = 445 * kN
    y: float | None = None

    def __post_init__(self) -> None:
        require_positive(count=self.count, weight_8=self.weight_8, weight_5=self.weight_5)


@dataclass(frozen=True)
class Method:
    """How the bridge is analysed and checked.

    `cracking` is a method's name or the cracked zones themselves. `shear_flow` chooses the joint whose
    shear flow the studs and the slab are checked for. `step` and `points` add result stations.
    """

    cracking: Literal["15%", "envelope"] | Sequence[tuple[float, float]] = "15%"
    shear_flow: Literal["rigid", "flexible"] = "rigid"
    plastic: bool = True
    temperature_with_traffic: bool = True
    second_lorry: bool = False
    expansion_joints: bool = False
    cot_theta: float = 1.0
    step: float | None = None
    points: Sequence[float] = ()

    def __post_init__(self) -> None:
        if isinstance(self.cracking, str) and self.cracking not in ("15%", "envelope"):
            raise InputError(f"{self.cracking} is no cracking method; use 15% or envelope.", "cracking")
        if self.shear_flow not in ("rigid", "flexible"):
            raise InputError(f"{self.shear_flow} is no joint; use rigid or flexible.", "shear_flow")


@dataclass(frozen=True)
class Bridge:
    """One girder of a straight deck of constant depth.

    Plates, bars, studs and pours each cover the girder exactly once. Every support has a stiffener.
    `extra_steel` and `formwork` are line loads on this girder, and `settlements` has one value for each
    support, from the left. `overwritten` replaces derived values by their keys; see `Basis.derived`.
    """

    supports: Sequence[Support]
    plates: Sequence[PlateRun]
    deck: Deck
    concrete: Concrete
    bars: Sequence[Bars]
    studs: Sequence[StudGroup]
    pours: Sequence[Pour]
    surfacing_day: float
    finishes: Sequence[Finish] = ()
    stiffeners: Sequence[float] = ()
    rigid_end_posts: bool = False
    props: Sequence[Prop] = ()
    jacking: Sequence[Jacking] = ()
    settlements: Sequence[float] = ()
    extra_steel: float = 0.0
    formwork: float = 0.0
    humidity: float = 80.0
    cement: str = "N"
    final_age: float = 36_500.0
    top_warmer: float = 15.0
    bottom_warmer: float = 18.0
    f_sk: float = 500.0
    lorries: Sequence[Lorries] = (Lorries(),)
    design_life: float = 100.0
    profile: Profile = EN
    method: Method = Method()
    overwritten: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "supports", tuple(sorted(self.supports, key=lambda support: support.x)))
        for name in ("plates", "bars", "studs", "pours"):
            object.__setattr__(self, name, tuple(sorted(getattr(self, name), key=lambda part: part.start)))
            self._require_cover(name)
        require_not_negative(extra_steel=self.extra_steel, formwork=self.formwork)
        require_not_negative(top_warmer=self.top_warmer, bottom_warmer=self.bottom_warmer)
        require_positive(f_sk=self.f_sk, design_life=self.design_life, lorries=len(self.lorries))
        require_composite_class(self.concrete.f_ck, "2", "concrete")
        if any(abs(run.plates.depth - self.depth) > SAME_POSITION for run in self.plates):
            raise InputError("The steel must have one depth throughout.", "plates")
        self._require_supports()
        self._require_history()

    @property
    def start(self) -> float:
        return self.plates[0].start

    @property
    def end(self) -> float:
        return self.plates[-1].end

    @property
    def depth(self) -> float:
        return self.plates[0].plates.depth

    @property
    def bearings(self) -> list[float]:
        return [support.x for support in self.supports]

    @property
    def spans(self) -> list[float]:
        return [end - start for start, end in pairwise(self.bearings)]

    @property
    def pier_regions(self) -> list[tuple[float, float]]:
        """15 % of each span beside every pier."""
        piers = zip(self.bearings[1:-1], pairwise(self.spans), strict=True)
        return [(x - 0.15 * left, x + 0.15 * right) for x, (left, right) in piers]

    def _require_cover(self, name: str) -> None:
        parts: Sequence[Length] = getattr(self, name)
        if not parts:
            raise InputError(f"The bridge has no {name}.", name)
        ends, starts = (
            [self.start, *(part.end for part in parts)],
            [*(part.start for part in parts), self.end],
        )
        for end, start in zip(ends, starts, strict=True):
            if abs(start - end) > SAME_POSITION:
                between = f"{min(start, end) / m:g} and {max(start, end) / m:g} m"
                raise InputError(
                    f"The {name} must cover the girder once; between {between} they do not.", name
                )

    def _require_supports(self) -> None:
        if len(self.supports) < 2 or min(self.spans) <= SAME_POSITION:
            raise InputError("A bridge needs at least two supports, each at its own place.", "supports")
        if any(support.clamped for support in self.supports):
            raise InputError("A bridge with a clamped support is not covered.", "supports")
        ends = ("first", self.bearings[0] - self.start, 0), ("last", self.end - self.bearings[-1], -1)
        for which, overhang, span in ends:
            if not -SAME_POSITION <= overhang <= LONGEST_OVERHANG * self.spans[span]:
                raise InputError(
                    f"The {which} support stands at {self.bearings[span] / m:g} m, and the plates run from "
                    f"{self.start / m:g} to {self.end / m:g} m. They must reach it, and may overhang by at "
                    "most a tenth of the span.",
                    f"{which} support",
                )
        if self.settlements and (len(self.settlements) != len(self.supports) or min(self.settlements) < 0):
            raise InputError("Give one settlement of zero or more for each support.", "settlements")
        for name, places in (("stiffeners", self.stiffeners), ("props", [prop.x for prop in self.props])):
            if not all(self.start - SAME_POSITION <= x <= self.end + SAME_POSITION for x in places):
                raise InputError(f"The {name} must lie on the girder.", name)

    def _require_history(self) -> None:
        places = sorted([*self.bearings, *(prop.x for prop in self.props)])
        if any(b - a <= SAME_POSITION for a, b in pairwise(places)):
            raise InputError("A prop must not stand at a support or at another prop.", "props")
        if any(min(abs(jack.x - x) for x in self.bearings) > SAME_POSITION for jack in self.jacking):
            raise InputError("Jacking must be at a support.", "jacking")
        day = self.surfacing_day
        if not all(pour.acts_on(day) for pour in self.pours) or any(p.removed > day for p in self.props):
            raise InputError(
                f"The surfacing is laid on day {day:g}; by then every pour must have hardened and every prop "
                "be removed.",
                "surfacing_day",
            )
