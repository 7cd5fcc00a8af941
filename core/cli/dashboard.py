"""`crewfit app`."""

import gc
import os
import socket
import sys
import threading
import time
import webbrowser
from importlib import import_module
from typing import Annotated

import typer

from core.model.errors import InputError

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
SECONDS_FOR_THE_ANSWER = 0.7
"""Left to the first page between loading the solver and loading what only its charts need."""
USUAL_SWITCH, EAGER_SWITCH = sys.getswitchinterval(), 0.0005
"""Seconds between thread switches. Quick ones let the server send files while the solver loads."""


def app(
    port: Annotated[
        int | None, typer.Option(min=1, max=65_535, help="[default: 8501 or the next free]")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser window.")] = True,
) -> None:
    """Start the dashboard on localhost."""
    gc.disable()  # until all is loaded, there is nothing to collect
    sys.setswitchinterval(EAGER_SWITCH)
    from streamlit.web import cli

    from core.runtime.paths import APP_ROOT

    if port and _answers(port):
        raise InputError(f"Port {port} is in use. Choose another with --port.")
    port = port or next(number for number in USUAL_PORTS if not _answers(number))
    threading.Thread(
        target=_get_ready, args=(port, browser and _has_a_screen()), daemon=True
    ).start()
    # Rich would colour tracebacks in the log, and no escape code gets through to the terminal.
    options = {**PRIVATE, "server.port": port, "logger.enableRich": "false"}
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")


def _get_ready(port: int, open_browser: bool) -> None:
    """Load the solver while the browser is still loading the page, and then what charts need."""
    deadline = time.monotonic() + SECONDS_TO_START
    while not _answers(port) and time.monotonic() < deadline:
        time.sleep(0.02)
    try:
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[f"http://localhost:{port}"]).start()
        import_module("core.store")
        import_module("core.methods.least_cost.start").prepare()
        time.sleep(SECONDS_FOR_THE_ANSWER)
        import_module("core.methods.steady.step").prepare()
        import_module("core.charts.gantt")
        import_module("core.simulation.simulator").prepare()
    finally:
        gc.freeze()  # Streamlit collects after each run of a page, and need not look at libraries
        gc.enable()
        sys.setswitchinterval(USUAL_SWITCH)


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((ADDRESS, port)) == 0


def _has_a_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform != "linux" or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    )
