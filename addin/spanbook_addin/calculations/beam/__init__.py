"""The calculation `beam`: a composite beam in a building, with studs or dowels and a partial connection."""

from spanbook_addin.calculations.beam.tables import TABLES
from spanbook_addin.calculations.record import usual_calculation

CALCULATION = usual_calculation(__name__, "Hochbauträger", TABLES, "calculate the beam")
