"""A page's instructions, replayed into one rectangle of values."""

from spanbook_addin.report.content import Value
from spanbook_addin.report.instructions import Area, Block, Format, Formula, Page


class Cells:
    def __init__(self, page: Page) -> None:
        blocks = [each for each in page.instructions if isinstance(each, Block) and each.values]
        areas = [Area(each.row, each.column, len(each.values), len(each.values[0])) for each in blocks]
        areas += [each.area for each in page.instructions if isinstance(each, Format)]
        self.rows = max([1, *(area.row + area.rows for area in areas), *(r + 1 for r in page.row_heights)])
        self.columns = max([1, len(page.column_widths), *(area.column + area.columns for area in areas)])
        self.values: list[list[Value]] = [[None] * self.columns for _ in range(self.rows)]
        for block in blocks:
            for row, values in enumerate(block.values, block.row):
                self.values[row][block.column : block.column + len(values)] = values
        self.formulas = [each for each in page.instructions if isinstance(each, Formula)]
        for formula in self.formulas:
            self.values[formula.row][formula.column] = formula.expected

    def column(self, area: Area) -> list[Value]:
        return [row[area.column] for row in self.values[area.row : area.row + area.rows]]
