"""What reads the same in both languages: numbers, units, symbols, clauses and cell addresses."""

import re

_QUOTED = re.compile(r'"[^"]*"')
_SUBSCRIPTED = re.compile(r"\w*_\w+(?:,\w+)*")
_WORD = re.compile(
    r"(?<!\w)(?:[A-Za-z][a-z]{2,}|ULS|SLS|[aA][st]|[bB]y|[iI][fnst]|[nN]o|[oO][fnr]|[tT]o|up|Eq)(?!\w)"
)
_FUNCTIONS = frozenset(("abs", "cos", "cot", "exp", "max", "min", "rad", "sin", "sqrt", "tan"))
_ADDRESS = re.compile(r"[^!:;]{1,33}![A-Z]{1,3}\d+")
_NUMBER = re.compile(r"(?:(?<!\w)[-+−])?\d+(?:[.,]\d+)*")


def unquoted(text: str) -> str:
    return _QUOTED.sub('""', text)


def is_neutral(text: str) -> bool:
    """Whether there is no word to translate. What stands in quotes is the user's."""
    if _ADDRESS.fullmatch(text):
        return True
    bare = _SUBSCRIPTED.sub("", unquoted(text)) if "_" in text else unquoted(text)
    return all(word[0] in _FUNCTIONS for word in _WORD.finditer(bare))


def numbers(text: str) -> list[str]:
    """Each number as it is written, with its sign."""
    return _NUMBER.findall(text)
