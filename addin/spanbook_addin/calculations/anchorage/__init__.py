"""The calculation `anchorage`: an external tendon in a corner blister of a thin-walled box."""

from spanbook_addin.calculations.anchorage.tables import TABLES
from spanbook_addin.calculations.record import usual_calculation

CALCULATION = usual_calculation(__name__, "Verankerung", TABLES, "calculate the anchorage")
