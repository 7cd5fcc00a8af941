"""Windows refuses to replace a file that is being read, and to read one that is being replaced."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

Value = TypeVar("Value")

PAUSES = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 1.0)


def patiently(action: Callable[[], Value]) -> Value:
    """Tries again after a `PermissionError`, for about two seconds."""
    for pause in PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()
