"""Numbers that were typed as text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from spanbook_addin.tables.cells import Cell
from spanbook_addin.tables.spelling import tidy

_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("’‘`´", "'"))
_NUMBER = re.compile(
    r"'?(?P<sign>[+-]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)"
    r"(?:[eE](?P<exponent>[+-]?[0-9]{1,3}))? ?(?P<unit>(?![0-9.,+-]).*)"
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[×x·⋅*] ?10(?:\^([+-]?\d+)|([⁻⁺]?[⁰¹²³⁴-⁹]+))")
_NO_FRACTION = re.compile(r"(?<=\d[.,])--?(?=$| )")


@dataclass(frozen=True)
class TextNumber:
    """The value under each decimal separator with which the text is a number, and the unit after it."""

    readings: dict[str, float]
    unit: str

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def _plain_digits(digits: str, separator: str) -> str | None:
    whole, _, fraction = digits.partition(separator)
    thousands = "," if separator == "." else "."
    grouped = re.fullmatch(rf"[1-9][0-9]{{0,2}}([{thousands}' ])[0-9]{{3}}(\1[0-9]{{3}})*", whole)
    if not (grouped or re.fullmatch("[0-9]*", whole)) or not re.fullmatch("[0-9]*", fraction):
        return None
    return f"{re.sub('[^0-9]', '', whole)}.{fraction}"


def _respelt(text: str) -> str:
    """2.9 × 10¹¹ as 2.9e11, and 100,- as 100,0."""
    text = _NO_FRACTION.sub("0", tidy(text).translate(_SIGNS))
    return _POWER_OF_TEN.sub(lambda power: f"e{(power[1] or power[2]).translate(_RAISED)}", text)


def parse_number(text: str) -> TextNumber | None:
    match = _NUMBER.fullmatch(_respelt(text)) if len(text) < 100 else None
    if match is None:
        return None
    readings = {
        separator: float(f"{match['sign']}{digits}e{match['exponent'] or 0}")
        for separator in ".,"
        if (digits := _plain_digits(match["digits"], separator))
    }
    return TextNumber(readings, match["unit"].strip("[]() ")) if readings else None


def decimal_separator(cells: Iterable[Cell]) -> str | None:
    """The separator that these cells' text numbers show, if they all agree on one."""
    numbers = (parse_number(cell) for cell in cells if isinstance(cell, str))
    shown = {next(iter(number.readings)) for number in numbers if number and len(number.readings) == 1}
    return shown.pop() if len(shown) == 1 else None
