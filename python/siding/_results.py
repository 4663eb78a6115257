"""What solve, check and verify return. The fields are those of the command's JSON, which `data` holds whole."""

from __future__ import annotations

import base64
import dataclasses
import html
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from ._call import Call, Content, as_input, flag_name, flags_of
from ._errors import Error
from ._timetable import frame_of, rows_of

if TYPE_CHECKING:
    import pandas

Objective = Literal["waiting", "completion", "makespan", "lateness"]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]
FilePath = str | os.PathLike[str]

T = TypeVar("T")


def build(kind: type[T], content: Mapping[str, Any], **more: Any) -> T:
    """Make a dataclass of the keys that it has fields for."""
    known = {each.name for each in dataclasses.fields(kind)}  # type: ignore[arg-type]
    return kind(**{key: value for key, value in content.items() if key in known} | more)


@dataclass(frozen=True)
class Progress:
    """How a run of solve stands. The bound is not yet certified."""

    seconds: float
    bound: int
    value: int | None = None
    gap: float | None = None
    method: str | None = None
    remaining_seconds: float | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """A result of solve. Without a schedule, `value` and `starts` are None."""

    status: Status
    objective: Objective
    value: int | None = None
    bound: int | None = None
    evidence: str | None = None
    method: str | None = None
    stopped: str
    seconds: float
    notes: list[str] = field(repr=False)
    starts: dict[str, list[int]] | None = field(repr=False)
    data: dict[str, Any] = field(repr=False)

    # The inputs as they were when it was solved.
    _instance: str | Content = field(repr=False)
    _flags: dict[str, Any] = field(repr=False)

    @property
    def gap(self) -> float | None:
        """(value - bound) / |value|."""
        if self.value is None or self.bound is None:
            return None
        if self.value == 0:
            return 0.0 if self.bound == 0 else float("inf")
        return (self.value - self.bound) / abs(self.value)

    def timetable(self) -> pandas.DataFrame:
        """Return the timetable as a frame, with the columns of its .csv file."""
        return frame_of(self._show("timetable", output="-").json()["columns"])

    def timetable_rows(self) -> list[dict[str, Any]]:
        """Return the timetable without pandas."""
        return rows_of(self._show("timetable", output="-").json()["columns"])

    def write_timetable(self, path: FilePath) -> None:
        """Write .csv, .xlsx or .txt."""
        self._show("timetable", output=path)

    def draw(self, path: FilePath, **flags: Any) -> None:
        """Write the diagram as .svg, .png or .html. The flags are those of `siding draw`: title, from_, to and now."""
        self._show("draw", output=path, **flags)

    def svg(self, **flags: Any) -> str:
        """Return the diagram."""
        return self._show("draw", output="-", **flags).output.decode()

    def _repr_html_(self) -> str:
        summary = f"<p><code>{html.escape(repr(self))}</code></p>"
        if self.starts is None:
            return summary
        try:
            # As an image, no name is taken for markup or a formula, and no style reaches the notebook.
            picture = base64.b64encode(self.svg().encode()).decode()
        except Error as error:
            return f"{summary}<pre>{html.escape(str(error))}</pre>"
        return f'{summary}<img alt="Time-distance diagram" src="data:image/svg+xml;base64,{picture}">'

    def _show(self, command: str, **flags: Any) -> Call:
        """Run a command on the instance and this schedule, with the flags of solve that it has too."""
        known = flags_of(command).keys() - {"from", "to", "output"}
        shared = {name: value for name, value in self._flags.items() if flag_name(name) in known}
        with Call(command) as call:
            call.run([self._instance, as_input(self, "schedule")], shared | flags)
        return call


@dataclass(frozen=True)
class Violation:
    """A rule that a schedule breaks."""

    rule: str
    message: str
    jobs: list[str] = field(default_factory=list)
    segment: int | None = None
    times: list[int] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Check:
    """A result of check. It is true, and has values, if the schedule is valid."""

    valid: bool
    violations: list[Violation]
    waiting: int | None = None
    completion: int | None = None
    makespan: int | None = None
    lateness: int | None = None
    data: dict[str, Any] = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, kw_only=True)
class Verification:
    """A result of verify. It is true if the certificate is valid; if not, `error` or `stopped` says why."""

    valid: bool
    status: Status
    objective: Objective | None = None
    bound: int | None = None
    value: int | None = None
    error: str | None = None
    stopped: str | None = None
    data: dict[str, Any] = field(repr=False)

    def __bool__(self) -> bool:
        return self.valid
