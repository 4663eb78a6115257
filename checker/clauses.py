"""The item that takes one amount from several jobs, of which one must reach a level."""

from .reader import finite, need
from .walk import Share, Task, Walk

MOST_JOBS = 64


def clause_item(walk: Walk, task: Task, found: list[Share]) -> int:
    amount = finite(walk.reader.number())
    levels: dict[int, int] = {}
    read_reason(walk, task, levels)
    found += (Share(job, level, amount) for job, level in levels.items())
    return amount


def read_reason(walk: Walk, task: Task, levels: dict[int, int]) -> None:
    """Lower `levels` until every schedule below the goal that keeps the orders reaches one of them."""
    tag = walk.reader.number()
    if tag == 0:
        need(walk.closed(task), "a clause leaves out a case that is not closed")
    elif tag == 1:
        for arc in walk.orders_of(walk.leg(), walk.leg()):
            with walk.state.under(arc):
                read_reason(walk, task.nested(), levels)
    else:
        job = tag - 2
        need(job in task.jobs, f"job {job} gives a share, but is not counted")
        if not walk.closed(task):
            now = walk.state.now(job)
            levels[job] = min(now, levels.get(job, now))
            need(len(levels) <= MOST_JOBS, f"a clause has more than {MOST_JOBS} jobs")
