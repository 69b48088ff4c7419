"""Where each table was read, and a fingerprint of what it said."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from itertools import groupby

from spanbook_addin.tables.coerce import Entry


@dataclass(frozen=True)
class Place:
    """The cells on which a table's reading depends. Own columns and settings are not among them."""

    sheet: str
    header: int
    """Its first row."""
    blocks: Sequence[tuple[range, range]]
    """Rows and columns of the header, and of the cells that were read."""
    growing: Sequence[range]
    """The columns in which a further entry would make a further row."""
    in_excel_table: bool


def runs(indices: Iterable[int]) -> list[range]:
    """Neighbours gathered: 1, 2 and 5 give two ranges."""
    groups = groupby(enumerate(sorted(indices)), key=lambda pair: pair[1] - pair[0])
    members = ([index for _, index in group] for _, group in groups)
    return [range(run[0], run[-1] + 1) for run in members]


def fingerprint(tables: Mapping[str, Iterable[Mapping[str, Entry]]]) -> str:
    """Of the values as read, so that units, spelling and the order of columns do not count.

    Stored workbooks hold it, so the method must never change. Ten digits survive LibreOffice, which saves 15.
    """
    content = {
        name: filled
        for name, rows in tables.items()
        if (filled := [entries for row in rows if (entries := _canonical(row))])
    }
    digest = sha256(json.dumps(content, sort_keys=True).encode()).hexdigest().upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"


def _canonical(row: Mapping[str, Entry]) -> dict[str, str | bool]:
    return {
        name: value if isinstance(value, str | bool) else f"{value + 0.0:.9e}"
        for name, value in row.items()
        if value is not None
    }
