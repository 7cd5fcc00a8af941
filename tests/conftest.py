import signal

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and the commands that tests interrupt would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    """The path of this test's own store. No test may touch the user's."""
    path = tmp_path / "crewfit.duckdb"
    monkeypatch.setenv("CREWFIT_DB", str(path))
    return path


@pytest.fixture
def brief_simulations(monkeypatch):
    """For tests of what is drawn, and not of how good the plans and figures are."""
    monkeypatch.setattr("core.analysis.staffing.cohorts.DRAWS", 10_000)
    monkeypatch.setattr("core.analysis.staffing.cohorts.DRAWN_DAYS", 2)
    monkeypatch.setattr("core.methods.steady.step.EFFORT_PER_TASK", 300)
    monkeypatch.setattr("core.simulation.zones.STEPS_PER_MACHINE", 5)
