"""The texts of formulas in a package, wherever they stand."""

import re
from collections.abc import Callable, Iterator
from html import unescape
from xml.etree.ElementTree import Element

from spanbook_addin.xlsx.markup import local, parse
from spanbook_addin.xlsx.package import Package

ADDIN_CALL = re.compile(r"(?:(?<![\w.])|(?<=_xludf\.))SB_\w+\(", re.IGNORECASE)

_HOLDERS = {
    "f",
    "formula",
    "formula1",
    "formula2",
    "definedName",
    "calculatedColumnFormula",
    "totalsRowFormula",
}
_FORMULA = re.compile(rf"<(?:[\w.-]+:)?(?:{'|'.join(_HOLDERS)})(?:\s[^>]*)?>([^<]+)".encode())
# A quotation mark within a sheet's name opens no text.
_TEXT_OR_NAME = re.compile(r"""("(?:[^"]|"")*")|'(?:[^']|'')*'""")


def _pieces(formula: str) -> Iterator[tuple[str, str]]:
    """Code, and the text in quotation marks that follows it, by turns."""
    start = 0
    for match in _TEXT_OR_NAME.finditer(formula):
        if match[1]:
            yield formula[start : match.start()], match[1]
            start = match.end()
    yield formula[start:], ""


def code_of(formula: str) -> str:
    """Without the texts, in which a function's name is no call."""
    return " ".join(code for code, _ in _pieces(formula))


def rewritten(formula: str, change: Callable[[str], str]) -> str:
    return "".join(change(code) + text for code, text in _pieces(formula))


def formula_texts(xml: bytes) -> str:
    """A part's formulas, one a line, without parsing it: a sheet may be far too large for that."""
    return unescape(b"\n".join(_FORMULA.findall(xml)).decode(errors="replace"))


def formula_parts(package: Package, concerned: Callable[[str], object]) -> Iterator[tuple[str, Element]]:
    """Sheets, tables, charts, and the workbook with its names, if their formulas are `concerned`."""
    for part in sorted(package.reachable("")):
        if part.lower().endswith(".xml") and part in package and concerned(formula_texts(package.read(part))):
            yield part, parse(package.read(part))


def formulas_in(root: Element) -> list[Element]:
    return [element for element in root.iter() if local(element) in _HOLDERS and element.text]
