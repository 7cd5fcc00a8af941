import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from core.jobs import background
from core.store.database import Database
from tests.browser.server import server
from tests.support import CREWFIT

PATIENCE = 90_000


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        give_up = pytest.fail if os.environ.get("CREWFIT_REQUIRE_BROWSER") else pytest.skip
        give_up("Chromium is not installed, so the browser tests cannot run.")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, database, tmp_path):
    """A page on a cold server with an empty store. No request may leave the server."""
    with (
        server(CREWFIT, tmp_path) as (address, _),
        browser.new_context(base_url=address, viewport={"width": 1280, "height": 1800}) as context,
    ):
        page, requests = context.new_page(), []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: requests.append(request.url))
        yield page
        for job in background.jobs(Database(database)):
            job.cancel()
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []
