"""Positions and lengths along the girder, as rows give them."""

from collections.abc import Sequence
from dataclasses import dataclass

from spanbook.units import SAME_POSITION
from spanbook_addin.tables.inputs import Inputs, Row
from spanbook_addin.tables.units import amount


def metres(x: float) -> str:
    return amount(x, "m")


@dataclass(frozen=True)
class Extent:
    start: float
    end: float

    def holds(self, x: float) -> bool:
        return self.start - SAME_POSITION <= x <= self.end + SAME_POSITION


def require_within(inputs: Inputs, row: Row, column: str, extent: Extent | None) -> None:
    """Without an extent the girder's own length is in doubt, and nothing is said."""
    x = row.optional(column)
    if extent and x is not None and not extent.holds(x):
        slip = f" If millimetres were meant, type {x / 1e6:.10g}." * (
            x > 100 * extent.end and extent.holds(x / 1e3)
        )
        inputs.reject(
            row,
            column,
            f"{metres(x)} lies outside the girder. Type a position from {metres(extent.start)} to "
            f"{metres(extent.end)}.{slip}",
        )


def require_length(inputs: Inputs, row: Row, extent: Extent | None = None) -> None:
    require_within(inputs, row, "From", extent)
    require_within(inputs, row, "To", extent)
    if row.valid("From", "To") and row.number("To") - row.number("From") <= SAME_POSITION:
        start, end = metres(row.number("From")), metres(row.number("To"))
        inputs.reject(
            row, "To", f"The length begins at {start} and ends at {end}. Type a position beyond From."
        )


def in_order(rows: Sequence[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (row.number("From"), row.number("To")))


def require_cover(inputs: Inputs, rows: Sequence[Row], extent: Extent | None, remedy: str) -> None:
    """The rows must follow each other from end to end. `remedy` says how else to close a gap."""
    if not rows or not all(row.valid("From", "To") for row in rows):
        return
    first, *others = in_order(rows)
    furthest = first
    for row in others:
        reached, start = furthest.number("To"), row.number("From")
        other = furthest.at("To")
        if start - reached > SAME_POSITION:
            gap = f"There is a gap from {metres(reached)} ({other}) to {metres(start)}."
            inputs.refuse(row.at("From"), f"{gap} Begin at {metres(reached)}, or {remedy}.")
        elif reached - start > SAME_POSITION:
            overlap = (
                f"This row begins at {metres(start)}, and overlaps the one that ends at {metres(reached)}"
            )
            inputs.refuse(row.at("From"), f"{overlap} ({other}). Let one begin where the other ends.")
        furthest = max(furthest, row, key=lambda candidate: candidate.number("To"))
    for row, column, end in ((first, "From", extent.start), (furthest, "To", extent.end)) if extent else ():
        if abs(row.number(column) - end) > SAME_POSITION:
            gap = (
                f"There is a gap between {metres(row.number(column))} and the girder's end at {metres(end)}."
            )
            inputs.refuse(row.at(column), f"{gap} Type that position, or {remedy}.")
