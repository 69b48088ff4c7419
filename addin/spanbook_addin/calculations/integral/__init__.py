"""The calculation `integral`: where an old T-beam bridge needs strengthening once it becomes a frame."""

from spanbook_addin.calculations.integral.tables import TABLES
from spanbook_addin.calculations.record import usual_calculation

CALCULATION = usual_calculation(__name__, "Integralisierung", TABLES, "compare the systems")
