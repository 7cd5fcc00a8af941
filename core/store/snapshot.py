"""A passing copy of the store, to read one that the caller holds or that cannot be migrated."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from core.store.opening import StoreLocked, beside, lacks_room

OPEN_HERE = "This program has it open: close that connection, or DETACH the file."

_COPY = (
    "import shutil, sys; [shutil.copyfile(*pair) for pair in zip(sys.argv[1::2], sys.argv[2::2])]"
)


@contextmanager
def snapshot(path: Path) -> Iterator[Path]:
    """Another process makes the copy, as opening the file here would drop the caller's lock."""
    with TemporaryDirectory(prefix="crewfit-", ignore_cleanup_errors=True) as folder:
        before = _state(path)
        pairs = [str(name) for file in before for name in (file, Path(folder, file.name))]
        command = [sys.executable, "-I", "-S", "-c", _COPY, *pairs]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode and lacks_room(error := OSError(done.stderr.strip().split("\n")[-1])):
            raise error
        if done.returncode or _state(path) != before:
            raise StoreLocked(OPEN_HERE)
        yield Path(folder, path.name)


def _state(path: Path) -> dict[Path, tuple[int, int]]:
    found = {file: file.stat() for file in (path, beside(path, ".wal")) if file.exists()}
    return {file: (status.st_size, status.st_mtime_ns) for file, status in found.items()}
