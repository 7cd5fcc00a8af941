"""Names come from files, and must not steer the terminal. All that a command prints passes here."""

import io
import sys
from typing import TextIO, cast

from core.model.text import printable


class _Guarded(io.TextIOBase):
    """It is no terminal, so libraries send it no colours of their own."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self.stream.encoding

    def write(self, text: str) -> int:
        return self.stream.write(printable(text))

    def flush(self) -> None:
        self.stream.flush()

    def fileno(self) -> int:
        return self.stream.fileno()

    def __del__(self) -> None:
        """The stream is not this object's to flush or close."""


def guard() -> None:
    """From now on, neither standard stream passes on a control character."""
    for name in ("stdout", "stderr"):
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
            setattr(sys, name, _Guarded(stream))


def unguarded(stream: TextIO) -> TextIO:
    """For a progress bar, which needs escape codes. Write no user's text to it."""
    guarded = cast(object, stream)
    return guarded.stream if isinstance(guarded, _Guarded) else stream
