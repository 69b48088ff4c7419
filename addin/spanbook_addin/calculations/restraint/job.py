"""A restraint workbook's input, read and laid out for the solver."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from spanbook.errors import InputError
from spanbook.frame import Frame, Temperature
from spanbook.restraint import Settings, Structure, System
from spanbook.restraint.assessment import Point
from spanbook.restraint.rules import Detailing
from spanbook_addin.calculations.restraint.actions import Combination, read_combinations
from spanbook_addin.calculations.restraint.frame_input import member_of, place_on, read_frame
from spanbook_addin.calculations.restraint.size import limit_size
from spanbook_addin.calculations.restraint.structure import (
    read_sections,
    read_segments,
    read_steels,
    read_tendons,
)
from spanbook_addin.tables.cells import Address
from spanbook_addin.tables.inputs import Inputs, Row
from spanbook_addin.tables.spelling import quoted


@dataclass(frozen=True)
class Job:
    inputs: Inputs
    system: System
    combinations: Sequence[Combination]
    points: Sequence[Point]

    def setting(self, name: str) -> float:
        return self.inputs.settings().number(name)

    @contextmanager
    def solving(self, combination: str) -> Iterator[None]:
        """Puts what the solver finds out of scope on the combination's cell."""
        try:
            yield
        except InputError as error:
            rows = (row for row in self.inputs.rows["Combinations"] if row.text("Combination") == combination)
            place = next((row.at("Combination") for row in rows), self.inputs.rows["Loads"][0].start)
            self.inputs.refuse(place, f"{quoted(combination)}: {error}")
            self.inputs.require_valid()


def read_job(inputs: Inputs) -> Job:
    """Raises `Refused` with the reader's problems and all that are found here."""
    project, frame, steels = inputs.settings(), read_frame(inputs), read_steels(inputs)
    sections = read_sections(inputs, steels)
    if frame is None:
        inputs.require_valid()
        raise AssertionError("Whatever is missing here has been refused.")
    segments, tendons = read_segments(inputs, frame, sections), list(read_tendons(inputs, frame, steels))
    combinations, typed = read_combinations(inputs, frame), list(_typed_points(inputs, frame))
    inputs.require_valid()

    beta_t, hinge, stations, alpha_T = map(
        project.number, ("Beta t", "Hinge length", "Stations", "Thermal expansion")
    )
    structure = Structure(frame, segments, tendons, Settings(beta_t, hinge, int(stations), alpha_T))
    middles = [(each.name, each.origin + each.length / 2) for each in frame.members]
    try:
        system = System(
            structure, [each.actions for each in combinations], [at for _, at in typed] or middles
        )
    except InputError as error:
        inputs.refuse(_place_of(inputs, error), str(error))
        inputs.require_valid()
        raise
    limit_size(inputs, system, len(combinations))
    for each in combinations:
        if any(isinstance(a, Temperature) and abs(a.difference) > 30 for a in each.actions.imposed):
            inputs.warn(
                f"{quoted(each.name)} has a temperature difference above 30 K, far beyond the code's."
            )
    points = [_point(system, row, *at) for row, at in typed] or _usual_points(system, middles)
    return Job(inputs, system, combinations, points)


def _place_of(inputs: Inputs, error: InputError) -> Address | str:
    for row in inputs.rows["Tendons"]:
        if error.argument == f"tendon {row.text('Tendon')}":
            return row.at("Depth")
    tables = ("Segments", "Members", "Sections") if error.argument == "segments" else ("Supports", "Nodes")
    return next(inputs.rows[table][0].start for table in tables if inputs.rows[table])


def _typed_points(inputs: Inputs, frame: Frame) -> Iterator[tuple[Row, tuple[str, float]]]:
    for row in inputs.rows["Points"]:
        member = member_of(inputs, row, frame)
        if member is not None and (x := place_on(inputs, row, "x", frame, member)) is not None:
            yield row, (member, x)


def _point(system: System, row: Row, member: str, x: float) -> Point:
    station = system.stations.at(member, x)
    design = Detailing(
        row.optional("x over d"),
        row.number("Redistribution"),
        row.optional("Stirrup diameter") or 0.0,
        row.optional("Stirrup spacing"),
        row.optional("Compression steel") or 0.0,
    )
    return Point(row.text("Name") or system.stations.place(station), station, design)


def _usual_points(system: System, middles: Sequence[tuple[str, float]]) -> list[Point]:
    """The peaks of moment first, and one side of an inner support."""
    stations = [*system.peaks, *(system.stations.at(*at) for at in middles)]
    named = {system.stations.place(station): station for station in reversed(stations)}
    return [
        Point(name, station) for name, station in sorted(named.items(), key=lambda at: stations.index(at[1]))
    ]
