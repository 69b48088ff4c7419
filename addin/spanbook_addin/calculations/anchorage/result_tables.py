"""The results of an anchorage's steps, as tables."""

from collections.abc import Sequence

from spanbook.anchorage import Truss
from spanbook.anchorage.prestress import Requirement
from spanbook.anchorage.ties import Tie
from spanbook.units import kN, kNm
from spanbook_addin.calculations.anchorage.basis import FACTOR_SETTINGS
from spanbook_addin.calculations.anchorage.job import Job
from spanbook_addin.calculations.shared.common import KeyResult, printed, worst_first
from spanbook_addin.report.content import Field, ResultTable, Value


def key_results(job: Job) -> list[KeyResult]:
    tendon, contact, truss, spreading, capacities = (
        job.tendon,
        job.contact,
        job.truss,
        job.spreading,
        job.capacities(),
    )
    P_Rd, where = min(capacities.values(), default=(None, "no step gives it"))
    worst = next((check for check in worst_first(job.checks) if check.utilisation is not None), None)
    typed = job.inputs.settings("Forces")

    def force(key: str, meaning: str) -> KeyResult:
        return KeyResult(key, getattr(tendon, key), "kN", meaning + " (typed)" * typed.given(key))

    why = f": {tendon.requirement.why_least}" if tendon.requirement and not typed.given("P_req") else ""
    return [
        KeyResult("preset", job.preset, "-", "Of the factors"),
        KeyResult(
            "u_max",
            worst.utilisation if worst else None,
            "-",
            f"Highest utilisation{f': {worst.name}' if worst else ''}",
        ),
        force("P_req", f"Needed in each tendon{why}"),
        force("P_lock", "Just after anchoring"),
        force("P_jack", "At the jack"),
        KeyResult("strands", tendon.proposed, "-", "The fewest of the tendon sizes that pass"),
        KeyResult("P_Ed", job.P_Ed, "kN", f"Design force, with γ_P = {job.factors.gamma_P:g}"),
        KeyResult("P_Rd", P_Rd, "kN", f"Design resistance, of what was checked: {where}"),
        *(
            KeyResult(f"P_Rd_{kind}", value, "kN", f"{meaning}{f': {place}' * bool(place)}")
            for kind, meaning in (
                ("contact", "Face and joints"),
                ("tie", "Ties"),
                ("anchorage", "Their anchorage"),
            )
            for value, place in [capacities.get(kind, (None, ""))]
        ),
        KeyResult(
            "s_joint", max(contact.joint_shares, key=abs) if contact else None, "-", "The share of one joint"
        ),
        KeyResult(
            "mechanisms",
            truss.mechanisms if truss else None,
            "-",
            "Of the truss, which stands under its own load",
        ),
        KeyResult("redundants", truss.redundants if truss else None, "-", "Of the truss"),
        KeyResult(
            "residual", round(truss.residual, 12) if truss else None, "%", "Of its load, out of balance"
        ),
        KeyResult(
            "V_corner",
            spreading.V_corner if spreading else None,
            "kN",
            "From the web into the flange, at the jack",
        ),
        KeyResult(
            "T_flange",
            spreading.T_f if spreading else None,
            "kN",
            "Across the flange, at the jack: an estimate",
        ),
    ]


def factors_table(job: Job) -> ResultTable:
    row = job.inputs.settings("Factors")
    values: dict[str, Value] = {name: getattr(job.factors, key) for key, name in FACTOR_SETTINGS.items()}
    values["Node stresses"] = "count" if job.factors.nodes_count else "advisory"
    rows = [
        (name, value, row.table.column(name).unit or None, "typed" if row.given(name) else "preset")
        for name, value in values.items()
    ]
    return ResultTable(
        "Factors in use", [Field("Factor"), Field("Value"), Field("Unit"), Field("Origin")], rows
    )


def fibre_stresses(need: Requirement, P: float) -> ResultTable:
    rows: list[Sequence[Value]] = [
        (
            each.name,
            each.M / kNm,
            fibre,
            *(round(need.box.stress(z, *of), 9) + 0.0 for of in ((each.M, 0), (0, P), (each.M, P))),
        )
        for each in need.moments
        for fibre, z in need.box.fibres.items()
    ]
    stresses = (Field(name, "MPa", 2) for name in ("From M", "From prestress", "Together"))
    return ResultTable(
        "Fibre stresses", [Field("Case"), Field("M", "kNm", 1), Field("Fibre"), *stresses], rows
    )


def member_forces(truss: Truss) -> ResultTable:
    """Its first columns can be pasted into `Truss members`."""
    rows = [
        (each.name, each.start, each.end, each.kind, float(truss.lengths[at]), float(truss.forces[at]) / kN)
        for at, each in enumerate(truss.members)
    ]
    fields = [
        *map(Field, ("Name", "Start", "End", "Kind")),
        Field("Length", "mm", 1),
        Field("Force", "kN", 1),
    ]
    return ResultTable("Member forces", fields, rows, to_paste=True)


def node_forces(truss: Truss) -> ResultTable:
    """Its first columns can be pasted into `Truss nodes`."""
    rows = [
        (
            *(each.name, *each.position, each.held or None, *(force / kN or None for force in each.load)),
            *(each.face, each.normal or None),
            *(
                round(float(force) / kN, 9) + 0.0 if axis in each.held else None
                for axis, force in zip("xyz", held, strict=True)
            ),
        )
        for each, held in zip(truss.nodes, truss.reactions, strict=True)
    ]
    fields = [Field("Name"), *(Field(axis, "mm", 1) for axis in "xyz"), Field("Held")]
    fields += [
        *(Field(f"F{axis}", "kN", 1) for axis in "xyz"),
        Field("Face area", "mm2", 0),
        Field("Face normal"),
    ]
    return ResultTable(
        "Node forces", [*fields, *(Field(f"R{axis}", "kN", 1) for axis in "xyz")], rows, to_paste=True
    )


def ties_table(ties: Sequence[Tie]) -> ResultTable:
    rows: list[Sequence[Value]] = []
    for tie in ties:
        provided = (
            (tie.A_s, tie.N_lock / tie.A_s, tie.R_d / kN, tie.N_lock / tie.R_d) if tie.bars else (None,) * 4
        )
        rows.append((tie.name, tie.N_lock / kN, tie.N_Ed / kN, tie.A_s_req, *provided))
    fields = [Field("Tie"), Field("N_lock", "kN", 1), Field("N_Ed", "kN", 1), Field("A_s needed", "mm2", 0)]
    fields += [
        Field("A_s", "mm2", 0),
        Field("σ_s", "MPa", 0),
        Field("R_d", "kN", 1),
        Field("N_lock / R_d", "", 3),
    ]
    return ResultTable("Ties", fields, rows)


def anchorage_table(ties: Sequence[Tie]) -> ResultTable:
    rows = [
        (
            *(
                tie.name,
                group.diameter,
                tie.bond.l_bd(group),
                tie.bond.l_b_min(group),
                tie.l_req(group),
                group.available,
            ),
            *(tie.F_weld / kN, tie.F_anchor and tie.F_bond / kN, printed(tie.F_anchor, "kN")),
        )
        for tie in ties
        for group in tie.bars
    ]
    lengths = (Field(name, "mm", 0) for name in ("Ø", "l_bd", "l_b,min", "l_req", "l_av"))
    forces = (Field(name, "kN", 1) for name in ("F_weld", "F_bond", "F_anchor"))
    return ResultTable("Bar anchorage", [Field("Tie"), *lengths, *forces], rows)


def node_stresses(job: Job) -> ResultTable:
    rows = [(c.name, c.place, c.demand, c.resistance, c.utilisation) for c in job.node_checks]
    fields = [Field("Kind"), Field("Place"), Field("Stress", "MPa", 1), Field("Limit", "MPa", 1)]
    return ResultTable("Node and strut stresses", [*fields, Field("Utilisation", "", 3, "utilisation")], rows)
