"""A call of the command: its arguments as words and files, and its exit code as an exception."""

import datetime
import functools
import json
import os
import re
import tempfile
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from ._encode import is_frame, is_record, is_several, to_csv, to_json, to_schedule, to_text
from ._errors import Error, InputError, Note
from ._process import Listener, run
from ._program import find_program

WRONG, BAD_INPUT, INFEASIBLE, NO_SCHEDULE, FAILURE, INTERRUPTED = 1, 2, 3, 4, 5, 130

_SCHEDULE_FLAGS = ("start", "keep")
INPUT_FLAGS = ("canal", *_SCHEDULE_FLAGS)
_LARGEST_FILE = 256 << 20  # that the command reads


@dataclass(frozen=True)
class Content:
    """An input that is held in memory. Its name tells its kind, and messages call it by its label."""

    name: str
    label: str
    data: bytes


def as_input(source: Any, role: str, label: str = "") -> str | Content:
    """Return a path, or the content of an object in memory."""
    if isinstance(source, Content):
        return source
    if isinstance(source, str | os.PathLike):
        path = os.fsdecode(source)
        return os.path.join(os.curdir, path) if path == "-" else path
    label = label or role
    try:
        if is_frame(source) or is_several(source):
            return Content(f"{role}.csv", label, to_csv(source))
        if role in ("schedule", *_SCHEDULE_FLAGS):
            return Content(f"{role}.json", label, to_schedule(source))
        if is_record(source):
            return Content(f"{role}.json", label, to_json(source))
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
    raise InputError(f"{label}: give a path, a dict, a dataclass, a frame or a list of rows, not {type(source).__name__}")


def with_inputs(flags: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flags that are set, with those that name input files as inputs."""
    given = {name: value for name, value in flags.items() if value is not None and value is not False}
    return {name: as_input(value, name) if name in INPUT_FLAGS else value for name, value in given.items()}


def snapshot(source: str | Content) -> str | Content:
    """Return an input as it is now, for use after its file has changed. What is no plain file stays a name."""
    try:
        if isinstance(source, str) and os.path.isfile(source) and os.path.getsize(source) <= _LARGEST_FILE:
            return Content(os.path.basename(source), source, Path(source).read_bytes())
    except OSError:
        pass  # the command reports it
    return source


def flag_name(keyword: str) -> str:
    return keyword.removesuffix("_").replace("_", "-")


def flags_of(command: str) -> dict[str, bool]:
    """Return a command's flags, and whether each may be repeated."""
    return _flags_in_help(find_program(), command)


@functools.cache
def _flags_in_help(_program: str, command: str) -> dict[str, bool]:
    text = run([command, "--help"]).output.decode()
    return {name: f"[ --{name} " in text for name in re.findall(r"(?m)^ +--([\w-]+)", text)}


class Call:
    """Its temporary files last until the end of its with block."""

    def __init__(self, command: str) -> None:
        self.command = command
        self.notes: list[str] = []
        self.output = b""
        self.code = 0
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._labels: dict[str, str] = {}  # of the temporary files

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._folder:
            self._folder.cleanup()

    def new_path(self, name: str, label: str) -> Path:
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="siding-")
        path = Path(self._folder.name, str(len(self._labels)), name)
        path.parent.mkdir()
        self._labels[str(path)] = label
        return path

    def run(
        self,
        operands: Collection[str | Content],
        flags: Mapping[str, Any],
        *,
        answers: Collection[int] = (),
        listener: Listener | None = None,
        keeps_best: bool = False,
    ) -> None:
        """Run it. Exit codes other than 0 and the answers raise."""
        words = [word for keyword, value in with_inputs(flags).items() for word in self._flag(flag_name(keyword), value)]
        ending = run([self.command, *words, "--", *map(self._text, operands)], listener, keeps_best=keeps_best)
        self.code, self.output = ending.code, ending.output
        self.notes = [self._labelled(message) for message in ending.messages]
        if self.code == 0 or self.code in answers:
            return
        if self.code == INTERRUPTED:
            raise KeyboardInterrupt
        message = self.notes.pop() if self.notes else f"the command ended with exit code {self.code}"
        crashed = "\ngoroutine " in message  # Go's runtime exits 2 as well
        raise (InputError if self.code == BAD_INPUT and not crashed else Error)(message)

    def json(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self.output)
        return content

    def warn(self) -> None:
        """Warn of each note, at the line that called the public function."""
        for note in self.notes:
            warnings.warn(note, Note, stacklevel=3)

    def _flag(self, name: str, value: Any) -> list[str]:
        if value is True:
            return [f"--{name}"]
        # A list repeats a flag. Given twice, another flag would silently keep only its last value.
        repeats = is_several(value) and not isinstance(value, tuple)
        values = list(value) if repeats else [value]
        if len(values) > 1 and not flags_of(self.command).get(name):
            values = [values]
        try:
            return [f"--{name}={self._text(each)}" for each in values]
        except InputError as error:
            raise InputError(f"--{name}: {error}") from None

    def _text(self, value: Any) -> str:
        if isinstance(value, Content):
            path = self.new_path(value.name, value.label)
            path.write_bytes(value.data)
            return str(path)
        if isinstance(value, datetime.timedelta):
            return f"{value.total_seconds():f}".removesuffix(".000000") + "s"
        return ",".join(map(self._text, value)) if is_several(value) else to_text(value)

    def _labelled(self, message: str) -> str:
        """Name no temporary file, nor a place in the JSON text of one, which the user never saw."""
        for path, label in self._labels.items():
            if path in message:
                message = re.sub(rf"(?<={re.escape(path)}): line 1, column \d+", "", message).replace(path, label)
        return message
