"""Sharings, and the leaf that uses them."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from .reader import INF, finite, need
from .walk import Share, Task, Walk


def plus(a: int, b: int) -> int:
    return INF if INF in (a, b) else finite(a + b)


def shares(walk: Walk, task: Task) -> Task:
    need(not walk.state.makespan, "shares do not apply to the makespan")
    found: list[Share] = []
    worth = read_list(walk, task, found)
    return replace(task, worth=worth, shares=sorted(found))


def read_list(
    walk: Walk, task: Task, found: list[Share], common: list[Share] | None = None, carried: Sequence[Share] = ()
) -> int:
    """Read items and return their worth. A conflict's first list fills `common`, and its second gets that as `carried`."""
    closed, worth = walk.closed(task), 0
    for share in carried:
        found.append(share if closed else share._replace(level=min(share.level, walk.state.now(share.job))))
        worth = plus(worth, 0 if closed else share.amount)
    while tag := walk.reader.number():
        if tag == 1:
            worth = plus(worth, compound(walk, task.nested(), found))
            continue
        job, amount = tag // 2 - 1, finite(walk.reader.number())
        need(job in task.jobs, f"job {job} gives a share, but is not counted")
        share = Share(job, INF if closed else walk.state.now(job), amount)
        (common if tag % 2 and common is not None else found).append(share)
        worth = plus(worth, amount)
    return INF if closed else worth


def compound(walk: Walk, task: Task, found: list[Share]) -> int:
    u, v = walk.leg(), walk.leg()
    if u == v == 0 and walk.frames.version > 1:
        kind = walk.reader.number()
        need(kind in walk.items, f"there is no kind of item {kind}")
        walk.used[walk.items[kind].__name__] += 1
        return walk.items[kind](walk, task, found)
    first, second = walk.orders_of(u, v)
    common: list[Share] = []
    with walk.state.under(first):
        worth = read_list(walk, task, found, common=common)
    with walk.state.under(second):
        return min(worth, read_list(walk, task, found, carried=common))


def done(walk: Walk, task: Task) -> int:
    if walk.closed(task) or task.worth == INF:
        return INF
    base = walk.state.base(task.jobs)
    bound = base + task.worth
    for job, own in itertools.groupby(task.shares, lambda share: share.job):
        least = now = walk.state.now(job)
        paid = 0
        for share in own:
            paid += share.amount
            least = min(least, max(now, share.level) - paid)
        bound += least - now
    return finite(max(base, bound))
