"""What the rows of `Supports` must satisfy together."""

from itertools import pairwise

from spanbook.units import SAME_POSITION, m
from spanbook_addin.calculations.shared.lengths import metres
from spanbook_addin.tables.inputs import Inputs

LONGEST_BAY = 500 * m


def check_supports(inputs: Inputs, shortest_span: float = 0.0) -> None:
    rows = inputs.rows["Supports"]
    if len(rows) == 1 and rows[0].valid() and not rows[0].entries.get("Clamped"):
        inputs.refuse(rows[0].at("x"), "A girder that is not clamped needs two supports. Add a support.")
    for before, row in pairwise(sorted((r for r in rows if r.valid("x")), key=lambda r: r.number("x"))):
        span = row.number("x") - before.number("x")
        if span <= SAME_POSITION:
            inputs.reject(row, "x", f"A support already stands here ({before.at('x')}). Delete one of them.")
        elif span < shortest_span:
            inputs.reject(
                row, "x", f"The span is {metres(span)}; it must be {metres(shortest_span)} or more."
            )
        elif span > LONGEST_BAY:
            message = (
                f"The span is {metres(span)}; the limit is {metres(LONGEST_BAY)}. Were millimetres meant?"
            )
            inputs.reject(row, "x", message)
