"""Every value of Arnold's dissertation that comes with its inputs."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from spanbook.materials import Concrete
from spanbook.restraint import (
    Actions,
    Bars,
    ConcreteLaw,
    ConcreteSection,
    Paths,
    Strands,
    System,
    cracks,
    rules,
)
from spanbook.restraint.key_points import KeyPoints
from spanbook.restraint.tables import YIELD
from spanbook_addin.validation.arnold import C35, RECTANGLE, TEE, L, beam, section, uniform
from spanbook_addin.validation.record import Case, Row, Values, table, tolerance_of

SIZES = {"kNm": 1e6, "1/km": 1e-6, "MNm2": 1e12, "%": 0.01, "cm2": 100}


_FITTED_TO = ("dT_max", "settlement_max", "kappa_y")
"""The hinge length was fitted to the first two, and β_t to the third."""


def section_value(row: Row) -> Any:
    A_s, A_p = 100 * float(row["As_cm2"]), 100 * float(row["Ap_cm2"])
    made = section(A_s, A_s, RECTANGLE if row["shape"] == "rect" else TEE)
    found = KeyPoints(
        made, -1 if row["shape"] == "tee_hog" else 1, [(Strands(A_p, 1084), 950)] if A_p else []
    )
    derived = {"EIu_over_EII": found.EI_u / found.EI_I, "steel_yields": float(found.yields)}
    return derived[row["quantity"]] if row["quantity"] in derived else getattr(found, row["quantity"])


@cache
def system_of(shape: str, top: str, bottom: str) -> System:
    made = section(100 * float(top), 100 * float(bottom), RECTANGLE if shape == "rect" else TEE)
    return System(beam(made), [])


def beam_value(row: Row) -> Any:
    system = system_of(row["shape"], row["As_support_cm2"], row["As_span_cm2"])
    factor, dT = float(row["load_factor"] or 0), float(row["dT_M_K"] or 0)
    paths: Any = Paths(system, uniform(float(row["qd_kN_per_m"]), dT))
    quantities: dict[str, Callable[[], Any]] = {
        "eta": lambda: paths.eta(paths.step(factor), 0),
        "eta_u": lambda: paths.eta(paths.step(paths.last_factor), 0),
        "xi": lambda: paths.xi(paths.step(factor), 0),
        "xi_min": lambda: min(paths.xi(paths.step(each), 0) for each in np.linspace(0.02, 1, 50)),
        "lambda_y": lambda: paths.first_at(YIELD, paths.rising_load(0.1)),
        "lambda_u": lambda: paths.ultimate.value,
        "lambda_u_ratio": lambda: min(paths.ultimate_ratio(dT), paths.ultimate_ratio(-dT)),
        "dT_max": lambda: paths.bearable_temperature(factor, -1),
        "settlement_max": lambda: paths.bearable_settlement(factor, "S1", 1),
        "w_support": lambda: cracks.Cracks(system, paths.step(factor).combined.forces, 6).width[0],
        "w_support_linear": lambda: cracks.Cracks(
            system, paths.linear(factor) + paths.uncracked_restraint, 6
        ).width[0],
    }
    return quantities[row["quantity"]]()


def by_zones(i: Values) -> Any:
    lengths = np.cumsum([1e3 * i[f"l{n}_m"] for n in (1, 2, 3) if f"l{n}_m" in i])
    system = System(beam(section()), [], [("", x) for end in lengths for x in (end, L - end)])
    zone = np.searchsorted(lengths, np.minimum(system.stations.inside, L - system.stations.inside) - 1)
    stiffness = np.array([1e12 * i[f"B{n + 1}_MNm2"] for n in zone])
    return system.restraint(system.free(uniform(0, i["dT_K"]).imposed), stiffness)[0]


def two_spans(i: Values) -> Any:
    system = System(beam(section(), (L, L), clamped=False), [Actions()])
    free = system.free(uniform(0, i["dT_K"], 2 * L).imposed)
    return system.restraint(free, np.full(len(system.h), 1e12 * i["EI_MNm2"]))[system.stations.at("", L)]


def omega(i: Values) -> Any:
    made = ConcreteSection("", C35, ((1e3 * i["b_m"], 1600),), (Bars(100 * i["As_cm2"], 1e3 * i["d_m"], 20),))
    return KeyPoints(made, 1, [(Strands(100 * i["Ap_cm2"], 1084), 1e3 * i["dp_m"])]).omega


def zone(i: Values) -> cracks.TensionZone:
    return cracks.TensionZone(i.get("rho_eff", 1), i["ds_mm"], i.get("fct_MPa", 3), i.get("alpha_e", 6))


def least_area(i: Values) -> Any:
    made = ConcreteSection(
        "", C35, ((1e3 * i["b_m"], 1000),), (Bars(1000, 1000 - 1e3 * i["d1_m"], i["ds_mm"]),)
    )
    in_tension = cracks.tension_zone(made, i["alpha_e"])
    assert in_tension
    found, A_c = in_tension
    return found.least_rho(i["w_mm"]) * A_c


def count(i: Values, dT: float, **more: float) -> float:
    elastic = cracks.elastic_curvature("clamped", 1e6 * i.get("dM_kNm", 0), 1e12 * i.get("EI_MNm2", 1))
    h = 1e3 * i["h_m"]
    return cracks.crack_count("clamped", 1e3 * i["l_m"], h, i["w_mm"], 1e-5 * dT / h - elastic, **more)


FORMULAS: dict[str, Callable[[Values], Any]] = {
    "f_cR": lambda i: ConcreteLaw.of(Concrete(i["fck_MPa"])).f_c,
    "k": lambda i: ConcreteLaw.of(Concrete(i["fck_MPa"])).k,
    "lim_x_d": lambda i: rules.YIELDING_DEPTH,
    "omega": omega,
    "M_restraint_zones": by_zones,
    "M_restraint_two_span": two_spans,
    "As_robust": lambda i: cracks.robustness_steel(1e6 * i["Mcr_kNm"], 1e3 * i["d_m"], i["fyk_MPa"]),
    "rho_eff_min": lambda i: zone(i).least_rho(i["w_mm"]),
    "As_min_crack": least_area,
    "As_min_DIN": lambda i: cracks.din_minimum_steel(
        i["fct_MPa"], 1e6 * i["Act_m2"], i["sigma_s_MPa"], i["kc"], i["k"]
    ),
    "s_r_max": lambda i: zone(i).spacing,
    "w": lambda i: zone(i).width(i["sigma_s_MPa"]),
    "n_cracks_fixed": lambda i: count(i, i["dT_K"]),
    "n_cracks_frame": lambda i: count(
        i, i["dT_M_K"], leg_rotation=1e-5 * i["dT_N_K"] * i["l_m"] / 2 / i["h_leg_m"]
    ),
    "dT_design": lambda i: rules.design_temperature(
        i["dT_k_K"], i["k_sur"], i["omega"], i["psi0"], i["gamma_Q"]
    ),
}


def formula_value(row: Row) -> Any:
    inputs = {name: float(value) for name, value in (pair.split("=") for pair in row["inputs"].split(";"))}
    return FORMULAS[row["quantity"]](inputs)


def _obtained(value: Callable[[Row], Any], row: Row) -> float:
    return float(value(row) / SIZES.get(row["unit"], 1))


def _lowers_the_ultimate_load(row: Row) -> str:
    return "yes" if _ratio(tuple(row.items())) < 1 else "no"


@cache
def _ratio(row: tuple[tuple[str, str], ...]) -> float:
    return _obtained(beam_value, dict(row))


def cases() -> Iterator[Case]:
    for name, value in {"formulas": formula_value, "section": section_value, "beam": beam_value}.items():
        for row in table(f"restraint/{name}"):
            columns = list(row)[1 : list(row).index("quantity")]
            given = ", ".join(
                row[key] if key == "inputs" else f"{key}={row[key]}" for key in columns if row[key]
            )
            fitted = row["quantity"] in _FITTED_TO or row["case_id"].endswith("scaled")
            case = partial(
                Case,
                "calibrated" if fitted else "published",
                f"Arnold, {row['source']}",
                given.replace(";", ", "),
            )
            is_ratio = row["quantity"] == "lambda_u_ratio"
            obtain = partial(_ratio, tuple(row.items())) if is_ratio else partial(_obtained, value, row)
            yield case(
                row["quantity"], row["unit"], float(row["expected"]), tolerance_of(row), obtain, row["note"]
            )
            if is_ratio:
                yield case(
                    "lambda_u_ratio is below 1", "-", "yes", 0.0, partial(_lowers_the_ultimate_load, row)
                )
