"""The bound of a rest by its slots."""

import itertools

from .lanes import Lanes, Rest
from .reader import INF, finite


class Slots:
    """The times of one lane's slots. Those that have an end are final."""

    def __init__(self, lanes: Lanes, rest: Rest, lane: int) -> None:
        self.lanes, self.rest, self.lane, self.all = lanes, rest, lane, lanes.members[lane]
        self.open = [u for u in self.all if u in rest.heads]
        self.awaited = [u for u in self.open if lanes.awaited(rest, u)]
        self.starts = sorted(rest.heads[u] for u in self.open)
        if self.open:
            self.starts[0] = min((rest.heads[u] for u in self.open if self._may_lead(u)), default=INF)
        self.sums = list(itertools.accumulate(sorted(lanes.spacing[u] for u in self.open)))
        self.ends: list[int] = []

    def _may_lead(self, u: int) -> bool:
        lanes, rest, opposing = self.lanes, self.rest, self.rest.yields[self.lane ^ 1]
        may_be_passed = opposing[:1] == [0] and any(lanes.lane[v] != self.lane for v in lanes.open_partners(rest, u))
        return not lanes.held_back(rest, u) and (u not in rest.passed or may_be_passed)

    def feed(self) -> int:
        return min(lag - self.lanes.spacing[u - 1] for u in self.all if (lag := self.lanes.legs[u].lag) is not None)

    def cross(self) -> int:
        lanes = self.lanes
        return min(
            gap - lanes.spacing[u] for u in self.all for v, gap in lanes.partners[u].items() if lanes.lane[v] != self.lane
        )

    def time_next(self, others: list["Slots"]) -> bool:
        """Time one more slot, if those that it waits for have their ends."""
        t = len(self.ends)
        if t == len(self.open):
            return False
        fed, yields, opposing = t - len(self.open) + len(self.awaited), self.rest.yields[self.lane][t], others[self.lane ^ 1]
        upstream = others[self.lanes.lane[self.awaited[0] - 1]].ends if self.awaited else []
        if fed >= len(upstream) or yields > len(opposing.ends):
            return False
        limits = [self.starts[t], *self.ends[-1:]]
        if fed >= 0:
            limits.append(upstream[fed] + self.feed())
        if yields:
            limits.append(opposing.ends[yields - 1] + opposing.cross())
        self.starts[t] = max(limits)
        self.ends.append(max(self.starts[t - k] + self.sums[k] for k in range(t + 1)))
        return True

    def _free(self, u: int) -> int:
        inst, job = self.lanes.inst, self.lanes.legs[u].job
        last = inst.jobs[job].legs[-1]
        on_time = inst.due(self.lanes.state.objective, job) - inst.delay((last, True))
        return max(self.rest.heads[last], on_time) - sum(inst.legs[v].lag or 0 for v in range(u + 1, last + 1))

    def free(self) -> list[int]:
        return [self._free(u) for u in self.open]

    def weight(self) -> int:
        return min((self.lanes.inst.jobs[self.lanes.legs[u].job].weight for u in self.all), default=INF)

    def cost(self) -> int:
        return self.weight() * delay(self.starts, self.free())


def delay(starts: list[int], free: list[int]) -> int:
    return sum(max(0, start - until) for start, until in zip(starts, sorted(free), strict=True))


def joint_cost(lanes: Lanes, right: Slots, left: Slots) -> int:
    """The delay of a segment's two lanes as one, or 0 if some of their legs are no pair."""
    if any(v not in lanes.partners[u] for u in right.all for v in left.all):
        return 0
    spacings = []
    for own, other in (right, left), (left, right):
        shortfall = min(0, own.cross()) if own.all and other.all else 0
        spacings += [lanes.spacing[u] + shortfall for u in own.open]
    sums, starts = list(itertools.accumulate(sorted(spacings))), sorted(right.starts + left.starts)
    for t in range(1, len(starts)):
        starts[t] = max(starts[t], *(starts[t - 1 - k] + sums[k] for k in range(t)))
    return min(right.weight(), left.weight()) * delay(starts, right.free() + left.free())


def slot_bound(lanes: Lanes, rest: Rest) -> int:
    if rest.heads and not any(lanes.may_go(rest, u) for u in rest.heads):
        return INF
    slots = [Slots(lanes, rest, lane) for lane in range(len(lanes.members))]
    if any(INF in own.starts for own in slots):
        return INF
    while any(own.time_next(slots) for own in slots):
        pass
    if any(len(own.ends) < len(own.open) for own in slots):
        return INF
    at_heads = sum(lanes.state.cost(lanes.legs[u].job, head) for u, head in rest.heads.items() if lanes.legs[u].last)
    apart = sum(max(own.cost() for own in slots[side::2]) for side in (0, 1))
    joint = max(joint_cost(lanes, right, left) for right, left in zip(slots[::2], slots[1::2], strict=True))
    return finite(at_heads + max(apart, joint))
