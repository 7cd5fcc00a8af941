import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from core.jobs import background
from core.store.database import Database
from tests.browser.server import server
from tests.support import CREWFIT

PATIENCE = 90_000


@pytest.fixture(scope="session")
def browser(tmp_path_factory, shared_server):
    """It has a profile on disk, so that it compiles Streamlit's scripts only once."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        give_up = pytest.fail if os.environ.get("CREWFIT_REQUIRE_BROWSER") else pytest.skip
        give_up("Chromium is not installed, so the browser tests cannot run.")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=chromium,
            base_url=shared_server[0],
            viewport={"width": 1280, "height": 1800},
            reduced_motion="reduce",
        )


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """Its address, its store and its log. Starting one for each test would double their time."""
    store = tmp_path_factory.mktemp("server") / "store" / "crewfit.duckdb"
    store.parent.mkdir()
    with server(CREWFIT, store.parents[1], CREWFIT_DB=str(store)) as (address, _):
        yield address, store, store.parents[1] / "server.log"


@pytest.fixture
def database(shared_server, monkeypatch):
    _, store, _ = shared_server
    shutil.rmtree(store.parent)
    store.parent.mkdir()
    monkeypatch.setenv("CREWFIT_DB", str(store))
    return store


@pytest.fixture
def page(browser, shared_server, database):
    """A new tab, with an empty store."""
    address, _, log = shared_server
    logged = len(log.read_text())
    with opened(browser, address) as page:
        yield page
        for job in background.jobs(Database(database)):
            job.cancel()
    assert "Traceback" not in log.read_text()[logged:]


@pytest.fixture
def cold(browser, tmp_path):
    """A tab, and the address of a server that has not been asked for any page."""
    with server(CREWFIT, tmp_path) as (address, _), opened(browser, address) as page:
        yield page, address


@contextmanager
def opened(browser, address):
    """No request may leave the server."""
    with browser.new_page() as page:
        requests = []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: requests.append(request.url))
        yield page
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []
