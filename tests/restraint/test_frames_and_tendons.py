"""Frames and tendons have no published case: closed forms, statics and OpenSeesPy stand in."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanbook.errors import ConvergenceError, InputError
from spanbook.frame import FIXED, Frame, Member, MemberForce, MemberLoad, Node, Settlement, Temperature
from spanbook.materials import Concrete
from spanbook.restraint import (
    Actions,
    Bars,
    ConcreteLaw,
    ConcreteSection,
    Paths,
    Segment,
    Strands,
    Structure,
    System,
    Tendon,
    solver,
)
from spanbook.restraint.key_points import KeyPoints
from spanbook.restraint.layers import Layers
from spanbook_addin.validation.arnold import C35, L, beam, section, uniform
from support.restraint import LEG, SPAN, on_deck, opensees_portal, portal, portal_tables

PINNED = (FIXED, FIXED, 0)
EI, EA = 33_300 * 1000 * 1200**3 / 12, 33_300 * 1000 * 1200
BEAM_EI = 33_300 * 500 * 1000**3 / 12
THRUST_FLEXIBILITY = (2 * LEG**3 / 3 + LEG**2 * SPAN) / EI + SPAN / EA


def uncracked(structure, actions, *points):
    """The nonlinear solver's state, which must not have cracked."""
    system = System(structure, [actions], points)
    state = Paths(system, actions, hinged=False).step(1.0).combined
    assert not state.zones().any()
    return state, [system.stations.at(*point) for point in points]


@pytest.mark.parametrize(
    ("actions", "spread_of_feet"),
    [
        (on_deck(5, 0, 0), 5 * SPAN**3 * LEG / (12 * EI)),
        (on_deck(0, 0, 20), 20e-5 * SPAN),
        (on_deck(0, -5, 0), 5e-5 / 1200 * SPAN * LEG),
        (Actions([MemberForce("deck", SPAN / 2, 4e4)]), 4e4 * SPAN**2 * LEG / (8 * EI)),
    ],
)
def test_the_thrust_of_a_two_hinged_portal(actions, spread_of_feet):
    state, (corner,) = uncracked(portal(PINNED), actions, ("deck", 0))
    H = spread_of_feet / THRUST_FLEXIBILITY
    assert (state.N[corner], state.M[corner]) == pytest.approx((-H, -H * LEG), rel=1e-8)


def test_a_sideways_force_is_shared_by_the_feet():
    actions = Actions([MemberForce("deck", SPAN / 2, 5e4, "right")])
    state, at = uncracked(portal(PINNED), actions, ("deck", 0), ("deck", SPAN), ("left", 0))
    assert (state.M[at[0]], state.M[at[1]], state.N[at[2]]) == pytest.approx(
        (25e3 * LEG, -25e3 * LEG, 5e4 * LEG / SPAN)
    )


def test_a_triangular_load_a_spring_and_a_settlement():
    state, at = uncracked(beam(section()), Actions([MemberLoad("", 0, L, 0, 20)]), ("", 0), ("", L))
    assert state.M[at] == pytest.approx([-20 * L**2 / 30, -20 * L**2 / 20])
    state, at = uncracked(beam(section()), Actions(imposed=[Settlement("S1", 2)]), ("", 0), ("", L))
    assert state.M[at] == pytest.approx(np.array([-1, 1]) * 12 * BEAM_EI / L**2)
    nodes = [Node("a", 0, 0, (FIXED, FIXED, 2e11)), Node("b", L, 0, (0, FIXED, 0))]
    state, at = uncracked(replace(beam(section()), frame=Frame.beam(nodes)), uniform(8), ("", 0))
    assert state.M[at[0]] == pytest.approx(-(L**2) / (1 + 3 * BEAM_EI / (2e11 * L)))


def tendon(*points, member="", area=1000):
    return Tendon("T", member, Strands(area, 1000), points)


def test_secondary_moments():
    straight = tendon((0, 650), (2 * L, 650))
    state, at = uncracked(beam(section(), (L, L), False, [straight]), Actions(), ("", L))
    assert state.M[at[0]] == pytest.approx(1.5 * 1e6 * 150)
    draped = tendon((0, 500), (L / 2, 700), (L, 500), (1.5 * L, 700), (2 * L, 500))
    state, at = uncracked(beam(section(), (L, L), False, [draped]), Actions(), ("", L))
    assert state.M[at[0]] == pytest.approx(1e6 * 200)


def test_prestress_bends_and_shortens_the_deck_of_a_portal():
    made = portal(PINNED, [tendon((0, 800), (SPAN, 800), member="deck", area=2000)])
    state, (corner,) = uncracked(made, Actions(), ("deck", 0))
    H = -(2e6 * 200 / EI * SPAN * LEG + 2e6 / EA * SPAN) / THRUST_FLEXIBILITY
    assert state.M[corner] == pytest.approx(-H * LEG, rel=1e-7)


def test_the_limit_moment_against_the_stress_block():
    """A parabola with k = 2 that ends at its peak fills 2/3 of its box, with its centroid at 3/8."""
    law = ConcreteLaw(30, 30, 30_000, 3, 2e-3, 2e-3)
    found = KeyPoints(ConcreteSection("", law, ((500, 1000),), (Bars(9000, 950, 25),)), N=-1e6, beta_t=0)
    force = 2 / 3 * 30 * 500 * found.x
    assert found.M_u == pytest.approx((force - 1e6) * 450 + force * (500 - 3 / 8 * found.x))
    assert found.kappa_u * found.x == pytest.approx(2e-3)


def test_the_stress_in_a_crack_against_the_closed_form():
    rho_n = 6 * 2184 / (500 * 950)
    k = np.sqrt(rho_n**2 + 2 * rho_n) - rho_n
    found = Layers(section(), -1, [], np.zeros((1, 0))).cracked_stresses(
        np.array([5e8]), np.zeros(1), 2e5 / 6
    )
    assert found[0, 0] == pytest.approx(5e8 / (2184 * 950 * (1 - k / 3)), rel=1e-6)


def test_krellers_law_at_its_corners():
    law = ConcreteLaw.of(Concrete(35), shape="confined")
    top, half = 1 + 0.023 * law.f_c, (2 + 0.435 * law.f_c) / (0.145 * law.f_c - 1)
    assert law.stress(np.array([top / 2, top, top + 1, half, 30]) / 1e3) / law.f_c == pytest.approx(
        [0.75, 1, 1, 0.5, 0.2]
    )


@pytest.mark.parametrize("factor", [0.5, 1.0, 1.3])
def test_a_cracked_portal_agrees_with_opensees(factor):
    import support.opensees  # noqa: F401

    actions = on_deck()
    system = System(portal(), [actions])
    paths, N = Paths(system, actions, hinged=False), [0.0, 0.0, 0.0]
    for _ in range(4):
        tables = portal_tables(system, N, 120)
        found, N = opensees_portal(tables, EA, 80, -14.8e-5 / 1200, -11.3e-5, np.linspace(0, factor, 21))
    state, corner = paths.step(factor).combined, system.stations.at("deck", 0)
    assert state.zones()[corner] > 0
    assert (state.M[corner], state.N[corner], state.M[0]) == pytest.approx(tuple(found[-1]), rel=0.005)


PRESTRESSED = tendon((0, 500), (0.4 * L, 850), (L, 150), (1.6 * L, 850), (2 * L, 500))


@pytest.mark.parametrize("hinged", [True, False])
@pytest.mark.parametrize(
    ("make", "actions", "point"),
    [
        (lambda n: beam(section(), stations=n), uniform(68.74, -8), ("", 0)),
        (lambda n: portal(stations=n), on_deck(), ("deck", 0)),
        (
            lambda n: beam(section(), (L, L), False, [PRESTRESSED], stations=n),
            uniform(90, 12, 2 * L),
            ("", L),
        ),
    ],
)
def test_results_settle_as_the_stations_double(make, actions, point, hinged):
    found = []
    for stations in (200, 400, 800):
        paths = Paths(System(make(stations), [actions]), actions, hinged)
        found.append(
            (paths.ultimate_restrained.value, paths.eta(paths.step(1.0), paths.system.stations.at(*point)))
        )
    limits, etas = np.array(found).T
    assert np.ptp(limits) < 1e-3 * limits[-1]
    assert np.ptp(etas) < 0.01


@given(
    st.floats(800, 9000), st.floats(800, 9000), st.floats(10, 150), st.floats(-30, 30), st.floats(0, 1),
    st.sampled_from([PINNED, (FIXED,) * 3, (1e5, FIXED, 1e11)]),
)  # fmt: skip
@settings(max_examples=25)
def test_any_portal_converges_and_fails_in_equilibrium(top, bottom, q, dT, earth, feet):
    made = ConcreteSection("", C35, ((1000, 1000),), (Bars(top, 60, 25), Bars(bottom, 940, 25)))
    structure = portal(feet, stations=100)
    structure = replace(structure, segments=[replace(each, section=made) for each in structure.segments])
    actions = replace(on_deck(q, dT, -dT), constant=[MemberLoad("left", 0, LEG, 30 * earth, 0, "normal")])
    system = System(structure, [actions], [("deck", SPAN / 2)])
    limit = Paths(system, actions).ultimate_restrained
    left, middle, right = (limit.state.M[system.stations.at("deck", x)] for x in (0, SPAN / 2, SPAN))
    assert middle - (left + right) / 2 == pytest.approx(
        min(limit.value, 10) * q * SPAN**2 / 8, rel=1e-6, abs=1
    )
    assert limit.state.worst() == pytest.approx(1, abs=1e-3) or limit.value in (0, np.inf)


def test_a_simple_beam_has_no_restraint_and_fails_at_its_section_s_moment():
    actions = uniform(20, 10)
    paths = Paths(System(beam(section(), clamped=False), [actions], [("", L / 2)]), actions)
    assert paths.eta(paths.step(1.0), 0) is None
    assert paths.ultimate.value == pytest.approx(KeyPoints(section()).M.max() / (20 * L**2 / 8), rel=1e-5)
    assert paths.bearable_temperature(1.0, 1) == np.inf


def test_a_section_with_too_little_steel_ends_at_its_cracking_moment():
    for made in (section(300, 300), replace(section(), bars=())):
        found = KeyPoints(made)
        assert (found.brittle, found.M.max()) == (True, pytest.approx(3.2 * 500 * 1000**2 / 6))


def test_a_mechanism_and_axial_cracking_are_refused():
    a, b = Node("A", 0, 0, PINNED), Node("B", 0, L)
    with pytest.raises(InputError, match="mechanism: A, B"):
        System(Structure(Frame([Member("post", a, b)]), [Segment("post", 0, L, section())]), [])
    held = replace(beam(section()), frame=Frame.beam([a, Node("C", L, 0, PINNED)]))
    actions = Actions(uniform(10).scaled, [Temperature("", 0, L, uniform=-27)])
    with pytest.raises(InputError, match="axial tension"):
        _ = Paths(System(held, [actions]), actions).ultimate_restrained


def test_no_convergence_is_no_failure(monkeypatch):
    monkeypatch.setattr(solver, "_MOST_ITERATIONS", 1)
    with pytest.raises(ConvergenceError, match="Not converged at λ"):
        _ = Paths(System(beam(section()), []), uniform(68.74)).ultimate
