"""The tables `Loads` and `Combinations` to the engine's load cases."""

from collections.abc import Mapping, Sequence

from spanbook.actions.loads import LineLoad, Load, PointLoad, Settlement, SlabStrain, TemperatureDifference
from spanbook.actions.traffic import MovingLoad
from spanbook.units import SAME_POSITION
from spanbook_addin.calculations.girder.structure import support_positions
from spanbook_addin.calculations.girder.tables import MOST_CASES, MOST_LOADS
from spanbook_addin.calculations.girder.traffic import read_traffic
from spanbook_addin.calculations.shared.lengths import Extent, metres, require_length, require_within
from spanbook_addin.tables.inputs import Inputs, Row
from spanbook_addin.tables.names import identity
from spanbook_addin.tables.spelling import listed, quoted

AnyLoad = Load | MovingLoad

_AT_POINT: dict[str, type[PointLoad | Settlement]] = {"Point load": PointLoad, "Settlement": Settlement}
_OVER_LENGTH: dict[str, type[LineLoad | SlabStrain | TemperatureDifference]] = {
    "Line load": LineLoad,
    "Slab strain": SlabStrain,
    "Temperature difference": TemperatureDifference,
}
_KINDS = ("Line load", "Point load", "Settlement", "Slab strain", "Temperature difference")


def read_cases(inputs: Inputs, extent: Extent | None) -> dict[str, list[AnyLoad]]:
    """Every case, with those of its loads that have no problem. Its traffic is among them."""
    cases: dict[str, list[AnyLoad]] = {}
    supports = support_positions(inputs)
    for row in inputs.rows["Loads"]:
        require_within(inputs, row, "From", extent)
        require_within(inputs, row, "To", extent)
        load = read_load(inputs, row, supports)
        if row.valid("Case"):
            cases.setdefault(row.text("Case"), []).extend([load] if load else [])
    spellings = {identity(name): name for name in cases}
    for name, traffic in read_traffic(inputs, extent).items():
        cases.setdefault(spellings.get(identity(name), name), []).extend(traffic)
    if not any(inputs.rows[name] or not inputs.valid(name) for name in ("Loads", "Traffic")):
        inputs.refuse("Loads", "There is no load. Fill in the table Loads, or the table Traffic.")
    return cases


def read_load(inputs: Inputs, row: Row, supports: Sequence[float] | None) -> Load | None:
    """None if the row has a problem."""
    kind = _kind(inputs, row)
    return _load(inputs, row, kind, supports) if kind else None


def _kind(inputs: Inputs, row: Row) -> str | None:
    if not row.valid(*_KINDS):
        return None
    given = [kind for kind in _KINDS if row.given(kind)]
    # Some people fill the columns that they do not need with zeros.
    acting = [kind for kind in given if row.number(kind)]
    if len(acting) > 1:
        inputs.reject(row, acting[1], f"This row holds {listed(acting)}. Give each load a row of its own.")
        return None
    if not given:
        column = next((kind for kind in _KINDS if kind in row.addresses), _KINDS[0])
        headers = listed((column.header for column in row.table.columns if column.name in _KINDS), "or")
        inputs.reject(row, column, f"This row holds no load. Type one under {headers}.")
        return None
    fitting = [kind for kind in given if (kind in _OVER_LENGTH) == row.given("To")]
    return (acting or fitting or given)[0]


def _load(inputs: Inputs, row: Row, kind: str, supports: Sequence[float] | None) -> Load | None:
    if not row.valid("From", "To"):
        return None
    start, end, value = row.number("From"), row.optional("To"), row.number(kind)
    if kind in _OVER_LENGTH:
        if end is None:
            inputs.reject(row, "To", f"A {kind.lower()} needs an end. Type it under To [m].")
            return None
        require_length(inputs, row)
        return _OVER_LENGTH[kind](start, end, value) if row.valid("To") else None
    if end is not None and abs(end - start) > SAME_POSITION:
        inputs.reject(row, "To", f"A {kind.lower()} acts at From alone. Clear this cell.")
    if kind == "Settlement" and supports and min(abs(x - start) for x in supports) > SAME_POSITION:
        places = listed(map(metres, supports), "or")
        inputs.reject(
            row, "From", f"No support stands at {metres(start)}, so none can settle. Type {places}."
        )
    return _AT_POINT[kind](start, value)


def read_combinations(inputs: Inputs, cases: Mapping[str, Sequence[AnyLoad]]) -> dict[str, dict[str, float]]:
    """The factor of each case in each combination."""
    combinations: dict[str, dict[str, float]] = {}
    taken = {identity(case) for case in cases}
    for row in inputs.rows["Combinations"]:
        if not row.valid("Combination"):
            continue
        name, case = row.text("Combination"), row.text("Case")
        if name not in combinations and identity(name) in taken:
            inputs.refuse(row.at("Combination"), f"{quoted(name)} is the name of a case. Type another.")
        factors = combinations.setdefault(name, {})
        if case in factors:
            inputs.reject(row, "Case", f"{quoted(case)} is already part of {quoted(name)}. Give it once.")
        elif row.valid():
            factors[case] = row.number("Factor")
    _limit_cases(inputs)
    _limit_loads(inputs, cases)
    return combinations


def _limit_loads(inputs: Inputs, cases: Mapping[str, Sequence[AnyLoad]]) -> None:
    """Each combination holds its own copy of its cases' loads, and so does each variant."""
    copies, rows = 1 + len(inputs.rows["Variants"]), inputs.rows["Combinations"]
    count = copies * (sum(map(len, cases.values())) + sum(len(cases.get(r.text("Case"), ())) for r in rows))
    if count > MOST_LOADS:
        inputs.refuse(
            (rows or inputs.rows["Variants"])[-1].start,
            f"The cases, combinations and variants hold {count} loads in all; the limit is {MOST_LOADS}. "
            "Split the workbook.",
        )


def _limit_cases(inputs: Inputs) -> None:
    firsts: dict[str, tuple[Row, str]] = {}
    for table, column in (("Loads", "Case"), ("Traffic", "Case"), ("Combinations", "Combination")):
        for row in inputs.rows[table]:
            firsts.setdefault(row.text(column), (row, column))
    if len(firsts) > MOST_CASES:
        row, column = list(firsts.values())[MOST_CASES]
        message = (
            f"There are {len(firsts)} cases and combinations; the limit is {MOST_CASES}. Split the workbook."
        )
        inputs.refuse(row.at(column), message)
