"""A result value as a terminal shows it."""

from spanbook_addin.report.content import Value


def brief(value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value:.5g}"
    return "-" if value is None else str(value)
