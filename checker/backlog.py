"""The item for legs that must start in turn."""

from .reader import INF, finite, need
from .walk import Share, Task, Walk

LONGEST = 64


def backlog_item(walk: Walk, task: Task, found: list[Share]) -> int:
    inst = walk.state.inst
    legs = [walk.leg() for _ in range(walk.reader.below(LONGEST + 1, "size of a queue"))]
    need(all(inst.legs[u].job in task.jobs for u in legs), "a job of a queue is not counted")
    ahead, amount = walk.reader.below(len(legs), "number of legs ahead"), finite(walk.reader.number())
    gaps = []
    for i, u in enumerate(legs):
        own = [walk.orders_of(u, v)[0].gap for k, v in enumerate(legs) if k != i]
        gaps.append(min(own, default=INF))
    need(min(gaps) > 0, "a gap in a queue is not positive")
    if walk.closed(task):
        return INF
    t = min(walk.state.E[u] for u in legs) + sum(sorted(gaps)[:ahead])
    for u in legs:
        job = inst.legs[u].job
        last = t + sum(inst.legs[v].lag or 0 for v in inst.jobs[job].legs if v > u)
        found.append(Share(job, finite(walk.state.cost(job, last)), amount))
    return finite((len(legs) - ahead) * amount)
