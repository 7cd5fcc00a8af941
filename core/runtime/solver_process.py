"""Calls a function in a process of its own, which can be ended at any moment.

Requests and replies are pickles on the child's standard input and output. The child takes both
for itself before it imports anything, and the parent skips what came before the child's greeting,
so nothing that a library prints or reads can disturb them. What is printed is dropped.

This file is also the child's program, so it imports only the standard library.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import IO, Any, Self, cast

_GREETING = b"crewfit: replies follow\n"


class ProcessEnded(Exception):
    """The process was closed, crashed or ran out of memory before it replied."""


class SolverProcess:
    """Runs `function` of `module`, which only the child imports. It serves one call at a time.

    The child stays for the next call, is started anew after it has ended, and does not outlive
    this process. Arguments and results must be picklable. An exception in the function arrives
    as a `RuntimeError` that holds its traceback.
    """

    def __init__(self, module: str, function: str) -> None:
        self._target = module, function
        self._child: _Child | None = None
        self._lock = threading.Lock()

    def start(self) -> None:
        """Let the child load its libraries ahead of the first call. It returns at once."""
        self._living_child()

    def submit(self, *arguments: object) -> Future[Any]:
        """Returns at once. Only `close` stops a call that has begun."""
        future = Future[Any]()
        future.set_running_or_notify_cancel()
        self._living_child().put(pickle.dumps(arguments), future)
        return future

    def call(self, *arguments: object, timeout: float | None = None) -> Any:
        """After `timeout` seconds, the child is ended and `TimeoutError` is raised."""
        future = self.submit(*arguments)
        try:
            return future.result(timeout)
        finally:
            if not future.done():
                self.close()

    def close(self) -> None:
        """End the child now. Calls without a reply raise `ProcessEnded`."""
        with self._lock:
            child, self._child = self._child, None
        if child:
            child.end()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _living_child(self) -> "_Child":
        with self._lock:
            if self._child and self._child.process.poll() is not None:
                self._child.end()
                self._child = None
            self._child = self._child or _Child(*self._target)
            return self._child


class _Child:
    """The parent's end. A thread does the talking, as a pipe knows no time limit."""

    def __init__(self, module: str, function: str) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", __file__, module, function, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._calls = SimpleQueue[tuple[bytes, Future[Any]] | None]()
        self._lock, self._ended = threading.Lock(), False
        threading.Thread(target=self._talk, daemon=True).start()

    def put(self, request: bytes, future: Future[Any]) -> None:
        with self._lock:
            if self._ended:
                future.set_exception(ProcessEnded("The solver's process was closed."))
            else:
                self._calls.put((request, future))

    def end(self) -> None:
        with self._lock:
            self._ended = True
            self._calls.put(None)
        self.process.kill()
        self.process.wait()

    def _talk(self) -> None:
        requests, replies = (cast(IO[bytes], p) for p in (self.process.stdin, self.process.stdout))
        with suppress(OSError), replies, requests:
            any(line.endswith(_GREETING) for line in replies)
            while call := self._calls.get():
                request, future = call
                try:
                    _send(requests, request)
                    reply = _receive(replies)
                except (OSError, EOFError):
                    self.process.kill()
                    status = self.process.wait()
                    future.set_exception(ProcessEnded(f"The solver's process ended ({status})."))
                else:
                    _deliver(reply, future)


def _deliver(reply: bytes, future: Future[Any]) -> None:
    try:
        failure, value = pickle.loads(reply)
    except Exception as error:
        future.set_exception(error)
    else:
        if failure:
            future.set_exception(RuntimeError(failure))
        else:
            future.set_result(value)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8))
    if not size or len(message := pipe.read(size)) < size:
        raise EOFError
    return message


def _serve(module: str, function: str, *search_path: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    replies.write(_GREETING)
    replies.flush()
    sys.path[:] = search_path
    waiting = SimpleQueue[bytes]()

    def listen() -> None:
        """The pipe closes when the parent ends, however that happens."""
        try:
            while True:
                waiting.put(_receive(requests))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(Exception):  # the first call reports it
        import_module(module)
    while True:
        request = waiting.get()
        try:
            value = getattr(import_module(module), function)(*pickle.loads(request))
            reply = pickle.dumps(("", value))
        except (MemoryError, SystemExit):
            os._exit(1)
        except Exception:
            reply = pickle.dumps((traceback.format_exc(), None))
        _send(replies, reply)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
