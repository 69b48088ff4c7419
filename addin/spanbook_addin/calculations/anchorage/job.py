"""An anchorage workbook's input, read and calculated as far as its tables reach."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from spanbook.anchorage import Truss
from spanbook.anchorage.contact import BEARING
from spanbook.anchorage.nodes import NODE, stress_checks
from spanbook.anchorage.spreading import CORNER, Spreading
from spanbook.anchorage.ties import BarGroup, Bond, Tie
from spanbook.checks.record import Check, Status
from spanbook.errors import InputError
from spanbook_addin.calculations.anchorage import blister, truss_input
from spanbook_addin.calculations.anchorage.basis import concrete_of, read_factors
from spanbook_addin.calculations.anchorage.quick_models import quick_table
from spanbook_addin.calculations.anchorage.tendon import read_tendon
from spanbook_addin.tables.inputs import Inputs, Row
from spanbook_addin.tables.names import identity
from spanbook_addin.tables.spelling import listed, quoted

FLANGE_TIE = "Flange tie"
_CAPACITIES = {
    "Contact pressure, ULS": "contact",
    "Joint": "contact",
    "Tie resistance": "tie",
    "Anchorage": "anchorage",
}


class Job:
    """Raises `Refused` with the reader's problems and all that are found here."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.preset, self.factors = read_factors(inputs)
        self.tendon = read_tendon(inputs, self.factors)
        self.contact = blister.read_contact(inputs)
        self.checks = list(self.tendon.checks)
        self.P_Ed = self.tendon.P_jack and self.factors.gamma_P * self.tendon.P_jack
        self.truss = self._truss()
        self.spreading = self._spreading()
        share = self.spreading.N_f / self.tendon.P_jack if self.spreading and self.tendon.P_jack else None
        self.quick = quick_table(inputs, self.factors, {"P": self.tendon.P_jack, "share": share})
        if not inputs.settings().valid("fyk"):
            inputs.require_valid()
        self.checks += self._contact_checks()
        inputs.require_valid()
        self.ties = list(self._ties())
        self.checks += [check for tie in self.ties for check in tie.checks()]
        self.node_checks = self._node_checks()
        self.checks += self._corner_check()
        if not (self.checks or self.truss or self.quick.rows or self.tendon.box):
            inputs.refuse(
                inputs.settings().at("Calculation"), "There is nothing to calculate. Fill in a step's tables."
            )
        inputs.require_valid()

    def _truss(self) -> Truss | None:
        inputs, row = self.inputs, self.inputs.settings("Blister")
        if row.given("Template") and inputs.rows["Truss nodes"]:
            inputs.reject(row, "Template", "There is a typed truss too. Clear one of the two.")
        truss = truss_input.typed_truss(inputs)
        if row.given("Template") and row.valid() and self.contact and self.tendon.P_jack:
            truss = truss_input.template_truss(inputs, self.contact, self.tendon.P_jack)
        if truss:
            truss_input.warn_of_truss(inputs, truss)
        return truss

    def _contact_checks(self) -> Iterator[Check]:
        if not self.contact:
            return
        if not (self.P_Ed and self.tendon.P_lock):
            yield Check(
                "The blister", BEARING, reason="No force is known. Give the tendon's steel, or type P_jack."
            )
        elif concrete := blister.weaker_concrete(self.inputs):
            yield from self.contact.checks(self.P_Ed, self.tendon.P_lock, concrete, self.factors)
            yield from blister.joint_checks(self.inputs, self.contact, concrete, self.factors, self.P_Ed)
            yield from blister.local_zone(self.inputs, self.contact)

    def _spreading(self) -> Spreading | None:
        inputs, box, row = self.inputs, self.tendon.box, self.inputs.settings("Spreading")
        if not (box and self.contact and self.tendon.P_jack):
            return None
        try:
            found = Spreading(box, self.contact, self.tendon.P_jack, row.optional("Lever arm"))
        except InputError as error:
            inputs.refuse(
                row.at("Lever arm") if error.argument == "lever" else inputs.rows["Section"][0].at("Role"),
                str(error),
            )
            return None
        if sum(level < box.H / 2 for level in box.levels) != 2:
            inputs.warn(
                "The spreading assumes one tendon in each bottom corner; the section has another number."
            )
        if (found.flange.height, found.web.width) != self.contact.blister.thickness:
            inputs.warn("The walls in Blister are not as thick as those in Section.")
        if found.h_s is None or found.h_s > found.web.height:
            inputs.warn(
                "No height within the web carries its part of the force, so the spreading model does not fit."
            )
        return found

    def _corner_check(self) -> Iterator[Check]:
        if not self.spreading:
            return
        name, resistance = (
            "Corner of web and flange",
            self.inputs.settings("Spreading").optional("Corner resistance"),
        )
        if resistance is None:
            yield Check(name, CORNER, reason="Its resistance is not given.")
        else:
            V_Ed = self.factors.gamma_P * abs(self.spreading.V_corner)
            yield Check(name, CORNER, "", "", V_Ed, resistance, "kN", self.spreading.steps)

    def _tie_forces(self) -> dict[str, float]:
        """At the jack."""
        truss = self.truss
        forces = (
            {m.name: float(truss.forces[at]) for at, m in enumerate(truss.members) if truss.sense(at) > 0}
            if truss
            else {}
        )
        return forces | ({FLANGE_TIE: abs(self.spreading.T_f)} if self.spreading else {})

    def _bar_rows(self, forces: dict[str, float]) -> dict[str, list[Row]]:
        """By tie. Typed forces go into `forces`."""
        members = self.truss.members if self.truss else ()
        known = {identity(name): name for name in (*(each.name for each in members), *forces)}
        found: dict[str, list[Row]] = {}
        for row in self.inputs.rows["Bars"]:
            found.setdefault(known.get(identity(row.text("Tie")), row.text("Tie")), []).append(row)
        for name, rows in found.items():
            typed = [row for row in rows if row.given("Force")]
            for row in (row for row in typed if row.number("Force") != typed[0].number("Force")):
                self.inputs.reject(row, "Force", "The tie has another force in an earlier row. Type it once.")
            if typed:
                forces[name] = typed[0].number("Force")
            elif name not in forces and (name in known.values() or (self.contact and not self.P_Ed)):
                self.inputs.warn(
                    f"{rows[0].at('Tie')}: {quoted(name)} has no tension, so its bars are not used."
                )
            elif name not in forces:
                choice = f", or type {listed(forces, 'or')}" * bool(forces)
                self.inputs.reject(
                    rows[0], "Tie", f"There is no tie {quoted(name)}. Give it a Force{choice}."
                )
        return found

    def _ties(self) -> Iterator[Tie]:
        inputs, tendon, forces = self.inputs, self.tendon, self._tie_forces()
        rows = self._bar_rows(forces)
        if not (forces and (concrete := concrete_of(inputs, "Blister concrete", "ties and nodes"))):
            return
        locked = tendon.P_lock / tendon.P_jack if tendon.P_lock and tendon.P_jack else 1.0
        pressure = inputs.settings("Forces").optional("Transverse pressure")
        if pressure is None:
            pressure = self.contact.pressure(tendon.P_lock) / 2 if self.contact and tendon.P_lock else 0.0
        bond = Bond(concrete, inputs.settings().number("fyk"), self.factors, pressure)
        for name, force in forces.items():
            own = bond
            if name == FLANGE_TIE:
                own = replace(
                    bond, concrete=concrete_of(inputs, "Wall concrete", name) or concrete, pressure=0.0
                )
            tie = Tie(
                name, locked * force, self.factors.gamma_P * force, list(map(_group, rows.get(name, ()))), own
            )
            if tie.too_short and tie.mainly_welded:
                inputs.warn(
                    f"{name}: the least anchorage length is waived, as in the thesis, since welds carry "
                    "most of the force."
                )
            if any(group.cross_bars and group.diameter > 12 for group in tie.bars):
                inputs.warn(
                    f"{name}: EN 1992-1-1, 8.6 gives the formula for welded cross bars only up to Ø12."
                )
            yield tie

    def _node_checks(self) -> list[Check]:
        if not (self.truss and (concrete := concrete_of(self.inputs, "Blister concrete", "ties and nodes"))):
            return []
        checks = list(stress_checks(self.truss, concrete, self.factors))
        if self.factors.nodes_count:
            self.checks += checks
        else:
            self.checks.append(Check("Nodes and struts", NODE, reason="Their stresses are advisory here."))
            if over := [check.place for check in checks if check.status is Status.FAILS]:
                self.inputs.warn(
                    f"The stress exceeds the limit of EN 1992-1-1 at {listed(over)}. Here that is advisory."
                )
        return [check for check in checks if check.utilisation is not None]

    def capacities(self) -> dict[str, tuple[float, str]]:
        """The design force at which contact, ties and anchorage each give way, and where."""
        found: dict[str, tuple[float, str]] = {}
        for check in self.checks:
            kind = _CAPACITIES.get(check.name)
            if kind and self.P_Ed and check.utilisation and check.place != FLANGE_TIE:
                found[kind] = min(found.get(kind, (inf, "")), (self.P_Ed / check.utilisation, check.place))
        return found


def read_job(inputs: Inputs) -> Job:
    return Job(inputs)


def _group(row: Row) -> BarGroup:
    cross = int(row.number("Cross bars"))
    return BarGroup(
        *(
            int(row.number("Count")),
            row.number("Diameter"),
            cross,
            row.number("Cross diameter") if cross else 12.0,
        ),
        *(row.optional("Available length"), row.number("Bond factor")),
    )
