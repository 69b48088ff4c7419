"""The sheets of a report in German. Where a text stands decides whether it is ours or the user's."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from spanbook_addin.language.catalogue import catalogue
from spanbook_addin.language.translator import Translator
from spanbook_addin.report.content import Chart, Field, Heading, Item, Report, ResultTable, Sheet, Value
from spanbook_addin.tables.declare import Column, Table

_OUR_COLUMNS = frozenset(
    {"Check", "Clause", "Extreme", "Fibre", "Kind", "Meaning", "Model", "Origin", "Quantity", "Rule", "Sign"}
    | {"Side", "Side of max", "Side of min", "Status", "Symbol", "Unit", "Verdict"}
)
"""No cell of these is a text of the user's, even if it reads like one."""
_VARIANT_SHEETS = "Study"
"""On the sheets whose names begin so, the user's variants head the columns after Unit."""


def german_report(report: Report, translator: Translator, tables: Sequence[Table]) -> Report:
    sheets = _Sheets(translator, tables)
    return replace(report, title=translator.text(report.title), sheets=list(map(sheets.sheet, report.sheets)))


class _Sheets:
    def __init__(self, translator: Translator, tables: Sequence[Table]) -> None:
        self._translator = translator
        self._tables = {table.name: table for table in tables}

    def _own(self, text: str) -> str:
        return self._translator.text(text, own=True)

    def _label(self, text: str) -> str:
        """A heading or a series may be named after a case or a point."""
        return text if text in self._translator.keep else self._own(text)

    def sheet(self, sheet: Sheet) -> Sheet:
        variants = sheet.name.startswith(_VARIANT_SHEETS)
        items: list[Item] = []
        heading = ""
        for item in sheet.items:
            if isinstance(item, Chart):
                items.append(self._chart(item))
            elif isinstance(item, ResultTable):
                items.append(self._table(item, self._tables.get(item.name or heading), variants))
            else:
                heading = item.text
                way = self._label if isinstance(item, Heading) else self._translator.text
                items.append(replace(item, text=way(item.text)))
        return replace(sheet, name=self._own(sheet.name), title=self._own(sheet.title), items=items)

    def _chart(self, chart: Chart) -> Chart:
        return replace(
            chart,
            title=self._label(chart.title),
            x_axis=replace(chart.x_axis, title=self._own(chart.x_axis.title)),
            y_axis=replace(chart.y_axis, title=self._own(chart.y_axis.title)),
            series=[replace(each, name=self._label(each.name)) for each in chart.series],
        )

    def _table(self, table: ResultTable, declared: Table | None, variants: bool) -> ResultTable:
        names = [field.name for field in table.fields]
        if declared and not declared.settings and set(names) <= declared.by_name.keys():
            return self._repeated_input(table, [declared.column(name) for name in names])
        first_variant = names.index("Unit") + 1 if variants and "Unit" in names else len(names)
        fields = [
            field if index >= first_variant and not field.unit else self._field(field, self._own(field.name))
            for index, field in enumerate(table.fields)
        ]
        if declared and declared.settings and names[:2] == ["Setting", "Value"]:
            rows: Sequence[Sequence[Value]] = [self._setting(declared, row) for row in table.rows]
        else:
            rows = _rows(table.rows, [self._cells_of(field) for field in table.fields])
        return replace(table, name=self._own(table.name), fields=fields, rows=rows)

    def _field(self, field: Field, name: str) -> Field:
        return replace(field, name=name, unit=self._own(field.unit))

    def _cells_of(self, field: Field) -> Callable[[str], str]:
        if field.name == "Key":
            return str
        if field.name == "Layout":
            return self._translator.layout
        return self._own if field.name in _OUR_COLUMNS or field.kind == "status" else self._translator.text

    def _entries_of(self, column: Column) -> Callable[[str], str]:
        if column.kind == "text":
            return self._cells_of(Field(column.name))
        return lambda text: column.choices.get(text) or self._own(text)

    def _repeated_input(self, table: ResultTable, columns: Sequence[Column]) -> ResultTable:
        fields = [self._field(field, each.german) for field, each in zip(table.fields, columns, strict=True)]
        rows = _rows(table.rows, list(map(self._entries_of, columns)))
        return replace(table, name=self._own(table.name), fields=fields, rows=rows)

    def _setting(self, table: Table, row: Sequence[Value]) -> list[Value]:
        name, value, *rest = row
        column = table.column(str(name))
        value = self._entries_of(column)(value) if isinstance(value, str) else value
        return [column.german, value, *(self._own(cell) if isinstance(cell, str) else cell for cell in rest)]


def _rows(rows: Sequence[Sequence[Value]], ways: Sequence[Callable[[str], str]]) -> Sequence[Sequence[Value]]:
    """Column by column, so that each distinct text is translated once, and numbers are only passed on."""
    columns: list[Sequence[Value]] = list(zip(*rows, strict=True))
    for index, (cells, way) in enumerate(zip(columns, ways, strict=False)):
        if any(issubclass(kind, str) for kind in set(map(type, cells))):
            german: dict[Value, str] = {cell: way(cell) for cell in set(cells) if isinstance(cell, str)}
            columns[index] = [german.get(cell, cell) for cell in cells]
    return list(zip(*columns, strict=True))


def translated(report: Report, language: str, tables: Sequence[Table], keep: Collection[str]) -> Report:
    """The report with its sheets in this language. `tables` are the calculation's declared ones."""
    if language != "German":
        return report
    return german_report(report, Translator(catalogue("sheets"), tables, keep), tables)
