"""What a bridge asks of memory and time, worked out before it is analysed."""

from math import ceil

from spanbook.actions import road
from spanbook.actions.traffic import FreeLineLoad, MovingLoad
from spanbook.bridge import Bridge
from spanbook.bridge.analysis import fatigue_lorries
from spanbook.bridge.basis import Basis
from spanbook.bridge.structure import Structure
from spanbook.girder.watch import line_pieces
from spanbook_addin.calculations.shared.workload import Work, limit_work, placing
from spanbook_addin.tables.inputs import Inputs

MOST_MEGABYTES = 1000


def limit_size(inputs: Inputs, bridge: Bridge) -> None:
    """Raises `Refused` if the bridge would not fit into memory, or would take hours."""
    project, basis = inputs.settings(), Basis(bridge)
    structure = Structure(basis, ())
    sections = len(structure.stations) + len(structure.split) - 2
    stages = len(basis.bridge_days()) + 1
    cases = 3 + 2 * len(basis.n_props) * (1 + bool(basis.n_jacking)) + len(basis.n_jacking)
    lorries = fatigue_lorries(bridge, basis.Q_flm3)
    # Measured, in bytes for each section.
    for_stages, for_lorries = stages * (4000 + 200 * cases), 10_000 * (len(lorries) + 3)
    if (megabytes := ceil(sections * (for_stages + for_lorries) / 1e6)) > MOST_MEGABYTES:
        place, cause, remedy = (
            (inputs.rows["Pours"][-1].at("Day"), f"{stages} stages", "Put more of the work on the same day")
            if for_stages > for_lorries
            else (project.at("Second lorry"), f"{len(lorries)} lorry distances", "Switch Second lorry off")
        )
        inputs.refuse(
            place,
            f"{cause} at {sections} sections need about {megabytes} MB of memory; the limit is "
            f"{MOST_MEGABYTES} MB. {remedy}, or use a longer Result step.",
        )
        inputs.require_valid()
    girder = structure.girder(basis.n_0)
    pieces = [line_pieces(girder, "single beam"), line_pieces(girder, "continuous")]
    loads: list[MovingLoad] = [FreeLineLoad(1.0), road.tandem(1.0), *lorries]
    traffic = Work(
        sections * sum(placing(load, count) for load in loads for count in pieces),
        project.at("Second lorry" if len(lorries) > 1 else "Result step"),
        f"placing {len(loads)} moving loads at {sections} sections",
        "Use fewer plates, stud zones or stiffeners, a longer Result step, or no second lorry.",
    )
    limit_work(inputs, [traffic])
