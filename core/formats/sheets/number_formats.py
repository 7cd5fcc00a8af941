"""What Excel's number formats show, as far as it changes what a cell means."""

import re
from functools import lru_cache

from core.formats.sheets.sheet import FormattedNumber, as_text

BUILT_IN = {
    2: "0.00",
    19: "h:mm:ss AM/PM",
    21: "h:mm:ss",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
}
LONGEST_FORMAT = 255

_PIECE = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|.)', re.DOTALL | re.IGNORECASE)
_DIGITS = ("0", "#", "?")


@lru_cache(maxsize=256)
def _pieces(code: str) -> tuple[tuple[str, bool], ...]:
    """The format for positive numbers, as pieces of text and whether each stands for itself."""
    pieces = []
    for quoted, escaped, sign in _PIECE.findall(code[:LONGEST_FORMAT]):
        if sign == ";":
            break
        if quoted or escaped or sign:
            pieces.append((quoted or escaped or sign, not sign or sign in " -:()€$£"))
    return tuple(pieces)


def shows_seconds(code: str) -> bool:
    return any(text in "sS" and not literal for text, literal in _pieces(code))


def adds_to_a_number(code: str) -> bool:
    """Whether it is a format of plain numbers with zeros or words of its own."""
    signs = "".join(text for text, literal in _pieces(code) if not literal).lower()
    words = "".join(text for text, literal in _pieces(code) if literal).strip(" €$£()")
    plain = signs == "general" or re.fullmatch(r"[0#?,]+(\.[0#?]*)?", signs)
    return bool(plain and (words or "00" in signs))


def shown(value: float, code: str) -> FormattedNumber | None:
    """None if the format shows no more than the number does."""
    pieces = list(_pieces(code))
    places = [n for n, (text, literal) in enumerate(pieces) if not literal]
    signs = "".join(pieces[n][0] for n in places).replace(",", "")
    whole, _, decimals = signs.partition(".")
    if not 0 <= value < 1e15:
        return None
    texts = [text if literal else "" for text, literal in pieces]
    if decimals or whole.lower() == "general":
        number = f"{value:.{len(decimals)}f}" if decimals else as_text(value)
        if not any(texts) and (value.is_integer() or float(number) != value):
            return None
        texts[places[0]] = number
    else:
        digits = str(round(value)).zfill(whole.count("0"))
        slots = [n for n in places if pieces[n][0] in _DIGITS]
        for slot in reversed(slots[1:]):
            texts[slot], digits = digits[-1:], digits[:-1]
        texts[places[0]] = digits
    text = "".join(texts).strip()
    return None if text == as_text(value) else FormattedNumber(value, text)
