"""The cache of compiled kernels, tried on a small package that uses a copy of `compiling.py`."""

import os
import shutil
import subprocess
import sys

import pytest

from core.engine import compiling
from tests.permissions import read_only
from tests.support import ROOT

PART = "from small.compiling import inner\n@inner\ndef part(): return {}\n"
KERNEL = """
import sys; sys.modules["scipy"] = None  # or Numba would take a second to load it
from small.compiling import entry
from small.part import part
@entry
def kernel(): return part()
print(kernel(), "loaded" if kernel.stats.cache_hits else "compiled")
"""


@pytest.fixture
def package(tmp_path):
    (package := tmp_path / "site" / "small").mkdir(parents=True)
    shutil.copy(compiling.__file__, package)
    (package / "part.py").write_text(PART.format(1))
    (package / "kernel.py").write_text(KERNEL)
    return package


def run(package, home, *prefix):
    env = {"PATH": os.environ["PATH"], "HOME": str(home), "PYTHONPATH": str(ROOT)}
    command = [*prefix, sys.executable, "-B", "-m", "small.kernel"]
    done = subprocess.run(command, cwd=package.parent, env=env, capture_output=True, text=True)
    return done.stdout.strip(), done.stderr


def test_a_read_only_install_never_runs_the_kernels_of_an_older_one(package, tmp_path):
    with read_only(package) as prefix:
        assert run(package, tmp_path, *prefix) == ("1 compiled", "")
    (package / "part.py").write_text(PART.format(2))
    with read_only(package) as prefix:
        assert run(package, tmp_path, *prefix) == ("2 compiled", "")
        assert run(package, tmp_path, *prefix) == ("2 loaded", "")


def test_without_a_writable_folder_the_kernels_still_run(package):
    with read_only(package) as prefix:
        answer, notice = run(package, package, *prefix)
    assert (answer, "Set NUMBA_CACHE_DIR" in notice) == ("1 compiled", True)


def test_a_compilation_is_announced_to_those_who_listen(package, tmp_path):
    (package / "kernel.py").write_text(f"import logging; logging.basicConfig(level='INFO'){KERNEL}")
    assert ["Compiling the solver" in run(package, tmp_path)[1] for _ in "12"] == [True, False]


def test_an_empty_cache_is_mended_and_then_serves_read_only(package):
    run(package, package)
    files = list(package.rglob("*.nb[ic]"))
    for file in files:
        file.write_bytes(b"")
    assert (len(files), run(package, package)) == (2, ("1 compiled", ""))
    with read_only(package) as prefix:
        assert run(package, package, *prefix) == ("1 loaded", "")


def test_kernels_in_a_folder_of_their_own_follow_their_own_parts(package, tmp_path):
    (own := package.parent / "other" / "kernels").mkdir(parents=True)
    (own / "kernel.py").write_text(KERNEL.replace("small.part", "other.kernels.part"))
    (package / "kernel.py").write_text("import other.kernels.kernel")
    for value in (1, 2):
        (own / "part.py").write_text(PART.format(value))
        assert run(package, tmp_path) == (f"{value} compiled", "")


def test_kernels_in_a_folder_of_their_own_follow_the_shared_parts(package, tmp_path):
    (own := package.parent / "other" / "kernels").mkdir(parents=True)
    (own / "kernel.py").write_text(KERNEL)
    (package / "kernel.py").write_text("import other.kernels.kernel")
    for value in (1, 2):
        (package / "part.py").write_text(PART.format(value))
        assert run(package, tmp_path) == (f"{value} compiled", "")
