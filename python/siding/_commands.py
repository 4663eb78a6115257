"""The commands as functions. A keyword that they do not name becomes a flag: max_stop=60 is --max-stop 60."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeAlias

from ._call import FAILURE, INFEASIBLE, INPUT_FLAGS, NO_SCHEDULE, WRONG, Call, as_input, snapshot, with_inputs
from ._errors import Error
from ._model import Instance, instance_of
from ._results import Check, FilePath, Objective, Progress, Result, Verification, Violation, build

if TYPE_CHECKING:
    import pandas


class Dataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


Record: TypeAlias = Mapping[str, Any] | Dataclass
Table: TypeAlias = "pandas.DataFrame | Iterable[Record]"
Source: TypeAlias = "FilePath | Record | Table"
Duration: TypeAlias = float | str | datetime.timedelta


def solve(
    instance: Source,
    *,
    canal: FilePath | Table | None = None,
    objective: Objective | None = None,
    method: str | None = None,
    time_limit: Duration | None = None,
    start: Source | None = None,
    certificate: FilePath | None = None,
    checkpoint: FilePath | None = None,
    drop_checked: bool = False,
    progress: Callable[[Progress], object] | None = None,
    **flags: Any,
) -> Result:
    """Find a schedule and a bound. Infeasible and unknown are results too.

    progress is called a few times a second. The first Ctrl-C, or StopIteration from progress, returns the best result.
    checkpoint is a folder from which a later call carries on. drop_checked deletes each part of the proof from it once
    that is checked, and leaves a record that is not a certificate.
    """
    source = as_input(instance, "instance")
    flags = with_inputs(flags | {"canal": canal, "start": start})
    kept_source = snapshot(source)
    kept_flags = flags | {name: snapshot(flags[name]) for name in INPUT_FLAGS if flags.get(name, "kiel") != "kiel"}
    flags |= {"objective": objective, "method": method, "time_limit": time_limit, "certificate": certificate, "json": True}
    flags |= {"checkpoint": checkpoint, "drop_checked": drop_checked}
    flags |= {"progress": "json", "quiet": progress is None}

    def listen(event: dict[str, Any]) -> None:
        if progress:
            progress(build(Progress, event))

    def result() -> Result:
        data = call.json()
        starts = {job["id"]: job["starts"] for job in data.get("jobs", [])} if "value" in data else None
        notes = data.get("notes", []) + call.notes
        return build(Result, data, notes=notes, starts=starts, data=data, _instance=kept_source, _flags=kept_flags)

    with Call("solve") as call:
        try:
            call.run([source], flags, answers=(INFEASIBLE, NO_SCHEDULE), listener=listen, keeps_best=True)
        except Error as error:
            if call.code == FAILURE and call.output:
                error.result = result()
            raise
    call.warn()
    return result()


def check(instance: Source, schedule: Source, *, canal: FilePath | Table | None = None, **flags: Any) -> Check:
    """List the rules that a schedule breaks, or give its values."""
    operands = [as_input(instance, "instance"), as_input(schedule, "schedule")]
    with Call("check") as call:
        call.run(operands, flags | {"canal": canal, "json": True}, answers=[WRONG])
    call.warn()
    data = call.json()
    return build(Check, data, violations=[build(Violation, each) for each in data["violations"]], data=data)


def verify(instance: Source, certificate: FilePath, *, canal: FilePath | Table | None = None, **flags: Any) -> Verification:
    """Check a certificate without a solver."""
    operands = [as_input(instance, "instance"), as_input(certificate, "certificate")]
    with Call("verify") as call:
        call.run(operands, flags | {"canal": canal, "json": True, "quiet": True}, answers=(WRONG, NO_SCHEDULE))
    call.warn()
    data = call.json()
    return build(Verification, data, data=data)


def read(instance: Source, *, canal: FilePath | Table | None = None, **flags: Any) -> Instance:
    """Return an instance, a list or a DISPLIB problem as the solver sees it."""
    with Call("export") as call:
        call.run([as_input(instance, "instance")], flags | {"canal": canal, "output": "-", "format": "json"})
    call.warn()
    return instance_of(call.json())


def generate(family: str, file: FilePath | None = None, *, jobs: int | None = None, seed: int | None = None) -> Instance:
    """Return a seeded instance, or the reduction of the formula or the graph in a file."""
    with Call("generate") as call:  # a reduction's one note is in its name
        call.run([family] if file is None else [family, as_input(file, "file")], {"jobs": jobs, "seed": seed})
    return instance_of(call.json())
