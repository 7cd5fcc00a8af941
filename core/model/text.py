"""Users' text, which may hold any character, where only some can be shown."""

import re
from collections.abc import Iterator

from core.model.cause import Cause
from core.model.diagnostic import Diagnostic

UNSHOWABLE = re.compile(
    "["
    "\x00-\x09\x0b-\x1f\x7f-\x9f"  # controls, but for the line break
    "\u2028\u2029"  # line and paragraph separators
    "\u202a-\u202e\u2066-\u2069"  # they would reorder the rest of the line
    "\ud800-\udfff\ufffe\uffff"  # no characters at all
    "]"
)
_SURROGATE = re.compile("[\ud800-\udfff]")


def printable(text: str) -> str:
    """The text with a space for each character that steers a terminal or that XML forbids."""
    return UNSHOWABLE.sub(" ", text)


def unicode_faults(what: str, *texts: str | None) -> Iterator[Diagnostic]:
    """Half of a surrogate pair cannot be encoded, so no file and no store could hold it."""
    if not _SURROGATE.search("".join(filter(None, texts))):
        return
    for text in dict.fromkeys(texts):
        if text and _SURROGATE.search(text):
            sentence = f"{what} {text[:60]!a} is not valid Unicode text."
            yield Diagnostic.fault(Cause.INVALID_TEXT, sentence)
