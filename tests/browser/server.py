import os
import socket
import subprocess
from contextlib import contextmanager

from tests.support import free_port, wait_until


@contextmanager
def server(crewfit, folder, **variables):
    port, log = free_port(), folder / "server.log"
    command = [*crewfit, "app", "--port", str(port), "--no-browser"]
    with (
        log.open("w") as out,
        subprocess.Popen(
            command, cwd=folder, env=os.environ | variables, stdout=out, stderr=out
        ) as process,
    ):
        try:
            wait_until(lambda: answers(port))
            yield f"http://127.0.0.1:{port}", process
        finally:
            process.kill()
    assert "Traceback" not in log.read_text()


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
