"""Stud design: check a layout against demands, or propose the fewest studs. Everything is in N and mm.

A `Joint` says where the studs sit, and a list of `Zone`s is a layout. `rigid_design` gives a girder's shear
flow for a `ShearFlow` demand; nothing else here needs the solver. `demands` has the other kinds of demand,
and `rules` gives force and studs per zone, before rounding to rows.
"""

from spanbook.connectors.studs import HeadedStud, Seat
from spanbook.girder.layout.check import LayoutCheck, check_layout
from spanbook.girder.layout.curve import Curve
from spanbook.girder.layout.demands import ShearFlow
from spanbook.girder.layout.grid import Limits
from spanbook.girder.layout.joint import Joint, Stretch, Zone
from spanbook.girder.layout.proposal import Proposal, propose
from spanbook.girder.layout.rigid import RigidDesign, rigid_design

__all__ = [
    "Curve",
    "HeadedStud",
    "Joint",
    "LayoutCheck",
    "Limits",
    "Proposal",
    "RigidDesign",
    "Seat",
    "ShearFlow",
    "Stretch",
    "Zone",
    "check_layout",
    "propose",
    "rigid_design",
]
