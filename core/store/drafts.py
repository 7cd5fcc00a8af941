"""A store is built as a draft beside its place, so that it appears whole or not at all."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import duckdb

from core.store.migration import migrate
from core.store.opening import StoreLocked, beside, connected

FORMAT = "v1.0.0"
"""The storage format of a draft. By default DuckDB takes its newest, which older ones refuse."""


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    draft = beside(path, f".{uuid4().hex}.new")
    try:
        yield draft
    finally:
        for file in (draft, beside(draft, ".wal")):
            with suppress(OSError):
                file.unlink()


def remove_abandoned(path: Path) -> None:
    """Clears up after killed processes. While the caller holds the store, nobody needs a draft."""
    pattern = re.compile(re.escape(path.name) + r"\.[0-9a-f]{32}\.new(\.wal.*)?")
    with suppress(OSError):
        for file in path.parent.iterdir():
            if pattern.fullmatch(file.name):
                file.unlink(missing_ok=True)


def create_if_missing(path: Path) -> None:
    """An empty file counts as missing. Several processes may try this at once."""
    if _is_there(path):
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with _alone_in(path.parent), draft_of(path) as draft:
        try:
            if not _is_there(path):
                with connected(draft, storage_compatibility_version=FORMAT) as connection:
                    migrate(connection, draft)
                _put_in_place(draft, path)
        except (OSError, duckdb.Error):
            if not _is_there(path):  # else another process was first, and removed the draft
                raise


def _is_there(path: Path) -> bool:
    try:
        return path.stat().st_size > 0 or path.is_dir()
    except FileNotFoundError:
        return False


def _put_in_place(draft: Path, path: Path) -> None:
    """Unlike a rename, a link never replaces a store that has appeared meanwhile."""
    if _is_there(path):
        return
    with suppress(FileNotFoundError):  # the log of a deleted store must not be replayed on this one
        beside(path, ".wal").rename(beside(path, f".{uuid4().hex}.orphaned.wal"))
    with suppress(FileNotFoundError):
        if path.stat().st_size == 0:
            path.unlink()
    try:
        os.link(draft, path)
    except OSError:  # it exists by now, or the file system has no links
        if not path.exists():
            draft.rename(path)


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Keeps other creators out, where folders can be locked."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise StoreLocked("Another program has locked its folder.") from None
        except OSError:
            pass
        yield
    finally:
        os.close(handle)
