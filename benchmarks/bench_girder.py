"""The 60 m girder, from input objects to all quantities at 241 stations, beside OpenSeesPy and PyCBA."""

from itertools import count

import numpy as np
import pycba

import opensees_two_beam
from spanbook.connectors.laws import Linear
from spanbook.girder import (
    FreeLineLoad,
    Girder,
    LineLoad,
    Segment,
    StudZone,
    Support,
    Vehicle,
    analyse,
    envelope,
    layout,
)
from spanbook.sections import Section, Slab, SteelSection
from spanbook.units import kN, kNm, m
from timing import best_time, by_turns, peer_122_cases, report

STATIONS = np.linspace(0, 120 * m, 241)
TANDEM = Vehicle((300 * kN, 300 * kN), (0, 1.2 * m))


def girder(spans=(60, 60)):
    x = (np.cumsum([0, *spans]) * m).tolist()
    section = Section(SteelSection(171_280, 2.9062e11, 3060, 2008.36), Slab(5000, 300, 35_000))
    studs = StudZone(0, x[-1], 7.43 / m, Linear(250 * kN))
    return Girder([Support(each) for each in x], [Segment(0, x[-1], section)], [studs])


def traffic(step):
    return [LineLoad(0, 120 * m, 27.1), FreeLineLoad(40.6, step), Vehicle((923.4 * kN,), step=step)]


def one_case():
    return analyse(girder(), {"q": [LineLoad(0, 120 * m, 100)]}, x=STATIONS)


def proposal():
    built = girder()
    demands = [layout.ShearFlow("ULS", layout.rigid_design(built, traffic(None)).flow)]
    joint = layout.Joint([layout.Stretch(0, 120 * m, layout.Seat(300), 40, 35_000)])
    assert layout.propose(demands, joint, layout.HeadedStud(19, 150), [0, 60 * m, 120 * m]).zones


def coarsest_peer():
    """The peer's times with the fewest links whose shear flow is within 0.5 % of the exact peak.

    Their number is a multiple of 60, so that the load steps fall on nodes.
    """
    peer, original = opensees_two_beam, vars(opensees_two_beam).copy()
    for links in count(60, 60):
        peer.ELEMENTS = peer.STATIONS = links
        peer.SPACING = 120 / links
        flow = np.array(peer.one_case()[0]) / peer.SPACING
        flow[0] *= 2
        results = analyse(girder(), {"q": [LineLoad(0, 120 * m, 100)]}, x=np.arange(links) * peer.SPACING * m)
        exact = results["shear_flow"][0, results.side >= 0]
        if np.abs(flow - exact).max() <= 0.005 * np.abs(exact).max():
            seconds = best_time(peer.one_case), best_time(peer.envelope_cases)
            vars(peer).update(original)
            return links, *seconds
    raise AssertionError


def against_pycba():
    """PyCBA's step is the longest that brings its moments within 0.1 % of the exact peak."""
    spans = [30, 40, 30]

    def theirs(step):
        beam = pycba.BeamAnalysis(spans, 1e6, [-1, 0] * 4)
        return pycba.BridgeAnalysis(beam, pycba.Vehicle(np.array([1.2]), np.array([300, 300]))).run_vehicle(
            step
        )

    for step in (2, 1, 0.5, 0.25, 0.2, 0.1, 0.05):
        peer = theirs(step)
        inner = ~np.isin(peer.x.round(6), np.cumsum([0, *spans]))
        x = peer.x[inner] * m
        exact = envelope(girder(spans), [TANDEM], "single beam", x).max("moment") / kNm
        if np.abs(peer.Mmax[inner] - exact).max() <= 1e-3 * exact.max():
            break
    ours = best_time(lambda: envelope(girder(spans), [TANDEM], "single beam", x))
    report(
        f"Rigid tandem envelope, PyCBA at steps of {step} m",
        ours,
        best_time(lambda: theirs(step)),
        "target 10",
    )


def main():
    ours, theirs = by_turns(one_case, opensees_two_beam.one_case)
    report("One case, OpenSeesPy with 1200 links", ours, theirs, "target 100")
    links, seconds, enveloping = coarsest_peer()
    report(f"One case, OpenSeesPy with {links} links (within 0.5 %)", ours, seconds, "no target")
    for name, step, target in (("stepped by L/30", 2 * m, "target 500"), ("anywhere", None, "no target")):
        ours = best_time(lambda step=step: envelope(girder(), traffic(step), x=STATIONS))
        report(f"Envelope {name}, the 122 cases of OpenSeesPy", ours, peer_122_cases(), target)
        report(f"The same, OpenSeesPy with {links} links", ours, enveloping, "no target")
    ours = best_time(lambda: envelope(girder(), traffic(2 * m), x=STATIONS).effects)
    report("Stepped, with all that acts with each extreme", ours, peer_122_cases(), "no target")
    report(
        "Proposal with its envelope, the 122 cases of OpenSeesPy",
        best_time(proposal),
        peer_122_cases(),
        "target 1",
    )
    against_pycba()
