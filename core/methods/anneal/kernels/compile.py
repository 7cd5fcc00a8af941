"""How the kernels are compiled and cached."""

from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = Path(__file__).parent
_SOURCES = sha256(b"".join(path.read_bytes() for path in sorted(_FOLDER.glob("*.py"))))


def inner(function: Function) -> Function:
    """A part of a kernel. It allocates nothing, so reference counting is left out."""
    compiler = numba.njit(
        _nrt=False, forceinline=True, error_model="numpy", no_cpython_wrapper=True
    )
    return cast(Function, compiler(function))


def entry(function: Function) -> Function:
    """A kernel that Python calls.

    Numba notices a change only in the entry's own file, so the cache is named after all of them.
    """
    usual = numba.config.CACHE_DIR
    root = Path(usual) if usual else _FOLDER / "__pycache__"
    numba.config.CACHE_DIR = str(root / f"kernels-{_SOURCES.hexdigest()[:12]}")
    try:
        compiler = numba.njit(_nrt=False, cache=True, nogil=True, error_model="numpy")
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_DIR = usual
