"""The steel beam of a composite section."""

from dataclasses import dataclass
from math import pi

from spanbook.errors import InputError, require_not_negative, require_positive
from spanbook.materials import E_STEEL


@dataclass(frozen=True)
class Plates:
    """An I-section. The web's height is between the flanges; a flange of no thickness is absent.

    `r` is the radius of the root fillets of a rolled section.
    """

    b_top: float
    t_top: float
    h_w: float
    t_w: float
    b_bot: float
    t_bot: float
    r: float = 0.0

    def __post_init__(self) -> None:
        require_positive(h_w=self.h_w, t_w=self.t_w)
        require_not_negative(b_top=self.b_top, t_top=self.t_top, b_bot=self.b_bot, t_bot=self.t_bot, r=self.r)

    @property
    def depth(self) -> float:
        return self.t_top + self.h_w + self.t_bot

    @property
    def fillets(self) -> tuple[float, float, float]:
        """Of the two fillets under one flange: area, centroid's distance from it, and own inertia."""
        area, distance = (2 - pi / 2) * self.r**2, (10 - 3 * pi) / (12 - 3 * pi) * self.r
        return area, distance, (2 - 5 * pi / 8) * self.r**4 - area * distance**2


@dataclass(frozen=True)
class SteelSection:
    """Area, inertia about the own centroid and depth; `plates` if it was made from them."""

    area: float
    inertia: float
    depth: float
    centroid_below_top: float
    E: float = E_STEEL
    plates: Plates | None = None

    def __post_init__(self) -> None:
        require_positive(area=self.area, inertia=self.inertia, depth=self.depth, E=self.E)
        above, below = self.centroid_below_top, self.depth - self.centroid_below_top
        if not (above > 0 and below > 0):
            raise InputError(
                f"The centroid lies {above:g} mm below the top; it must lie within the depth of "
                f"{self.depth:g} mm.",
                "centroid_below_top",
            )
        # The bound is reached with all the area in the two outer fibres.
        if self.inertia > self.area * above * below:
            raise InputError(
                f"The inertia is {self.inertia:.4g} mm4, but no section of this area, depth and centroid "
                f"has more than {self.area * above * below:.4g} mm4.",
                "inertia",
            )

    @classmethod
    def from_plates(cls, plates: Plates) -> "SteelSection":
        """The properties of an I-section."""
        p = plates
        fillets, distance, own = p.fillets
        # Area, thickness and centroid below the top.
        parts = (
            (p.b_top * p.t_top, p.t_top, p.t_top / 2),
            (p.t_w * p.h_w, p.h_w, p.t_top + p.h_w / 2),
            (p.b_bot * p.t_bot, p.t_bot, p.depth - p.t_bot / 2),
            (fillets, 0.0, p.t_top + distance),
            (fillets, 0.0, p.depth - p.t_bot - distance),
        )
        area = sum(A for A, _, _ in parts)
        centroid = sum(A * z for A, _, z in parts) / area
        inertia = 2 * own + sum(A * (t**2 / 12 + (z - centroid) ** 2) for A, t, z in parts)
        return cls(area, inertia, p.depth, centroid, plates=p)
