"""What reads the same in both languages: numbers, units, symbols, clauses and cell addresses."""

import re

_NO_WORDS = re.compile(r'"[^"]*"|[^\s(]*_\w+(?:,\w+)*')
_WORD = re.compile(
    r"(?<!\w)(?:[A-Za-z][a-z]{2,}|ULS|SLS|[aA][st]|[bB]y|[iI][fnst]|[nN]o|[oO][fnr]|[tT]o|up|Eq)(?!\w)"
)
_FUNCTIONS = frozenset(("abs", "cos", "cot", "exp", "max", "min", "rad", "sin", "sqrt", "tan"))
_ADDRESS = re.compile(r"(?:'[^']+'|[^\s!]+)!\$?[A-Z]{1,3}\$?\d+")
_NUMBER = re.compile(r"(?:(?<!\w)[-+−])?\d+(?:[.,]\d+)*")


def is_neutral(text: str) -> bool:
    """Whether there is no word to translate. What stands in quotes is the user's."""
    if _ADDRESS.fullmatch(text):
        return True
    bare = _NO_WORDS.sub(" ", text) if '"' in text or "_" in text else text
    return all(word[0] in _FUNCTIONS for word in _WORD.finditer(bare))


def numbers(text: str) -> list[str]:
    """Each number as it is written, with its sign."""
    return _NUMBER.findall(text)
