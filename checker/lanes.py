"""The lanes of a queues leaf, and what is left to schedule in them."""

from collections import defaultdict
from dataclasses import dataclass

from .reader import INF, finite, need
from .state import State

MAX_LEGS = 512


@dataclass
class Rest:
    heads: dict[int, int]  # by open leg
    passed: set[int]
    yields: list[list[int]]  # by lane and slot

    def copy(self) -> "Rest":
        return Rest(dict(self.heads), set(self.passed), [list(slots) for slots in self.yields])

    def covers(self, other: "Rest") -> bool:
        return (
            self.heads.keys() == other.heads.keys()
            and all(head <= other.heads[u] for u, head in self.heads.items())
            and self.passed <= other.passed
            and all(a <= b for lanes in zip(self.yields, other.yields, strict=True) for a, b in zip(*lanes, strict=True))
        )


class Lanes:
    def __init__(self, state: State, jobs: frozenset[int]) -> None:
        self.state, self.inst, self.legs = state, state.inst, state.inst.legs
        self.lane = {
            u: 2 * self.legs[u].segment - (2 if self.inst.jobs[j].direction == "right" else 1)
            for j in jobs
            for u in self.inst.jobs[j].legs
        }
        need(not state.makespan and max(len(self.lane), len(self.inst.segments)) <= MAX_LEGS, "queues do not apply")
        self.members: list[list[int]] = [[] for _ in range(2 * len(self.inst.segments))]
        for u, lane in self.lane.items():
            self.members[lane].append(u)
        self.partners = {u: self._partners(u) for u in self.lane}
        self.spacing = {
            u: min((self.partners[u][v] for v in self.members[lane] if v != u), default=1) for u, lane in self.lane.items()
        }
        self.behind: dict[int, set[int]] = defaultdict(set)
        for u, v, gap, _ in state.orders:
            if gap > 0 and u in self.lane and self.lane[u] == self.lane.get(v):
                self.behind[v].add(u)

    def _partners(self, u: int) -> dict[int, int]:
        """The gap for u first, by the other leg of each pair."""
        same, opposing = self.members[self.lane[u]], self.members[self.lane[u] ^ 1]
        gaps = {v: gap for v in same + opposing if (gap := self.inst.gap(u, v)) is not None}
        need(all(v in gaps for v in same if v != u) and all(gap > 0 for gap in gaps.values()), "queues do not apply")
        return gaps

    def first_rest(self) -> Rest:
        rest = Rest(dict.fromkeys(self.lane, -INF), set(), [[0] * len(legs) for legs in self.members])
        for u in self.lane:
            self.delay(rest, u, self.legs[u].opens)
        return rest

    def delay(self, rest: Rest, u: int, time: int) -> None:
        rest.heads[u] = finite(max(rest.heads[u], time))
        if not self.legs[u].last:
            self.delay(rest, u + 1, rest.heads[u] + (self.legs[u + 1].lag or 0))

    def awaited(self, rest: Rest, u: int) -> bool:
        return self.legs[u].lag is not None and u - 1 in rest.heads

    def held_back(self, rest: Rest, u: int) -> bool:
        return any(v in rest.heads for v in self.behind[u])

    def may_go(self, rest: Rest, u: int) -> bool:
        if u not in rest.heads:
            return False
        return not (u in rest.passed or self.awaited(rest, u) or self.held_back(rest, u) or rest.yields[self.lane[u]][0])

    def open_partners(self, rest: Rest, u: int) -> list[int]:
        return [v for v in self.partners[u] if v in rest.heads]
