"""The girders and loads of Absenger's thesis; see data/two-beam."""

from spanbook.actions.loads import Load
from spanbook.actions.traffic import FreeLineLoad, MovingLoad, Vehicle
from spanbook.connectors.laws import RIGID, Law, Linear
from spanbook.girder import Girder, LineLoad, PointLoad, Segment, StudZone, Support
from spanbook.sections import Section, Slab, SteelSection
from spanbook.units import kN, m
from spanbook_addin.validation.record import table

SLAB = Slab(5000, 300, 35_000, top_bars=7775, bottom_bars=7775, bar_axis_distance=50)
AXLE = 923.4 * kN
INITIAL = Linear(250 * kN)


def section(span_m: float) -> Section:
    [row] = [row for row in table("two-beam/sections") if float(row["span_m"]) == span_m]
    keys = ("steel_area_mm2", "steel_inertia_mm4", "steel_depth_mm", "centroid_below_top_mm")
    area, inertia, depth, centroid = (float(row[key]) for key in keys)
    return Section(SteelSection(area, inertia, depth, centroid), SLAB)


def girder(
    span_m: float, cracked: bool = False, layout: str = "rigid", law: Law = INITIAL, links_per_span: int = 0
) -> Girder:
    L = span_m * m
    studs = [
        StudZone(float(row["from_m"]) * m, float(row["to_m"]) * m, float(row["studs_per_m"]) / m, law)
        for row in table("two-beam/stud-layouts")
        if row["layout"] == layout
    ]
    built = Girder(
        [Support(0), Support(L), Support(2 * L)],
        [Segment(0, 2 * L, section(span_m))],
        [StudZone(0, 2 * L, 1 / m, RIGID)] if layout == "rigid" else studs,
        link_spacing=L / links_per_span if links_per_span else None,
        links=[share * L for share in (0.85, 0.95, 1.05, 1.15)] if links_per_span == 10 else (),
    )
    return built.cracked_in(built.pier_zones()) if cracked else built


def loads(name: str, span_m: float, cracked: bool = False) -> list[Load]:
    """The static loads; for an envelope, its permanent part."""
    L = span_m * m
    named: dict[str, list[Load]] = {
        "udl": [LineLoad(0, 2 * L, 100)],
        "point": [PointLoad(L / 2, 1000 * kN)],
        "max-span": [LineLoad(0, 2 * L, 27.1), LineLoad(0, L, 40.6), PointLoad(L / 2, AXLE)],
        # The text says 18 L / 30 for both states, but the uncracked results belong to 17 L / 30.
        "max-support": [LineLoad(0, 2 * L, 67.7), PointLoad((18 if cracked else 17) * L / 30, AXLE)],
        "envelope": [LineLoad(0, 2 * L, 27.1)],
        "envelope-anywhere": [LineLoad(0, 2 * L, 27.1)],
    }
    return named[name]


def traffic(name: str, span_m: float) -> list[MovingLoad]:
    step = span_m * m / 30
    return [FreeLineLoad(40.6, step), Vehicle((AXLE,), step=step if name == "envelope" else None)]
