"""What the ratios say: where to strengthen, and what is in doubt."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import inf

from spanbook.integral import Comparison
from spanbook.integral.comparison import RATIOS, SHARES, Ratio
from spanbook_addin.calculations.integral.job import Job
from spanbook_addin.calculations.integral.tables import INFERRED
from spanbook_addin.calculations.shared.common import KeyResult, own_assumptions
from spanbook_addin.report.content import Field, Paragraph, ResultTable, Value
from spanbook_addin.tables.inputs import Note
from spanbook_addin.tables.spelling import listed

Study = Mapping[str, Comparison]

SCREENING = (
    "This is a screening of actions, and verifies no resistance. It assumes that the bridge just met the "
    "old code. α is the old design effect over the new one; below 1, it points to strengthening."
)
_NEVER_CHECKED = (
    "Every resistance; service states; the footings; the slab across; local moments in the walls."
)


def words(ratio: str) -> str:
    return ratio.replace("_", " ")


def _verdict(name: str, ratio: Ratio | None) -> str:
    if ratio is None or ratio.enveloped is None:
        return "no tension"
    if name in SHARES:
        return f"needs {100 * ratio.new / ratio.old:.0f} % of the midspan steel"
    return "strengthen" if ratio.enveloped < 1 else "suffices"


def findings_table(study: Study) -> ResultTable:
    rows: list[Sequence[Value]] = []
    for variant, found in study.items():
        for name in RATIOS:
            before, after = (found.deciding(name, integral) for integral in (False, True))
            governs = f"{after.run.system}, {after.run.corner}, {after.run.traffic}" if after else None
            alphas = (ratio.enveloped if ratio else None for ratio in (before, after))
            rows.append((variant, name, *alphas, governs, _verdict(name, after)))
    fields = [Field("Variant"), Field("Ratio"), Field("On bearings", "", 3), Field("Integral", "", 3)]
    return ResultTable("Findings", [*fields, Field("Soil, corner and traffic"), Field("Verdict")], rows)


def _least(study: Study, name: str) -> tuple[float, str] | None:
    alphas = (
        (ratio.enveloped or 0.0, variant)
        for variant, found in study.items()
        if (ratio := found.deciding(name, True))
    )
    return min(alphas, default=None)


def weakest(study: Study, names: Iterable[str]) -> str:
    """Of these ratios, the one with the least α that can point to strengthening."""
    return min(
        (name for name in names if name not in SHARES), key=lambda name: _least(study, name) or (inf, "")
    )


def key_results(study: Study) -> list[KeyResult]:
    results = []
    for name in RATIOS:
        value, variant = _least(study, name) or (None, "no tension")
        meaning = f"Least α in the frame: {variant}" + "; 1 / α of the midspan steel is needed" * bool(
            name in SHARES and value
        )
        results.append(KeyResult(f"alpha_{name}", value, "-", meaning))
    return results


def conclusion(study: Study) -> list[Paragraph]:
    parts = []
    for name in (name for name in RATIOS if name not in SHARES):
        weak = [
            variant
            for variant, found in study.items()
            if _verdict(name, found.deciding(name, True)) == "strengthen"
        ]
        where = (
            ""
            if len(study) == 1
            else " (all variants)"
            if len(weak) == len(study)
            else f" ({listed(weak, most=8)})"
        )
        parts += [words(name) + where] * bool(weak)
    verdict = Paragraph(f"As a frame, it needs strengthening at: {'; '.join(parts)}.", "fails")
    if not parts:
        verdict = Paragraph(
            "No α points to strengthening where the old bridge must have had steel.", "passes"
        )
    needs = [
        f"{words(name)}, up to {100 / least[0]:.0f} %"
        for name in SHARES
        if (least := _least(study, name)) and least[0]
    ]
    corner = (
        f"The old deck may lack this steel, so look at its drawings. As a share of that at midspan: "
        f"{'; '.join(needs)}."
    )
    omitted = Paragraph(f"Not checked: {_NEVER_CHECKED}", "quiet")
    return [verdict, *[Paragraph(corner, "warning")] * bool(needs), omitted, Paragraph(SCREENING)]


def warn(job: Job, study: Study) -> None:
    close, split, lifting = [], [], []
    for variant, found in study.items():
        for name in (name for name in RATIOS if name not in SHARES):
            own = [r for r in found.ratios if r.name == name and r.enveloped is not None]
            least = [
                min((r.enveloped or 0 for r in own if r.run.corner == each), default=9.0)
                for each in ("spring", "rigid")
            ]
            close += [f"{words(name)} of {variant}"] * (abs(min(least) - 1) <= 0.05)
            split += [f"{words(name)} of {variant}"] * ((least[0] < 1) != (least[1] < 1))
        feet = (forces for run in found.runs if run.corner for forces in run.extremes["S25"])
        lifting += [variant] * any(abs(M) >= -N * found.g.footing / 2 for M, N, _ in feet)
    texts = {
        "α lies within 5 % of 1": close,
        "The corner spring and the rigid corner disagree; the lower α decides": split,
        "At ULS the wall's resultant leaves the footing, which would lift; its springs are linear": lifting,
    }
    for text, places in texts.items():
        if places:
            job.inputs.warn(f"{text}: {listed(places, most=6)}.")


def inferred(job: Job) -> list[str]:
    """The defaults in use that the thesis does not state."""
    found = [
        f"{row.table.name}, {column.name} = {column.default:g} {column.unit}".strip()
        for rows in job.inputs.rows.values()
        for row in rows
        for column in row.table.columns
        if column.help.endswith(INFERRED) and column.name in row.defaults_used
    ]
    found += ["the old dynamic factor 1.35 − 0.005 L"] * (not job.basis.dynamic_factor)
    found += ["the web's width from its height"] * any(
        not row.given("Web width") for row in job.inputs.rows["Variants"]
    )
    behind = (value for name, value in vars(job.basis).items() if name.startswith("behind"))
    found += ["traffic behind a wall from its weight and length"] * any(value is None for value in behind)
    return [*dict.fromkeys(found), "K_0 = 1 − sin φ'", "the lever arm in a wall, 0.85 (t − c)"]


def method_notes(job: Job) -> Iterator[Note]:
    basis = job.basis
    yield from own_assumptions(job.inputs)
    texts = [
        SCREENING,
        "The method is Anhell's (TU Graz, 2014), on two coupled plane frames in place of his shell model. "
        "Its agreement with the thesis comes after calibration, and the moments at a wall's foot do not "
        "agree.",
        "The walls' ratios assume that the steel at the foot of the earth face runs the full height of "
        "both faces.",
        "Girder forces are for one girder, with M about the top of the deck. Wall forces are for a whole "
        "wall.",
    ]
    yield from (Note("assumption", text) for text in texts)
    left_out = {
        "Mobilised passive pressure is off; it would raise the forces in the walls.": not basis.vogt,
        "Braking is off.": not basis.braking,
        "Creep and shrinkage after the conversion are off.": not (basis.creep or basis.shrinkage),
        _NEVER_CHECKED: True,
    }
    yield from (Note("not checked", text) for text, applies in left_out.items() if applies)
    unconfirmed = (
        "The vehicles' sizes, the effective flange, and the options have not been compared with the "
        "standards' text."
    )
    yield Note("unconfirmed", unconfirmed)
