"""The ratios, envelopes, load cases and derived values of a study, as tables."""

from collections.abc import Iterator, Sequence

from spanbook.arrays import Floats
from spanbook.integral import Comparison
from spanbook.integral.comparison import SECTIONS, corner_spring
from spanbook.integral.envelope import EXTREMES
from spanbook.integral.traffic import braking_force, dynamic_factor
from spanbook.units import kN, kNm, m
from spanbook_addin.calculations.integral.findings import Study
from spanbook_addin.calculations.integral.job import Job
from spanbook_addin.calculations.shared.common import printed
from spanbook_addin.report.content import Field, ResultTable, Value

_VARIANT, _SPAN = Field("Variant"), Field("Span", "m", 1)
_FORCES = Field("M", "kNm", 0), Field("N", "kN", 0), Field("V", "kN", 0)


def _forces(values: Floats) -> list[float]:
    return [round(float(each), 6) + 0.0 for each in values / [kNm, kN, kN]]


def ratios_table(study: Study) -> ResultTable:
    rows = [
        (
            *(
                variant,
                found.g.span / m,
                r.run.system,
                r.run.traffic,
                r.name,
                r.run.corner or None,
                r.by_pairs,
            ),
            *(r.enveloped, r.old / kN, r.new / kN, "no tension" if r.enveloped is None else None),
        )
        for variant, found in study.items()
        for r in found.ratios
    ]
    fields = [_VARIANT, _SPAN, *map(Field, ("System", "Traffic", "Ratio", "Corner"))]
    fields += [
        Field("Alpha", "", 3),
        Field("Alpha enveloped", "", 3),
        Field("Old", "kN", 0),
        Field("New", "kN", 0),
    ]
    return ResultTable("Ratios", [*fields, Field("Remark")], rows)


def envelopes_table(study: Study) -> ResultTable:
    """The shear station has only its shear, and the other sections of the girder all but that."""
    rows: list[Sequence[Value]] = [
        (
            *(variant, run.system, run.corner or None, run.traffic, section, extreme),
            *_forces(run.envelope.forces[at, index]),
            run.envelope.combination(at, index),
        )
        for variant, found in study.items()
        for run in found.runs
        for at, section in enumerate(SECTIONS)
        for index, extreme in enumerate(EXTREMES)
        if (run.corner or section not in ("S10", "S26"))
        and (section in ("S25", "S26") or extreme.startswith("V") == (section == "S11"))
    ]
    names = map(Field, ("Variant", "System", "Corner", "Traffic", "Section", "Extreme"))
    return ResultTable("Envelopes", [*names, *_FORCES, Field("Combination")], rows)


def cases_table(found: Comparison) -> ResultTable:
    systems = {(run.system, run.corner): run.cases for run in found.runs}
    rows: list[Sequence[Value]] = [
        (system, corner or None, case.stage, case.name, section, *_forces(case.effects[at]))
        for (system, corner), cases in systems.items()
        for case in cases
        for at, section in enumerate(SECTIONS)
    ]
    fields = [
        Field("System"),
        Field("Corner"),
        Field("Stage", "", 0),
        Field("Case"),
        Field("Section"),
        *_FORCES,
    ]
    return ResultTable("Load cases", fields, rows)


def traffic_table(study: Study) -> ResultTable:
    rows = []
    for variant, found in study.items():
        old, new = (
            each.factor * each.layouts[0].total(found.g.span)
            for each in map(found.traffic.__getitem__, ("trucks", "LM1"))
        )
        rows.append((variant, found.g.span / m, old / kN, new / kN, old / new))
    fields = [_VARIANT, _SPAN, Field("B 4002", "kN", 0), Field("LM1", "kN", 0), Field("Ratio", "", 3)]
    return ResultTable("Total traffic", fields, rows)


def _derived(job: Job, found: Comparison) -> Iterator[tuple[str, float, str]]:
    g, basis = found.g, found.basis
    yield from (("Depth", g.depth, "mm"), ("Web width", g.web, "mm"))
    for state, run in (("on bearings", found.runs[0]), ("in the frame", found.runs[-1])):
        tee, integral = run.envelope.frames.tee, bool(run.corner)
        values = (
            ("b_eff", tee.b_eff, "m"),
            ("A", tee.A, "m2"),
            ("z_c", tee.z_c, "m"),
            ("I", tee.inertia, "m4"),
            ("J", tee.J, "m4"),
        )
        yield from ((f"{name}, {state}", value, unit) for name, value, unit in values)
        yield f"K_max, {state}", basis.K_max(integral), "-"
    yield "K_ah", basis.K_ah, "-"
    yield "Corner spring, for each girder", corner_spring(g, basis), "kNm/rad"
    for bound, soil in (("soft", job.soft), ("stiff", job.stiff)):
        springs = zip(
            ("c_x", "c_z", "K"), soil.springs(g.footing), ("kN/m2", "kN/m2", "kNm/rad/m"), strict=True
        )
        yield from (
            (f"{name}, {bound}, for each metre of wall", value, unit) for name, value, unit in springs
        )
    yield "The edge beam's overhang", basis.overhang[0], "kN/m"
    yield "Its moment, which the frames leave out", basis.overhang[1], "kNm/m"
    yield from ((f"{age} surfacing", basis.surfacing(age == "Old"), "kN/m2") for age in ("Old", "New"))
    yield "The old dynamic factor", dynamic_factor(g, basis), "-"
    for name, traffic in found.traffic.items():
        uniform, vehicle, reach = traffic.surcharge(g, basis, integral=False)
        yield from [(f"{name} behind a wall on bearings: uniform load", uniform, "kN/m")] * bool(uniform)
        yield f"{name} behind a wall on bearings: vehicles, {reach / m:.2f} m deep", vehicle, "kN/m"
    yield from [("Braking force", braking_force(g, basis), "kN")] * basis.braking
    worst = max(case.imbalance for run in found.runs for case in run.cases)
    yield "Equilibrium: the most that the reactions leave of a load", round(worst, 10), "%"


def derived_table(job: Job, found: Comparison) -> ResultTable:
    rows: list[Sequence[Value]] = [
        (name, printed(value, unit), unit) for name, value, unit in _derived(job, found)
    ]
    return ResultTable("Derived values", [Field("Quantity"), Field("Value"), Field("Unit")], rows)
