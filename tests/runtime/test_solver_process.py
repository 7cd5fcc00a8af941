import os
import subprocess
import sys

import psutil
import pytest

from core.runtime.solver_process import ProcessEnded, SolverProcess
from tests.support import wait_until

NOISY = """
import os, sys
print("a banner", flush=True)

def double(data):
    os.write(1, b"from C")
    print("from Python", flush=True)
    return sys.stdin.read() + data * 2
"""


def test_nothing_that_is_printed_or_read_disturbs_a_call(tmp_path, monkeypatch, capfd):
    (tmp_path / "noisy.py").write_text(NOISY)
    (tmp_path / "sitecustomize.py").write_text("print('at start-up', end='', flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    larger_than_a_pipe = "x" * 1_000_000
    with SolverProcess("noisy", "double") as process:
        assert process.call(larger_than_a_pipe) == larger_than_a_pipe * 2
        assert process.call("ab") == "abab"
    assert (capfd.readouterr(), "noisy" in sys.modules) == (("", ""), False)


def test_the_process_outlasts_an_error_and_is_replaced_after_a_crash_or_a_time_out():
    pid = "__import__('os').getpid()"
    with SolverProcess("builtins", "eval") as process:
        first = process.call(pid)
        with pytest.raises(RuntimeError, match="ZeroDivisionError"):
            process.call("1 / 0")
        assert process.call(pid) == first != os.getpid()
        with pytest.raises(ProcessEnded):
            process.call("__import__('os')._exit(3)")
        second = process.call(pid)
        with pytest.raises(TimeoutError):
            process.call("__import__('time').sleep(600)", timeout=0.05)
        assert not psutil.pid_exists(second)
        assert process.call("6 * 7") == 42


def test_closing_fails_every_call_that_waits():
    with SolverProcess("time", "sleep") as process:
        futures = [process.submit(600), process.submit(0)]
    assert [type(future.exception(120)) for future in futures] == [ProcessEnded] * 2


def test_a_busy_child_ends_with_its_parent():
    program = """
from core.runtime.solver_process import SolverProcess
process = SolverProcess("time", "sleep")
process.call(0)
print(flush=True)
process.call(600)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        (child,) = psutil.Process(parent.pid).children()
        parent.kill()

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert wait_until(has_ended)
