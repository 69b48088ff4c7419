"""Units, and single cells as people type them."""

from datetime import date, time

import pytest

from spanbook_addin.tables.cells import ErrorValue, Uncalculated
from spanbook_addin.tables.coerce import BadCell, coerce, default_of
from spanbook_addin.tables.declare import Column
from spanbook_addin.tables.numbers import decimal_separator
from spanbook_addin.tables.units import factor, from_engine

LENGTH = Column("Length", "Länge", "", unit="mm")
THICKNESS = Column("Thickness", "Dicke", "", unit="mm", required=True, minimum=40, maximum=3000)
STRAIN = Column("Strain", "Dehnung", "", unit="-", minimum=-0.005, maximum=0.005)
CRACKING = Column(
    "Cracking", "Risse", "", "choice", choices={"none": "keine", "15%": "15%", "single beam": "Einstab"}
)
FLAG = Column("Clamped", "Eingespannt", "", "flag")
COUNT = Column("Count", "Anzahl", "", "whole")


@pytest.mark.parametrize(
    ("typed", "declared", "size"),
    [
        ("cm", "mm", 10), ("M", "mm", 1000), ("Meter", "m", 1000), ("in", "mm", 25.4), ("cm²", "mm2", 100),
        ("m⁴", "mm4", 1e12), ("cm^4", "mm4", 1e4), ("kN/cm²", "MPa", 10), ("N/mm2", "MPa", 1),
        ("MN/m²", "MPa", 1), ("N mm⁻²", "MPa", 1), ("GPa", "MPa", 1000), ("MN", "kN", 1e6),
        ("KN/M", "kN/m", 1),
        ("kN per m", "kN/m", 1), ("kN/lfm", "kN/m", 1), ("kN·m", "kNm", 1e6), ("MNm", "kNm", 1e9),
        ("Nmm", "kNm", 1), ("kNm/m", "kN", 1e3), ("‰", "-", 1e-3), ("mm/m", "-", 1e-3), ("µm/m", "-", 1e-6),
        ("kN/lfd. m", "kN/m", 1), ("kN/m'", "kN/m", 1), ("kN/m run", "kN/m", 1), ("kN×m^(-1)", "kN/m", 1),
        ("qcm", "mm2", 100), ("kN/qm", "MPa", 1e-3), ("N/sq. mm", "MPa", 1), ("kN∕m", "kN/m", 1),
        ("%", "-", 0.01), ("°C", "K", 1), ("Stk/m", "1/m", 1e-3), ("kN/m3", "kN/m3", 1e-6),
    ],
)  # fmt: skip
def test_usual_spellings_of_units(typed, declared, size):
    assert factor(typed, declared) == pytest.approx(size, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "declared"), [("kN", "kN/m"), ("mm2/m", "mm2"), ("t", "kN"), ("kN/", "kN"), ("x", "-")]
)
def test_a_unit_of_another_quantity_has_no_factor(typed, declared):
    assert factor(typed, declared) is None


def test_reports_convert_from_the_engine_and_never_guess_a_unit():
    assert from_engine(2.5e9, "kNm") == 2500
    with pytest.raises(ValueError, match="furlong"):
        from_engine(1.0, "furlong")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("7,43", 7.43), ("7.43", 7.43), ("1.712,8", 1712.8), ("1,712.8", 1712.8), ("1\u00a0712,8", 1712.8),
        ("1’712.8", 1712.8), ("1.500.000", 1.5e6), ("1 500", 1500), ("0,290", 0.29), ("1234,567", 1234.567),
        ("−5", -5), ("– 5", -5), ("+5", 5), (",5", 0.5), ("2,9E+3", 2900), (" 12\u200b ", 12), ("'12", 12),
        ("30 cm", 300), ("0,3m", 300), ("5 [m]", 5000), ("100,–", 100), ("2,9·10³", 2900),
        ("5 x 10^-2 m", 50), ("5×10⁻¹", 0.5),
    ],
)  # fmt: skip
def test_numbers_typed_as_text(text, value):
    assert coerce(text, LENGTH) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    "text", ["1,2,3", "1.50.0", "12 34", "3-4", "2x25", "1/2", "5 kN", "nan", "inf", "1e999", "10²", "2 m 50"]
)
def test_what_only_resembles_a_length_is_refused(text):
    with pytest.raises(BadCell):
        coerce(text, LENGTH)


def test_an_ambiguous_text_names_both_readings_unless_the_workbook_settles_it():
    with pytest.raises(BadCell, match=r"1\.5 or 1500"):
        coerce("1,500", LENGTH)
    assert coerce("1,500", LENGTH, separator=",") == 1.5
    assert coerce("1,500", LENGTH, separator=".") == 1500
    assert decimal_separator(["1,500", "7,43", "12", 3.5]) == ","
    assert decimal_separator(["7.43", "7,43"]) is None
    assert decimal_separator(["1,500", "12"]) is None


@pytest.mark.parametrize(
    ("cell", "column", "message"),
    [
        (ErrorValue("#REF!"), LENGTH, "#REF!"),
        (Uncalculated(), FLAG, "no result"),
        ("", LENGTH, "empty text"),
        (None, THICKNESS, "missing"),
        ("-", THICKNESS, "missing"),
        ("-", Column("Factor", "Faktor", "", default=1.35), "is text"),
        (True, LENGTH, "TRUE"),
        (date(2026, 5, 1), LENGTH, "date"),
        (time(1, 30), LENGTH, "time"),
        (float("nan"), LENGTH, "real value"),
        (0.3, THICKNESS, "at least 40 mm. If metres were meant, type 300"),
        (30.0, THICKNESS, "If centimetres were meant, type 300"),
        (-0.3, STRAIN, "If per mille were meant, type -0.0003"),
        (3000.1, THICKNESS, "at most 3000 mm"),
        (2.5, COUNT, "whole"),
        ("maybe", FLAG, "neither"),
        ("singel beam", CRACKING, "Did you mean single beam"),
        (1.5, CRACKING, "no choice"),
        ("1.5%", CRACKING, "no choice"),
    ],
)
def test_a_bad_cell_says_what_is_wrong(cell, column, message):
    with pytest.raises(BadCell, match=message):
        coerce(cell, column)


@pytest.mark.parametrize(
    ("cell", "column", "value"),
    [
        (0.15, CRACKING, "15%"), ("15 %", CRACKING, "15%"), ("0,15", CRACKING, "15%"),
        ("KEINE", CRACKING, "none"),
        ("Single-Beam", CRACKING, "single beam"), ("Ja", FLAG, True), (True, FLAG, True), (0.0, FLAG, False),
        ("", FLAG, None), (" ", LENGTH, None), (10.0, Column("Name", "Name", "", "text"), "10"),
    ],
)  # fmt: skip
def test_choices_flags_names_and_blanks(cell, column, value):
    assert coerce(cell, column) == value


def test_limits_and_defaults_hold_in_any_unit():
    assert coerce(0.04, THICKNESS, "m") == pytest.approx(40)
    assert default_of(Column("Step", "Schritt", "", unit="m", default=0.5)) == 500
