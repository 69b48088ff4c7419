"""Rebuilds the example workbooks and the generated pages of the manual: python tasks.py generate"""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import spanbook
from spanbook.rule import Rule
from spanbook_addin.calculations import Calculation, calculate, calculations
from spanbook_addin.examples import example_names, example_workbook
from spanbook_addin.excel import samples
from spanbook_addin.excel.reference import manual_page
from spanbook_addin.report.layout import lay_out
from spanbook_addin.tables.declare import Column, Table
from spanbook_addin.xlsx.merge import write_results
from spanbook_addin.xlsx.reading import read_book

ROOT = Path(__file__).resolve().parents[1]


def calculated_example(name: str) -> bytes:
    source = example_workbook(name)
    book = read_book(source, name)
    return write_results(source, lay_out(calculate(book), book))


def pages() -> dict[Path, str]:
    """The text of each generated page."""
    tables = {
        ROOT / "docs" / f"{name}-tables.md": "\n".join(_table_reference(calculation)) + "\n"
        for name, calculation in calculations().items()
    }
    return tables | {ROOT / "docs" / "functions.md": manual_page(), ROOT / "docs" / "rules.md": _rules_page()}


def _rules() -> set[Rule]:
    """Every rule that a module of the engine declares, alone or in a collection."""
    found = set()
    for module in pkgutil.walk_packages(spanbook.__path__, "spanbook."):
        for value in vars(import_module(module.name)).values():
            members = (
                value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]
            )
            found |= {member for member in members if isinstance(member, Rule)}
    return found


def _rules_page() -> str:
    rules = sorted(_rules(), key=lambda rule: (rule.clause, rule.name))
    lines = [
        "<!-- Written by `python tasks.py generate` from the rules' declarations. Do not edit. -->",
        "# Rules and their sources\n",
        "The standards' own text was not at hand. Paragraph numbers may be wrong too. Each workbook's "
        "notes list",
        "the unconfirmed rules that it used: have someone who holds a copy compare them.\n",
        "## Not confirmed by any source\n\n| Clause | Rule |\n|---|---|",
        *(f"| {rule.clause} | {rule.name} |" for rule in rules if not rule.source),
        "\n## In agreement with a publication or a program\n\n| Clause | Rule | Source |\n|---|---|---|",
        *(f"| {rule.clause} | {rule.name} | {rule.source} |" for rule in rules if rule.source),
    ]
    return "\n".join(lines) + "\n"


def _table_reference(calculation: Calculation) -> Iterator[str]:
    yield "<!-- Written by `python tasks.py generate` from the tables' declarations. Do not edit. -->"
    yield f"# Input tables of `{calculation.name}`\n"
    yield "Bold columns are required. [Workbooks](workbooks.md) says how the tables are read."
    for table in calculation.tables:
        yield from _table(table)


def _table(table: Table) -> Iterator[str]:
    optional = "" if table.required else " Optional."
    limit = "" if table.settings else f" At most {table.most_rows} rows."
    yield f"\n## {table.name}\n"
    yield f"{table.help}{optional}{limit} In German: `{table.german}`.\n"
    yield f"| {'Setting' if table.settings else 'Column'} | Meaning | Values | Default | Also read as |"
    yield "|---|---|---|---|---|"
    for column in table.columns:
        header = f"**`{column.header}`**" if column.required else f"`{column.header}`"
        others = ", ".join(name for name in column.names if name != column.name)
        yield f"| {header} | {column.help} | {_values(column)} | {_default(column)} | {others} |"


def _default(column: Column) -> str:
    if isinstance(column.default, bool):
        return "yes" if column.default else "no"
    return "" if column.default is None else str(column.default)


def _values(column: Column) -> str:
    if column.kind == "choice":
        return ", ".join(
            name if german == name else f"{name} ({german})" for name, german in column.choices.items()
        )
    if not column.numeric:
        return "yes, no" if column.kind == "flag" else "text"
    limits = [
        f"{word} {limit:g}"
        for word, limit in (("from", column.minimum), ("to", column.maximum))
        if limit is not None
    ]
    return (
        f"{'0, or ' * column.or_zero}{'whole, ' * (column.kind == 'whole')}{' '.join(limits) or 'any number'}"
    )


def main() -> None:
    files = {path: text.encode() for path, text in pages().items()}
    files |= {ROOT / "workbooks" / f"{name}.xlsx": calculated_example(name) for name in example_names()}
    files |= {ROOT / "workbooks" / name: data for name, data in samples.workbooks().items()}
    for path, data in files.items():
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
            print(f"Wrote {path.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
