"""The sheets that every report has, and their order."""

from collections.abc import Sequence

from spanbook_addin.calculations.shared.common import summary_warnings
from spanbook_addin.report.content import Heading, Item, ResultTable, Sheet
from spanbook_addin.tables.inputs import Note


def summary_items(
    verdict: Sequence[Item], keys: ResultTable, notes: Sequence[Note], main: Sequence[Item]
) -> list[Item]:
    """Warnings follow the key results, so that formulas which point at those stay right."""
    return [*verdict, Heading("Key results"), keys, *summary_warnings(notes), *main]


def arranged(
    *,
    summary: Sequence[Item],
    design: Sequence[Sheet],
    checks: ResultTable | None,
    notes: ResultTable,
    details: Sequence[Sheet] = (),
    working: Sequence[Item] = (),
    echo: Sequence[ResultTable] = (),
) -> list[Sheet]:
    """`design` explains the verdict, and `details` are for looking up. Empty sheets are left out."""
    sheets = [
        Sheet("Summary", "Summary", summary),
        *design,
        Sheet("Checks", "Checks, worst first", [checks] if checks else [], True),
        Sheet("Notes", "Warnings, assumptions and defaults", [notes]),
        *details,
        Sheet("Working", "The checks, with their numbers", working),
        Sheet("Input as read", "The input as it was read", echo, any(len(t.fields) > 12 for t in echo)),
    ]
    return [sheet for sheet in sheets if sheet.items]
