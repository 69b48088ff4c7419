"""Each example on its way through LibreOffice, to someone without the add-in and back."""

import json
from pathlib import Path

import pytest

from spanbook_addin.calculations import read_input
from spanbook_addin.examples import example_names
from spanbook_addin.tables.cells import Address
from spanbook_addin.tables.stamp import result_sheets
from spanbook_addin.xlsx.reading import read_book
from support.package_check import check_package
from support.vba_office import needs_uno

pytestmark = needs_uno


def book_of(path):
    return read_book(Path(path).read_bytes(), str(path))


def two_numbers(book, inputs):
    """Two input cells of one sheet that hold different numbers."""
    for rows in reversed(inputs.rows.values()):
        cells = (at for row in rows for at in row.addresses.values())
        by_value = {book.sheets[at.sheet].at(at): at for at in cells}
        found = [at for value, at in by_value.items() if isinstance(value, float)]
        if len(found) > 1:
            return found[:2]
    raise AssertionError


def assert_same_tables(found, wanted):
    """LibreOffice saves 15 digits of each input."""
    assert found.keys() == wanted.keys()
    for name, rows in wanted.items():
        if found[name] != rows:
            assert found[name] == [pytest.approx(row, rel=1e-8, abs=1e-8) for row in rows], name


@pytest.mark.parametrize("name", example_names())
def test_example(spanbook, office, folder, name):
    assert [spanbook(*command, "a.xlsx")[0] for command in (["new", name], ["check"])] == [0, 0]
    first = json.loads(spanbook("run", "a.xlsx", "--in-place", "--json", "-")[1])["tables"]
    check_package(Path("a.xlsx").read_bytes())
    book = book_of("a.xlsx")
    office.open((folder / "a.xlsx").as_uri())
    office.recalculate()
    resaved = office.saved()

    def red():
        [state] = {office.get(sheet, "A4").startswith("OUT OF DATE") for sheet in result_sheets(book)}
        return state

    assert not red()
    inputs = read_input(book)[1]
    one, other = two_numbers(book, inputs)
    value = office.get(one.sheet, one.cell)
    office.set(one.sheet, one.cell, value * (1 + 1e-12) or 1e-12)
    assert red()
    office.set(one.sheet, one.cell, value)
    assert not red()
    office.swap(one.sheet, one.cell, other.cell)
    assert red()
    office.swap(one.sheet, one.cell, other.cell)
    for place in inputs.places.values():
        last = max([place.header, *(rows.stop - 1 for rows, _ in place.blocks)])
        below = Address(place.sheet, last + 3, place.growing[0].start)
        assert not red()
        office.set(below.sheet, below.cell, 0)
        assert red(), below
        office.set(below.sheet, below.cell, "")

    assert spanbook("verify", resaved)[0] == 0
    second = json.loads(spanbook("run", resaved, "--out", "b.xlsx", "--json", "-")[1])["tables"]
    assert_same_tables(second, first)
    assert list(book_of("b.xlsx").sheets) == list(book.sheets)
