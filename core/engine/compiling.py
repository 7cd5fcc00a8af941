"""How the kernels are compiled by Numba, and where their machine code is kept."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

from platformdirs import user_cache_path

from core.runtime.unseen_package import import_without
from core.version import __version__

# If Numba sees SciPy, it loads SciPy's linear algebra. No kernel uses that, and the first answer
# would wait for it.
import_without("scipy", "numba", "numba.np.arraymath")

import numba  # noqa: E402
from numba.core import caching  # noqa: E402

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = Path(__file__).parent


def inner(function: Function) -> Function:
    """A part of a kernel. It allocates nothing, so reference counting is left out."""
    compiler = numba.njit(
        _nrt=False,
        forceinline=True,
        error_model="numpy",
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
    )
    return cast(Function, compiler(function))


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code is kept on disk where that is possible."""
    kernel = numba.njit(_nrt=False, nogil=True, no_cfunc_wrapper=True, error_model="numpy")(
        function
    )
    kernel._cache = _Cache(function)
    return cast(Function, kernel)


@cache
def _sources(home: Path) -> str:
    """A digest of all that entries in this folder may use: their own package, and what the engine
    has for kernels. Import-linter keeps them from its other modules.
    """
    shared = [f for f in _FOLDER.glob("*.py") if f.stem == "records" or b"inner" in f.read_bytes()]
    files = sorted({*shared, *home.rglob("*.py")})
    return sha256(b"".join([__version__.encode(), *map(Path.read_bytes, files)])).hexdigest()


def _folders(home: Path) -> list[Path]:
    """Numba notices only changes in an entry's own file, so a folder is named after the digest."""
    roots = [numba.config.CACHE_DIR or _FOLDER / "__pycache__"]
    with suppress(OSError, RuntimeError):  # the user may have no home
        roots.append(user_cache_path("crewfit"))
    return [Path(root, f"kernels-{_sources(home)[:12]}") for root in roots]


class _Locator(caching.InTreeCacheLocator):  # type: ignore[misc]
    def ensure_cache_path(self) -> None:
        """Numba would refuse a function whose folder is read-only. `_CacheFiles` finds another."""


class _CacheImpl(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's cache, on files of our own choosing."""

    _impl_class = _CacheImpl

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        home = Path(function.__code__.co_filename).parent
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CacheFiles(_folders(home), self._impl.filename_base, stamp)


class _CacheFiles:
    """Loads a kernel from any folder that has it, and saves it in the first that takes it.

    A file that is damaged, or cannot be written, costs a compilation and never the run.
    """

    def __init__(self, folders: list[Path], name: str, stamp: object) -> None:
        self._files = {
            folder: caching.IndexDataCacheFile(str(folder), name, stamp) for folder in folders
        }

    def load(self, key: object) -> object:
        for file in self._files.values():
            with suppress(Exception):  # a damaged pickle can raise anything
                if data := file.load(key):
                    return data
        _say_once_that_compiling_begins()
        return None

    def save(self, key: object, data: object) -> None:
        for folder, file in self._files.items():
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                try:
                    file.save(key, data)
                except Exception:  # its index may be damaged, so begin a new one
                    file.flush()
                    file.save(key, data)
                return
        _say_once_that_nothing_is_kept()

    def flush(self) -> None:
        for file in self._files.values():
            with suppress(OSError):
                file.flush()


@cache
def _say_once_that_compiling_begins() -> None:
    logging.getLogger("crewfit").info("Compiling the solver for its first use: up to a minute.")


@cache
def _say_once_that_nothing_is_kept() -> None:
    logging.getLogger("crewfit").warning(
        "The compiled solver cannot be saved, so every start compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that can be written."
    )
