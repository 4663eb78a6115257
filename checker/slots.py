"""The bound of a rest by its slots."""

import itertools
from collections import defaultdict

from .lanes import Lane, Lanes, Rest
from .reader import INF, finite


class Slots:
    """The times of one lane's slots. Those that have an end are final."""

    def __init__(self, lanes: Lanes, rest: Rest, lane: Lane) -> None:
        self.lanes, self.rest, self.lane, self.all = lanes, rest, lane, lanes.members[lane]
        self.open = [u for u in self.all if u in rest.heads]
        self.awaited = [u for u in self.open if lanes.awaited(rest, u)]
        self.starts = sorted(rest.heads[u] for u in self.open)
        if self.open:
            self.starts[0] = min((rest.heads[u] for u in self.open if self._may_lead(u)), default=INF)
        self.sums = list(itertools.accumulate(sorted(lanes.spacing[u] for u in self.open)))
        self.ends: list[int] = []

    def _may_lead(self, u: int) -> bool:
        lanes, rest = self.lanes, self.rest
        others = {lanes.lane[v] for v in lanes.open_partners(rest, u)} - {self.lane}
        may_be_passed = any(not rest.leads(self.lane, other) for other in others)
        return not lanes.held_back(rest, u) and (u not in rest.passed or may_be_passed)

    def feed(self) -> int:
        return min(lag - self.lanes.spacing[u - 1] for u in self.all if (lag := self.lanes.legs[u].lag) is not None)

    def cross(self, to: "Slots") -> int:
        return min(self.lanes.least_gap(u, to.all) - self.lanes.spacing[u] for u in self.all)

    def time_next(self, others: dict[Lane, "Slots"]) -> bool:
        """Time one more slot, if those that it waits for have their ends."""
        t = len(self.ends)
        if t == len(self.open):
            return False
        fed = t - len(self.open) + len(self.awaited)
        waits = [(others[self.lanes.lane[self.awaited[0] - 1]], fed, self.feed())] if fed >= 0 else []
        for rival in self.lanes.rivals[self.lane]:
            if yields := self.rest.yields[self.lane, rival][t]:
                waits.append((others[rival], yields - 1, others[rival].cross(self)))
        if any(slot >= len(other.ends) for other, slot, _ in waits):
            return False
        self.starts[t] = max([self.starts[t], *self.ends[-1:], *(other.ends[slot] + time for other, slot, time in waits)])
        self.ends.append(max(self.starts[t - k] + self.sums[k] for k in range(t + 1)))
        return True


def free_until(lanes: Lanes, rest: Rest, u: int) -> int:
    inst, job = lanes.inst, lanes.legs[u].job
    last = inst.jobs[job].legs[-1]
    on_time = inst.due(lanes.state.objective, job) - inst.delay((last, True))
    return max(rest.heads[last], on_time) - sum(inst.legs[v].lag or 0 for v in range(u + 1, last + 1))


def excess(lanes: Lanes, rest: Rest, legs: list[int], starts: list[int]) -> int:
    free = sorted(free_until(lanes, rest, u) for u in legs if u in rest.heads)
    weight = min(lanes.inst.jobs[lanes.legs[u].job].weight for u in legs)
    return weight * sum(max(0, start - until) for start, until in zip(starts, free, strict=True))


def crowd_excess(lanes: Lanes, rest: Rest, slots: dict[Lane, Slots], crowd: list[Lane]) -> int:
    """The excess of some lanes of a segment as one, or 0 if they are no crowd."""
    if len(crowd) < 2 or not lanes.all_partners(crowd):
        return 0
    legs = lanes.legs_of(crowd)
    behind = {u: lanes.least_gap(u, legs) for u in legs}
    ahead = {v: min(lanes.partners[u][v] - behind[u] for u in legs if u != v) for v in legs}
    parts = [sorted(part[u] for u in legs if u in rest.heads) for part in (behind, ahead)]
    sums = list(itertools.accumulate(a + b for a, b in zip(*parts, strict=True)))
    starts = sorted(start for lane in crowd for start in slots[lane].starts)
    for t in range(1, len(starts)):
        starts[t] = max(starts[t], *(starts[t - 1 - k] + sums[k] for k in range(t)))
    return excess(lanes, rest, legs, starts)


def slot_bound(lanes: Lanes, rest: Rest) -> int:
    if rest.heads and not any(lanes.may_go(rest, u) for u in rest.heads):
        return INF
    slots = {lane: Slots(lanes, rest, lane) for lane in lanes.members}
    if any(INF in own.starts for own in slots.values()):
        return INF
    while any(own.time_next(slots) for own in slots.values()):
        pass
    if any(len(own.ends) < len(own.open) for own in slots.values()):
        return INF
    by_class: dict[int, int] = defaultdict(int)
    for (kind, _), own in slots.items():
        by_class[kind] = max(by_class[kind], excess(lanes, rest, own.all, own.starts))

    def worst(*directions: str) -> int:
        going = [lane for lane in slots if lanes.direction[lane[0]] in directions]
        crowds = [[lane for lane in going if lane[1] == segment] for segment in {lane[1] for lane in going}]
        return max((crowd_excess(lanes, rest, slots, crowd) for crowd in crowds), default=0)

    apart = sum(
        max(worst(direction), sum(most for kind, most in by_class.items() if lanes.direction[kind] == direction))
        for direction in ("right", "left")
    )
    at_heads = sum(lanes.state.cost(lanes.legs[u].job, head) for u, head in rest.heads.items() if lanes.legs[u].last)
    return finite(at_heads + max(apart, worst("right", "left")))
