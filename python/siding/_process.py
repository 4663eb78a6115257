"""One run of the command, supervised through its standard input as docs/cli.md describes."""

import contextlib
import contextvars
import json
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import IO, Any

from ._errors import Error
from ._program import environment, find_program

# A listener gets each JSON object of standard error, and may return a line to send back. StopIteration acts as Ctrl-C.
Listener = Callable[[dict[str, Any]], bytes | None]

_POLL_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait
_QUIT_SECONDS = 1.0

# A call from within a listener leaves Ctrl-C to the outer call, which the user means to stop.
_listening = contextvars.ContextVar("listening", default=False)


@dataclass(frozen=True)
class Ending:
    code: int
    output: bytes
    messages: list[str]  # an error, if there is one, comes last


def run(words: Sequence[str], listener: Listener | None = None, *, keeps_best: bool = False) -> Ending:
    """Run the command to its end. With keeps_best, the first Ctrl-C only asks it to finish."""
    with tempfile.TemporaryFile() as output:
        child = _Child(words, output)
        try:
            child.follow(listener, keeps_best and not _listening.get())
        finally:
            child.end()
        output.seek(0)
        return Ending(child.process.returncode, output.read(), child.messages)


class _Child:
    def __init__(self, words: Sequence[str], output: IO[bytes]) -> None:
        # In a group of its own it hears of Ctrl-C only from here, whether that came from a terminal or a notebook.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        program, variables = find_program(), environment() | {"SIDING_SUPERVISED": "1"}
        try:
            self.process = subprocess.Popen(
                [program, *words], stdin=subprocess.PIPE, stdout=output, stderr=subprocess.PIPE, env=variables, **apart
            )
        except OSError as error:
            raise Error(f"{program} could not be started: {error.strerror}") from error
        assert self.process.stdin and self.process.stderr
        self.lifeline, self.reports = self.process.stdin, self.process.stderr
        self.messages: list[str] = []
        self.stopped = False
        self.silent = False  # standard error has ended
        self.events: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def follow(self, listener: Listener | None, keeps_best: bool) -> None:
        threading.Thread(target=self._read, daemon=True).start()
        while True:
            try:
                self._pass_events(listener)
                self.process.wait()
                return
            except KeyboardInterrupt:
                if self.stopped or not keeps_best:
                    raise
                self._stop()

    def end(self) -> None:
        """Leave no process. The end of its input lets it remove unfinished files first."""
        try:
            with contextlib.suppress(OSError):
                self.lifeline.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(_QUIT_SECONDS)
        finally:
            self.process.kill()
            self.process.wait()

    def _read(self) -> None:
        """Sort standard error. This has a thread, so that neither Ctrl-C nor a slow listener costs a line."""
        with self.reports:
            for line in self.reports:
                if line.startswith(b'{"'):
                    self.events.put(line)
                    continue
                text = line.decode(errors="replace").rstrip()
                if text.startswith("siding: ") or not self.messages:
                    self.messages.append(text.removeprefix("siding: "))
                else:
                    self.messages[-1] += "\n" + text
        self.silent = True
        self.events.put(b"")

    def _pass_events(self, listener: Listener | None) -> None:
        while not (self.silent and self.events.empty()):
            try:
                line = self.events.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if listener and line.endswith(b"\n") and not self.stopped:
                self._pass_event(listener, json.loads(line))

    def _pass_event(self, listener: Listener, event: dict[str, Any]) -> None:
        token = _listening.set(True)
        try:
            if answer := listener(event):
                self._send(answer)
        except StopIteration:
            self._stop()
        finally:
            _listening.reset(token)

    def _stop(self) -> None:
        self.stopped = True
        self._send(b"\nstop")  # Ctrl-C may have cut a line short

    def _send(self, line: bytes) -> None:
        with contextlib.suppress(OSError):  # it has ended, and its exit code tells why
            self.lifeline.write(line + b"\n")
            self.lifeline.flush()
