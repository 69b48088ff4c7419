"""The parts that every report has: key results, notes, checks and the verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf, isfinite
from typing import get_args, get_type_hints

from spanbook.checks.record import Check, Status, Step
from spanbook.checks.working import figure
from spanbook.rule import Rule
from spanbook_addin.report.content import Field, Heading, Item, Paragraph, ResultTable, Value
from spanbook_addin.tables.inputs import Inputs, Note
from spanbook_addin.tables.spelling import listed
from spanbook_addin.tables.units import from_engine

_WARNINGS_ON_SUMMARY = 3
_MOST_FAILURES = 25
_NOTE_ORDER = get_args(get_type_hints(Note)["kind"])
_STATUS_ORDER = (Status.FAILS, Status.PASSES, Status.NOT_CHECKED, Status.NOT_APPLICABLE)


@dataclass(frozen=True)
class KeyResult:
    """A number is in the engine's units, and is printed in `unit`. Formulas rely on the `key`."""

    key: str
    value: float | str | None
    unit: str
    meaning: str


def printed(value: float | str | None, unit: str) -> Value:
    """An engine value in this unit; None for one that is not finite."""
    if value is None or isinstance(value, str):
        return value
    return float(from_engine(value, unit)) + 0.0 if isfinite(value) else None


def key_results_table(results: Iterable[KeyResult]) -> ResultTable:
    rows = [(item.key, printed(item.value, item.unit), item.unit, item.meaning) for item in results]
    return ResultTable("Key results", [Field("Key"), Field("Value"), Field("Unit"), Field("Meaning")], rows)


def notes_table(notes: Iterable[Note], checks: Sequence[Check] = ()) -> ResultTable:
    """Warnings first. The checks add what was not checked, and the rules that no source confirms."""
    everything = dict.fromkeys([*notes, *_check_notes(checks)])
    ordered = sorted(everything, key=lambda note: _NOTE_ORDER.index(note.kind))
    return ResultTable("Notes", [Field("Kind"), Field("Note")], [(note.kind, note.text) for note in ordered])


def own_assumptions(inputs: Inputs) -> list[Note]:
    return [Note("assumption", row.text("Assumption")) for row in inputs.rows["Assumptions"]]


def summary_warnings(notes: Iterable[Note]) -> list[Paragraph]:
    warnings = [note.text for note in notes if note.kind == "warning"]
    if (more := len(warnings) - _WARNINGS_ON_SUMMARY) > 1:
        warnings[_WARNINGS_ON_SUMMARY:] = [f"There are {more} more warnings in Notes."]
    return [Paragraph(warning, "warning") for warning in warnings]


def unconfirmed_notes(rules: Iterable[Rule]) -> Iterable[Note]:
    for rule in (rule for rule in rules if rule.source is None):
        yield Note(
            "unconfirmed", f"{rule.name} ({rule.clause}) has not been compared with the standard's text."
        )


def _check_notes(checks: Sequence[Check]) -> Iterable[Note]:
    by_reason: dict[str, list[str]] = {}
    for check in checks:
        if check.status is Status.NOT_CHECKED:
            by_reason.setdefault(check.reason, []).append(check.name)
    yield from unconfirmed_notes(check.rule for check in checks if check.utilisation is not None)
    for reason, names in by_reason.items():
        yield Note("not checked", f"{_grouped(names)}. {reason}".strip())


def _grouped(names: Iterable[str]) -> str:
    """Each name once, and "Studs: a" with "Studs: b" as "Studs (a, b)"."""
    groups: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        head, _, tail = name.partition(": ")
        groups.setdefault(head, []).extend([tail] if tail else [])
    return "; ".join(f"{head} ({', '.join(tails)})" if tails else head for head, tails in groups.items())


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """For each check and place, the combination that governs."""
    found: dict[tuple[str, str], Check] = {}
    for check in worst_first(checks):
        found.setdefault((check.name, check.place), check)
    return list(found.values())


def worst_first(checks: Iterable[Check]) -> list[Check]:
    def rank(check: Check) -> tuple[int, bool, float]:
        minor = check.detailing and check.status is Status.PASSES
        return _STATUS_ORDER.index(check.status), minor, -(check.utilisation or 0.0)

    return sorted(checks, key=rank)


def checks_table(checks: Iterable[Check]) -> ResultTable:
    """A demand without any resistance fails, and its utilisation is empty."""
    fields = [
        *map(Field, ("Check", "Place", "Combination", "Demand", "Resistance", "Unit")),
        Field("Utilisation", decimals=3, kind="utilisation"),
        Field("Status", kind="status"),
        Field("Clause"),
    ]
    rows = [
        (
            check.name,
            check.place,
            check.combination,
            printed(check.demand, check.unit),
            printed(check.resistance, check.unit),
            check.unit,
            printed(check.utilisation, "-"),
            check.status.value,
            check.rule.clause,
        )
        for check in worst_first(checks)
    ]
    return ResultTable("Checks", fields, rows)


def governing(checks: Sequence[Check]) -> list[Check]:
    """The worst of each check in the order in which they were made, and further failures."""
    made = [check for check in checks if check.utilisation is not None]
    worst = {check.name: check for check in reversed(worst_first(made))}
    failing = [check for check in worst_first(made) if check.status is Status.FAILS][:_MOST_FAILURES]
    return [check for check in made if check is worst[check.name] or any(check is each for each in failing)]


def working_table(steps: Sequence[Step]) -> ResultTable:
    """The results are text, with the same five digits as the numbers in the formulas."""
    rows = [(step.symbol, step.formula or None, figure(step.value, step.unit)) for step in steps]
    return ResultTable("", [Field("Symbol"), Field("Formula and numbers"), Field("Result")], rows)


def working_items(checks: Iterable[Check], chapter: str = "") -> list[Item]:
    """Checks that were made, numbered from 1; `chapter` stands before each number."""
    return [item for at, check in enumerate(checks, 1) for item in _worked(f"{chapter}{at}", check)]


def _worked(number: str, check: Check) -> list[Item]:
    """From its clause to its verdict."""
    assert check.demand is not None
    assert check.resistance is not None
    rule, fails = check.rule, check.status is Status.FAILS
    origin = f"Agrees with: {rule.source}." if rule.source else "Not compared with the standard's text."
    where = "; ".join(filter(None, (check.place, check.combination)))
    ratio = " / ".join(figure(value, check.unit) for value in (check.demand, check.resistance))
    size = "no resistance" if check.utilisation == inf else f"{check.utilisation:.3f}"
    return [
        Heading(f"{number} {check.name}"),
        Paragraph(f"{where}. {rule.clause}: {rule.name}. {origin}", "quiet"),
        *([working_table(check.working)] if check.working else []),
        Paragraph(f"{ratio} = {size}: {check.status.value}", "fails" if fails else "passes"),
    ]


def conclusion(checks: Sequence[Check]) -> list[Paragraph]:
    """The verdict, and under it all that was not checked."""
    omitted = _grouped(check.name for check in checks if check.status is Status.NOT_CHECKED)
    return [verdict(checks), Paragraph(f"Not checked: {omitted or 'nothing'}.", "quiet")]


def verdict(checks: Sequence[Check]) -> Paragraph:
    """Whether the checks pass, which one governs, and that some were not made."""
    made = [check for check in worst_first(checks) if check.utilisation is not None]
    failed = sum(check.status is Status.FAILS for check in made)
    omitted = list(dict.fromkeys(check.name for check in checks if check.status is Status.NOT_CHECKED))
    rest = f" Not checked: {listed(omitted, most=2)}." if omitted else ""
    if not made:
        return Paragraph(f"No design check was made.{rest}", "warning")
    worst = made[0]
    size = "no resistance at all" if worst.utilisation == inf else f"utilisation {worst.utilisation:.3f}"
    governing = f"Governing: {', '.join(filter(None, (worst.name, worst.place, worst.combination, size)))}."
    if failed:
        return Paragraph(
            f"{failed} of {len(made)} checks fail{'s' * (failed == 1)}. {governing}{rest}", "fails"
        )
    return Paragraph(f"Every check that was made passes ({len(made)}). {governing}{rest}", "passes")
