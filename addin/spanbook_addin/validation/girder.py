"""Every published value of Absenger's thesis, in the model that it was computed with."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import cast

import numpy as np

from spanbook.actions.loads import Load
from spanbook.actions.traffic import MovingLoad
from spanbook.arrays import Floats
from spanbook.connectors.laws import Becker, Law, Linear
from spanbook.girder import Envelope, Girder, Results, analyse, envelope, extremes, stations
from spanbook.girder.model import Model
from spanbook.girder.readout import Quantity
from spanbook.units import kN, m
from spanbook_addin.tables.units import from_engine
from spanbook_addin.validation import absenger, composite, studs
from spanbook_addin.validation.record import Case, Row, table

_BARS: dict[Quantity, Quantity] = {"slab_top": "top_bars", "slab_bottom": "bottom_bars"}
# The shear flow at the end with a rigid joint, and its change in per cent with linear and nonlinear studs.
_NONLINEAR = {"max-span": (617, -6.5, -13.3), "max-support": (555, -7.0, -12.8)}


def cases() -> Iterator[Case]:
    for row in table("two-beam/results"):
        own, _, links = row["model"].partition(" L/")
        for model in [own, "continuous"] if row["continuous"] == "yes" else [own]:
            stud = f"{row['stud_kN_per_mm']} kN/mm" * bool(row["stud_kN_per_mm"])
            built = model if model == "continuous" else row["model"]
            given = (f"2 × {row['span_m']} m", row["slab"], built, row["layout"], stud, row["load"])
            place = f"at {row['x_m']}" * bool(row["x_m"]) + f" to {row['x_to_m']}" * bool(row["x_to_m"])
            asked = (
                row["extreme"],
                row["quantity"].replace("_", " "),
                place + " m" * bool(place),
                row["side"],
            )
            yield Case(
                "published",
                f"Absenger, {row['source']}",
                ", ".join(filter(None, given)),
                " ".join(filter(None, asked)),
                row["unit"],
                float(row["value"]),
                float(row["tolerance"]),
                partial(_obtained, row, cast(Model, model), int(links or 0)),
            )
    yield from _nonlinear_cases()
    yield from composite.cases_of(studs.METHODS)


def _obtained(row: Row, model: Model, links: int) -> float:
    span, cracked = float(row["span_m"]), row["slab"] == "cracked"
    law = Linear(float(row["stud_kN_per_mm"] or 0) * kN)
    girder = absenger.girder(span, cracked, row["layout"], law, links)
    loads = tuple(absenger.loads(row["load"], span, cracked))
    if row["load"].startswith("envelope"):
        found = _enveloped(girder, (*loads, *absenger.traffic(row["load"], span)), model)
        return from_engine(_of_envelope(row, found), row["unit"])
    if row["quantity"] == "deflection_max":
        return extremes(girder, {"case": loads}, model)["case"]["deflection"].max.value
    return from_engine(_of_results(row, _solved(girder, loads, model)), row["unit"])


@cache
def _solved(girder: Girder, loads: tuple[Load, ...], model: Model) -> Results:
    return analyse(girder, {"case": loads}, model, stations(girder, girder.end / 1200))


@cache
def _enveloped(girder: Girder, loads: tuple[Load | MovingLoad, ...], model: Model) -> Envelope:
    return envelope(girder, loads, model, stations(girder, girder.end / 240))


def _at_the_place(row: Row, found: Results | Envelope, values_of: Callable[[Quantity], Floats]) -> float:
    """With no side given, the mean of both. In a cracked slab, the source means the bars' stresses."""
    quantity = cast(Quantity, row["quantity"].removeprefix("stress_"))
    here = np.isclose(found.x, float(row["x_m"]) * m) & ((found.side <= 0) | (row["side"] != "left"))
    values = values_of(quantity)[here]
    return float(np.mean(values_of(_BARS[quantity])[here] if np.isnan(values).all() else values))


def _reaction(row: Row, found: Results | Envelope, layer: int) -> float:
    return float(found.reactions.values[layer, np.isclose(found.reactions.x, float(row["x_m"]) * m)].item())


def _of_results(row: Row, results: Results) -> float:
    if row["quantity"] == "reaction":
        return _reaction(row, results, 0)
    if row["x_to_m"]:
        within = (results.x >= float(row["x_m"]) * m) & (results.x <= float(row["x_to_m"]) * m)
        return float(getattr(np, row["extreme"])(results[cast(Quantity, row["quantity"])][0, within]))
    return _at_the_place(row, results, lambda quantity: results[quantity][0])


def _of_envelope(row: Row, found: Envelope) -> float:
    if row["quantity"] == "deflection_max":
        return float(found.max("deflection").max())
    if row["quantity"] == "reaction":
        return _reaction(row, found, int(row["extreme"] == "min"))
    return _at_the_place(row, found, getattr(found, row["extreme"]))


def _end_flow(load: str, model: Model, law: Law | None = None) -> float:
    girder = absenger.girder(60, True, "60-bridge-traffic" if law else "rigid", law or absenger.INITIAL, 600)
    return analyse(girder, {load: absenger.loads(load, 60, True)}, model, [0]).at(0, "shear_flow")


def _change(load: str, model: Model, law: Law) -> float:
    return 100 * (_end_flow(load, model, law) / _end_flow(load, model) - 1)


def _nonlinear_cases() -> Iterator[Case]:
    models: tuple[Model, ...] = ("links", "continuous")
    laws = {"250 kN/mm": absenger.INITIAL, "Becker's law with 81.7 kN": Becker(81.7 * kN)}
    for load, (rigid, *changes) in _NONLINEAR.items():
        for model in models:
            case = partial(Case, "published", "Absenger, study of nonlinear studs")
            given, flow = f"2 × 60 m, cracked, {model}, {load}", "shear flow at 0 m"
            yield case(f"{given}, rigid", flow, "kN/m", rigid, 0.005 * rigid, partial(_end_flow, load, model))
            for (name, law), change in zip(laws.items(), changes, strict=True):
                obtain = partial(_change, load, model, law)
                yield case(
                    f"{given}, 60-bridge-traffic, {name}", f"change of {flow}", "%", change, 0.4, obtain
                )
