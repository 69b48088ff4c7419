"""The sections' key points, their minimum steel, and the factors that a linear design may use."""

from collections.abc import Iterator, Sequence

import numpy as np

from spanbook.restraint import cracks, rules
from spanbook.restraint.assessment import Point, Service, section_in
from spanbook.restraint.key_points import KeyPoints
from spanbook.restraint.solver import State
from spanbook_addin.calculations.restraint.job import Job
from spanbook_addin.calculations.restraint.path_tables import PathTables
from spanbook_addin.calculations.shared.common import printed
from spanbook_addin.report.content import Field, ResultTable, Value

QUANTITIES = {
    "N": "kN",
    "EI_I": "MNm2",
    "M_cr": "kNm",
    "kappa_cr": "1/km",
    "M_y": "kNm",
    "kappa_y": "1/km",
    "M_u": "kNm",
    "kappa_u": "1/km",
    "B_II": "MNm2",
    "B_III": "MNm2",
    "EI_y": "MNm2",
    "EI_u": "MNm2",
    "ductility": "-",
    "cracking_share": "%",
    "x_over_d": "-",
    "omega": "-",
}

Sections = Sequence[tuple[Point, KeyPoints]]


def sections_at_points(job: Job, state: State) -> Sections:
    return [(point, section_in(state, point.station)) for point in job.points]


def key_points_table(sections: Sections) -> ResultTable:
    fields = [
        Field("Point"),
        Field("Sign"),
        *(Field(name, unit.strip("-")) for name, unit in QUANTITIES.items()),
    ]
    rows = [
        (
            *(point.name, "sagging" if each.sign > 0 else "hogging"),
            *(
                printed(round(each.N) if name == "N" else getattr(each, name), unit)
                for name, unit in QUANTITIES.items()
            ),
            each.mode + ", with no yield" * (not each.yields and not each.brittle),
        )
        for point, each in sections
    ]
    return ResultTable("Section key points", [*fields, Field("Failure")], rows)


def minimum_steel_table(job: Job, sections: Sections) -> ResultTable:
    """Also warns of each section that has too little steel, or too much."""
    rows: list[Sequence[Value]] = []
    found: dict[str, list[str]] = {}
    for point, each in sections:
        section, faults = each.section, []
        if zone := cracks.tension_zone(section, job.setting("Modular ratio")):
            outer, f_ct = max(section.bottom_bars, key=lambda layer: layer.depth), section.concrete.f_ct
            provided = sum(layer.area for layer in section.bottom_bars)
            robust = cracks.robustness_steel(f_ct * section.W_bottom, outer.depth, outer.steel.f_yk)
            for_cracks = zone[0].least_rho(job.setting("Crack limit")) * zone[1]
            A_ct = float(section.moment_of_area(0, section.centroid, section.h))
            din = cracks.din_minimum_steel(f_ct, A_ct, job.setting("Bar stress"))
            rows.append((point.name, provided, robust, for_cracks, din))
            faults += ["The bars are below the minimum for robustness"] * (provided < robust)
            faults += ["The bars are below the minimum for the crack limit"] * (
                zone[0].rho * zone[1] < for_cracks
            )
        if each.brittle:
            faults.append("The section is brittle at first crack, so Arnold's rules are withheld,")
        elif not each.yields:
            faults.append("The steel cannot yield")
        elif each.M_y - each.layers.M_p[0] < 1.1 * (each.M_cr - each.layers.M_p[0]):
            faults.append("The steel yields within 10 % of the cracking moment")
        for fault in faults:
            found.setdefault(fault, []).append(point.name)
    for fault, names in found.items():
        job.inputs.warn(f"{fault} at: {'; '.join(names)}.")
    areas = ("Provided", "Robustness", "Crack limit", "DIN 1045-1")
    return ResultTable("Minimum steel", [Field("Point"), *(Field(name, "mm2", 0) for name in areas)], rows)


def _around(job: Job, services: Sequence[Service]) -> rules.Setting:
    system, members = job.system, job.system.structure.frame.members
    level = [index for index, member in enumerate(members) if abs(member.axis[0]) > 0.7]
    ratios = []
    for service in (each for each in services if each.step):
        assert service.step
        on_deck = [np.flatnonzero(system.stations.member == index) for index in level]
        spans = [int(rows[service.step.loaded.M[rows].argmax()]) for rows in on_deck]
        corners = [at for at in system.peaks if system.stations.member[at] in level]
        ratios.append(service.least_cracking_ratio([*corners, *spans]) or 0.0)
    span = max(node.x for node in system.structure.frame.nodes) - min(
        node.x for node in system.structure.frame.nodes
    )
    return rules.Setting(
        len(level) < len(members), bool(system.structure.tendons), span, min(ratios, default=None)
    )


def _rule_rows(point: str, found: Iterator[rules.Recommendation]) -> Iterator[Sequence[Value]]:
    for rule in found:
        yield point, rule.name, rule.eta, "applies" if rule.applies else "does not apply", rule.source
        yield from (
            (None, f"– {text}", None, "met" if met else "not met", None) for text, met in rule.conditions
        )


def rules_table(job: Job, tables: PathTables, sections: Sections, services: Sequence[Service]) -> ResultTable:
    """The code's at the key point; Arnold's at each point that has a restraint moment."""
    around, key, broken = _around(job, services), tables.key_point, tables.found.deciding
    factors = job.setting("Code factor"), job.setting("Code minimum")
    rows = list(_rule_rows(key.name, rules.code_rules(around, tables.etas(key)[1], *factors)))
    if section_in(broken.state, broken.station).brittle:
        job.inputs.warn("The structure fails brittle at first crack, so Arnold's rules are withheld.")
        sections = ()
    for point, section in sections:
        if not tables.paths.has_restraint(point.station):
            continue
        proposed, eta_u = list(rules.proposals(section, point.design, around)), tables.etas(point)[3]
        rows += _rule_rows(point.name, iter(proposed))
        if exceeded := [r.name[0] for r in proposed if r.applies and eta_u and eta_u > (r.eta or 0) + 0.005]:
            numbers = ", ".join(dict.fromkeys(exceeded))
            job.inputs.warn(
                f"{point.name}: η at failure, {eta_u:.3f}, exceeds the value of Arnold's rule {numbers}."
            )
    fields = [Field("Point"), Field("Rule and conditions"), Field("η", "", 3), Field("Status", kind="status")]
    return ResultTable("Design rules", [*fields, Field("Source")], rows)


def code_temperatures(job: Job) -> ResultTable:
    """Those of DIN-Fachbericht 101 for concrete bridges. They act only if they are typed into Loads."""
    k_sur, design = job.setting("Surfacing factor"), (job.setting("Psi 0"), job.setting("Gamma Q"))
    actions = (
        ("ΔT_M, top warmer", 15 * k_sur, 0.75),
        ("ΔT_M, top colder", -8.0, 0.75),
        ("ΔT_N, either sign", 27.0, 0.35),
    )
    rows = [
        (
            name,
            value,
            rules.design_temperature(value, *design),
            rules.design_temperature(value, share, *design),
        )
        for name, value, share in actions
    ]
    kelvins = (Field(name, "K", 1) for name in ("Characteristic", "ULS", "Companion"))
    return ResultTable("Code temperatures", [Field("Action"), *kelvins], rows)
