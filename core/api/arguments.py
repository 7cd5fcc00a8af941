"""What the public functions share in checking their arguments."""

from collections.abc import Iterable
from typing import Any


def one_or_several(given: Any) -> list[Any]:
    """A single value or an iterable of them, as a list. A text is a single value."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
