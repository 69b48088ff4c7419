"""Where a formula comes from, so that a result can name what it rests on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    """A rule of a standard. `source` is the publication that confirms it; none means unconfirmed."""

    name: str
    clause: str
    source: str | None = None
