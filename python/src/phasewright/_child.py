"""The engine's process: one for each Python process, started on first use and again after it has ended."""

from __future__ import annotations

import atexit
import contextlib
import os
import subprocess
import sys
import tempfile
import threading
from io import FileIO
from typing import Any

from . import _node
from ._errors import BackendError, PhasewrightError
from ._types import OnProgress, Progress
from ._wire import Disconnected, Message, receive

#: Linux's default of 64 KiB costs a large array sixteen times the context switches.
PIPE_BYTES = 2**20
LOG_TAIL_BYTES = 2000


def _pipe() -> tuple[FileIO, FileIO]:
    """Unbuffered ends: they hold no lock and no unsent bytes, so a forked process can close them."""
    read_end, write_end = os.pipe()
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(write_end, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return FileIO(read_end, "r"), FileIO(write_end, "w")


def _own_process_group() -> dict[str, Any]:
    """Popen's options. Ctrl-C is for Python to handle: it may be caught, or be meant for another thread."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


class Child:
    """It ends itself when its pipes close, so it cannot outlive this process, however that ends."""

    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        stdin, self.requests = _pipe()
        self.replies, output = _pipe()
        # Windows hands a child the three standard streams only.
        posix = sys.platform != "win32"
        with stdin, output:
            try:
                self.process = subprocess.Popen(
                    _node.command("pipe/main.js", str(output.fileno() if posix else 1)),
                    stdin=stdin,
                    stdout=self.log if posix else output,
                    stderr=self.log,
                    pass_fds=[output.fileno()] if posix else [],
                    env=_node.environment(),
                    **_own_process_group(),
                )
            except OSError as error:
                self.close_files()
                raise BackendError(f"The engine could not be started: {error}") from error

    def exchange(self, request: Message, on_progress: OnProgress | None) -> dict[str, Any]:
        """Sends a request, and serves the engine's messages until the reply comes."""
        try:
            request.send(self.requests)
            while True:
                message = receive(self.replies, self.requests, request)
                if "value" in message or "failure" in message:
                    return message
                if "progress" in message and on_progress:
                    on_progress(Progress(**message["progress"]))
        except Disconnected:
            raise BackendError(self.obituary()) from None

    def obituary(self) -> str:
        self.kill()
        status = self.process.returncode
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - LOG_TAIL_BYTES))
        printed = self.log.read().decode(errors="replace")
        cause = f"signal {-status}" if status < 0 else f"exit status {status}"
        return f"The engine's process ended with {cause}. The next call starts a new one.\n{printed}".strip()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def close_files(self) -> None:
        for file in (self.requests, self.replies, self.log):
            file.close()


class Supervisor:
    """Gives threads their turns with the child."""

    def __init__(self) -> None:
        self.child: Child | None = None
        self.turn = threading.RLock()
        self.busy = False
        #: A fork waits for this, or it would keep pipe ends that it does not know of.
        self.starting = threading.Lock()

    def call(self, request: Message, on_progress: OnProgress | None) -> dict[str, Any]:
        with self.turn:
            if self.busy:
                raise PhasewrightError("phasewright cannot be called from a callback of another of its calls.")
            try:
                self.busy = True
                return self.living_child().exchange(request, on_progress)
            except BaseException:
                # Ctrl-C or a callback's error may strike mid-message. A new child is quick, and surely in step.
                self.discard()
                raise
            finally:
                self.busy = False

    def living_child(self) -> Child:
        if self.child is None or self.child.process.poll() is not None:
            self.discard()
            with self.starting:
                self.child = Child()
        return self.child

    def discard(self) -> None:
        child, self.child = self.child, None
        if child:
            child.kill()
            child.close_files()

    def close(self) -> None:
        if child := self.child:
            child.kill()
        # A call under way cleans up for itself.
        if self.turn.acquire(blocking=False):
            try:
                if not self.busy:
                    self.discard()
            finally:
                self.turn.release()

    def after_fork(self) -> None:
        """The child stays with the parent process, and so do the threads that held the locks."""
        if self.child:
            self.child.close_files()
            # Or Popen would wait for it, and warn that it still runs.
            self.child.process.returncode = 0
        self.child, self.turn, self.busy = None, threading.RLock(), False
        self.starting.release()


supervisor = Supervisor()


def close() -> None:
    """Ends the engine's process, which frees its memory and its GPU. The next call starts a new one.

    A call under way in another thread raises BackendError.
    """
    supervisor.close()


atexit.register(close)
if sys.platform != "win32":
    os.register_at_fork(
        before=supervisor.starting.acquire,
        after_in_parent=supervisor.starting.release,
        after_in_child=supervisor.after_fork,
    )
