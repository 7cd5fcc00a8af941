"""Importing a library without the optional package that it would load on sight."""

import sys
import threading
from importlib import import_module


class _Refusal:
    """A finder that knows no such package, in the thread that made it. Other threads still do."""

    def __init__(self, package: str) -> None:
        self._package, self._thread = package, threading.get_ident()

    def find_spec(self, name: str, *_: object) -> None:
        if name.partition(".")[0] == self._package and threading.get_ident() == self._thread:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


def import_without(package: str, *modules: str) -> None:
    refusal = _Refusal(package)
    # The list is replaced and not changed, as another thread may be going through it.
    sys.meta_path = [refusal, *sys.meta_path]
    try:
        for module in modules:
            import_module(module)
    finally:
        sys.meta_path = [finder for finder in sys.meta_path if finder is not refusal]
