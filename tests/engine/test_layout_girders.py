from functools import cache
from pathlib import Path

import numpy as np
import pytest

from spanbook.actions.traffic import FreeLineLoad, Vehicle
from spanbook.girder import Girder, LineLoad, PointLoad, Segment, SlabStrain, Support, analyse
from spanbook.girder.layout import (
    HeadedStud,
    Joint,
    Limits,
    Seat,
    ShearFlow,
    Stretch,
    check_layout,
    propose,
    rigid_design,
)
from spanbook.girder.layout.rules import bridge_rule, building_rule, equal_borders, uniform_rule
from spanbook.units import kN, m
from spanbook_addin.validation import absenger
from spanbook_addin.validation.record import table

STUDS = {"81.7": HeadedStud(19, 200), "141.4": HeadedStud(25, 200)}
D19 = STUDS["81.7"]
MANUAL = Path(__file__).parents[2] / "docs" / "stud-design.md"


def joint(span_m):
    return Joint([Stretch(0, 2 * span_m * m, Seat.of(absenger.section(span_m)), 40, 35_000)])


@cache
def design(span_m, load):
    traffic = absenger.traffic(load, span_m) if load.startswith("envelope") else []
    # Cracked on purpose: the design must take the uncracked girder by itself.
    return rigid_design(absenger.girder(span_m, cracked=True), [*absenger.loads(load, span_m), *traffic])


def bridge_needs(span_m, load):
    flow = ShearFlow("ULS", design(span_m, load).flow, peak_factor=1 / 0.9)
    return bridge_rule([flow], joint(span_m), D19, equal_borders(absenger.girder(span_m).spans))


def flow_per_shear(span_m):
    section = absenger.section(span_m).transformed()
    return section.first_moment / section.inertia


def simple_span(length, *segments):
    return Girder([Support(0), Support(length)], segments or [Segment(0, length, absenger.section(30))])


@pytest.mark.parametrize(
    "row", table("two-beam/stud-design"), ids=lambda row: "-".join(list(row.values())[:4])
)
def test_published_forces_per_zone(row):
    span_m, load = int(row["span_m"]), row["load"]
    if row["rule"] == "bridge":
        needs = bridge_needs(span_m, "envelope-anywhere" if load == "envelope" else load)
    else:
        needs = building_rule(design(span_m, load).forces, joint(span_m), STUDS[row["stud_resistance_kN"]])
    # The source has its moment peak at a link, 0.05 and 0.1 m beside the exact 3 L/8.
    borders = pytest.approx((float(row["from_m"]) * m, float(row["to_m"]) * m), abs=0.101 * m)
    (need,) = [need for need in needs if (need.start, need.end) == borders]
    assert need.P_Rd == pytest.approx(float(row["stud_resistance_kN"]) * kN, abs=0.05 * kN)
    per_cent = 100 * (need.force / (float(row["longitudinal_shear_kN"]) * kN) - 1)
    # The bounds are stated to one decimal. The source takes each peak at a link, so it lies lower.
    low, high = (0.7, 3.4) if load == "envelope" else (-0.6, 0.6)
    assert low <= round(per_cent, 1) <= high


@pytest.mark.parametrize("span_m", [30, 60])
def test_traffic_in_the_steps_of_the_source_meets_its_forces_as_closely_as_static_loads(span_m):
    rows = [row for row in table("two-beam/stud-design") if row["load"] == "envelope"]
    published = [float(row["longitudinal_shear_kN"]) * kN for row in rows if int(row["span_m"]) == span_m]
    assert [need.force for need in bridge_needs(span_m, "envelope")[:5]] == pytest.approx(
        published, rel=0.006
    )


def test_the_uniform_rule_gives_the_published_density():
    # Layout 60-uniform-traffic, from traffic in steps of L/30.
    density = uniform_rule(bridge_needs(60, "envelope"), joint(60), D19).density
    assert density == pytest.approx(7.43 / m, rel=0.006)


def test_the_building_rule_meets_the_closed_form_of_two_spans():
    L, found = 30 * m, design(30, "udl")
    sagging, hogging = 9 / 128 * 100 * L**2, 100 * L**2 / 8
    assert found.critical_sections == pytest.approx([0, 3 * L / 8, L, 13 * L / 8, 2 * L])
    moments = np.array([sagging, sagging + hogging, sagging + hogging, sagging])
    assert [force.value for force in found.forces] == pytest.approx(flow_per_shear(30) * moments)


def test_large_point_loads_are_critical_sections_and_small_ones_are_not():
    loads = [
        PointLoad(4321, 900 * kN),
        PointLoad(15_679, 900 * kN),
        PointLoad(1000, kN),
        PointLoad(19 * m, kN),
    ]
    found = rigid_design(simple_span(20 * m), loads)
    assert found.critical_sections == pytest.approx([0, 4321, 15_679, 20 * m])
    force = flow_per_shear(30) * (900 * kN * 4321 + kN * 1000)
    assert [force.value for force in found.forces] == pytest.approx([force, 0, force], abs=1e-3)


def test_the_jump_of_slab_force_at_a_change_of_section_is_carried_once():
    parts = Segment(0, 5 * m, absenger.section(60)), Segment(5 * m, 20 * m, absenger.section(30))
    found = rigid_design(simple_span(20 * m, *parts), [LineLoad(0, 20 * m, 100)])
    assert found.critical_sections == pytest.approx([0, 5 * m, 10 * m, 20 * m])
    moments = np.array([3750, 1250, 5000]) * kN * m
    assert [force.value for force in found.forces] == pytest.approx(flow_per_shear(30) * moments)


def test_shrinkage_never_relieves_a_simple_span():
    found = rigid_design(simple_span(20 * m), [LineLoad(0, 20 * m, 100), SlabStrain(0, 20 * m, -3e-4)])
    assert [force.value for force in found.forces] == pytest.approx([flow_per_shear(30) * 5000 * kN * m] * 2)


def test_the_envelope_of_a_simple_span_meets_its_closed_form():
    L, q, P = 20 * m, 27.0, 600 * kN
    found = rigid_design(simple_span(L), [FreeLineLoad(q), Vehicle((P,))])
    cells = found.flow.in_cells(np.array([0, 3333.0, L / 2]))
    peaks = [q * (L - x) ** 2 / (2 * L) + P * (L - x) / L for x in (0, 3333)]
    assert cells.peak == pytest.approx(flow_per_shear(30) * np.array(peaks), rel=2e-5)
    assert cells.total.sum() == pytest.approx(
        flow_per_shear(30) * (7 * q * L**2 / 48 + 3 * P * L / 8), rel=2e-5
    )
    assert found.critical_sections == pytest.approx([0, L / 2, L])
    assert found.forces[0].value == pytest.approx(flow_per_shear(30) * (q * L**2 / 8 + P * L / 4))


def test_an_unloaded_girder_asks_nothing():
    found = rigid_design(simple_span(20 * m), [])
    assert (found.flow.values.max(), [force.value for force in found.forces]) == (0, [0])


@pytest.mark.parametrize("span_m", [30, 60])
@pytest.mark.parametrize("zones", [5, 8])
def test_the_manual_gives_the_saving_on_the_published_girders(span_m, zones):
    demands = [ShearFlow("ULS", design(span_m, "envelope-anywhere").flow)]
    supports = [0, span_m * m, 2 * span_m * m]
    proposal = propose(demands, joint(span_m), D19, supports, Limits(zones_per_span=zones, symmetric=True))
    for layout in (proposal.zones, proposal.equal_zones):
        assert check_layout(layout, demands, joint(span_m)).failures == ()
    floor = demands[0].curve.in_cells(np.array([0.0, supports[-1]])).total[0] / 81_656
    assert floor < proposal.studs < proposal.equal_studs
    saving = f"{100 * proposal.saving:.1f} %"
    cells = (f"2 × {span_m} m", zones, proposal.equal_studs, proposal.studs, saving, int(np.ceil(floor)))
    assert f"| {' | '.join(map(str, cells))} |" in MANUAL.read_text(encoding="utf-8")


@pytest.mark.parametrize("seed", range(6))
def test_no_position_of_the_traffic_exceeds_the_demands(seed):
    rng = np.random.default_rng(seed)
    first, pier, last, end = np.cumsum(rng.uniform([1, 15, 15, 1], [5, 40, 40, 5])) * m
    step = rng.uniform(first, last)
    girder = Girder(
        [Support(first), Support(pier, spring=5e5), Support(last, clamped=bool(seed % 2))],
        [Segment(0, step, absenger.section(30)), Segment(step, end, absenger.section(60))],
    )
    static = [LineLoad(0, end, 30), PointLoad(rng.uniform(0, end), 400 * kN)]
    found = rigid_design(girder, [*static, Vehicle((300 * kN, 200 * kN), (0, 1700))])
    cases = {
        str(x): [*static, PointLoad(x, 300 * kN), PointLoad(x + 1700, 200 * kN)]
        for x in rng.uniform(0, end - 1700, 40)
    }
    borders = np.array(found.critical_sections)
    results = analyse(girder, cases, "single beam", [*rng.uniform(0, end, 50), *borders])
    apart = np.abs(results.x[:, None] - borders).min(axis=1) > 1
    allowed = np.interp(results.x[apart], found.flow.x, found.flow.values)
    # The envelope is taken straight over L/120.
    assert np.all(np.abs(results["shear_flow"][:, apart]) <= allowed + 1e-4 * allowed.max())
    for force in found.forces:
        for case in cases:
            start = results.at(force.start, "slab_force", case, side=1)
            assert abs(results.at(force.end, "slab_force", case, side=-1) - start) <= force.value * (1 + 1e-4)
