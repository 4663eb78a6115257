"""The leaf that is a table of what the jobs that are left must cost, given their earliest starts."""

from typing import NamedTuple

from .instance import ORIGIN, Arc
from .reader import INF, finite, need
from .walk import Task, Walk


class Row(NamedTuple):
    jobs: int  # a bit for each position
    heads: list[Arc]
    bound: int


class Table:
    def __init__(self, walk: Walk, task: Task) -> None:
        self.walk, self.reader, self.state, self.task = (
            walk,
            walk.reader,
            walk.state,
            task,
        )
        size = self.reader.below(len(task.jobs) + 1, "number of jobs")
        self.sequence = [self.reader.number() for _ in range(size)]
        need(
            len(set(self.sequence) & set(task.jobs)) == size,
            "a job is twice in a table, or is not counted",
        )
        self.base, self.raised = self.state.base(task.jobs), len(self.state.raised)
        self.counted_by_last_leg = {walk.inst.jobs[j].legs[-1]: j for j in task.jobs}
        self.cost_before = {j: self.state.now(j) for j in task.jobs}
        self.rows: list[Row] = []

    def jobs_from(self, cut: int) -> int:
        return (1 << len(self.sequence)) - (1 << cut)

    def read_front(self) -> tuple[int, list[Arc]]:
        cut, position, heads = self.reader.below(len(self.sequence) + 1, "cut"), -1, []
        jobs = self.jobs_from(cut)
        for _ in range(self.reader.below(cut + 1, "number of listed jobs")):
            position += 1 + self.reader.below(
                cut - position - 1, "step to the next position"
            )
            jobs |= 1 << position
            for u in self.walk.inst.jobs[self.sequence[position]].legs:
                heads.append(
                    Arc(ORIGIN, u, self.walk.inst.legs[u].alone + self.reader.number())
                )
        return jobs, heads

    def read_row(self) -> None:
        slot = self.reader.below(len(self.rows) + 1, "slot")
        jobs, heads = self.read_front()
        with self.state.under(*heads):
            u, count = (
                self.walk.leg(),
                1 + self.reader.below(len(self.walk.inst.legs), "number of rivals"),
            )
            pairs = [self.walk.orders_of(u, self.walk.leg()) for _ in range(count)]
            soonest = min(self.state.E[after.u] + after.gap for _, after in pairs)
            with self.state.under(*(first for first, _ in pairs)):
                bound = self.refer(jobs)
            with self.state.under(Arc(ORIGIN, u, soonest)):
                bound = min(bound, self.refer(jobs))
        self.rows[slot : slot + 1] = [Row(jobs, heads, bound)]

    def surplus(self, j: int) -> int:
        return self.state.now(j) - self.cost_before[j]

    def is_closed(self) -> bool:
        """As for a node, but looks only at the jobs that have been raised since the leaf began."""
        legs = {u for u, _ in self.state.raised[self.raised :]}
        jobs = [
            self.counted_by_last_leg[u] for u in legs if u in self.counted_by_last_leg
        ]
        if self.state.makespan:
            cost = max([self.base, *map(self.state.now, jobs)])
        else:
            cost = self.base + sum(map(self.surplus, jobs))
        return self.state.dead or self.task.goal < INF and cost >= self.task.goal

    def refer(self, jobs: int) -> int:
        slot = self.reader.below(len(self.rows) + 1, "reference")
        used = self.rows[slot - 1] if slot else Row(0, [], 0)
        if self.is_closed():
            return INF
        need(used.jobs & ~jobs == 0, "a row that is referred to has other jobs")
        need(
            all(self.state.E[head.v] >= head.gap for head in used.heads),
            "a row that is referred to has a later head",
        )
        bound, others = used.bound, jobs & ~used.jobs
        while others and bound < INF and not self.state.makespan:
            position = others.bit_length() - 1
            bound = finite(bound + self.surplus(self.sequence[position]))
            others ^= 1 << position
        return bound


def fronts(walk: Walk, task: Task) -> int:
    table = Table(walk, task)
    for _ in range(walk.reader.number()):
        table.read_row()
    surplus = table.refer(table.jobs_from(0))
    return INF if surplus == INF else finite(table.base + surplus)
