"""Nodes that divide the schedules, or the jobs, among their children."""

from .instance import Arc
from .reader import INF, finite, need
from .walk import Task, Walk


def both(walk: Walk, task: Task, first: Arc, second: Arc) -> Task:
    walk.node(task.nested(), first)
    walk.state.assume(second)
    return task


def branch(walk: Walk, task: Task) -> Task:
    return both(walk, task, *walk.orders_of(walk.leg(), walk.leg()))


def read_arc(walk: Walk) -> Arc:
    u, v = (walk.reader.below(len(walk.inst.legs) + 1, "end of an arc") - 1 for _ in range(2))
    return Arc(u, v, walk.reader.signed())


def split(walk: Walk, task: Task) -> Task:
    arc = read_arc(walk)
    return both(walk, task, arc, arc.negation())


def turn(walk: Walk, task: Task) -> Task:
    u, v = walk.leg(), walk.leg()
    need(u != v, f"leg {u} cannot be entered before itself")
    arc = Arc(u, v, 0, ((u, False), (v, False)))
    return both(walk, task, arc, arc.negation())


def groups(walk: Walk, task: Task) -> int:
    state, reader, free = walk.state, walk.reader, set(task.jobs)
    bound = state.base(task.jobs)
    for _ in range(reader.number()):
        jobs = [reader.number() for _ in range(reader.number() + 1)]
        need(len(free.intersection(jobs)) == len(jobs), "a job is in two groups, or is not counted")
        free.difference_update(jobs)
        goal = reader.signed()
        walk.node(Task(frozenset(jobs), goal, task.nested().depth))
        if INF in (goal, bound):
            bound = INF
        else:
            bound = max(bound, goal) if state.makespan else finite(bound + max(0, goal - state.base(jobs)))
    return bound


def part(walk: Walk, task: Task) -> int:
    need(not walk.in_part, "only the outline may have parts")
    walk.parts += 1
    if walk.chosen is not None and walk.parts not in walk.chosen:
        walk.frames.skip()
        return task.goal
    walk.in_part = True
    walk.frame(Task(task.jobs, task.goal), 64 << 10)
    walk.in_part = False
    return task.goal
