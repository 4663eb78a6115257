"""The leaf that reasons about both bounds of each start, and keeps lemmas."""

import itertools
import math

from .branches import read_arc
from .choices import read_ways
from .instance import Arc
from .reader import INF, need
from .walk import Task, Walk

DENY, LEMMA, CLASH, USE, MISFIT, COST, LOAD, TREE = range(8)
Fact = tuple[int, int]  # a quantity is at least a value. Quantity 2x is variable x, and 2x + 1 its negative


class Refuter:
    def __init__(self, walk: Walk, task: Task) -> None:
        self.walk, self.reader, self.state, self.jobs, self.goal = walk, walk.reader, walk.state, task.jobs, task.goal
        self.alone = [*(leg.alone for leg in walk.inst.legs), 0]  # the last is the origin's
        self.low: list[int | None] = []  # by quantity
        self.undo: list[tuple[int, int | None]] = []
        self.lemmas: list[list[Fact]] = []
        for u, leg in enumerate(walk.inst.legs):
            self.add_variable(self.state.E[u] - leg.alone, leg.latest - leg.alone if leg.latest < INF else None)
        self.add_variable(0, 0)
        self.add_variable(self.state.base(task.jobs), task.goal - 1 if task.goal < INF else None)
        self.sides: dict[int, Arc] = {}  # by quantity
        for _ in range(self.reader.number()):
            self.read_switch()
        self.sets = [self.read_set() for _ in range(self.reader.number())]

    def add_variable(self, least: int, most: int | None) -> None:
        self.low += [least, None if most is None else -most]

    def least(self, x: int) -> int:
        return self.low[2 * x] or 0  # every variable has a lower bound

    def most(self, x: int) -> float:
        low = self.low[2 * x + 1]
        return math.inf if low is None else -low

    def read_switch(self) -> None:
        kind = self.reader.below(3, "kind of switch")
        if kind == 0:
            first, second = self.walk.orders_of(self.walk.leg(), self.walk.leg())
        else:
            ways = [read_arc(self.walk)] if kind == 1 else read_ways(self.walk)
            first = ways[0 if kind == 1 else self.reader.below(len(ways), "way")]
            second = first.negation()
        self.sides[len(self.low)], self.sides[len(self.low) + 1] = first, second
        self.add_variable(int(any(arc._replace(moves=None) == first for arc in self.state.arcs[first.u])), 1)

    def read_set(self) -> list[tuple[int, int]]:
        size = self.reader.below(len(self.alone), "size of a set")
        members = [(self.walk.leg(), self.reader.number()) for _ in range(size)]
        for (u, length), (v, _) in itertools.permutations(members, 2):
            need(self.walk.orders_of(u, v)[0].gap >= length, f"leg {v} may follow leg {u} within its length")
        return members

    def moderate(self) -> int:
        n = self.reader.signed()
        need(abs(n) < 2**60, f"the number {n} is out of range")
        return n

    def read_fact(self) -> Fact:
        quantity = self.reader.below(len(self.low), "quantity")
        return quantity, 1 - quantity % 2 if quantity in self.sides else self.moderate()

    def holds(self, fact: Fact) -> bool:
        low = self.low[fact[0]]
        return low is not None and low >= fact[1]

    def suppose(self, fact: Fact) -> None:
        if not self.holds(fact):
            self.undo.append((fact[0], self.low[fact[0]]))
            self.low[fact[0]] = fact[1]

    def require(self, condition: bool, reason: str) -> None:
        need(condition or self.state.dead, f"before byte {self.reader.at}, {reason}")

    def refute(self, facts: list[Fact], task: Task, outermost: bool = False) -> None:
        """Check that no schedule keeps these facts and those supposed before."""
        before, task = len(self.undo), task.nested()
        for fact in facts:
            self.suppose(fact)
        while (step := self.reader.below(TREE + 1, "kind of step")) in (DENY, LEMMA):
            if step == DENY:
                quantity, value = self.read_fact()
                self.refute([(quantity, value)], task)
                self.suppose((quantity ^ 1, 1 - value))
            else:
                need(outermost, "a lemma stands inside another refutation")
                self.read_lemma(task)
        self.contradiction(step, task)
        while len(self.undo) > before:
            quantity, was = self.undo.pop()
            self.low[quantity] = was

    def read_lemma(self, task: Task) -> None:
        slot = self.reader.below(len(self.lemmas) + 1, "slot")
        facts = [self.read_fact() for _ in range(self.reader.below(len(self.low) + 1, "number of facts"))]
        self.refute(facts, task)
        self.lemmas[slot : slot + 1] = [facts]

    def read_side(self) -> Arc:
        quantity = self.reader.number()
        need(quantity in self.sides, f"quantity {quantity} is not a side of a switch")
        self.require(self.holds((quantity, 1 - quantity % 2)), f"side {quantity} does not hold")
        return self.sides[quantity]

    def contradiction(self, step: int, task: Task) -> None:
        if step == CLASH:
            x = self.reader.below(len(self.low) // 2, "variable")
            self.require(self.least(x) > self.most(x), f"the bounds of variable {x} do not cross")
        elif step == USE:
            self.require(
                all(map(self.holds, self.lemmas[self.reader.below(len(self.lemmas), "slot")])), "a lemma does not apply"
            )
        elif step == MISFIT:
            arc = self.read_side()
            u, v = arc.u % len(self.alone), arc.v % len(self.alone)
            self.require(self.earliest(u) + arc.gap - self.alone[v] > self.most(v), "an order fits between the bounds")
        elif step == COST:
            cost = self.state.total(self.state.cost(j, self.earliest(self.walk.inst.jobs[j].legs[-1])) for j in self.jobs)
            self.require(cost > self.most(len(self.alone)), f"the least delays cost only {cost}")
        elif step == LOAD:
            self.overload()
        else:
            with self.state.under():
                for _ in range(self.reader.below(len(self.sides) + 1, "number of sides")):
                    self.state.assume(self.read_side())
                self.walk.node(Task(self.jobs, self.goal, task.nested().depth))

    def earliest(self, u: int) -> int:
        return self.alone[u] + self.least(u)

    def overload(self) -> None:
        members, begin, end = self.sets[self.reader.below(len(self.sets), "set")], self.moderate(), self.moderate()
        load = sum(
            length for u, length in members if self.earliest(u) >= begin and self.most(u) <= end - length - self.alone[u]
        )
        self.require(load > max(0, end - begin), f"a load of {load} fits between {begin} and {end}")


def refutation(walk: Walk, task: Task) -> int:
    Refuter(walk, task).refute([], task, outermost=True)
    return task.goal
