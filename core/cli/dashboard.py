"""`crewfit app`."""

import os
import socket
import sys
import threading
import time
import webbrowser
from importlib import import_module
from typing import Annotated

import typer

from core.errors import InputError

ADDRESS = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)
PRIVATE = {
    "server.address": ADDRESS,
    "server.headless": "true",
    "browser.gatherUsageStats": "false",
    "client.showErrorDetails": "none",
}
"""Given as flags too, so that no configuration file elsewhere can undo them."""
SECONDS_TO_START = 60


def app(
    port: Annotated[
        int | None, typer.Option(min=1, max=65_535, help="[default: 8501 or the next free]")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser window.")] = True,
) -> None:
    """Start the dashboard on localhost."""
    from streamlit.web import cli

    from core.paths import APP_ROOT

    if port and _answers(port):
        raise InputError(f"Port {port} is in use. Choose another with --port.")
    port = port or next(number for number in USUAL_PORTS if not _answers(number))
    threading.Thread(
        target=_get_ready, args=(port, browser and _has_a_screen()), daemon=True
    ).start()
    flags = [f"--{name}={value}" for name, value in {**PRIVATE, "server.port": port}.items()]
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")


def _get_ready(port: int, open_browser: bool) -> None:
    """Load the libraries and the solver while the browser is still loading the page."""
    deadline = time.monotonic() + SECONDS_TO_START
    while not _answers(port) and time.monotonic() < deadline:
        time.sleep(0.05)
    if open_browser:
        webbrowser.open(f"http://localhost:{port}")
    for library in ("pandas", "altair"):
        import_module(library)
    import_module("core.methods.anneal.warm_up").prepare()


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((ADDRESS, port)) == 0


def _has_a_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform != "linux" or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    )
