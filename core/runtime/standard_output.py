"""Keeps standard output for one answer, whatever libraries and child processes print."""

import os
import sys
from typing import TextIO

_reserved: list[TextIO] = []


def reserve() -> None:
    """Until the process ends, all other output goes to standard error.

    The file descriptor itself is redirected, as compiled libraries do not use `sys.stdout`.
    A host that has replaced `sys.stdout`, such as a notebook, is left alone.
    """
    if _reserved or sys.stdout is None or sys.stdout is not sys.__stdout__:
        return
    elsewhere = os.open(os.devnull, os.O_WRONLY) if sys.stderr is None else sys.stderr.fileno()
    _reserved.append(os.fdopen(os.dup(1), "w", encoding="utf-8"))
    os.dup2(elsewhere, 1)


def stream() -> TextIO:
    """The real standard output."""
    return _reserved[0] if _reserved else sys.stdout
