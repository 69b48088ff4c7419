"""A column's declaration as Excel's data validation: help, drop-down and limits."""

from textwrap import shorten
from typing import Any

from spanbook_addin.language.declarations import template_word
from spanbook_addin.tables.declare import Column

YES, NO = "yes", "no"

_LONGEST_TITLE, _LONGEST_MESSAGE, _LONGEST_LIST = 32, 255, 255


def as_typed(value: object, language: str = "English") -> str:
    if isinstance(value, bool):
        return template_word(YES if value else NO, language)
    return f"{value:.12g}" if isinstance(value, float | int) else str(value)


def described(column: Column, language: str = "English") -> str:
    """The help, with what a blank cell means."""
    if column.default is None:
        return column.help
    return f"{column.help} {template_word('Blank', language)}: {as_typed(column.default, language)}."


def fits_inline(column: Column) -> bool:
    """Whether the choices can stand in the rule itself, rather than in cells."""
    text = ",".join(column.choices)
    return len(text) <= _LONGEST_LIST and not any("," in each or '"' in each for each in column.choices)


def _advice(column: Column, language: str) -> str:
    low, high = column.minimum, column.maximum
    kind = "a whole number" if column.kind == "whole" else "a number"
    words = f" from {as_typed(low)}" if low is not None else ""
    words += f" {'to' if words else 'up to'} {as_typed(high)}" if high is not None else ""
    unit = f" {column.unit}" if words and column.unit not in ("", "-") else ""
    zero = template_word(", or 0", language) * column.or_zero
    return f"{template_word(f'Type {kind}{words}', language)}{unit}{zero}."


def _number_rule(column: Column, cell: str) -> dict[str, Any]:
    low = -1e300 if column.minimum is None else column.minimum
    high = 1e300 if column.maximum is None else column.maximum
    if column.or_zero:
        within = f"AND({cell}>={low:.12G},{cell}<={high:.12G})"
        return {"validate": "custom", "value": f"=AND(ISNUMBER({cell}),OR({cell}=0,{within}))"}
    kind = "integer" if column.kind == "whole" else "decimal"
    return {"validate": kind, "criteria": "between", "minimum": f"={low:.12G}", "maximum": f"={high:.12G}"}


def validation(column: Column, cell: str, source: str | None, language: str = "English") -> dict[str, Any]:
    """XlsxWriter's options for the cells from `cell` down. `source` is the formula of a list in cells.

    A rule only warns: the reader also takes other units and German words, and it has the last word.
    """
    rule: dict[str, Any] = {"validate": "any"}
    advice = template_word("Pick one from the list.", language)
    if source:
        # A name may be typed before it is defined, or come from a further table.
        rule = {"validate": "list", "source": source, "show_error": column.kind == "choice"}
    elif column.kind == "flag":
        rule = {"validate": "list", "source": [as_typed(flag, language) for flag in (True, False)]}
    elif column.choices:
        rule = {"validate": "list", "source": list(column.choices)}
    elif column.numeric:
        rule, advice = _number_rule(column, cell), _advice(column, language)
    title = shorten(column.header, _LONGEST_TITLE, placeholder="…")
    message = shorten(described(column, language), _LONGEST_MESSAGE, placeholder="…")
    prompt = {"input_title": title, "input_message": message}
    if rule["validate"] == "any":
        return rule | prompt
    return rule | prompt | {"error_type": "warning", "error_title": title, "error_message": advice}
