import json
import subprocess
import sys

import typer

from core.cli import app, common
from tests.support import INSTANCES

NOISY = """
import atexit, ctypes, os, subprocess, sys, core.cli
read = core.read

def read_aloud(*arguments, **options):
    print("from Python")
    os.write(1, b"from a descriptor\\n")
    subprocess.run([sys.executable, "-S", "-c", "print('from a child')"])
    if sys.platform != "win32":
        ctypes.CDLL(None).puts(b"from C, which keeps it until the end")
    atexit.register(print, "at exit")
    return read(*arguments, **options)

core.read = read_aloud
core.cli.main()
"""


def test_whatever_a_library_prints_goes_to_standard_error():
    arguments = ["solve", INSTANCES / "tiny-1.json", "--method", "per-machine", "--json"]
    done = subprocess.run([sys.executable, "-c", NOISY, *arguments], capture_output=True, text=True)
    assert json.loads(done.stdout)["method"] == "per-machine"
    assert {"from Python", "from a descriptor", "from a child", "at exit"} <= set(
        done.stderr.splitlines()
    )


def test_every_command_with_json_has_that_guard(monkeypatch):
    guarded, options = [], []
    monkeypatch.setattr(common.standard_output, "reserve", lambda: guarded.append(options[-1]))
    for name, command in typer.main.get_command(app).commands.items():
        if any("--json" in parameter.opts for parameter in command.params):
            options.append(name)
            command.make_context(name, ["--json"], resilient_parsing=True)
    assert guarded == options
    assert {"solve", "runs", "sweep", "stress", "batch"} <= set(guarded)
