"""The lanes of a queues leaf, and what is left to schedule in them."""

import itertools
from collections import defaultdict
from dataclasses import dataclass

from .reader import INF, finite, need
from .state import State

MAX_JOBS, MAX_LEGS, MAX_CLASSES = 64, 512, 16
Lane = tuple[int, int]  # class and segment


@dataclass
class Rest:
    heads: dict[int, int]  # by open leg
    passed: set[int]
    yields: dict[tuple[Lane, Lane], list[int]]  # by lane and rival, then slot

    def copy(self) -> "Rest":
        return Rest(dict(self.heads), set(self.passed), {key: list(slots) for key, slots in self.yields.items()})

    def covers(self, other: "Rest") -> bool:
        return (
            self.heads.keys() == other.heads.keys()
            and all(head <= other.heads[u] for u, head in self.heads.items())
            and self.passed <= other.passed
            and all(a <= b for key, slots in self.yields.items() for a, b in zip(slots, other.yields[key], strict=True))
        )

    def leads(self, lane: Lane, other: Lane) -> bool:
        """Whether the lane's first slot is known to start before all of the other."""
        return any(self.yields.get((other, lane), [])[:1])


class Lanes:
    def __init__(self, state: State, classes: dict[int, int]) -> None:
        self.state, self.inst, self.legs = state, state.inst, state.inst.legs
        self.lane = {u: (kind, self.legs[u].segment) for j, kind in classes.items() for u in self.inst.jobs[j].legs}
        need(not state.makespan and len(classes) <= MAX_JOBS and len(self.lane) <= MAX_LEGS, "queues do not apply")
        self.direction = {kind: self.inst.jobs[j].direction for j, kind in classes.items()}
        need(all(self.inst.jobs[j].direction == self.direction[kind] for j, kind in classes.items()), "a class is mixed")
        self.members: dict[Lane, list[int]] = {}
        for u, lane in self.lane.items():
            self.members.setdefault(lane, []).append(u)
        self.partners = {u: {v: gap for v in self.lane if (gap := self.inst.gap(u, v)) is not None} for u in self.lane}
        positive = all(gap > 0 for gaps in self.partners.values() for gap in gaps.values())
        need(positive and all(self.all_partners([lane]) for lane in self.members), "queues do not apply")
        self.spacing = {u: self.least_gap(u, self.members[lane]) for u, lane in self.lane.items()}
        self.rivals = {a: [b for b in self.members if a != b and self.all_partners([a, b])] for a in self.members}
        self.behind: dict[int, set[int]] = defaultdict(set)
        for u, v, gap, _ in state.orders:
            if gap > 0 and u in self.lane and self.lane[u] == self.lane.get(v):
                self.behind[v].add(u)

    def legs_of(self, lanes: list[Lane]) -> list[int]:
        return [u for lane in lanes for u in self.members[lane]]

    def all_partners(self, lanes: list[Lane]) -> bool:
        return all(v in self.partners[u] for u, v in itertools.combinations(self.legs_of(lanes), 2))

    def least_gap(self, u: int, legs: list[int]) -> int:
        return min((self.partners[u][v] for v in legs if v != u), default=1)

    def first_rest(self) -> Rest:
        yields = {(a, b): [0] * len(self.members[a]) for a, rivals in self.rivals.items() for b in rivals}
        rest = Rest(dict.fromkeys(self.lane, -INF), set(), yields)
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

    def open_partners(self, rest: Rest, u: int) -> list[int]:
        return [v for v in self.partners[u] if v in rest.heads]

    def may_go(self, rest: Rest, u: int) -> bool:
        if u not in rest.heads or u in rest.passed or self.awaited(rest, u) or self.held_back(rest, u):
            return False
        return not any(rest.leads(rival, self.lane[u]) for rival in self.rivals[self.lane[u]])
