"""`siding compare`, with Python functions among the competitors."""

from __future__ import annotations

import html
import json
import os
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ._call import NO_SCHEDULE, WRONG, Call, as_input
from ._commands import Duration, Source, Table
from ._encode import fields_of, is_record, is_several, to_schedule
from ._errors import Error, InputError
from ._model import Instance, instance_of
from ._results import FilePath, Objective
from ._timetable import import_pandas

if TYPE_CHECKING:
    import pandas

Heuristic: TypeAlias = Callable[[Instance], object]
Competitor: TypeAlias = Heuristic | str

_HERE = Path(__file__).parent


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A result of compare. docs/compare.md lists the keys of its rows, references and summary."""

    objective: Objective
    stopped: str
    summary: list[dict[str, Any]]
    rows: list[dict[str, Any]] = field(repr=False)
    references: list[dict[str, Any]] = field(repr=False)
    instances: dict[str, Source] = field(repr=False)  # as they were given, by their names in the rows
    html: str = field(repr=False)  # the report; empty if there is no row

    def table(self) -> pandas.DataFrame:
        """Return the rows as a frame: one for each instance and competitor."""
        frame = import_pandas().DataFrame(self.rows, dtype=object)
        kinds = {"value": "Int64", "bound": "Int64", "best": "Int64", "gap": float, "least_gap": float, "seconds": float}
        return frame.astype({name: kind for name, kind in kinds.items() if name in frame}).infer_objects()

    def worst(self, competitor: str) -> dict[str, Any]:
        """Return a competitor's valid row with the largest gap."""
        rows = [row for row in self.rows if row["method"] == competitor and row["valid"]]
        if not rows:
            raise LookupError(f"{competitor!r} has no valid row")
        return max(rows, key=lambda row: float("inf") if row["gap"] is None else row["gap"])

    def write_report(self, path: FilePath) -> None:
        """Write the report, which is one HTML page."""
        if not self.html:
            raise Error("there is no report: the comparison was interrupted before its first row")
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str | None:
        looks = 'title="Comparison" sandbox="allow-scripts" style="width:100%;height:40em;border:0"'
        return f'<iframe {looks} srcdoc="{html.escape(self.html)}"></iframe>' if self.html else None


def compare(
    instances: Source | Iterable[Source] | Mapping[str, Source],
    competitors: Competitor | Iterable[Competitor] | Mapping[str, Heuristic] = (),
    *,
    canal: FilePath | Table | None = None,
    objective: Objective | None = None,
    time_limit: Duration | None = None,
    strict: bool = False,
    progress: Callable[[dict[str, Any]], object] | None = None,
    **flags: Any,
) -> Comparison:
    """Measure functions and the names of methods against the optimum.

    A function takes an Instance and returns a schedule. It runs in the caller's thread, so nothing can stop it at the
    time limit. Its exception fails its row, or with strict is raised. The first Ctrl-C returns the finished rows.
    """
    named = _name_instances(instances)
    methods, functions = _sort_competitors(competitors)

    def listen(event: dict[str, Any]) -> bytes | None:
        if "ask" in event:
            return _answer(functions[event["ask"]], instance_of(event["instance"]), strict)
        if progress:
            progress(event)
        return None

    with Call("compare") as call:
        report = call.new_path("report.html", "the report")
        inputs = {name: as_input(source, "instance", label=name) for name, source in named.items()}
        flags |= {
            "name": ["" if name == source else name for name, source in inputs.items()],
            "method": methods + _listed(flags.get("method")),
            "output": [report, *_listed(flags.get("output"))],
            "ask": list(functions),
        }
        flags |= {"canal": canal, "objective": objective, "time_limit": time_limit, "strict": strict}
        flags |= {"json": True, "progress": "json", "quiet": progress is None}
        call.run(inputs.values(), flags, answers=(WRONG, NO_SCHEDULE), listener=listen, keeps_best=True)
        page = report.read_text(encoding="utf-8") if report.exists() else ""
    call.warn()
    data = call.json()
    lists = {key: data[key] or [] for key in ("rows", "references", "summary")}
    if call.code == WRONG and data["stopped"] == "finished":
        row = next(row for row in lists["rows"] if row["status"] in ("invalid", "failed", "no-schedule"))
        raise Error(f"{row['method']} on {row['instance']}: {row['status']}: {row['reason']}")
    given = {each["instance"]: named.get(each["instance"], each["instance"]) for each in lists["references"]}
    return Comparison(objective=data["objective"], stopped=data["stopped"], instances=given, html=page, **lists)


def _answer(function: Heuristic, instance: Instance, strict: bool) -> bytes:
    try:
        return to_schedule(function(instance))
    except Exception as error:
        if strict:
            if isinstance(error, StopIteration):  # which would pass for a wish to stop
                raise Error("the function raised StopIteration") from error
            raise
        reason = f"{type(error).__name__}: {error}"
        if places := [each for each in traceback.extract_tb(error.__traceback__) if Path(each.filename).parent != _HERE]:
            reason += f" ({os.path.basename(places[-1].filename)}, line {places[-1].lineno})"
        return json.dumps({"error": reason}).encode()


def _listed(value: Any) -> list[Any]:
    return [] if value is None else list(value) if is_several(value) else [value]


def _is_instance(source: object) -> bool:
    """Tell an instance from the row of a list, and from instances by name."""
    if is_record(source):
        return any(is_several(fields_of(source).get(key)) for key in ("segments", "jobs", "trains"))
    return True


def _name_instances(instances: Any) -> dict[str, Any]:
    if isinstance(instances, Mapping) and not _is_instance(instances):
        return {str(name): source for name, source in instances.items()}
    sources = _listed(instances)
    if sources and not any(map(_is_instance, sources)):
        sources = [sources]  # the rows of one list
    named: dict[str, Any] = {}
    for number, source in enumerate(sources, 1):
        if isinstance(source, str | os.PathLike):
            named[os.fsdecode(source)] = source
        else:
            own = fields_of(source).get("name") if is_record(source) else None
            named[_unused(str(own or f"instance {number}"), named)] = source
    return named


def _sort_competitors(competitors: Any) -> tuple[list[str], dict[str, Heuristic]]:
    """Return the methods' names, and the functions by name."""
    methods: list[str] = []
    functions: dict[str, Heuristic] = {}
    pairs = competitors.items() if isinstance(competitors, Mapping) else ((None, each) for each in _listed(competitors))
    for name, each in pairs:
        if callable(each):
            own = getattr(getattr(each, "func", each), "__name__", type(each).__name__)  # func is for partial
            functions[_unused(str(name or own.strip("<>")), functions)] = each
        elif isinstance(each, str) and name in (None, each):
            methods.append(each)
        else:
            raise InputError(f"{each!r} cannot compete: give a function, or a method under its own name")
    return methods, functions


def _unused(name: str, taken: Mapping[str, object]) -> str:
    unused, number = name, 1
    while unused in taken:
        number += 1
        unused = f"{name} ({number})"
    return unused
