import pytest


@pytest.fixture(autouse=True)
def _brief(brief_simulations):
    """Every page that shows a plant simulates it."""


@pytest.fixture(autouse=True)
def _no_search_for_components(monkeypatch):
    """Each AppTest would read the metadata of all installed packages. Crewfit has no component."""
    monkeypatch.setattr(
        "streamlit.components.v2.manifest_scanner.scan_component_manifests", lambda: []
    )
