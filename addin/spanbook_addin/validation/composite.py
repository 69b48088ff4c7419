"""The cases of data/composite-design. Each names its method: a function from its inputs to its results."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from spanbook.errors import InputError
from spanbook_addin.validation.record import Case, Row, Values, table

Method = Callable[[Values], Values]

_TO_N_MM = {
    "m": 1e3,
    "kN": 1e3,
    "kNm": 1e6,
    "cm2": 1e2,
    "cm3": 1e3,
    "cm4": 1e4,
    "1e-6": 1e-6,
    "1/m": 1e-3,
    "mm2/m": 1e-3,
}
_LONGEST_LIST = 12
"""A case with more inputs has them listed once, and not beside each of its values."""


def _value(text: str, unit: str) -> Any:
    if ";" in text:
        return tuple(_value(part, unit) for part in text.split(";"))
    try:
        return float(text) * _TO_N_MM.get(unit, 1.0)
    except ValueError:
        return text


@cache
def _input_rows() -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in table("composite-design/inputs"):
        found.setdefault(row["case"], []).append(row)
    return found


def inputs_of(name: str) -> Values:
    """In N and mm; per cent stays per cent, and a list is a tuple."""
    return {row["parameter"]: _value(row["value"], row["unit"]) for row in _input_rows()[name]}


def _described(name: str) -> str:
    rows = _input_rows()[name]
    return ", ".join(f"{row['parameter']} = {row['value']} {row['unit']}".rstrip(" -") for row in rows)


def long_inputs() -> dict[str, str]:
    return {name: _described(name) for name, rows in _input_rows().items() if len(rows) > _LONGEST_LIST}


@cache
def _results(method: Method, name: str) -> Values:
    try:
        return method(inputs_of(name))
    except InputError:
        return {"status": "refused"}


def _obtained(method: Method, row: Row) -> float | str:
    value = _results(method, row["case"]).get(row["quantity"], "no such result")
    if isinstance(value, str):
        return value
    if row["value"] in ("yes", "no"):
        return "yes" if value else "no"
    return float(np.asarray(value).item()) / _TO_N_MM.get(row["unit"], 1.0)


def cases_of(methods: Mapping[str, Method]) -> Iterator[Case]:
    for row in table("composite-design/expected"):
        name = row["case"]
        if method := methods.get(_input_rows()[name][0]["method"]):
            yield Case(
                "published" if row["kind"] == "published" else "independent",
                row["source"],
                name if len(_input_rows()[name]) > _LONGEST_LIST else f"{name}: {_described(name)}",
                row["quantity"],
                row["unit"],
                _value(row["value"], ""),
                float(row["tolerance"] or 0),
                partial(_obtained, method, row),
            )
