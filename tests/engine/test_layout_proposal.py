from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise, product
from math import inf

import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.girder.layout import (
    Curve,
    HeadedStud,
    Joint,
    Limits,
    Seat,
    ShearFlow,
    Stretch,
    Zone,
    check_layout,
    propose,
)
from spanbook.girder.layout.check import check_zone
from spanbook.girder.layout.demands import Force, SpacingLimit, StudDensity
from spanbook.units import kN, m
from support.stud_joints import D19, D22, P_RD_19, RULE, flow, plain_joint


def random_demands(rng, length, strongest):
    def curve(top, low=0.0):
        inner = np.repeat(np.sort(rng.uniform(0, length, 3)), rng.integers(1, 3, 3))
        x = [0, *inner, length]
        return Curve.through(x, rng.uniform(low, top, len(x)))

    start = rng.uniform(0, 0.8 * length)
    return [
        ShearFlow("ULS", curve(strongest, -strongest)),
        ShearFlow("SLS", curve(0.5 * strongest), peak_factor=0.75, mean=False),
        StudDensity("Fatigue", curve(strongest / 3 / P_RD_19), rule=RULE, diameter=22),
        SpacingLimit("Local", start, start + 0.2 * length, rng.uniform(200, 500), rule=RULE),
    ]


def random_joint(rng, borders):
    def stretch(start, end):
        f_ck = rng.choice([20, 35])
        seat = Seat(rng.choice([130, 300]), rng.choice([150, 600, 600]), 30)
        return Stretch(start, end, seat, f_ck, 24_000 + 300 * f_ck)

    return Joint([stretch(*length) for length in pairwise(borders)])


def brute_force(demands, joint, spans, limits):
    """Every choice of borders, with every row and spacing put to the check. The fifths lie on the grid."""
    length = joint.end
    spacings = np.arange(limits.spacing_step, 900, limits.spacing_step)

    @cache
    def fewest(start, end):
        places = {(start, end), (length - end, length - start)} if limits.symmetric else {(start, end)}
        options = [Zone(start, end, D19, n, e) for n, e in product(limits.per_row, spacings)]
        for zone in sorted(options, key=lambda zone: zone.studs):
            twins = (replace(zone, start=a, end=b) for a, b in places)
            if not any(check_zone(twin, demands, joint).failures for twin in twins):
                return zone.studs
        return inf

    def divisions(start, end):
        inner = range(start + limits.border_step, end, limits.border_step)
        for count in range(limits.zones_per_span):
            for chosen in combinations(inner, count):
                if min(np.diff([start, *chosen, end])) >= limits.shortest_zone:
                    yield [start, *chosen]

    layouts = (
        [*(x for span in way for x in span), length] for way in product(*(divisions(*s) for s in spans))
    )
    return min(
        (sum(fewest(*zone) for zone in pairwise(borders)), len(borders) - 1)
        for borders in layouts
        if not limits.symmetric or borders == [length - x for x in reversed(borders)]
    )


def assert_buildable(proposal, demands, joint, supports, limits):
    zones = proposal.zones
    result = check_layout(zones, demands, joint)
    assert (result.failures, result.studs) == ((), proposal.studs)
    for zone in zones:
        assert zone.per_row in limits.per_row
        assert zone.spacing / limits.spacing_step == pytest.approx(round(zone.spacing / limits.spacing_step))
        assert zone.length >= limits.shortest_zone - 1e-3
    for start, end in pairwise(supports):
        assert sum(start <= zone.start + 1e-3 < end for zone in zones) <= limits.zones_per_span
    if limits.symmetric:
        for zone, image in zip(zones, reversed(zones), strict=True):
            assert (zone.per_row, zone.spacing) == (image.per_row, image.spacing)
            assert zone.start - joint.start == pytest.approx(joint.end - image.end, abs=1e-3)
    if proposal.equal_zones:
        assert check_layout(proposal.equal_zones, demands, joint).failures == ()


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("seed", range(18))
def test_the_proposal_equals_a_brute_force_search(seed, symmetric):
    rng = np.random.default_rng(seed)
    step = int(rng.choice([430, 700, 1010]))
    supports = [step * x for x in ([0, 10], [0, 5, 10], [0, 5, 10, 15])[seed % 3]]
    length = supports[-1]
    joint = random_joint(rng, [0, step * int(rng.integers(1, 10)), length])
    demands = random_demands(rng, length, rng.uniform(600, 1900))
    limits = Limits(
        zones_per_span=int(rng.integers(2, 5 if seed % 3 == 2 else 6)),
        shortest_zone=step * rng.choice([1, 1, 2]),
        spacing_step=rng.choice([50, 95]),
        per_row=(2, 3),
        symmetric=symmetric,
        border_step=step,
    )
    studs, zones = brute_force(demands, joint, list(pairwise(supports)), limits)
    proposal = propose(demands, joint, D19, supports, limits)
    if studs == inf:
        assert proposal.obstacles
        assert not proposal.zones
    else:
        assert (proposal.studs, len(proposal.zones), proposal.fewest) == (studs, zones, True)
        assert_buildable(proposal, demands, joint, supports, limits)


@pytest.mark.parametrize("seed", range(40))
def test_every_proposal_passes_the_check_and_keeps_the_limits(seed):
    rng = np.random.default_rng(seed)
    symmetric = bool(seed % 2)
    spans = rng.uniform(12 * m, 60 * m, rng.integers(1, 5))
    overhangs = rng.choice([0, 600, 4321.5], 2)
    if symmetric:
        spans, overhangs = (spans + spans[::-1]) / 2, overhangs[[0, 0]]
    supports = overhangs[0] + np.cumsum([0, *spans])
    length = supports[-1] + overhangs[1]
    joint = random_joint(rng, [0, *np.sort(rng.uniform(0, length, 4)), length])
    start = rng.uniform(0, 0.7 * length)
    force = Force("Yielding", start, start + 0.2 * length, 0.2 * length * rng.uniform(500, 1200), rule=RULE)
    demands = [*random_demands(rng, length, 1200), force]
    limits = Limits(symmetric=symmetric, spacing_step=rng.choice([5, 12.5, 25]))
    proposal = propose(demands, joint, D19, supports, limits)
    assert_buildable(proposal, demands, joint, supports, limits)
    assert proposal.lower_bound <= proposal.studs <= proposal.equal_studs


def test_an_even_flow_takes_one_zone_at_the_widest_spacing_that_carries_it():
    # 2 P_Rd / 800 = 204 mm, while 3 and 4 studs a row give the same 10 per metre at 300 and 400 mm.
    proposal = propose([flow([0, 12 * m], [800, 800])], plain_joint(12 * m), D19, [0, 12 * m])
    assert proposal.zones == (Zone(0, 12 * m, D19, 2, 200),)
    assert [zone.length for zone in proposal.equal_zones] == pytest.approx([2.4 * m] * 5)
    assert (proposal.studs, proposal.saving) == (120, 0)


def test_without_shear_the_largest_spacing_governs():
    proposal = propose([], plain_joint(12 * m, Seat(150, 600, 30)), D19, [0, 12 * m])
    assert proposal.zones == (Zone(0, 12 * m, D19, 2, 600),)


def test_a_short_overhang_joins_its_span_and_a_cantilever_needs_no_span():
    joint = plain_joint(21 * m)
    zones = propose([flow([0, 21 * m], [900, -900])], joint, D19, [500, 20_500]).zones
    assert min(zone.length for zone in zones) >= 2 * m
    assert propose([flow([0, 21 * m], [900, 0])], joint, D19, [0]).fewest


def test_a_force_that_the_fewest_studs_carry_anyway_changes_nothing():
    joint, demand = plain_joint(20 * m), flow([0, 20 * m], [1500, -1500])
    # Spread evenly it is 750 kN/m, more than the middle zone has; the end zones make up for that.
    force = Force("Yielding", 0, 10 * m, 7500 * kN, rule=RULE)
    proposal = propose([demand, force], joint, D19, [0, 20 * m])
    assert proposal.zones == propose([demand], joint, D19, [0, 20 * m]).zones
    assert min(zone.density for zone in proposal.zones if zone.start < 10 * m) * P_RD_19 < 750
    assert proposal.fewest


def test_a_force_that_governs_is_carried_and_the_proposal_claims_no_proof():
    joint = plain_joint(20 * m)
    demands = [flow([0, 20 * m], [1500, -1500]), Force("Yielding", 7 * m, 10 * m, 4000 * kN, rule=RULE)]
    proposal = propose(demands, joint, D19, [0, 20 * m])
    assert 0.9 < check_layout(proposal.zones, demands, joint).forces[0].utilisation <= 1
    assert not proposal.fewest


def test_too_much_shear_is_named_with_its_place():
    # Four studs at 100 mm resist 3266 kN/m, and 1.1 times that is passed at x = 17.96 m.
    proposal = propose([flow([0, 20 * m], [0, 4000])], plain_joint(20 * m), D19, [0, 20 * m])
    (obstacle,) = proposal.obstacles
    assert (proposal.zones, proposal.saving, obstacle.start, obstacle.end) == ((), None, 17.5 * m, 20 * m)
    assert obstacle.checks[0].utilisation == pytest.approx(4000 / (1.1 * 0.04 * P_RD_19))
    assert str(obstacle).startswith("17.5 to 20 m: Even 4 in a row at 100 mm fail: ULS: peak")


@pytest.mark.parametrize(
    ("seat", "stud", "limits", "words"),
    [
        (Seat(300, 110, 30), D19, Limits(), "row fits the flange"),
        (Seat(180, 600, 30), D22, Limits(), "height"),
        (Seat(300, 600, 12, fatigue_tension=True), D19, Limits(), "tension flange"),
        (Seat(150, 600, 30), D19, Limits(spacing_step=700), "largest spacing"),
    ],
)
def test_detailing_that_no_layout_meets_is_named_with_its_place(seat, stud, limits, words):
    usual = plain_joint(8 * m).stretches[0]
    joint = Joint([usual, replace(usual, start=8 * m, end=12.3 * m, seat=seat)])
    (obstacle,) = propose([], joint, stud, [0, 12.3 * m], limits).obstacles
    assert (obstacle.start, obstacle.end) == (8 * m, 12.3 * m)
    assert words in obstacle.reason


def test_limits_that_rule_out_every_layout_are_named():
    wide = plain_joint(8 * m).stretches[0]
    joint = Joint([wide, replace(wide, start=8 * m, end=16 * m, seat=Seat(300, 150, 30))])
    demands = [flow([0, 8 * m], [3000, 3000])]
    assert propose(demands, joint, D19, [0, 16 * m]).zones
    for limits, words in (
        (Limits(zones_per_span=1), "at most 1 zones"),
        (Limits(symmetric=True), "symmetric"),
    ):
        (obstacle,) = propose(demands, joint, D19, [0, 16 * m], limits).obstacles
        assert words in obstacle.reason


def test_only_the_force_that_is_too_large_is_named():
    forces = [
        Force("Small", 0, 2 * m, 2000 * kN, rule=RULE),
        Force("Large", 6 * m, 8 * m, 7000 * kN, rule=RULE),
    ]
    (obstacle,) = propose(forces, plain_joint(10 * m), D19, [0, 10 * m]).obstacles
    assert (obstacle.start, obstacle.end) == (6 * m, 8 * m)
    assert "Large" in obstacle.reason


def test_fifty_equal_spans_take_fifty_times_the_studs_of_one():
    def studs(spans):
        supports = 40 * m * np.arange(spans + 1)
        demand = flow(np.repeat(supports, 2)[1:-1], [1500, -1800] * spans)
        return propose([demand], plain_joint(supports[-1]), D19, supports).studs

    assert studs(50) == 50 * studs(1) > 0


@pytest.mark.parametrize(
    ("argument", "value"),
    [("zones_per_span", 0), ("zones_per_span", 2.5), ("shortest_zone", -1), ("spacing_step", 0),
     ("per_row", ()), ("per_row", (0, 2)), ("border_step", 0), ("border_step", 1), ("symmetric", True)],
)  # fmt: skip
def test_bad_limits_are_refused_by_name(argument, value):
    with pytest.raises(InputError) as refusal:
        propose([], plain_joint(20 * m), D19, [0, 8 * m, 20 * m], Limits(**{argument: value}))
    assert refusal.value.argument == argument


def test_a_stud_outside_the_formula_and_a_support_outside_the_joint_are_refused():
    with pytest.raises(InputError, match="16 to 25"):
        propose([], plain_joint(m), HeadedStud(30, 200), [0, m])
    with pytest.raises(InputError, match="outside"):
        propose([], plain_joint(m), D19, [0, 2 * m])
