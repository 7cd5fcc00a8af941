"""Any text as plain ASCII that LaTeX prints without a package, and that can become no command."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from anyascii import anyascii

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_MATHS = {
    **{chr(0x3B1 + place): name for place, name in enumerate(_GREEK.split()) if name != "-"},
    "Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Λ": "Lambda", "Ξ": "Xi", "Π": "Pi", "Σ": "Sigma",
    "Φ": "Phi", "Ψ": "Psi", "Ω": "Omega", "µ": "mu", "∆": "Delta", "∑": "Sigma",
    "≤": "leq", "≥": "geq", "≠": "neq", "≈": "approx", "±": "pm", "×": "times", "÷": "div",
    "∞": "infty", "√": "surd", "∈": "in", "→": "rightarrow", "←": "leftarrow",
    "↔": "leftrightarrow", "↑": "uparrow", "↓": "downarrow", "·": "cdot", "•": "bullet",
}  # fmt: skip
_NAMED = {
    "\\": "textbackslash", "~": "textasciitilde", "^": "textasciicircum", "<": "textless",
    ">": "textgreater", "|": "textbar", "`": "textasciigrave", "–": "textendash",
    "—": "textemdash", "…": "dots", "€": "texteuro", "£": "pounds", "§": "S", "ß": "ss",
    "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "“": "textquotedblleft", "”": "textquotedblright",
}  # fmt: skip
_COMMANDS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after a line's end, they would be its argument
    **{sign: f"$\\{name}$" for sign, name in _MATHS.items()},
    **{sign: f"\\{name}{{}}" for sign, name in _NAMED.items()},
    '"': "''", "−": "$-$", "°": r"$^\circ$", "²": "$^2$", "³": "$^3$",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_WIDTHS = {
    **dict.fromkeys(" !'(),.:;[]fijlrt|-·I", 0.39),
    **dict.fromkeys(" ,.il", 0.33),
    **dict.fromkeys("0123456789aceosgz/_", 0.5),
    **dict.fromkeys("bdhknpquvxy", 0.56),
    **dict.fromkeys("MW—…→←↔∞Œ", 1.2),
    **dict.fromkeys("Æ", 0.92),
}
_USUAL_WIDTH = 0.84


class Glyph(NamedTuple):
    code: str
    width: float
    """In em of LaTeX's standard font. It errs on the wide side."""


def escaped(text: str) -> str:
    return joined(glyphs(text))


@lru_cache(maxsize=10_000)
def width(text: str) -> float:
    return sum(glyph.width for glyph in glyphs(text))


def joined(parts: list[Glyph]) -> str:
    """Hyphens stay hyphens, where TeX would make a dash of two."""
    return re.sub("-(?=-)", "-{}", "".join(glyph.code for glyph in parts))


def glyphs(text: str) -> list[Glyph]:
    """What the standard fonts lack is written in Latin letters, as "Tsekh" for a Russian shop."""
    return [glyph for sign in unicodedata.normalize("NFC", text) for glyph in _glyphs(sign)]


def _glyphs(sign: str) -> Iterator[Glyph]:
    parts = unicodedata.normalize("NFD", sign)
    base, marks = parts[0], parts[1:]
    if sign.isspace() or unicodedata.category(sign) == "Cc":
        yield Glyph(" ", _WIDTHS[" "])
    elif sign in _COMMANDS or sign.isascii():
        spacing = 0.6 if sign in _MATHS and not sign.isalpha() else 0
        yield Glyph(_COMMANDS.get(sign, sign), _WIDTHS.get(sign, _USUAL_WIDTH) + spacing)
    elif base.isascii() and base.isalpha() and marks in _ACCENTS:
        yield Glyph(f"\\{_ACCENTS[marks]}{{{base}}}", _WIDTHS.get(base, _USUAL_WIDTH))
    elif base.isalpha() and base in _MATHS:  # Greek, without its accent
        yield from _glyphs(base)
    elif unicodedata.category(sign) not in ("Cf", "Mn") or anyascii(sign):
        for letter in anyascii(sign) or "?":
            yield from _glyphs(letter)
