"""The girder against closed forms beyond those of the validation report, to 1e-9."""

from dataclasses import replace
from math import cosh, sinh, sqrt

import numpy as np
import pytest

from spanbook.connectors.laws import Linear
from spanbook.errors import InputError
from spanbook.girder import (
    Girder,
    LineLoad,
    PointLoad,
    Segment,
    Settlement,
    SlabStrain,
    StudZone,
    Support,
    TemperatureDifference,
    analyse,
    combine,
    extremes,
    lapack,
)
from spanbook.sections import Section, Slab, SteelSection
from spanbook.units import kN, kNm, m
from support.girders import MODELS, SECTION, STUD, assert_same, floors, plain

L, q, P = 30 * m, 100.0, 1000 * kN
EA_a, EA_c = 210_000 * SECTION.steel.area, 35_000 * 5000 * 300
EI_0 = 210_000 * SECTION.steel.inertia + 35_000 * 5000 * 300**3 / 12
a = SECTION.steel.centroid_below_top + 150
c = 1 / EA_a + 1 / EA_c + a * a / EI_0
B = a / EI_0 / c
EI = EI_0 + a * a * EA_a * EA_c / (EA_a + EA_c)


def exactly(value):
    return pytest.approx(value, rel=1e-9)


def solved(girder, *loads, model="continuous", x=None):
    return analyse(girder, {"case": loads}, model, x)


def test_a_rigid_joint_anchors_shrinkage_with_two_forces():
    results = solved(plain(30), SlabStrain(0, L, -3e-4), model="single beam")
    assert results.joint_forces.x.tolist() == [0, L]
    assert results.joint_forces.values[0] == exactly([-3e-4 / c, 3e-4 / c])
    assert results.at(L / 2, "deflection") == exactly(B * 3e-4 * L**2 / 8)


def test_a_rigid_joint_gives_a_force_where_the_slab_cracks():
    girder = plain(30).cracked_in([(10 * m, L)])
    results = solved(girder, LineLoad(0, L, q), model="single beam")
    whole, cracked = SECTION.transformed(), SECTION.transformed(cracked=True)
    jump = (cracked.first_moment / cracked.inertia - whole.first_moment / whole.inertia) * q * 10 * m * 10 * m
    assert results.joint_forces.x.tolist() == [10 * m]
    assert results.joint_forces.values.item() == exactly(jump)
    assert results.at(0, "shear_flow") == exactly(q * L / 2 * whole.first_moment / whole.inertia)


def test_slab_strain_lapses_where_the_slab_is_cracked():
    results = solved(plain(30).cracked_in([(0, L)]), SlabStrain(0, L, -3e-4))
    assert np.nanmax(np.abs(results.values)) == 0
    assert np.isnan(results["slab_top"]).all()


@pytest.mark.parametrize("model", MODELS)
def test_temperature_bends_a_simple_span_without_stress(model):
    results = solved(plain(30, link_spacing=700), TemperatureDifference(0, L, 15), model=model)
    assert results.at(L / 2, "deflection") == exactly(-1e-5 * 15 / 1840 * L**2 / 8)
    assert np.abs(results["steel_bottom"]).max() == np.abs(results["slip"]).max() == 0


def test_a_spring_carries_what_its_shortening_allows():
    spring = 5e4
    girder = plain(30, supports=[Support(0), Support(L / 2, spring), Support(L)])
    results = solved(girder, LineLoad(0, L, q), model="single beam")
    reaction = 5 * q * L**4 / (384 * EI) / (L**3 / (48 * EI) + 1 / spring)
    assert results.reactions.values[0, 1] == exactly(reaction)
    assert results.at(L / 2, "deflection") == exactly(reaction / spring)


@pytest.mark.parametrize(("clamp", "tip", "sign"), [(0, L, -1), (L, 0, 1)])
def test_cantilever(clamp, tip, sign):
    girder = plain(30, supports=[Support(clamp, clamped=True)])
    results = solved(girder, PointLoad(tip, P))
    k = 8 / m * STUD.stiffness
    alpha = sqrt(k * c)
    N = B * P * (L - sinh(alpha * L) / cosh(alpha * L) / alpha)
    assert results.clamp_moments.values.item() == exactly(sign * P * L)
    assert results.at(clamp, "slab_force") == exactly(N)
    assert results.at(tip, "deflection") == exactly(P * L**3 / (3 * EI) + B * N / k)


def test_overhang():
    girder = plain(30, supports=[Support(0), Support(24 * m)])
    results = solved(girder, PointLoad(L, P), model="single beam")
    assert results.reactions.values[0] == exactly([-P / 4, 5 * P / 4])
    assert results.at(L, "deflection") == exactly(P * (6 * m) ** 2 * L / (3 * EI))


@pytest.mark.parametrize("model", MODELS)
def test_a_clamp_is_the_pier_of_a_symmetric_girder(model):
    x = np.linspace(0, L, 41)
    whole = solved(plain(30, 30, link_spacing=m), LineLoad(0, 2 * L, q), model=model, x=x)
    half = plain(30, supports=[Support(0), Support(L, clamped=True)], link_spacing=m)
    assert_same(
        solved(half, LineLoad(0, L, q), model=model, x=x).values, whole.values[..., :-1], floor=floors(1e-9)
    )


def test_without_studs_the_two_beams_bend_alone():
    results = solved(plain(30, density=0), LineLoad(0, L, q))
    assert results.at(L / 2, "deflection") == exactly(5 * q * L**4 / (384 * EI_0))
    assert results.at(0, "slip") == exactly(a * q * L**3 / (24 * EI_0))
    assert np.abs(results["slab_force"]).max() < 1e-3
    assert np.isnan(results["stud_force"]).all()


def test_links_at_the_ends_alone_carry_one_force():
    spring = 8 / m * L / 2 * STUD.stiffness
    results = solved(plain(30, link_spacing=L), LineLoad(0, L, q), model="links")
    force = a / EI_0 * q * L**3 / 12 / (c * L + 2 / spring)
    assert results.joint_forces.values[0] == exactly([force, -force])
    assert results.at(0, "shear_flow") == exactly(force / (L / 2))
    assert results.at(0, "stud_force") == exactly(force / (8 * 15))
    # Between the posts the steel takes the load as a beam with fixed ends.
    sway = (q * L**2 / 12 - force * a) / EI_0 * L**2 / 8
    assert results.at(L / 2, "deflection") == exactly(
        sway + q * L**4 / (384 * 210_000 * SECTION.steel.inertia)
    )


def test_a_length_of_slab_on_bare_steel_has_free_ends():
    bare = Section(SECTION.steel)
    segments = [Segment(0, 5 * m, bare), Segment(5 * m, 25 * m, SECTION), Segment(25 * m, L, bare)]
    girder = Girder([Support(0), Support(L)], segments, [StudZone(0, L, 1, Linear(20))])
    results = solved(girder, SlabStrain(0, L, -3e-4))
    assert results.at(L / 2, "slab_force") == exactly(3e-4 / c * (1 - 1 / cosh(sqrt(20 * c) * 10 * m)))
    assert np.isnan(results.at(2 * m, "slip"))


def test_peaks_are_found_between_stations():
    found = extremes(plain(30, 30), {"q": [LineLoad(0, 2 * L, q)]}, "single beam")["q"]
    assert (found["moment"].max.value, found["moment"].max.x) == (
        exactly(9 / 128 * q * L**2),
        exactly(3 / 8 * L),
    )
    assert found["deflection"].max.value == exactly((39 + 55 * sqrt(33)) / 65_536 * q * L**4 / EI)
    assert found["deflection"].max.x == pytest.approx((1 + sqrt(33)) / 16 * L, abs=1)
    assert (found["shear"].min.x, found["shear"].min.side) == (L, -1)
    assert "top_bars" not in found


def test_a_section_off_any_grid():
    results = solved(plain(20, 20), PointLoad(27.3 * m, kN), model="single beam")
    assert results.at(27.3 * m, "moment") / kNm == pytest.approx(3.43233, abs=5e-6)


def test_a_combination_is_curved_between_nodes():
    cases = {"G": [LineLoad(0, 10 * m, 10)], "Q": [LineLoad(0, 10 * m, 5)]}
    results = solved(plain(10), *combine(cases, {"G": 1.35, "Q": 1.5}), x=[2.5 * m, 5 * m])
    assert results["moment"][0] / kNm == exactly([196.875, 262.5])


def test_the_table_has_two_rows_only_where_that_case_jumps():
    cases = {"q": [LineLoad(0, 40 * m, 10)], "P": [PointLoad(10 * m, P)]}
    results = analyse(plain(20, 20), cases, "single beam", [0, 10 * m, 20 * m])
    table = results.table().set_index("case")
    assert table.loc["q", "side"].tolist() == [0, 0, -1, 1]
    assert table.loc["P", "side"].tolist() == [0, -1, 1, -1, 1]
    assert table.loc["q", "shear"].tolist()[2:] == exactly([-125 * kN, 125 * kN])
    with pytest.raises(InputError, match="jumps"):
        results.at(20 * m, "shear", "q")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: plain(30, supports=[Support(0)]), "two supports"),
        (lambda: plain(30, supports=[Support(0), Support(0.0005), Support(L)]), "Two supports"),
        (lambda: plain(30, supports=[Support(0), Support(L + 1)]), "outside"),
        (lambda: replace(plain(30), studs=[StudZone(0, 20 * m, 1, STUD)]), "exactly once"),
        (
            lambda: replace(plain(30), segments=[Segment(0, L, SECTION), Segment(m, L, SECTION)]),
            "exactly once",
        ),
        (lambda: Segment(0, L, replace(SECTION, slab=Slab(5000, 300, 35_000)), True), "switch cracking off"),
        (lambda: Segment(L, 0, SECTION), "beyond its start"),
        (lambda: SteelSection(1e4, 1e12, 500, 250), "inertia"),
        (lambda: SteelSection(1e4, 1e8, 500, 600), "centroid"),
        (lambda: Slab(5000, 300, 35_000, top_bars=1, bar_axis_distance=200), "half its thickness"),
        (lambda: LineLoad(0, L, float("nan")), "finite"),
        (lambda: solved(plain(30), LineLoad(0, L + 1, q)), "outside"),
        (lambda: solved(plain(30), Settlement(m, 5)), "no support"),
        (lambda: solved(plain(30), x=[-5]), "outside"),
        (lambda: solved(plain(30), model="rigid"), "no model"),
        (lambda: solved(plain(30), model="links"), "link spacing"),
        (lambda: solved(replace(plain(30), studs=())), "stud zones"),
        (lambda: solved(plain(30), x=[0]).at(m, "moment"), "no station"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize("compiled", ["scipy.linalg._flapack", "scipy.linalg._moved_away"])
def test_the_tridiagonal_solver_is_found_either_way(compiled):
    *_, solution, failure = lapack.wrappers(compiled).dptsv([2.0, 2.0], [-1.0], [[3.0], [0.0]])
    assert (solution.ravel().tolist(), failure) == (exactly([2, 1]), 0)
