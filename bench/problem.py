"""An instance with its schedules' values. The rules are those of checker/, which shares no code with Siding."""

import itertools
import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent.parent))

from checker.instance import Instance
from checker.reader import Reject
from checker.schedule import check_schedule

Json = dict[str, Any]
Pair = tuple[int, int, int, int]
"""(u, v, a, b): leg v starts at least a after leg u, or u at least b after v."""

OBJECTIVES = ["waiting", "completion", "makespan", "lateness"]


class InvalidSchedule(Exception):
    """A schedule breaks a rule."""


class Problem(Instance):
    """A valid instance as legs, with one start each, and either-or pairs between them."""

    def __init__(self, instance: Json) -> None:
        super().__init__(instance)
        self.given: list[Json] = instance["jobs"]
        self.routes = [job.legs for job in self.jobs]

    @classmethod
    def parse(cls, text: bytes) -> "Problem":
        def without_nulls(fields: Json) -> Json:
            return {key: value for key, value in fields.items() if value is not None}

        return cls(json.loads(text, parse_float=lambda number: int(float(number)), object_hook=without_nulls))

    @classmethod
    def load(cls, path: Path) -> "Problem":
        return cls.parse(path.read_bytes())

    def length(self, u: int) -> int:
        return self.legs[u].p + self.legs[u].tau

    def pairs(self) -> Iterator[Pair]:
        """All pairs. Their number is quadratic in the jobs."""
        on_segment = defaultdict(list)
        for u, leg in enumerate(self.legs):
            on_segment[leg.segment].append(u)
        for _, legs in sorted(on_segment.items()):
            for u, v in itertools.combinations(legs, 2):
                if (a := self.gap(u, v)) is not None and (b := self.gap(v, u)) is not None:
                    yield u, v, a, b

    def values(self, starts: list[int]) -> dict[str, int]:
        """The value of starts by leg under each objective."""

        def costs(objective: str) -> Iterator[int]:
            return (self.cost(objective, j, starts[route[-1]]) for j, route in enumerate(self.routes))

        ends = list(costs("makespan"))
        return {
            "waiting": sum(costs("waiting")),
            "completion": sum(job.weight * end for job, end in zip(self.jobs, ends, strict=True)),
            "makespan": max(ends, default=0),
            "lateness": sum(costs("lateness")),
        }

    def check(self, schedule: Json) -> dict[str, int]:
        """The values of a schedule. Raises InvalidSchedule if it breaks a rule."""
        by_id = {entry["id"]: entry["starts"] for entry in schedule["jobs"]}
        if len(schedule["jobs"]) != len(self.jobs) or by_id.keys() != {job["id"] for job in self.given}:
            raise InvalidSchedule("its jobs are not those of the instance")
        starts: list[int] = []
        for job, route in zip(self.given, self.routes, strict=True):
            own = by_id[job["id"]]
            if len(own) != len(route) or any(type(start) is not int for start in own):
                raise InvalidSchedule(f"job {job['id']!r} does not have one integer start for each leg")
            starts += own
        try:
            check_schedule(self, starts)
        except Reject as error:
            raise InvalidSchedule(error) from error
        return self.values(starts)

    def schedule(self, starts: list[int]) -> Json:
        """The schedule file for starts by leg."""
        routes = zip(self.given, self.routes, strict=True)
        return {"version": 1, "jobs": [{"id": job["id"], "starts": [starts[u] for u in route]} for job, route in routes]}
