"""Reads the German entries: each line of each text file in a folder is `English => German`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

_SLOT = re.compile(r"\{(|#|\*|own|name|input|layout)\}")


@dataclass(frozen=True)
class Pattern:
    """An entry with slots between its pieces. They keep their order, so no two numbers can change places."""

    english: tuple[str, ...]
    slots: tuple[str, ...]
    german: tuple[str, ...]


def pattern(english: str, german: str) -> Pattern:
    parts, pieces = _SLOT.split(english), german.split("{}")
    if len(pieces) != len(parts[::2]):
        raise ValueError(f"The German of {english!r} needs one {{}} for each slot.")
    return Pattern(tuple(parts[::2]), tuple(parts[1::2]), tuple(pieces))


class Catalogue:
    def __init__(self, entries: Iterable[tuple[str, str]]) -> None:
        self.texts: dict[str, str] = {}
        patterns = []
        for english, german in entries:
            if _SLOT.search(english):
                patterns.append(pattern(english, german))
            else:
                self.texts[english] = german
        # The pattern that says most of a text itself is the one that was written for it.
        patterns.sort(key=lambda each: -sum(map(len, each.english)))
        self._patterns = [(max(each.english, key=len), each) for each in patterns]

    def patterns_in(self, text: str) -> list[Pattern]:
        """Those whose longest piece occurs in the text, the most telling first."""
        return [each for piece, each in self._patterns if piece in text]


def entries(folder: str) -> Iterator[tuple[str, str]]:
    for file in sorted(files(__package__).joinpath(folder).iterdir(), key=lambda file: file.name):
        for line in file.read_text(encoding="utf-8").splitlines() if file.name.endswith(".txt") else ():
            if line.strip() and not line.startswith("#"):
                english, arrow, german = line.partition(" => ")
                if not arrow:
                    raise ValueError(f"{file.name}: {line!r} lacks ' => ' and its German.")
                yield english, german


@cache
def catalogue(folder: str) -> Catalogue:
    """That of the result "sheets" or of the "templates"."""
    return Catalogue(entries(folder))
