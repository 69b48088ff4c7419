"""The calculation `restraint`: what is left of thermal restraint as concrete cracks and its steel yields."""

from spanbook_addin.calculations.record import usual_calculation
from spanbook_addin.calculations.restraint.tables import TABLES

CALCULATION = usual_calculation(__name__, "Zwang", TABLES, "follow the load paths")
