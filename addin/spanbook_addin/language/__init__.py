"""German for texts and finished reports. Engine and calculations write English only."""

from collections.abc import Collection, Sequence

from spanbook_addin.language.catalogue import catalogue
from spanbook_addin.language.reports import german_report
from spanbook_addin.language.translator import Translator
from spanbook_addin.report.content import Report
from spanbook_addin.tables.declare import Table

__all__ = ["translate", "translated"]


def translate(text: str, language: str, keep: Collection[str] = ()) -> str:
    """The text in "English" or "German". One without an entry stays English; `keep` are the user's texts."""
    return Translator(catalogue("sheets"), keep=keep).text(text) if language == "German" else text


def translated(report: Report, language: str, tables: Sequence[Table], keep: Collection[str]) -> Report:
    """The report with its sheets in this language. `tables` are the calculation's declared ones."""
    if language != "German":
        return report
    return german_report(report, Translator(catalogue("sheets"), tables, keep), tables)
