"""The leaf whose bound comes from rows of the time-indexed model."""

from collections import Counter, defaultdict
from typing import NamedTuple

from .reader import INF, finite, need
from .walk import Task, Walk

MAX_ROW = 4096


class Member(NamedTuple):
    leg: int
    first: int
    last: int | None


def too_close(ahead: Member, behind: Member, gap: int | None) -> bool:
    return gap is not None and behind.last is not None and behind.last < ahead.first + gap


def exclusive(walk: Walk, x: Member, y: Member) -> bool:
    for ahead, behind in (x, y), (y, x):
        if any(arc.v == behind.leg and too_close(ahead, behind, arc.gap) for arc in walk.state.arcs[ahead.leg]):
            return True
    return too_close(x, y, walk.inst.gap(x.leg, y.leg)) and too_close(y, x, walk.inst.gap(y.leg, x.leg))


def read_row(walk: Walk) -> list[Member]:
    row: list[Member] = []
    for _ in range(walk.reader.below(min(MAX_ROW, len(walk.inst.legs)) + 1, "size of a row")):
        u = walk.leg()
        first, length = finite(walk.inst.legs[u].alone + walk.reader.number()), walk.reader.number()
        member = Member(u, first, finite(first + length - 1) if length else None)
        need(all(exclusive(walk, member, other) for other in row), f"leg {u} does not exclude the others of its row")
        row.append(member)
    return row


def cheapest(walk: Walk, task: Task, u: int, changes: Counter[int], factor: int) -> int:
    """The least over leg u's starts of its price, plus factor times the cost that the start adds."""
    state, leg = walk.state, walk.inst.legs[u]
    first, last, counts = state.E[u], state.latest(u), leg.last and leg.job in task.jobs
    if counts and state.makespan and task.goal < INF:
        last = min(last, task.goal - 1 - leg.p - leg.tau)
    least = price = sum(change for t, change in changes.items() if t <= first)
    for t in sorted(changes):
        if first < t <= last:
            price += changes[t]
            least = min(least, price + (factor * (state.cost(leg.job, t) - state.now(leg.job)) if counts else 0))
    return least


def duals(walk: Walk, task: Task) -> int:
    scale, surplus = walk.reader.below(41, "scale"), 0
    prices: dict[int, Counter[int]] = defaultdict(Counter)  # by leg and time, the change of its price
    for _ in range(walk.reader.number()):
        multiplier = walk.reader.number()
        surplus -= multiplier
        for u, first, last in read_row(walk):
            prices[u][first] += multiplier
            if last is not None:
                prices[u][last + 1] -= multiplier
    if walk.closed(task):
        return INF
    priced = not walk.state.makespan and task.goal < INF
    surplus += sum(cheapest(walk, task, u, changes, 2**scale if priced else 0) for u, changes in prices.items())
    base = walk.state.base(task.jobs)
    if surplus <= 0:
        return finite(base)
    return finite(base - (-surplus >> scale)) if priced else task.goal
