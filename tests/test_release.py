"""What a release says about itself."""

import tomllib
from importlib.metadata import version

from packaging.requirements import Requirement
from packaging.version import Version

import core
from tests.support import ROOT, load


def test_stored_runs_can_be_told_from_those_of_the_first_releases():
    store, plant = core.Store(), load("tiny-1")
    store.save_run(plant, core.solve(plant, "per-machine"))
    (stored,) = store.query("SELECT product_version FROM runs")["product_version"]
    assert Version(stored) > Version("1.0.0")


def test_no_numba_is_allowed_whose_private_classes_are_untried():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    numba = next(r for r in map(Requirement, project["dependencies"]) if r.name == "numba")
    tried = Version(version("numba"))
    assert tried in numba.specifier
    assert f"{tried.major}.{tried.minor + 1}" not in numba.specifier
