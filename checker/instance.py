"""A well-formed instance, restated about legs."""

import hashlib
from dataclasses import dataclass
from typing import Any, NamedTuple

from .reader import INF, signed_bytes

Doc = dict[str, Any]
ORIGIN = -1  # stands in an arc for a leg that starts at time 0
Move = tuple[int, bool]  # a leg, and whether the move is out of it, which only a last leg has


def get(doc: Doc, key: str, default: Any = None) -> Any:
    """An integer field; null stands for an absent key."""
    return default if doc.get(key) is None else int(doc[key])


class Arc(NamedTuple):
    """S(v) >= S(u) + gap. A strict arc also says that the first of its moves comes before the second."""

    u: int
    v: int
    gap: int
    moves: tuple[Move, Move] | None = None

    def negation(self) -> "Arc":
        if self.moves:
            return Arc(self.v, self.u, -self.gap, (self.moves[1], self.moves[0]))
        return Arc(self.v, self.u, 1 - self.gap)


class Pool(NamedTuple):
    """Tracks or room that some legs share. The direction is empty if both do."""

    segment: int
    direction: str
    size: int


@dataclass(slots=True)
class Job:
    direction: str
    weight: int
    headway: int
    length: int
    group: int | None
    max_stop: int | None
    due: int | None
    legs: range


@dataclass(slots=True)
class Leg:
    job: int
    segment: int  # from 1
    p: int
    tau: int
    last: bool
    alone: int = 0
    opens: int = 0  # Alone, or the beginning of its window
    latest: int = INF
    dwell: int = 0
    lag: int | None = None  # from the previous leg's start
    tracks: Pool | None = None
    room: Pool | None = None  # of the siding before it


class Instance:
    def __init__(self, doc: Doc) -> None:
        self.segments: list[Doc] = doc["segments"]
        self.jobs: list[Job] = []
        self.legs: list[Leg] = []
        self.chains: list[Arc] = []
        digest = hashlib.sha256(signed_bytes(len(doc["jobs"])))
        for given in doc["jobs"]:
            job, name = self._add_job(given), given["id"].encode()
            digest.update(signed_bytes(len(name)) + name + signed_bytes(job.weight, job.headway, len(job.legs)))
            for leg in self.legs[job.legs.start :]:
                digest.update(signed_bytes(leg.segment, leg.p, leg.tau, leg.dwell, leg.alone))
        self.fingerprint = digest.digest()

        index = {job["id"]: j for j, job in enumerate(doc["jobs"])}
        self.separated: dict[tuple[int, int, int], int] = {}  # by segment, first job and second job
        for rule in doc.get("separations") or []:
            s, (j, k) = int(rule["segment"]), (index[name] for name in rule["jobs"])
            self.separated[s, j, k], self.separated[s, k, j] = map(int, rule["gaps"])
        self.compatible: set[tuple[int, int, int]] = set()
        for s, segment in enumerate(self.segments, 1):
            if isinstance(segment.get("compatible"), list):
                for a, b in segment["compatible"]:
                    self.compatible |= {(s, index[a], index[b]), (s, index[b], index[a])}

    def _add_job(self, given: Doc) -> Job:
        step = {"right": 1, "left": -1}[given["direction"]]
        ends = (1, len(self.segments))[::step]
        route = range(get(given, "from", ends[0]), get(given, "to", ends[1]) + step, step)
        job = Job(
            given["direction"],
            get(given, "weight", 1),
            get(given, "headway", 0),
            get(given, "length", 1),
            get(given, "group"),
            get(given, "max_stop"),
            get(given, "due"),
            range(len(self.legs), len(self.legs) + len(route)),
        )
        self.jobs.append(job)
        overrides: list[Doc] = given.get("legs") or [{}] * len(route)
        for segment, own in zip(route, overrides, strict=True):
            self._add_leg(job, given, segment, own)
        if (cap := get(given, "max_wait")) is not None:
            self.legs[-1].latest = min(self.legs[-1].latest, self.legs[-1].alone + cap)
        return job

    def _add_leg(self, job: Job, given: Doc, segment: int, own: Doc) -> None:
        u, ready = len(self.legs), get(given, "release", 0)
        p = get(own, "processing", get(given, "processing", 0))
        tau = get(own, "transit", get(self.segments[segment - 1], "transit", 0))
        leg = Leg(len(self.jobs) - 1, segment, p, tau, u == job.legs[-1], tracks=self._pool("tracks", segment, job))
        if u > job.legs[0]:
            before = self.legs[-1]
            siding = min(segment, before.segment)
            leg.dwell, leg.room = (
                get(own, "dwell", get(self.segments[siding - 1], "siding", 0)),
                self._pool("room", siding, job),
            )
            leg.lag = before.p + before.tau + leg.dwell
            ready = before.alone + leg.lag
            self.chains.append(Arc(u - 1, u, leg.lag))
            if job.max_stop is not None:
                self.chains.append(Arc(u, u - 1, -leg.lag - job.max_stop))
        elif job.max_stop is not None:
            leg.latest = ready + job.max_stop
        leg.alone = max(ready, get(own, "earliest", ready))
        window = dict(zip(("from", "to"), own.get("window") or (), strict=False))
        leg.opens, leg.latest = max(leg.alone, get(window, "from", leg.alone)), min(leg.latest, get(window, "to", INF))
        self.legs.append(leg)

    def _pool(self, key: str, segment: int, job: Job) -> Pool | None:
        holder, direction = self.segments[segment - 1], ""
        if isinstance(holder.get(key), dict):
            holder, key, direction = holder[key], job.direction, job.direction
        return None if holder.get(key) is None else Pool(segment, direction, get(holder, key))

    def closures(self, u: int) -> list[tuple[int, int]]:
        return [(int(a), int(b)) for a, b in self.segments[self.legs[u].segment - 1].get("closed") or []]

    def gap(self, u: int, v: int) -> int | None:
        """The gap for u first, or None if the legs are no pair."""
        x, y = self.legs[u], self.legs[v]
        if u == v or x.segment != y.segment:
            return None
        key, segment, j, k = (x.segment, x.job, y.job), self.segments[x.segment - 1], self.jobs[x.job], self.jobs[y.job]
        if key in self.separated:
            return self.separated[key]
        if j.direction == k.direction:
            return x.p + j.headway + max(0, x.tau - y.tau) if x.p + j.headway > 0 and y.p + k.headway > 0 else None
        if segment.get("compatible") == "all" or key in self.compatible:
            return None
        if j.group is not None and k.group is not None and j.group + k.group <= get(segment, "passage", -INF):
            return None
        return x.p + x.tau if x.p + x.tau > 0 and y.p + y.tau > 0 else None

    def move_after(self, u: int) -> Move:
        """The job's next move after it has entered leg u."""
        return (u, True) if self.legs[u].last else (u + 1, False)

    def delay(self, move: Move) -> int:
        """The time of a move, less the start of its leg."""
        leg = self.legs[move[0]]
        return leg.p + leg.tau if move[1] else 0

    def leaves(self, u: int) -> tuple[int, int]:
        """The job leaves leg u's segment at the start of the first, plus the second."""
        leg = self.legs[u]
        return (u + 1, 0) if leg.tracks and not leg.last else (u, leg.p + leg.tau)

    def due(self, objective: str, j: int) -> int:
        """The completion from which a sum objective charges job j."""
        job = self.jobs[j]
        leg = self.legs[job.legs[-1]]
        return job.due if objective == "lateness" and job.due is not None else leg.alone + leg.p + leg.tau

    def cost(self, objective: str, j: int, start: int) -> int:
        """Job j's cost if its last leg starts then."""
        end = start + self.delay((self.jobs[j].legs[-1], True))
        return end if objective == "makespan" else self.jobs[j].weight * max(0, end - self.due(objective, j))
