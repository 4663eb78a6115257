#!/usr/bin/env python3
"""A small heuristic to start your own from. It reads an instance and writes a schedule:

    siding compare examples/ships.csv --canal kiel --run "greedy=python3 examples/heuristic.py"

It takes the jobs in order of release, and starts each leg at the first time that is clear
of the jobs before. It keeps every rule but the caps max_wait and max_stop, which it ignores.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Object = dict[str, Any]


@dataclass
class Leg:
    """A job on one segment."""

    job: Object
    segment: int  # its number, from 1
    processing: int
    transit: int
    dwell: int  # time in the siding before it
    earliest: int


def route(job: Object, segments: list[Object]) -> Iterator[Leg]:
    """Yield a job's legs in travel order."""
    first, last, step = (1, len(segments), 1) if job["direction"] == "right" else (len(segments), 1, -1)
    numbers = range(job.get("from", first), job.get("to", last) + step, step)
    for k, number in enumerate(numbers):
        times = {
            "processing": job.get("processing", 0),
            "transit": segments[number - 1].get("transit", 0),
            "dwell": segments[min(number, number - step) - 1].get("siding", 0) if k > 0 else 0,
            "earliest": job.get("release", 0),
        }
        if job.get("legs"):
            times.update(job["legs"][k])
        yield Leg(job, number, **times)


class Rules:
    """Says how far apart two jobs must start on a segment."""

    def __init__(self, instance: Object) -> None:
        self.segments: list[Object] = instance["segments"]
        self.separations: dict[tuple[int, str, str], int] = {}
        for separation in instance.get("separations", []):
            a, b = separation["jobs"]
            self.separations[separation["segment"], a, b] = separation["gaps"][0]
            self.separations[separation["segment"], b, a] = separation["gaps"][1]
        self.listed = {
            (number, frozenset(pair))
            for number, segment in enumerate(self.segments, 1)
            if segment.get("compatible") != "all"
            for pair in segment.get("compatible", [])
        }

    def may_meet(self, a: Leg, b: Leg) -> bool:
        segment = self.segments[a.segment - 1]
        return (
            segment.get("compatible") == "all"
            or (a.segment, frozenset((a.job["id"], b.job["id"]))) in self.listed
            or ("passage" in segment and a.job["group"] + b.job["group"] <= segment["passage"])
        )

    def gap(self, first: Leg, second: Leg) -> int | None:
        """Return the least time from first's start to second's, or None if neither hinders the other."""
        separation = self.separations.get((first.segment, first.job["id"], second.job["id"]))
        if separation is not None:
            return separation
        if first.job["direction"] == second.job["direction"]:
            room: list[int] = [leg.processing + leg.job.get("headway", 0) for leg in (first, second)]
            return room[0] + max(0, first.transit - second.transit) if all(room) else None
        crossing = [leg.processing + leg.transit for leg in (first, second)]
        return crossing[0] if all(crossing) and not self.may_meet(first, second) else None


def first_clear_start(leg: Leg, ready: int, placed: list[tuple[Leg, int]], rules: Rules) -> int:
    """Return the first time from ready on at which the leg is in conflict with no placed leg."""
    blocked = []  # open intervals
    for other, other_start in placed:
        before, after = rules.gap(leg, other), rules.gap(other, leg)
        if before is not None and after is not None:
            blocked.append((other_start - before, other_start + after))
    start = ready
    for low, high in sorted(blocked):
        if low < start < high:
            start = high
    return start


def schedule(instance: Object) -> Object:
    rules = Rules(instance)
    placed: dict[int, list[tuple[Leg, int]]] = {}  # by segment
    jobs = []
    for job in sorted(instance["jobs"], key=lambda job: job.get("release", 0)):
        time, starts = job.get("release", 0), []
        for leg in route(job, instance["segments"]):
            on_segment = placed.setdefault(leg.segment, [])
            start = first_clear_start(leg, max(time + leg.dwell, leg.earliest), on_segment, rules)
            on_segment.append((leg, start))
            starts.append(start)
            time = start + leg.processing + leg.transit
        jobs.append({"id": job["id"], "starts": starts})
    return {"version": 1, "jobs": jobs}


if __name__ == "__main__":
    print(json.dumps(schedule(json.load(sys.stdin.buffer))))
