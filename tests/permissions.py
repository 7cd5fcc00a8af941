"""Read-only folders, also for tests that run as root."""

import os
import shutil
import sys
from contextlib import contextmanager

import pytest


@contextmanager
def read_only(folder):
    """Yields the words to put before a command so that it cannot write in the folder."""
    if sys.platform == "win32" or (os.geteuid() == 0 and not shutil.which("setpriv")):
        pytest.skip("A folder cannot be made read-only here.")
    modes = {path: path.stat().st_mode for path in (folder, *folder.rglob("*"))}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~0o222)
        without_privilege = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
        yield without_privilege if os.geteuid() == 0 else []
    finally:
        for path, mode in modes.items():
            path.chmod(mode)
