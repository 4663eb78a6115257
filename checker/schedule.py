"""The rules of docs/formats.md, for the schedule in a certificate."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator

from .instance import Instance, Pool
from .reader import need

Step = tuple[Pool | None, Pool | None]  # the tracks that a move leaves, and those that it enters


def check_schedule(inst: Instance, starts: list[int]) -> None:
    for u, leg in enumerate(inst.legs):
        need(leg.opens <= starts[u] <= leg.latest, f"its schedule starts leg {u} too early or too late")
        leaving, delay = inst.leaves(u)
        for begin, end in inst.closures(u):
            need(starts[u] >= end or starts[leaving] + delay <= begin, f"its schedule has leg {u} on a closed segment")
    for u, v, gap, _ in inst.chains:
        need(starts[v] >= starts[u] + gap, f"its schedule breaks the chain of legs {u} and {v}")
    check_pairs(inst, starts)
    check_room(inst, starts)
    check_tracks(inst, starts)


def check_pairs(inst: Instance, starts: list[int]) -> None:
    for u, v in close_legs(inst, starts):
        a, b = inst.gap(u, v), inst.gap(v, u)
        if a is not None and b is not None:
            need(not -b < starts[v] - starts[u] < a, f"its schedule has legs {u} and {v} too close")


def close_legs(inst: Instance, starts: list[int]) -> Iterator[tuple[int, int]]:
    """The legs that may conflict. Only a separation asks for a gap above processing, headway and transit together."""
    leg_of = {(leg.segment, leg.job): u for u, leg in enumerate(inst.legs)}
    yield from ((leg_of[s, j], leg_of[s, k]) for s, j, k in inst.separated)
    recent: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by segment: legs, and when they are clear
    for v in sorted(range(len(starts)), key=starts.__getitem__):
        leg = inst.legs[v]
        near = recent[leg.segment] = [(u, clear) for u, clear in recent[leg.segment] if clear > starts[v]]
        yield from ((u, v) for u, _ in near)
        near.append((v, starts[v] + leg.p + inst.jobs[leg.job].headway + leg.tau))


def check_room(inst: Instance, starts: list[int]) -> None:
    changes: dict[Pool, list[tuple[int, int]]] = defaultdict(list)
    for u, leg in enumerate(inst.legs):
        if leg.room and leg.lag is not None and starts[u] > (ready := starts[u - 1] + leg.lag):
            length = inst.jobs[leg.job].length
            changes[leg.room] += [(ready, length), (starts[u], -length)]
    for pool, timeline in changes.items():
        most = max(itertools.accumulate(change for _, change in sorted(timeline)))
        need(most <= pool.size, f"its schedule overfills the siding after segment {pool.segment}")


def check_tracks(inst: Instance, starts: list[int]) -> None:
    instants: dict[int, dict[int, list[Step]]] = defaultdict(lambda: defaultdict(list))  # by time and job
    for j, job in enumerate(inst.jobs):
        pools = [None, *(inst.legs[u].tracks for u in job.legs), None]
        times = [*(starts[u] for u in job.legs), starts[job.legs[-1]] + inst.delay((job.legs[-1], True))]
        for time, step in zip(times, itertools.pairwise(pools), strict=True):
            if any(step):
                instants[time][j].append(step)
    used: Counter[Pool | None] = Counter()
    for time in sorted(instants):
        jobs = list(instants[time].values())
        need(make_moves(jobs, (0,) * len(jobs), used, set()), f"its schedule has no free track for a move at {time}")


def make_moves(
    jobs: list[list[Step]], made: tuple[int, ...], used: Counter[Pool | None], stuck: set[tuple[int, ...]]
) -> bool:
    """Search for an order of the remaining moves of one instant. If there is one, `used` is left as it is after them."""
    waiting = [i for i, steps in enumerate(jobs) if made[i] < len(steps)]
    if not waiting or made in stuck:
        return not waiting
    harmless = [i for i in waiting if jobs[i][made[i]][1] is None]
    for i in harmless[:1] or waiting:
        left, entered = jobs[i][made[i]]
        if entered is None or used[entered] < entered.size:
            used.update([entered])
            used.subtract([left])
            if make_moves(jobs, (*made[:i], made[i] + 1, *made[i + 1 :]), used, stuck):
                return True
            used.update([left])
            used.subtract([entered])
    stuck.add(made)
    return False
