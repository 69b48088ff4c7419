"""The reference bridges, and a small one that is quick to vary."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from spanbook.actions.profiles import PROFILES
from spanbook.bridge import Bars, Bridge, Deck, Jacking, Lorries, Method, PlateRun, Pour, StudGroup
from spanbook.girder import Support
from spanbook.girder.layout import HeadedStud, Zone
from spanbook.materials import Concrete
from spanbook.sections import Plates
from spanbook.units import kN, m
from spanbook_addin.validation.composite import inputs_of
from spanbook_addin.validation.record import Values, table


def _schedule(name: str) -> list[tuple[float, ...]]:
    rows = [
        [float(value) for value in list(row.values())[1:]] for row in table(f"composite-design/bridge-{name}")
    ]
    return [(start * m, end * m, *rest) for start, end, *rest in rows]


def reference_bridge(i: Values | None = None) -> Bridge:
    """With the stiffeners, transverse bars and stud heads that the reference case leaves open."""
    i = i or inputs_of("bridge-60-80-60")
    bearings = np.cumsum([0, *i["spans"]]).tolist()
    stud = HeadedStud(i["d"], i["h_sc"], i["f_u"], 35, 10)
    frames = [*np.arange(0, 60, 7.5), *np.arange(60, 140, 8), *np.arange(140, 200, 7.5)]
    return Bridge(
        [Support(x) for x in bearings],
        [
            PlateRun(a, b, Plates(b_top, t_top, i["h_a"] - t_top - t_bot, t_w, b_bot, t_bot), i["grade"])
            for a, b, b_top, t_top, t_w, b_bot, t_bot in _schedule("plates")
        ],
        Deck(12 * m, i["h_c"], (i["y_girder_1"], i["y_girder_2"]), (i["y_kerb_1"], i["y_kerb_2"]), 750),
        Concrete(i["f_ck"]),
        [Bars(0, bearings[-1], 20, i["rho_s"] / 100, 0.5, 2.0, 2.0)],
        [StudGroup(Zone(a, b, stud, int(n), e), 300 * kN) for a, b, n, e in _schedule("studs")],
        [Pour(*row) for row in _schedule("pours")],
        i["day_g2"],
        stiffeners=[x * m for x in (*frames, 2.5, 57.5, 62.5, 137.5, 142.5, 197.5)],
        rigid_end_posts=True,
        jacking=[Jacking(x, i["jack"], i["day_g2"]) for x in bearings[1:-1]],
        settlements=[i["settlement"]] * len(bearings),
        extra_steel=i["g_extra"],
        formwork=i["g_form"],
        humidity=i["RH"],
        cement=i["cement"],
        final_age=i["t"],
        lorries=[Lorries(i["N_obs"], i["Q_m1"], y=i["y_fatigue"])],
        profile=PROFILES[i["annex"]],
        method=Method(i["cracking"], points=i["stations"]),
        overwritten={key: i[key] for key in ("b_eff", "h_0", "g_slab", "g2_sup", "g2_inf")},
    )


STUD = HeadedStud(22, 150, 450, 35, 10)
PLATES = Plates(650, 40, 1460, 12, 1300, 40)


def small_bridge(
    spans: Sequence[float] = (30,), plates: Plates = PLATES, grade: str = "S355", **changes: Any
) -> Bridge:
    """One pour, and by default the 30 m section of Absenger's thesis with n_0 = 6 and a slab 5 m wide."""
    bearings = (np.cumsum([0, *spans]) * m).tolist()
    end = bearings[-1]
    overwritten = {"b_eff": 5 * m, "n_0": 6, "g2_sup": 20, "g2_inf": 15} | changes.pop("overwritten", {})
    bridge = Bridge(
        [Support(x) for x in bearings],
        [PlateRun(0, end, plates, grade)],
        Deck(10 * m, 300, (2.5 * m, 7.5 * m), (1 * m, 9 * m), 400),
        Concrete(40),
        [Bars(0, end, 16, 0.012, 0.5, 2.0, 2.0)],
        [StudGroup(Zone(0, end, STUD, 4, 200), 300 * kN)],
        [Pour(0, end, 0)],
        60,
        stiffeners=np.arange(0, end, 3 * m).tolist(),
        overwritten=overwritten,
    )
    return replace(bridge, **changes)
