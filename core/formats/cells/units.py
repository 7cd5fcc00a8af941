"""Units of time, and ways of writing a time, by their English and German names."""

import re

from core.formats.cells.words import plain

SECONDS_PER = {
    "milliseconds": 0.001,
    "tmu": 0.036,
    "1/100 min": 0.6,
    "seconds": 1,
    "1/100 h": 36,
    "minutes": 60,
    "hours": 3600,
    "days": 86_400,
}
DIGIT_CLOCKS = ("h.mm", "hhmm", "hhmmss")
"""Hours and minutes in a plain number: 6.30, 630 and 63000."""
NAMES = {
    "minutes": "min mins minute minutes Minuten m mn Dezimalminuten",
    "seconds": "s sec secs second seconds Sek Sekunde Sekunden",
    "hours": "h hr hrs hour hours hur Std Stdn Stunde Stunden Dezimalstunden Industriestunden",
    "days": "d day days Tag Tage Tagen",
    "milliseconds": "ms msec millis millisecond milliseconds Millisekunden",
    "1/100 h": "Industrieminute Industrieminuten Hundertstelstunden",
    "1/100 min": "cmin centiminutes Zentiminuten Hundertstelminuten",
    "tmu": "tmu",
    "metres": "metre metres meter meters Metern",
    "percent": "percent pct Prozent",
}

_H = "(?:hh?|hrs?|hours?|std|stunden)"
_M = "(?:mm?|mi|mins?|minute[ns])"
_S = "(?:ss?|se[ck]s?|seconds|sekunden)"
_HUNDREDTHS = "(?:hundred|100)ths? of a"
_PHRASES = {
    "h:mm": rf"\[?{_H}\]?\.? ?: ?{_M}(?: ?: ?{_S})?|\b(?:24|12) ?-?(?:h|hours?|std)",
    "m:ss": rf"\[?{_M}\]?\.? ?: ?{_S}|mmss|mm?[.,]ss|min[ ./]*se[ck]",
    "h.mm": r"hh?[.,]mm",
    "hhmmss": r"hh?mmss",
    "hhmm": r"hh?mm|military(?: time)?",
    "1/100 h": rf"(?:1/100|0[.,]01|{_HUNDREDTHS}n) ?(?:{_H}|stunde)|industrial minutes?",
    "1/100 min": rf"(?:1/100|0[.,]01|{_HUNDREDTHS}) ?(?:{_M}|minute)",
    "percent": r"%",
}
_PHRASE = re.compile(
    "|".join(rf"((?<![a-z])(?:{pattern})(?![a-z]))" for pattern in _PHRASES.values()), re.IGNORECASE
)
_BY_NAME = {plain(name): unit for unit, names in NAMES.items() for name in names.split()}


def unit_of(word: str) -> str | None:
    return _BY_NAME.get(plain(word[:40]))


def take_phrases(text: str) -> tuple[str, list[str]]:
    """The text without units of several words or signs, such as hh:mm, and those units."""
    units = [list(_PHRASES)[(found.lastindex or 1) - 1] for found in _PHRASE.finditer(text)]
    return (_PHRASE.sub(" ", text) if units else text), units
