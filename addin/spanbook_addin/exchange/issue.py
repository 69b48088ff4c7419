"""Copies of a workbook file for someone else's computer. Raises `Refused`."""

from spanbook_addin.exchange.verify import outdated, seals
from spanbook_addin.tables.problems import Problem, Refused
from spanbook_addin.tables.stamp import is_voided
from spanbook_addin.xlsx.addin_links import unlink_addin
from spanbook_addin.xlsx.freeze import freeze_formulas
from spanbook_addin.xlsx.macros import remove_macros
from spanbook_addin.xlsx.package import editing
from spanbook_addin.xlsx.reading import read_book


def copy_for_issue(data: bytes, name: str) -> tuple[bytes, int]:
    """An .xlsx file that needs neither add-in nor macros, and how many formulas were frozen in it."""
    book = read_book(data, name, with_results=True)
    if verdict := outdated(book):
        raise Refused([Problem(name, verdict.summary)])
    if not seals(book) and any(map(is_voided, book.sheets.values())):
        raise Refused([Problem(name, "The results are marked as OUT OF DATE. Calculate again.")])
    with editing(data, name) as package:
        unlink_addin(package)
        frozen = freeze_formulas(package)
        remove_macros(package)
        package.drop_orphans()
        return package.to_bytes(), frozen


def with_repaired_links(data: bytes, name: str) -> tuple[bytes, int]:
    """The file with formulas that call whichever add-in is loaded, and how many were mended."""
    read_book(data, name)
    with editing(data, name) as package:
        mended = unlink_addin(package)
        package.drop_orphans()
        return package.to_bytes(), mended
