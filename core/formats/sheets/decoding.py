"""From bytes to text. A mark or valid UTF-8 settles the encoding; a code page is reported."""

import codecs
import re

from charset_normalizer import from_bytes

from core.model.cause import Cause
from core.model.diagnostic import Diagnostic, Place
from core.model.errors import refusal

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = ("cp1252", "cp850", "mac_roman")
"""What Excel writes as CSV, CSV (MS-DOS) and CSV (Macintosh) in western Europe and the Americas."""
OTHERS = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]
SAMPLE = 200_000

_LETTERS = "äöüßéèêëàáâãçñóòôõúùûíîïåøæœÄÖÜÉÈÀÁÇÑÓÚÍÅØÆ"
_SIGNS = "€£°µ§²³·×…„“”‘«»"
_ODD = re.compile(
    rf"[^\x00-\x7f{_LETTERS}{_SIGNS}–—’\xa0]|[A-Za-z][{_SIGNS}][a-z]|[{_LETTERS}]{{4}}|[a-z][À-Ý]"
)


def decode(data: bytes, encoding: str | None, notices: list[Diagnostic]) -> str:
    """The text. If its code page had to be guessed, a notice is appended to `notices`."""
    encoding = encoding or _unicode_form(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise refusal(
            Cause.INVALID_OPTION,
            f'Unknown encoding "{encoding}". Try utf-8 or cp1252.',
            option="encoding",
        ) from None
    except ValueError:
        if encoding:
            raise refusal(
                Cause.WRONG_ENCODING, f"The file is not valid {encoding} text.", option="encoding"
            ) from None
        _refuse_damaged_utf8(data)
        encoding = _code_page(data)
        text = data.decode(encoding)
        if example := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text):
            sentence = (
                f'The file is not UTF-8 and was read as {encoding}. If "{example[0]}" looks wrong, '
                "set the encoding or save it as CSV UTF-8."
            )
            notices.append(Diagnostic.notice(Cause.GUESSED_ENCODING, sentence, option="encoding"))
    if "\x00" in text.rstrip("\x00"):
        raise refusal(
            Cause.WRONG_KIND_OF_FILE, "The file is not text. Use CSV, TSV, xlsx, ods or JSON."
        )
    return text.lstrip("\ufeff").rstrip("\x00\x1a")


def _unicode_form(data: bytes) -> str | None:
    if marked := next((name for mark, name in MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd and odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if odd and even.count(0) > len(even) / 2 > odd.count(0) else None


def _refuse_damaged_utf8(data: bytes) -> None:
    """Reading UTF-8 with a few stray bytes as a code page would garble all its other letters."""
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    if text.startswith("\ufeff") or len(text) - len(text.encode("ascii", "ignore")) >= 2 * stray:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise refusal(
            Cause.WRONG_ENCODING,
            f"Line {line} has a character that is not UTF-8, unlike the rest. Retype it.",
            Place(row=line),
        )


def _code_page(data: bytes) -> str:
    """Detectors go wrong on a few umlauts, so the usual pages are tried first."""
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:SAMPLE]
    readable = [name for name in (*WESTERN, *OTHERS) if _can_decode(data, name)]
    texts = {name: lines.decode(name) for name in WESTERN if name in readable}
    if plausible := [name for name, text in texts.items() if not _ODD.search(text)]:
        # The DOS and Macintosh pages swap one common letter for another: let German decide.
        by_umlauts = max(plausible, key=lambda name: sum(map(texts[name].count, "äöüß")))
        return WESTERN[0] if WESTERN[0] in plausible else by_umlauts
    best = from_bytes(lines, cp_isolation=readable).best()
    return best.encoding if best and _can_decode(data, best.encoding) else readable[0]


def _can_decode(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except ValueError:
        return False
    return True
