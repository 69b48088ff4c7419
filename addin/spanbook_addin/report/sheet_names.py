"""Final names for result sheets: valid in Excel, and never those of the user's sheets."""

import re
from collections.abc import Sequence

from spanbook_addin.tables.cells import Book
from spanbook_addin.tables.stamp import result_sheets

_LONGEST = 31
_FORBIDDEN = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_RESERVED = "history"


def _candidate(wanted: str, attempt: int) -> str:
    suffix = ("", " (spanbook)")[attempt] if attempt < 2 else f" (spanbook {attempt})"
    # Not every reader decodes the file format's escape, as in _x0041_, in a sheet's name.
    name = re.sub(r"_(x[0-9A-Fa-f]{4}_)", r" \1", _FORBIDDEN.sub(" ", wanted)).strip(" '")
    # Excel counts UTF-16 units.
    name = name.encode("utf-16-le")[: 2 * (_LONGEST - len(suffix))].decode("utf-16-le", "ignore")
    return (name.rstrip(" '") or "Results") + suffix


def final_names(wanted: Sequence[str], book: Book) -> list[str]:
    """A sheet that once got a suffix keeps it, since formulas may point at it."""
    ours = {name.casefold(): name for name in result_sheets(book)}
    taken = {name.casefold() for name in book.sheets} - ours.keys() | {_RESERVED}
    names = []
    for name in wanted:
        candidates = (_candidate(name, attempt) for attempt in range(len(taken) + len(ours) + 2))
        free = [candidate for candidate in candidates if candidate.casefold() not in taken]
        chosen = next((ours[each.casefold()] for each in free if each.casefold() in ours), free[0])
        taken.add(chosen.casefold())
        names.append(chosen)
    return names
