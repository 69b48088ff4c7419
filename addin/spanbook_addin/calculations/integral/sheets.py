"""The report of a conversion to an integral frame."""

from dataclasses import replace

from spanbook.integral import Comparison
from spanbook_addin.calculations.integral import charts, findings
from spanbook_addin.calculations.integral import result_tables as tables
from spanbook_addin.calculations.integral.job import Job
from spanbook_addin.calculations.record import Progress
from spanbook_addin.calculations.shared import common
from spanbook_addin.calculations.shared.echo import input_tables
from spanbook_addin.calculations.shared.sheets import arranged, summary_items
from spanbook_addin.report.content import Paragraph, Report, Sheet

_SYSTEMS = (
    "System 1: the old code, on bearings. 2: the Eurocode, on bearings. 3a and 3b: the frame, on soft and "
    "on stiff soil. S10 is the girder's end, S11 its shear station, S12 midspan, S25 the wall's foot and "
    "S26 its head."
)
_ALPHAS = (
    "Alpha follows the thesis's four pairs of M and N. Alpha enveloped takes the worst force in the steel "
    "directly, and decides; Old and New are its two effects."
)


def report(job: Job, progress: Progress) -> Report:
    study = {}
    for index, (name, geometry) in enumerate(job.variants.items()):
        progress(0.05 + 0.9 * index / len(job.variants), f"Comparing {name}")
        study[name] = Comparison(geometry, job.basis, job.soft, job.stiff)
    findings.warn(job, study)
    notes, detail = [*job.inputs.notes(), *findings.method_notes(job)], study[job.detail]
    keys, noted = common.key_results_table(findings.key_results(study)), common.notes_table(notes)
    found, ratios, totals = (
        findings.findings_table(study),
        tables.ratios_table(study),
        tables.traffic_table(study),
    )
    envelopes, cases, derived = (
        tables.envelopes_table(study),
        tables.cases_table(detail),
        tables.derived_table(job, detail),
    )
    alphas = {name: charts.alpha_chart(study, name) for name in charts.CHARTED * charts.has_curves(study)}
    along = list(charts.envelope_charts(job.detail, detail))
    main = alphas[findings.weakest(study, alphas)] if alphas else along[0]
    inferred = Paragraph(f"Inferred defaults in use: {'; '.join(findings.inferred(job))}.", "quiet")
    drawn = [*alphas.values(), *([charts.traffic_chart(totals)] if alphas else []), *along]
    legend = Paragraph(_SYSTEMS, "quiet")
    own = replace(
        envelopes,
        fields=envelopes.fields[1:],
        rows=[row[1:] for row in envelopes.rows if row[0] == job.detail],
    )
    extremes = f"Extremes at ULS of {job.detail}, with their concurrent forces"
    sheets = arranged(
        summary=summary_items(
            findings.conclusion(study), keys, notes, [replace(main, height=62.0), inferred]
        ),
        design=[Sheet("Findings", "The deciding ratios", [legend, found])],
        checks=None,
        notes=noted,
        details=[
            Sheet("Charts", "Ratios and envelopes", drawn),
            Sheet("Derived values", f"Sections, springs and pressures of {job.detail}", [derived, totals]),
            Sheet("Ratios", "Every ratio", [legend, Paragraph(_ALPHAS, "quiet"), ratios], True),
            Sheet("Envelopes", extremes, [legend, own], True),
            Sheet("Load cases", f"Characteristic forces of {job.detail}", [legend, cases]),
        ],
        echo=input_tables(job.inputs),
    )
    title = job.inputs.settings().text("Title") or "Conversion to an integral frame"
    return Report(title, [keys, noted, found, ratios, envelopes, cases, derived, totals], sheets)
