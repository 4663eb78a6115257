"""The node that fixes the order of twins."""

import itertools

from .instance import ORIGIN, Arc, Instance
from .reader import need
from .walk import Task, Walk


def gaps(inst: Instance, u: int, v: int) -> tuple[int, int]:
    return inst.gap(u, v) or 0, inst.gap(v, u) or 0


def lead(walk: Walk, j: int, k: int) -> list[Arc]:
    """The orders that keep job j ahead of job k, if it may be assumed to stay there."""
    state, inst = walk.state, walk.inst
    a, b = inst.jobs[j], inst.jobs[k]
    reason = f"job {j} may not lead job {k}"
    need((a.direction, a.length, a.max_stop, len(a.legs)) == (b.direction, b.length, b.max_stop, len(b.legs)), reason)
    need(state.makespan or a.weight >= b.weight and inst.due(state.objective, j) <= inst.due(state.objective, k), reason)
    orders = []
    for u, v in zip(a.legs, b.legs, strict=True):
        x, y = inst.legs[u], inst.legs[v]
        need((x.segment, x.p, x.tau, x.dwell) == (y.segment, y.p, y.tau, y.dwell), reason)
        need(state.E[u] <= state.E[v] and x.latest <= y.latest, reason)
        ahead, behind = gaps(inst, u, v)
        need(ahead == behind, reason)
        need(all(gaps(inst, u, w) == gaps(inst, v, w) for w in range(len(inst.legs)) if w not in (u, v)), reason)
        orders.append(Arc(u, v, ahead))
    return orders


def convoy(walk: Walk, task: Task) -> Task:
    state = walk.state
    jobs = [walk.reader.number() for _ in range(walk.reader.number())]
    need(len(task.jobs.intersection(jobs)) == len(jobs), "a job is twice in a convoy, or is not counted")
    named = {walk.inst.legs[u].job for order in state.orders for u in (order.u, order.v) if u != ORIGIN}
    need(named.isdisjoint(jobs), "an order in force names a job of a convoy")
    for order in [order for j, k in itertools.pairwise(jobs) if not state.dead for order in lead(walk, j, k)]:
        state.assume(order)
    return task
