"""Every reference value of Splitek's thesis."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from math import dist, hypot
from typing import Any

from spanbook.anchorage import templates
from spanbook.anchorage.contact import Blister, Contact, Joint, JointResistance
from spanbook.anchorage.factors import PRESETS
from spanbook.anchorage.prestress import Box, Cable, Moment, Part, Requirement
from spanbook.anchorage.spreading import Spreading
from spanbook.anchorage.ties import BarGroup, Bond, Tie
from spanbook.anchorage.truss import Truss
from spanbook.checks.record import Step
from spanbook.materials import Concrete
from spanbook_addin.validation.record import Case, Row, table

_Groups = dict[str, dict[str, Any]]

SIZES = {"MN": 1e6, "MNm": 1e9, "m": 1e3, "m2": 1e6, "m3": 1e9, "m4": 1e12, "%": 0.01}
_FILES = ("section_prestress", "contact_joint", "strut_and_tie", "ties_anchorage", "spreading")
F, P_JACK, P_LOCK, M_K = PRESETS["Splitek 2019"], 2.69e6, 2.63e6, -7e9
PARTS = [Part("top", 4600, 70, 1835), Part("bottom", 5400, 70, 35), *[Part("web", 70, 1730, 935)] * 2]
BOX = Box(PARTS, [200, 200, 1670, 1670])
CONTACT = Contact(Blister((620, 620), 520, (70, 70), (165, 165)))


def named(steps: Iterable[Step]) -> dict[str, Any]:
    return {step.symbol: step.value for step in steps}


def girder() -> _Groups:
    P, top, bot = Requirement(BOX, [Moment("", M_K)]).least, BOX.z_top, BOX.z_bot
    stresses = {
        f"sigma_{name}_{fibre}": BOX.stress(z, *of)
        for name, of in (("M", (M_K, 0)), ("P", (0, P)), ("MP", (M_K, P)))
        for fibre, z in (("top", top), ("bot", bot))
    }
    cable = Cable(15, 150, 1860, 1674, 195_000, 40_000, 6, 0.075, 0.009)
    ladder, thin = (named(each.ladder(P)[2]) for each in (cable, replace(cable, strands=12)))
    at_jack, locked = (named(check.working) for check in cable.checks(1, 1, F))
    spreading = Spreading(BOX, CONTACT, 1e6)
    fibres = {"top": top, "top_inner": top + 70, "centroid": 0, "bot_inner": bot - 70, "bot": bot}
    return {
        "section": named(BOX.steps) | {"first_moment": BOX.S, "I_steiner": BOX.I_steiner},
        "prestress": stresses | {"e": BOX.e, "sigma_unit_top": -1e6 * BOX.u(top), "P_total": 4 * P,
        "P_req": P},
        "tendon": at_jack | locked | {"sigma_p_max": at_jack["σ_p"], "sigma_pm0": locked["σ_p"]},
        "losses": ladder | {"dP_time": ladder["P_1"] - P, "dP_anchor": ladder["P_lock"] - ladder["P_2"],
        "dP_slip": ladder["ΔP_slip"]},
        "losses_Ap1800": thin | {"dP_slip": thin["ΔP_slip"]},
        "spreading": {f"sigma_{name}": BOX.stress(z, 0, 1e6) for name, z in fibres.items()} | {
            "N_flange": -spreading.N_f, "N_web": -spreading.N_w, "V_corner": spreading.V_corner / 1e6,
            "h_s": spreading.h_s, "M_flange": spreading.M_f, "T_flange": spreading.T_f,
        },
    }  # fmt: skip


def blister() -> _Groups:
    s, joint = (
        CONTACT.joint_shares[0],
        JointResistance(Joint(520 * 70, 0.4, 0.7, 5, 12), Concrete(50), 550, F),
    )
    bearing: Any = next(CONTACT.checks(P_JACK, P_LOCK, Concrete(50), F))
    sliding: Any = joint.check("", s, P_JACK)
    P_Rd = P_JACK / max(bearing.utilisation, sliding.utilisation)
    return {
        "contact": {
            "A_contact": CONTACT.area, "y_contact": CONTACT.centroid[0], "offset": dist(CONTACT.centroid,
            (165, 165)),
            "joint_share": s, "V_jack": sliding.demand, "sigma_jack": bearing.demand,
            "A_virtual": CONTACT.virtual_areas[0], "A_total": named(CONTACT.steps)["A_total"],
            "V_lock": s * P_LOCK, "sigma_lock": CONTACT.pressure(P_LOCK),
            "R_contact": bearing.resistance * CONTACT.area,
        },
        "joint": vars(joint),
        "capacity": {"V_at_R_contact": s * P_Rd, "P_Rd_contact": P_Rd, "utilisation": P_JACK / P_Rd},
    }  # fmt: skip


def forces(truss: Truss) -> dict[str, Any]:
    foot = [node.name for node in truss.nodes].index("Af")
    found = {member.name: force for member, force in zip(truss.members, truss.forces, strict=True)}
    short = {
        "strut": "Strut Af",
        "strut_A": "Strut Af",
        "strut_B": "Strut Bf",
        "T1": "Tie 1",
        "T2": "Tie 2",
        "T3": "Tie 3a",
    }
    R_x, R_in_plane, _ = abs(truss.reactions[foot])
    values = {key: found[name] for key, name in short.items() if name in found}
    return values | {"R_x": R_x, "R_in_plane": R_in_plane, "mechanisms": truss.mechanisms}


def trusses() -> _Groups:
    two, plane = (
        templates.two_struts(CONTACT, 420, CONTACT.face_share, 300, 45),
        templates.Plane(45, templates.plate_radius(300, 160)),
    )
    plate = forces(templates.four_feet(CONTACT, 420, CONTACT.face_share, [plane]))
    bond = Bond(Concrete(60), 550, F, CONTACT.pressure(P_LOCK) / 2)
    bars = {"T1": BarGroup(6, 16, 2, 12, 88), "T2": BarGroup(4, 12), "T3": BarGroup(4, 12, available=262)}
    ties = {
        name: Tie(name, plate[name] * P_LOCK, plate[name] * P_JACK, [group], bond)
        for name, group in bars.items()
    }
    of_ties: dict[str, Any] = {"P_Rd_tie": min(P_JACK * tie.R_d / tie.N_Ed for tie in ties.values())}
    for name, tie in ties.items():
        values = {
            "N": tie.N_lock,
            "As": tie.A_s,
            "sigma": next(tie.checks()).demand,
            "Rd": tie.R_d,
            "eta": tie.N_lock / tie.R_d,
        }
        of_ties |= {f"{name}_{key}": value for key, value in values.items()}
    lengths = {
        f"{name}_{d}": getattr(bond, name)(BarGroup(1, d))
        for name in ("l_b", "l_bd", "l_b_min")
        for d in (10, 12, 16, 20)
    }
    one: Any = ties["T1"]
    three: Any = ties["T3"]
    return {
        "load_points": {"r_half": hypot(*(at - 165 for at in two.nodes[0].position[1:])),
        "r_sector": templates.ring_radius(80, 0), "r_quarter": plane.radius},
        "stm_two_strut": forces(two),
        "stm_plate": plate | {"T1_plus_T2": plate["T1"] + plate["T2"]},
        "ties_plate": of_ties,
        "bond": lengths | {"F_btd": bond.weld(bars["T1"]), "f_bd": bond.f_bd(bars["T1"]),
        "alpha5_raw": bond.alpha_5_raw},
        "anchorage_plate": vars(one) | {
            "l_req_16": one.l_req(bars["T1"]), "T3_F_bond_uncapped": three.F_bond,
            "T3_F_anchor": three.F_anchor,
            "P_Rd_anchorage": min(P_JACK * tie.F_anchor / tie.N_Ed for tie in (one, three)),
        },
    }  # fmt: skip


@cache
def everything() -> _Groups:
    return girder() | blister() | trusses()


def _obtained(row: Row) -> float:
    return float(everything()[row["case"]][row["quantity"]] / SIZES.get(row["unit"], 1))


def cases() -> Iterator[Case]:
    for row in (row for name in _FILES for row in table(f"anchorage/{name}")):
        given = f"Splitek, {row['source']}", row["case"], row["quantity"], row["unit"]
        obtain, tolerance = partial(_obtained, row), float(row["tolerance"])
        printed = row["status"] == "published"
        yield Case("published" if printed else "independent", *given, float(row["value"]), tolerance, obtain)
        if row["status"] == "corrected":
            remark = f"The print has a slip. Here: {row['note']}."
            yield Case("published", *given, float(row["printed"]), None, obtain, remark)
