"""The charts of the load paths, of the sections, and along the structure."""

from collections.abc import Iterator, Sequence

import numpy as np

from spanbook.units import kNm, m
from spanbook_addin.calculations.restraint.design_tables import Sections
from spanbook_addin.calculations.restraint.path_tables import FIELDS, PathTables
from spanbook_addin.report.content import Axis, Chart, Series, Value

_FACTOR = Axis("Load factor λ")
_MOST_POINTS = 5


def _column(tables: PathTables, table: str, name: str, where: Value = None) -> list[float | None]:
    """Of the rows whose second cell is `where`. A value beyond a search's end leaves a gap."""
    index = [field.name for field in FIELDS[table]].index(name)
    cells = (row[index] for row in tables.rows[table] if where is None or row[1] == where)
    return [None if isinstance(cell, str) else cell for cell in cells]


def _along_path(tables: PathTables, table: str, point: str, *names: str) -> list[Series]:
    factors = _column(tables, table, "λ", point)
    return [
        Series(
            name,
            factors,
            _column(tables, table, name, point),
            colour,
            "dashed" if "linear" in name else "solid",
        )
        for colour, name in enumerate(names)
    ]


def _filled(title: str, x: Axis, y: str, series: Sequence[Series]) -> list[Chart]:
    """No chart if there is nothing to draw."""
    drawn = [each for each in series if any(value is not None for value in each.y)]
    return [Chart(title, x, Axis(y), drawn, 72.0)] if drawn else []


def eta_chart(tables: PathTables) -> list[Chart]:
    point, found, paths = tables.key_point, tables.found, tables.paths
    if not (found.path and paths.has_restraint(point.station)):
        return []
    series, ends = _along_path(tables, "Path", point.name, "η", "η_N"), (0, paths.last_factor)
    for colour, name in enumerate(("Code factor", "Code minimum"), 2):
        level = tables.job.setting(name)
        series.append(Series(f"η = {level:g}", ends, (level, level), colour, "dashed"))
    marks = {
        "First crack": found.first_crack,
        "First yield": found.first_yield,
        "λ = 1": 1.0,
        "λ = γ_R": found.gamma_R,
    }
    for colour, (name, factor) in enumerate(marks.items(), 4):
        if factor is not None and (step := paths.possible_step(factor)):
            series.append(Series(name, [factor], [paths.eta(step, point.station)], colour, "markers"))
    values = [value for each in series for value in each.y if value is not None]
    axis = Axis("η", (min(0.0, *values), 1.05 * max(values)))
    drawn = [each for each in series if any(value is not None for value in each.y)]
    return [Chart(f"The restraint that is left: {point.name}", _FACTOR, axis, drawn, 72.0)]


def path_charts(tables: PathTables) -> Iterator[Chart]:
    point = tables.key_point.name
    yield from eta_chart(tables)
    moments = _along_path(tables, "Path", point, "M combined", "M load", "M linear")
    yield from _filled(f"Moments: {point}", _FACTOR, "M [kNm]", moments)
    yield from _filled(
        f"Redistribution under load: {point}", _FACTOR, "ξ", _along_path(tables, "Path", point, "ξ")
    )
    reserves = [
        Series(
            f"{name}, {'hinge length' if length else 'none'}",
            _column(tables, "Reserve", "λ", length),
            _column(tables, "Reserve", name, length),
            colour,
            "solid" if length else "dashed",
        )
        for length in dict.fromkeys((tables.job.setting("Hinge length"), 0.0))
        for colour, name in enumerate(("Top colder", "Top warmer"))
    ]
    yield from _filled("The temperature difference that it bears", _FACTOR, "ΔT_M [K]", reserves)
    table = "Ultimate against temperature"
    ratios = [
        Series(name, _column(tables, table, "ΔT"), _column(tables, table, f"Ratio for {name}"), colour)
        for colour, name in enumerate(("ΔT_M", "ΔT_N"))
    ]
    yield from _filled("Ultimate load against temperature", Axis("ΔT [K]"), "λ_u(ΔT) / λ_u(0)", ratios)
    widths = _along_path(tables, "Cracks", point, "w combined", "w load", "w linear combined")
    yield from _filled(f"Crack width: {point}", _FACTOR, "w [mm]", widths)
    yield from _along_structure(tables)


def _along_structure(tables: PathTables) -> Iterator[Chart]:
    """A frame's members lie end to end, in the order of their table."""
    stations = tables.job.system.stations
    members = stations.frame.members
    offsets = np.cumsum([0, *(each.length for each in members)])[:-1] - [each.origin for each in members]
    along = (stations.x + offsets[stations.member] + members[0].origin) / m
    keep = (np.arange(len(along)) % max(1, len(along) // 400) == 0) | (stations.weights == 0)
    names = ", ".join(each.name for each in members if each.name)
    axis = Axis(f"Along {names} [m]" if names else "x [m]", (float(along[0]), float(along[-1])))
    for title, unit, name, size in (
        ("Moment", "M [kNm]", "M", kNm),
        ("Curvature", "κ [1/km]", "kappa", 1e-6),
    ):
        series = [
            Series(
                f"λ = {step.factor:.3f}",
                along[keep].tolist(),
                (getattr(step.combined, name)[keep] / size).tolist(),
                colour,
            )
            for colour, step in enumerate(tables.shown)
        ]
        if series:
            yield Chart(
                f"{title}, with the imposed deformations", axis, Axis(unit, reversed=True), series, 72.0
            )


def curvature_chart(sections: Sections) -> Chart:
    distinct = {
        (round(each.M_cr, -3), round(each.M_u, -3)): (point, each) for point, each in reversed(sections)
    }
    series = [
        Series(point.name, (each.kappa * 1e6).tolist(), (each.M / kNm).tolist(), colour)
        for colour, (point, each) in enumerate(list(distinct.values())[::-1][:_MOST_POINTS])
    ]
    return Chart(
        "Moment against mean curvature, as magnitudes", Axis("κ [1/km]"), Axis("M [kNm]"), series, 80.0
    )
