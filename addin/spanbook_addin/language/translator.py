"""Turns one English text into German, wholly or not at all.

A text is a row of phrases with punctuation between them. A phrase is a text of the user's, an entry of the
catalogue, a declared name, something without words, or a pattern whose slots hold such things in turn.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache

from spanbook_addin.language.catalogue import Catalogue, Pattern
from spanbook_addin.language.symbols import is_neutral, numbers, unquoted
from spanbook_addin.tables.declare import Table

_BETWEEN = re.compile(r"(?<=[.?]) |[;:,] | [=+×] | and | or ")
_PAUSE = re.compile(r"[.,;:](?: |$)")
_CONJUNCTIONS = {" and ": " und ", " or ": " oder "}
_LONGEST_SLOT = 160
"""In letters, for one phrase. It bounds how deeply patterns nest."""
_LONGEST_PHRASE = 24
"""In marks of punctuation. It keeps the work on a long list proportional to its length."""


def declared_names(tables: Sequence[Table]) -> dict[str, str]:
    """Tables, columns and choices. Where two tables differ on a column, "Table: Column" tells them apart."""
    names = {table.name: table.german for table in tables}
    for table in tables:
        for column in table.columns:
            names.setdefault(column.name, column.german)
            for mark in (": ", ", "):
                names[table.name + mark + column.name] = table.german + mark + column.german
            for choice, german in column.choices.items():
                names.setdefault(choice, german or choice)
    return names


class Translator:
    """`keep` are the user's texts. It remembers what it has translated, so it serves one workbook."""

    def __init__(
        self, catalogue: Catalogue, tables: Sequence[Table] = (), keep: Collection[str] = ()
    ) -> None:
        self._catalogue = catalogue
        self._declared = declared_names(tables)
        self.keep = frozenset(keep)
        self._ours = cache(self._our_phrase)
        self._row = cache(self._row_of_phrases)

    def text(self, text: str, own: bool = False) -> str:
        """German, or else the text as it is. `own` says that it is ours even if the user has the same one."""
        return self.german(text, own) or text

    def german(self, text: str, own: bool = False) -> str | None:
        """None if any part has no German, or if a number would change."""
        found = (self._ours(text) if own else None) or self._row(text)
        return found if found == text or (found and numbers(found) == numbers(text)) else None

    def layout(self, name: str) -> str:
        """The name of a proposed layout, which must differ from each of the user's."""
        german = self.text(name)
        return name if german in self.keep else german

    def _phrase(self, text: str) -> str | None:
        if text in self.keep or (text.endswith(".") and text[:-1] in self.keep):
            return text
        return self._ours(text)

    def _entry(self, text: str) -> str | None:
        return self._catalogue.texts.get(text) or self._declared.get(text)

    def _our_phrase(self, text: str) -> str | None:
        if found := self._entry(text):
            return found
        if is_neutral(text):
            return text
        # Calculations change the first letter of a name to suit its place; German nouns keep their capital.
        if found := self._entry(text[0].swapcase() + text[1:]):
            return found[0].upper() + found[1:] if text[0].isupper() else found
        # Without its full stop first, or a pattern that ends in a slot would take the stop into it.
        if text.endswith(".") and not text.endswith("...") and (found := self._ours(text[:-1])):
            return found + "."
        for pattern in self._catalogue.patterns_in(text):
            if text.startswith(pattern.english[0]) and text.endswith(pattern.english[-1]):
                rest = self._filled(pattern, 0, text[len(pattern.english[0]) :])
                if rest is not None:
                    return pattern.german[0] + rest
        return None

    def _filled(self, pattern: Pattern, slot: int, text: str) -> str | None:
        """The German from this slot on."""
        piece, last = pattern.english[slot + 1], slot + 1 == len(pattern.slots)
        opening = "" if slot or pattern.english[0] else pattern.slots[0]
        for end in _places(piece, text, last):
            if opening and not _may_open(opening, text[:end]):
                return None
            if held := self._slot(pattern.slots[slot], text[:end]):
                rest = "" if last else self._filled(pattern, slot + 1, text[end + len(piece) :])
                if rest is not None:
                    return held + pattern.german[slot + 1] + rest
        return None

    def _slot(self, kind: str, text: str) -> str | None:
        if kind not in ("#", "*") and len(text) > _LONGEST_SLOT:
            return text if text in self.keep else None
        match kind:
            case "#":
                return text if is_neutral(text) else None
            case "*":
                return self._row(text)
            case "own":
                return self._ours(text) or self._phrase(text)
            case "input":
                return self._declared.get(text) or self._entry(text) or self._slot("#", text)
            case "name":
                return text if text in self.keep else None
            case "layout":
                return self._phrase(text) and self.layout(text)
        return self._phrase(text)

    def _row_of_phrases(self, text: str) -> str | None:
        """Takes the longest phrase that leaves a rest which can be translated too."""
        if (whole := self._phrase(text)) is not None:
            return whole
        marks = list(_BETWEEN.finditer(text))
        starts = [0, *(mark.end() for mark in marks)]
        ends = [*(mark.start() for mark in marks), len(text)]
        between = [*(_CONJUNCTIONS.get(mark[0], mark[0]) for mark in marks), ""]
        dead_ends: set[int] = set()

        def phrases(first: int) -> Iterator[tuple[int, str]]:
            for last in reversed(range(first, min(first + _LONGEST_PHRASE, len(ends)))):
                if last + 1 not in dead_ends and (found := self._phrase(text[starts[first] : ends[last]])):
                    yield last + 1, found + between[last]

        path = [(0, "", phrases(0))]
        while path:
            first, _, choices = path[-1]
            if first == len(ends):
                return "".join(german for _, german, _ in path)
            if step := next(choices, None):
                path.append((*step, phrases(step[0])))
            else:
                dead_ends.add(path.pop()[0])
        return None


def _may_open(kind: str, text: str) -> bool:
    """A slot at the start of a pattern must not reach back into the phrases before it."""
    return kind == "*" or (len(text) <= _LONGEST_SLOT and not (kind == "#" and _PAUSE.search(unquoted(text))))


def _places(piece: str, text: str, last: bool) -> Iterator[int]:
    """Where the piece may begin, after a slot that is not empty."""
    if last:
        yield from [len(text) - len(piece)] * (len(text) > len(piece))
        return
    place = 0
    while (place := text.find(piece, place + 1)) > 0:
        yield place
