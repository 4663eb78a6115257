"""The rules of docs/formats.md, written apart from the Go code so that each can check the other."""

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Pair = tuple[int, int, int, int]
"""(u, v, a, b): leg v starts at least a after leg u, or u at least b after v."""


class InvalidSchedule(Exception):
    """A schedule breaks a rule."""


@dataclass(frozen=True, slots=True)
class Leg:
    """A job on a segment."""

    job: Json
    segment: int
    processing: int
    transit: int
    lag: int  # least time since the start of the job's previous leg
    alone: int  # its start if the job were alone

    @property
    def length(self) -> int:
        return self.processing + self.transit

    @property
    def room(self) -> int:
        return self.processing + int(self.job.get("headway", 0))


class Problem:
    """A valid instance as legs, with one start each, and either-or pairs between them."""

    def __init__(self, instance: Json) -> None:
        self.segments: list[Json] = instance["segments"]
        self.jobs: list[Json] = instance["jobs"]
        self.legs: list[Leg] = []
        self.routes = [self._add_route(job) for job in self.jobs]
        self.on_segment: list[list[int]] = [[] for _ in self.segments]
        for u, leg in enumerate(self.legs):
            self.on_segment[leg.segment - 1].append(u)

        leg_of = {(leg.job["id"], leg.segment): u for u, leg in enumerate(self.legs)}
        self.separations: dict[tuple[int, int], tuple[int, int]] = {}
        for separation in instance.get("separations", []):
            u, v = (leg_of[name, separation["segment"]] for name in separation["jobs"])
            a, b = separation["gaps"]
            self.separations[u, v], self.separations[v, u] = (a, b), (b, a)
        self.listed = {
            (number, frozenset(names))
            for number, segment in enumerate(self.segments, 1)
            if segment.get("compatible") != "all"
            for names in segment.get("compatible", [])
        }

    @classmethod
    def load(cls, path: Path) -> "Problem":
        def without_nulls(fields: Json) -> Json:
            return {key: value for key, value in fields.items() if value is not None}

        return cls(json.loads(path.read_bytes(), parse_float=lambda text: int(float(text)), object_hook=without_nulls))

    def _add_route(self, job: Json) -> range:
        step = 1 if job["direction"] == "right" else -1
        first, last = (1, len(self.segments))[::step]
        begin, ready = len(self.legs), int(job.get("release", 0))
        for k, number in enumerate(range(job.get("from", first), job.get("to", last) + step, step)):
            own: dict[str, int] = job["legs"][k] if "legs" in job else {}
            lag = 0
            if k > 0:
                before = self.legs[-1]
                siding: int = self.segments[min(number, before.segment) - 1].get("siding", 0)
                lag = before.length + own.get("dwell", siding)
                ready = before.alone + lag
            processing = own.get("processing", int(job.get("processing", 0)))
            transit = own.get("transit", int(self.segments[number - 1].get("transit", 0)))
            self.legs.append(Leg(job, number, processing, transit, lag, max(ready, own.get("earliest", ready))))
        return range(begin, len(self.legs))

    def gaps(self, u: int, v: int) -> tuple[int, int] | None:
        """The gaps of two legs on one segment, or None if nothing keeps them apart."""
        if (u, v) in self.separations:
            return self.separations[u, v]
        x, y = self.legs[u], self.legs[v]
        if x.job["direction"] == y.job["direction"]:
            slower = x.transit - y.transit
            return (x.room + max(0, slower), y.room + max(0, -slower)) if x.room and y.room else None
        segment = self.segments[x.segment - 1]
        compatible = (
            segment.get("compatible") == "all"
            or ("passage" in segment and x.job["group"] + y.job["group"] <= segment["passage"])
            or (x.segment, frozenset((x.job["id"], y.job["id"]))) in self.listed
        )
        return (x.length, y.length) if x.length and y.length and not compatible else None

    def pairs(self) -> Iterator[Pair]:
        """All pairs. Their number is quadratic in the jobs."""
        for legs in self.on_segment:
            for u, v in itertools.combinations(legs, 2):
                if gaps := self.gaps(u, v):
                    yield u, v, *gaps

    def check(self, schedule: Json) -> dict[str, int]:
        """The value of a schedule under each objective. Raises InvalidSchedule if it breaks a rule."""
        given = {entry["id"]: entry["starts"] for entry in schedule["jobs"]}
        if len(schedule["jobs"]) != len(self.jobs) or given.keys() != {job["id"] for job in self.jobs}:
            raise InvalidSchedule("its jobs are not those of the instance")
        starts: list[int] = []
        waiting, completion, ends = 0, 0, []
        for job, route in zip(self.jobs, self.routes, strict=True):
            own = given[job["id"]]
            waiting += job.get("weight", 1) * self._check_job(job, route, own)
            ends.append(own[-1] + self.legs[route[-1]].length)
            completion += job.get("weight", 1) * ends[-1]
            starts += own
        for u, v in itertools.chain(self.separations, self._near(starts)):
            gaps = self.gaps(u, v)
            if gaps and starts[v] < starts[u] + gaps[0] and starts[u] < starts[v] + gaps[1]:
                x, y = self.legs[u], self.legs[v]
                raise InvalidSchedule(f"jobs {x.job['id']!r} and {y.job['id']!r} conflict on segment {x.segment}")
        return {"waiting": waiting, "completion": completion, "makespan": max(ends, default=0)}

    def _check_job(self, job: Json, route: range, starts: list[int]) -> int:
        """Applies the rules about one job, and returns its waiting."""
        if len(starts) != len(route) or any(type(start) is not int for start in starts):
            raise InvalidSchedule(f"job {job['id']!r} does not have one integer start for each leg")
        before = job.get("release", 0)
        for u, start in zip(route, starts, strict=True):
            leg = self.legs[u]
            stop, before = start - before - leg.lag, start
            if stop < 0 or start < leg.alone:
                raise InvalidSchedule(f"job {job['id']!r} starts segment {leg.segment} too early")
            if stop > job.get("max_stop", stop):
                raise InvalidSchedule(f"job {job['id']!r} stops too long before segment {leg.segment}")
        waiting = starts[-1] - self.legs[route[-1]].alone
        if waiting > job.get("max_wait", waiting):
            raise InvalidSchedule(f"job {job['id']!r} waits too long")
        return waiting

    def _near(self, starts: list[int]) -> Iterator[tuple[int, int]]:
        """The legs that start close enough together to break a usual rule."""
        for legs in self.on_segment:
            ordered = sorted(legs, key=starts.__getitem__)
            for i, u in enumerate(ordered):
                clear = starts[u] + self.legs[u].room + self.legs[u].transit
                for k in range(i + 1, len(ordered)):
                    if starts[ordered[k]] >= clear:
                        break
                    yield u, ordered[k]

    def schedule(self, starts: list[int]) -> Json:
        """The schedule file for starts by leg."""
        routes = zip(self.jobs, self.routes, strict=True)
        return {"version": 1, "jobs": [{"id": job["id"], "starts": [starts[u] for u in route]} for job, route in routes]}
