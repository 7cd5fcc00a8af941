import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from core.jobs import background
from core.store.database import Database
from tests.support import CREWFIT, free_port, wait_until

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


@contextmanager
def server(folder):
    port, log = free_port(), folder / "server.log"
    command = [*CREWFIT, "app", "--port", str(port), "--no-browser"]
    with (
        log.open("w") as out,
        subprocess.Popen(command, cwd=folder, stdout=out, stderr=out) as process,
    ):
        try:
            wait_until(lambda: answers(port))
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()
    assert "Traceback" not in log.read_text()


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def page(browser, database, tmp_path):
    """A page on a cold server with an empty store. No request may leave the server."""
    with (
        server(tmp_path) as address,
        browser.new_context(base_url=address, viewport={"width": 1280, "height": 1800}) as context,
    ):
        page, requests = context.new_page(), []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: requests.append(request.url))
        yield page
        for job in background.jobs(Database(database)):
            job.cancel()
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []
