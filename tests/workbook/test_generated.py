"""The generated files are current. If not, run `python tasks.py generate`."""

import runpy
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from spanbook_addin.examples import example_names
from spanbook_addin.tables.stamp import result_sheets
from spanbook_addin.xlsx.reading import read_book
from support.package_check import check_package

ROOT = Path(__file__).parents[2]
GENERATE = runpy.run_path(str(ROOT / "tools" / "generate.py"))


def test_pages():
    for path, text in GENERATE["pages"]().items():
        assert path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize("name", ["formulas.xlsx", "buttons.xlsm", "self-test.xlsx"])
def test_workbook_of_the_add_in(name, samples):
    def formulas(data):
        return [list(sheet.values) for sheet in openpyxl.load_workbook(BytesIO(data))]

    def comparable(cell):
        return pytest.approx(cell, rel=1e-6) if isinstance(cell, float) else getattr(cell, "text", cell)

    stored = (ROOT / "workbooks" / name).read_bytes()
    check_package(stored)
    found = [getattr(cell, "text", cell) for sheet in formulas(stored) for row in sheet for cell in row]
    assert found == [comparable(cell) for sheet in formulas(samples[name]) for row in sheet for cell in row]


@pytest.fixture(scope="module")
def samples():
    return GENERATE["samples"].workbooks()


def summary_numbers(data):
    first = result_sheets(read_book(data, "example"))[0]
    rows = openpyxl.load_workbook(BytesIO(data), read_only=True)[first].values
    return [cell for row in rows for cell in row if isinstance(cell, int | float)]


@pytest.mark.parametrize("name", example_names())
def test_workbook(name):
    """Inputs, sheets and key results. The bytes may differ, since last digits depend on the processor."""
    stored, fresh = (ROOT / "workbooks" / f"{name}.xlsx").read_bytes(), GENERATE["calculated_example"](name)
    assert read_book(stored, name) == read_book(fresh, name)
    assert summary_numbers(stored) == pytest.approx(summary_numbers(fresh), rel=1e-6, abs=1e-6)
