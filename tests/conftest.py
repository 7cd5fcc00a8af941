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


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    """The path of this test's own store. No test may touch the user's."""
    path = tmp_path / "crewfit.duckdb"
    monkeypatch.setenv("CREWFIT_DB", str(path))
    return path
