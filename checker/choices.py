"""Choices, as nodes and as items."""

import itertools
from collections.abc import Callable

from .instance import ORIGIN, Arc, Instance, Leg, Pool
from .reader import need
from .shares import read_list
from .walk import Share, Task, Walk

MAX_CROWD = 1024


def read_ways(walk: Walk) -> list[Arc]:
    """Read a choice. Every schedule keeps one of its ways."""
    return (apart_ways, track_ways, closure_ways, room_ways)[walk.reader.below(4, "rule")](walk)


def apart_ways(walk: Walk) -> list[Arc]:
    return list(walk.orders_of(walk.leg(), walk.leg()))


def closure_ways(walk: Walk) -> list[Arc]:
    u = walk.leg()
    closures = walk.inst.closures(u)
    begin, end = closures[walk.reader.below(len(closures), "closure")]
    leaving, delay = walk.inst.leaves(u)
    return [Arc(ORIGIN, u, end), Arc(leaving, ORIGIN, delay - begin)]


def read_crowd(walk: Walk, pool_of: Callable[[Leg], Pool | None], takes: Callable[[Leg], int]) -> list[int]:
    crowd = [walk.leg() for _ in range(walk.reader.below(MAX_CROWD + 1, "number of legs"))]
    legs = [walk.inst.legs[u] for u in crowd]
    pools = set(map(pool_of, legs))
    need(len(pools) == 1 and len(set(crowd)) == len(crowd), f"the legs {crowd} are not different legs of one pool")
    pool = pools.pop()
    need(pool and sum(map(takes, legs)) > pool.size, f"the legs {crowd} fit")
    return crowd


def track_ways(walk: Walk) -> list[Arc]:
    crowd = read_crowd(walk, lambda leg: leg.tracks, lambda _: 1)
    return [leaves_before(walk.inst, u, v) for u, v in itertools.permutations(crowd, 2)]


def leaves_before(inst: Instance, u: int, v: int) -> Arc:
    leaving = inst.move_after(u)
    return Arc(leaving[0], v, inst.delay(leaving), (leaving, (v, False)))


def room_ways(walk: Walk) -> list[Arc]:
    crowd = read_crowd(walk, lambda leg: leg.room, lambda leg: walk.inst.jobs[leg.job].length)
    ends = [*((u, u) for u in crowd), *itertools.permutations(crowd, 2)]
    return [Arc(u, v - 1, -(walk.inst.legs[v].lag or 0)) for u, v in ends]


def choose(walk: Walk, task: Task) -> Task:
    left = dict(enumerate(read_ways(walk)))
    while True:
        index = walk.reader.number()
        need(index in left, f"way {index} is out of range, or is taken twice")
        way = left.pop(index)
        if not left:
            walk.state.assume(way)
            return task
        walk.node(task.nested(), way)


def choice_item(walk: Walk, task: Task, found: list[Share]) -> int:
    worths = []
    for way in read_ways(walk):
        with walk.state.under(way):
            worths.append(read_list(walk, task, found))
    return min(worths)
