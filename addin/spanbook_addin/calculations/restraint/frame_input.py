"""The frame of a workbook, from its supports or from its nodes and members, and places on it."""

from spanbook.frame import FIXED, Frame, Member, Node
from spanbook.units import SAME_POSITION, m
from spanbook_addin.calculations.shared.supports import check_supports
from spanbook_addin.tables.inputs import Inputs, Row
from spanbook_addin.tables.units import amount

_SHORTEST = 0.5 * m
_HOLDS = (("Held x", "Spring x"), ("Held z", "Spring z"), ("Clamped", "Rotational spring"))


def read_frame(inputs: Inputs) -> Frame | None:
    """None if it has problems, which are then on the inputs."""
    supports, nodes, members = (inputs.rows[name] for name in ("Supports", "Nodes", "Members"))
    if not all(inputs.valid(name) for name in ("Supports", "Nodes", "Members")):
        return None
    if supports and (nodes or members):
        inputs.refuse(
            supports[0].start, "Give Supports for a beam, or Nodes and Members for a frame; not both."
        )
    elif supports:
        return _beam(inputs)
    elif members:
        return _frame(inputs)
    else:
        inputs.refuse("Supports", "There is no structure. Fill in Supports, or Nodes and Members.")
    return None


def _beam(inputs: Inputs) -> Frame | None:
    check_supports(inputs, _SHORTEST)
    rows = sorted(inputs.rows["Supports"], key=lambda row: row.number("x"))
    if len(rows) < 2:
        inputs.reject(rows[0], "x", "A beam needs two supports. Type a cantilever as a frame.")
    if not inputs.valid("Supports"):
        return None
    held = [row for row in rows if row.flag("Held")] or rows[:1]
    return Frame.beam(
        [
            Node(
                f"the support at {amount(row.number('x'), 'm')}",
                row.number("x"),
                holds=(
                    FIXED if row in held else 0,
                    row.optional("Spring") or FIXED,
                    FIXED if row.flag("Clamped") else 0,
                ),
            )
            for row in rows
        ]
    )


def _frame(inputs: Inputs) -> Frame | None:
    nodes, members = {}, []
    used = {row.text(end) for row in inputs.rows["Members"] for end in ("Start", "End")}
    for row in inputs.rows["Nodes"]:
        for held, spring in _HOLDS:
            if row.flag(held) and row.given(spring):
                inputs.reject(row, spring, f"{held} and {spring} exclude each other. Clear one.")
        if row.text("Name") not in used:
            inputs.reject(
                row, "Name", "No member starts or ends at this node. Split the member here, or clear the row."
            )
        x, z, turning = (FIXED if row.flag(held) else row.optional(spring) or 0.0 for held, spring in _HOLDS)
        nodes[row.text("Name")] = Node(row.text("Name"), row.number("x"), row.number("z"), (x, z, turning))
    for row in inputs.rows["Members"]:
        with inputs.blaming(row, "End"):
            hinges = row.flag("Hinge at start"), row.flag("Hinge at end")
            members.append(Member(row.text("Name"), nodes[row.text("Start")], nodes[row.text("End")], hinges))
            if members[-1].length < _SHORTEST:
                inputs.reject(
                    row, "End", f"The member is {amount(members[-1].length, 'm')} long; the least is 0.5 m."
                )
    return Frame(members) if inputs.valid("Nodes") and inputs.valid("Members") else None


def is_beam(frame: Frame) -> bool:
    return not frame.members[0].name


def member_of(inputs: Inputs, row: Row, frame: Frame) -> str | None:
    """The member's name, which is empty on a beam. None if the row has problems."""
    if not is_beam(frame) and not row.given("Member"):
        inputs.reject(row, "Member", "In a frame, name the member.")
    return row.text("Member") if row.valid() else None


def place_on(inputs: Inputs, row: Row, column: str, frame: Frame, member: str) -> float | None:
    if not row.given(column):
        inputs.reject(row, column, f"{column} is blank. Type the position.")
        return None
    start, end = frame.extent(member)
    # The length of a sloping member is seldom round.
    if 0 < row.number(column) - end < 1.0:
        return end
    with inputs.blaming(row, column):
        frame.member_at(member, row.number(column))
    return min(max(row.number(column), start), end) if row.valid(column) else None


def length_on(inputs: Inputs, row: Row, frame: Frame, member: str) -> tuple[float, float] | None:
    """From and To, each of which is the member's end where it is blank."""
    start, end = (
        place_on(inputs, row, column, frame, member) if row.given(column) else blank
        for column, blank in zip(("From", "To"), frame.extent(member), strict=True)
    )
    if start is None or end is None:
        return None
    if end - start <= 2 * SAME_POSITION:
        inputs.reject(row, "To" if row.given("To") else "From", "To must lie beyond From.")
    return (start, end) if row.valid() else None
