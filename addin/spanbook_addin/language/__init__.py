"""German for texts. Engine and calculations write English only."""

from collections.abc import Collection

from spanbook_addin.language.catalogue import catalogue
from spanbook_addin.language.translator import Translator


def translate(text: str, language: str, keep: Collection[str] = ()) -> str:
    """The text in "English" or "German". One without an entry stays English; `keep` are the user's texts."""
    return Translator(catalogue("sheets"), keep=keep).text(text) if language == "German" else text
