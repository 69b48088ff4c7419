"""The girder as it was calculated: its sections, where they lie, and the stiffness of its joint."""

from collections.abc import Sequence

from spanbook.units import m
from spanbook_addin.calculations.girder.job import Job
from spanbook_addin.calculations.shared.common import printed
from spanbook_addin.report.content import Field, ResultTable, Value

_FROM, _TO = Field("From", "m", 3), Field("To", "m", 3)


def section_properties_table(job: Job) -> ResultTable:
    """The steel alone, and the rigidly joined section in units of the steel's modulus."""
    cracked = {
        s.name for s, segment in zip(job.sections, job.girder.segments, strict=True) if segment.cracked
    }
    rows: list[Sequence[Value]] = []
    for named in dict.fromkeys(job.sections):
        steel, section = named.steel, named.section
        centroid = steel.depth - steel.centroid_below_top
        rows.append((named.name, "steel", None, steel.depth, steel.area, steel.inertia, centroid, None, None))
        for state in (False, True)[: 1 + (named.name in cracked)]:
            whole, slab = section.transformed(state), named.slab.beam(state)
            joined = (whole.area, whole.inertia, whole.centroid_above_soffit, whole.first_moment)
            lever = steel.centroid_below_top + slab.centroid_above_steel
            name = "cracked" if state else "uncracked"
            rows.append((named.name, name, steel.E / slab.E, section.depth, *joined, lever))
    fields = [
        Field("Section"),
        Field("State"),
        Field("n", "-", 3),
        Field("Depth", "mm", 0),
        Field("A", "mm2", 0),
        Field("I", "mm4"),
        Field("Centroid above soffit", "mm", 1),
        Field("S", "mm3"),
        Field("a", "mm", 1),
    ]
    return ResultTable("Section properties", fields, rows)


def lengths_table(job: Job) -> ResultTable:
    rows = [
        (segment.start / m, segment.end / m, named.name, "cracked" if segment.cracked else "uncracked")
        for segment, named in zip(job.girder.segments, job.sections, strict=True)
    ]
    return ResultTable("Sections along the girder", [_FROM, _TO, Field("Section"), Field("State")], rows)


def joint_stiffness_table(job: Job) -> ResultTable:
    rows: list[Sequence[Value]] = []
    for zone in job.girder.studs:
        stiffness = zone.law.linear_stiffness if zone.density else 0.0
        one, joint = printed(stiffness, "kN/mm"), printed(zone.density * stiffness, "MN/m2")
        springs = ("rigid", "rigid") if one is None else (one if zone.density else None, joint)
        rows.append((zone.start / m, zone.end / m, zone.density * m, *springs))
    fields = [_FROM, _TO, Field("Per metre", "", 2)]
    fields += [Field("Stud stiffness", "kN/mm", 1), Field("Joint stiffness", "MN/m2", 1)]
    return ResultTable("Joint stiffness", fields, rows)
