"""The orders in force, and what follows from them."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from .instance import ORIGIN, Arc, Instance, Move
from .reader import finite


class State:
    """Keeps E, the least solution of the chains and orders. If the node is dead, E means nothing."""

    def __init__(self, inst: Instance, objective: str) -> None:
        self.inst, self.objective, self.makespan = inst, objective, objective == "makespan"
        self.E = [*(leg.opens for leg in inst.legs), 0]  # so that E[ORIGIN] is 0
        self.arcs: list[list[Arc]] = [[] for _ in self.E]  # chains and orders, by their first leg
        self.later: dict[Move, list[Move]] = defaultdict(list)  # the strict orders
        self.orders: list[Arc] = []
        self.raised: list[tuple[int, int]] = []
        self.dead = any(leg.opens > leg.latest for leg in inst.legs)
        for arc in inst.chains:
            self.assume(arc)
        self.orders.clear()

    def assume(self, arc: Arc) -> None:
        if arc.u == ORIGIN and not self.dead and self.E[arc.v] >= arc.gap:
            return
        self.orders.append(arc)
        self.arcs[arc.u].append(arc)
        if arc.moves:
            self.later[arc.moves[0]].append(arc.moves[1])
        self.dead = (
            self.dead or not self._propagate(arc) or arc.moves is not None and self._leads(arc.moves[1], arc.moves[0])
        )

    def _propagate(self, arc: Arc) -> bool:
        """Raise starts, the largest rise first. The new arc's own tail rises exactly if it closes a positive cycle."""
        E = self.E
        heap = [(E[arc.v] - E[arc.u] - arc.gap, arc.v, E[arc.u] + arc.gap)]
        while heap:
            _, u, t = heapq.heappop(heap)
            if t <= E[u]:
                continue
            if u in (arc.u, ORIGIN) or finite(t) > self.inst.legs[u].latest:
                return False
            self.raised.append((u, E[u]))
            E[u] = t
            for _, v, gap, _ in self.arcs[u]:
                if t + gap > E[v]:
                    heapq.heappush(heap, (E[v] - t - gap, v, t + gap))
        return True

    def _leads(self, first: Move, target: Move) -> bool:
        """Whether strict orders and routes lead from one move to another."""
        seen, stack = {first}, [first]
        while stack:
            move = stack.pop()
            following = {*self.later.get(move, ()), *([] if move[1] else [self.inst.move_after(move[0])])} - seen
            seen |= following
            stack += following
        return target in seen

    @contextmanager
    def under(self, *arcs: Arc) -> Iterator[None]:
        """Put arcs in force. At the end, take them back with all that was assumed since."""
        orders, raised, dead = len(self.orders), len(self.raised), self.dead
        for arc in arcs:
            self.assume(arc)
        yield
        self.dead = dead
        while len(self.orders) > orders:
            arc = self.orders.pop()
            self.arcs[arc.u].pop()
            if arc.moves:
                self.later[arc.moves[0]].pop()
        while len(self.raised) > raised:
            u, t = self.raised.pop()
            self.E[u] = t

    def latest(self, u: int) -> int:
        return min([self.inst.legs[u].latest, *(-arc.gap for arc in self.arcs[u] if arc.v == ORIGIN)])

    def cost(self, j: int, start: int) -> int:
        return self.inst.cost(self.objective, j, start)

    def now(self, j: int) -> int:
        return self.cost(j, self.E[self.inst.jobs[j].legs[-1]])

    def total(self, costs: Iterable[int]) -> int:
        return max(costs, default=0) if self.makespan else sum(costs)

    def base(self, jobs: Iterable[int]) -> int:
        return self.total(map(self.now, jobs))
