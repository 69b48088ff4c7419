"""The rows of the table `Quick models`, each worked out by itself."""

from collections.abc import Iterator, Mapping, Sequence

from spanbook.anchorage.factors import Factors
from spanbook.anchorage.quick import QUICK_MODELS
from spanbook.anchorage.ties import needed_area
from spanbook_addin.calculations.anchorage.basis import complete
from spanbook_addin.calculations.shared.common import printed
from spanbook_addin.report.content import Field, ResultTable, Value
from spanbook_addin.tables.inputs import Inputs

_COLUMNS = {"angle": "Angle", "share": "Share"}


def quick_table(inputs: Inputs, factors: Factors, upstream: Mapping[str, float | None]) -> ResultTable:
    fields = [
        *map(Field, ("Model", "Quantity", "Reconstructed formula", "Value", "Unit")),
        Field("A_s needed", "mm2", 0),
    ]
    return ResultTable(
        "Quick model forces", [*fields, Field("Origin")], list(_rows(inputs, factors, upstream))
    )


def _rows(
    inputs: Inputs, factors: Factors, upstream: Mapping[str, float | None]
) -> Iterator[Sequence[Value]]:
    # A value that is missing because of an earlier problem is no further problem.
    pending = bool(inputs.problems)
    for row in (row for row in inputs.rows["Quick models"] if row.valid()):
        name, f_yk = row.text("Model"), inputs.settings().optional("fyk") or 500.0
        model = QUICK_MODELS[name]
        columns = {key: _COLUMNS.get(key, key) for key in model.needs + model.may_use}
        for column in row.table.columns[1:]:
            if row.given(column.name) and column.name not in columns.values():
                inputs.reject(row, column.name, f"Model {name} does not use {column.name}. Clear it.")
        if pending and any(not row.given(columns[key]) for key in model.needs if key in upstream):
            continue
        if not complete(
            inputs, row, f"model {name}", *(columns[key] for key in model.needs if upstream.get(key) is None)
        ):
            continue
        if model.mid_wall:
            inputs.warn(
                "A blister in the middle of a wall cracks more: 0.40 to 0.45 mm in tests, against 0.20 in "
                "a corner."
            )
        values = {key: value for key, value in upstream.items() if value is not None}
        values |= {key: row.number(column) for key, column in columns.items() if row.given(column)}
        with inputs.blaming(row, "Model", columns):
            for force in list(model.forces(values)):
                area = (
                    needed_area(force.value, factors.gamma_P * force.value, f_yk, factors)
                    if force.tie
                    else None
                )
                yield (
                    name,
                    force.name,
                    force.formula,
                    printed(force.value, force.unit),
                    force.unit,
                    area,
                    model.origin,
                )
