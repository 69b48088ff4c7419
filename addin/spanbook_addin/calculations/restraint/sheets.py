"""The report of a restraint calculation."""

from collections.abc import Sequence
from dataclasses import replace

from spanbook.checks.record import Check
from spanbook.restraint.assessment import Service, Ultimate
from spanbook_addin.calculations.record import Progress
from spanbook_addin.calculations.restraint import charts, design_tables, summary
from spanbook_addin.calculations.restraint.job import Job
from spanbook_addin.calculations.restraint.path_tables import FIELDS, PathTables, crack_row
from spanbook_addin.calculations.shared import common
from spanbook_addin.calculations.shared.echo import input_tables
from spanbook_addin.calculations.shared.sheets import arranged, summary_items
from spanbook_addin.report.content import Field, Heading, Item, Paragraph, Report, ResultTable, Sheet

_LEGEND = (
    "T: with the imposed deformations. 0: with no hinge length. By zones: a linear analysis with each "
    "zone's tangent stiffness, as a check by hand. A blank η is beyond the ultimate load, or has no "
    "restraint moment."
)


def _solve(job: Job, progress: Progress) -> tuple[list[PathTables], list[Service], list[Check]]:
    ultimates, services, checks = [], [], list[Check]()
    for index, each in enumerate(job.combinations):
        progress(0.1 + 0.8 * index / len(job.combinations), f"Following {each.name}")
        with job.solving(each.name):
            if each.service:
                services.append(Service(each.name, job.system, each.actions, job.setting("Modular ratio")))
                checks += services[-1].checks(job.setting("Crack limit"))
            else:
                found = Ultimate(
                    each.name, job.system, each.actions, *map(job.setting, ("Gamma R", "Load step"))
                )
                ultimates.append(PathTables(job, found))
                summary.warn(ultimates[-1])
                checks += [found.check()] * (job.inputs.settings().text("Materials") != "mean")
    return ultimates, services, [*checks, *summary.omitted(job)]


def report(job: Job, progress: Progress) -> Report:
    ultimates, services, checks = _solve(job, progress)
    progress(0.9, "Preparing the results")
    worst = min(ultimates, key=lambda each: each.found.deciding.value, default=None)
    rows = {name: [row for each in ultimates for row in each.rows[name]] for name in FIELDS}
    rows["Cracks"][:0] = [
        crack_row(s.name, point, 1.0, s.cracks) for s in services if s.cracks for point in job.points
    ]
    paths = {name: ResultTable(name, FIELDS[name], rows[name]) for name in FIELDS}
    state = worst.found.deciding.state if worst else services[0].paths.step(1.0).combined
    sections = design_tables.sections_at_points(job, state)
    points, steel = design_tables.key_points_table(sections), design_tables.minimum_steel_table(job, sections)
    rules = [design_tables.rules_table(job, worst, sections, services)] if worst else []
    rules.append(design_tables.code_temperatures(job))
    keys = common.key_results_table(summary.key_results(worst, checks))
    notes = [*job.inputs.notes(), *summary.method_notes(job)]
    listed, noted = common.checks_table(checks), common.notes_table(notes, checks)

    opening: list[Item] = [*common.conclusion(checks), *([Paragraph(summary.answer(worst))] if worst else [])]
    opening += [Paragraph(row.text("Assumption"), "quiet") for row in job.inputs.rows["Assumptions"][:1]]
    drawn: list[Item] = []
    for each in ultimates:
        drawn += [Heading(each.name, new_page=bool(drawn)), *charts.path_charts(each)]
    working = common.working_items(check for check in checks if check.utilisation is not None)
    overview: list[Item] = [Paragraph(_LEGEND, "quiet"), paths["Ultimate loads"], paths["Restraint left"]]
    overview += [paths["Reserve"], paths["Ultimate against temperature"]]
    where = (
        f"Each section has the sign of its moment and its normal force "
        f"{'at failure' if worst else 'in service'}."
    )
    of_sections: list[Item] = [
        Paragraph(where, "quiet"),
        *_upright(points),
        steel,
        charts.curvature_chart(sections),
    ]
    sheets = arranged(
        summary=summary_items(opening, keys, notes, charts.eta_chart(worst) if worst else []),
        design=[
            Sheet("Restraint", "Restraint and reserve", overview * bool(worst)),
            Sheet("Rules", "Factors for a linear design at ULS", rules),
        ],
        checks=listed,
        notes=noted,
        details=[
            Sheet("Charts", "The load paths", drawn),
            Sheet("Key points", "The sections", of_sections),
            Sheet("Cracks", "Stress in the bars, and crack width", [paths["Cracks"]], True),
            Sheet("Path", "Rising load", [paths["Path"]] * bool(worst), True),
            Sheet("Along", "Along the structure", [paths["Stations"]] * bool(worst)),
        ],
        working=working,
        echo=input_tables(job.inputs),
    )
    title = job.inputs.settings().text("Title") or "Thermal restraint"
    tables = [keys, noted, listed, *paths.values(), points, steel, *rules]
    return Report(title, tables, sheets)


def _upright(table: ResultTable, across: int = 4) -> Sequence[ResultTable]:
    """A wide table with its rows as columns, a few at a time."""
    groups = (table.rows[start : start + across] for start in range(0, len(table.rows), across))
    return [
        replace(
            table,
            fields=[Field("Quantity"), *(Field(str(row[0])) for row in group)],
            rows=[(field.header, *(row[at] for row in group)) for at, field in enumerate(table.fields) if at],
        )
        for group in groups
    ]
