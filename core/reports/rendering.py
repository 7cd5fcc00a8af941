"""Draws charts for files, in a process of its own.

The renderer, vl-convert, aborts its process where others would raise: on a character that XML
forbids, and under a cap on address space. It also cuts long labels between the two halves of an
emoji, and then fails on the half. So it is shown neither kind of character, and it dies alone.
"""

import json
import re
import threading
from collections.abc import Mapping
from typing import Any

from core.model.errors import CrewfitError
from core.model.text import UNSHOWABLE, printable
from core.runtime.solver_process import ProcessEnded, SolverProcess

SECONDS_FOR_A_CHART = 120
STAND_INS = range(0xE000, 0xF900)
"""Unicode's private use area. Each takes one UTF-16 unit, so no cut can split it."""
_AWKWARD = re.compile(f"{UNSHOWABLE.pattern}|[\U00010000-\U0010ffff]")

_process, _turn = SolverProcess(__name__, "convert_here"), threading.Lock()


class NotDrawn(CrewfitError):
    """The renderer failed. Its text is a sentence on why."""


def get_ready() -> None:
    """Start the renderer, so that it loads while the charts are worked out. It returns at once."""
    try:
        _process.start()
    except (OSError, RuntimeError):
        return  # the first chart reports it


def to_svg(spec: Mapping[str, Any]) -> str:
    """Draw a Vega-Lite specification. The renderer escapes all text, and may fetch nothing."""
    stand_ins = _StandIns(spec)
    svg = _convert("vegalite_to_svg", stand_ins.put_into(spec), allowed_base_urls=[])
    return stand_ins.taken_out_of(svg)


def to_png(svg: str, scale: float) -> bytes:
    png: bytes = _convert("svg_to_png", svg, scale=scale)
    return png


class _StandIns:
    """A harmless character for each that the renderer cannot take, so that names stay distinct."""

    def __init__(self, spec: Mapping[str, Any]) -> None:
        used = set(json.dumps(spec, ensure_ascii=False))
        awkward = sorted(filter(_AWKWARD.match, used | set(map(chr, range(0x20)))))
        free = (chr(code) for code in STAND_INS if chr(code) not in used)
        self._for = {ord(sign): next(free, "\N{REPLACEMENT CHARACTER}") for sign in awkward}

    def put_into(self, value: Any) -> Any:
        if isinstance(value, str):
            return value if value.isascii() and value.isprintable() else value.translate(self._for)
        if isinstance(value, Mapping):
            return {self.put_into(key): self.put_into(part) for key, part in value.items()}
        if isinstance(value, list | tuple):
            return [self.put_into(part) for part in value]
        return value

    def taken_out_of(self, svg: str) -> str:
        back = {
            ord(stand_in): printable(chr(code))
            for code, stand_in in self._for.items()
            if ord(stand_in) in STAND_INS
        }
        return svg.translate(back)


def _convert(function: str, source: object, **options: object) -> Any:
    try:
        with _turn:
            return _process.call(function, source, options, timeout=SECONDS_FOR_A_CHART)
    except TimeoutError as error:
        raise NotDrawn("The chart renderer took too long.") from error
    except (ProcessEnded, OSError) as error:
        raise NotDrawn(
            "The chart renderer ended early, as it does under a cap on memory (ulimit -v)."
        ) from error
    except RuntimeError as error:
        raise NotDrawn("The chart renderer failed.") from error


def convert_here(function: str, source: object, options: Mapping[str, object]) -> Any:
    """Runs in the renderer's process."""
    import vl_convert

    return getattr(vl_convert, function)(source, **options)
