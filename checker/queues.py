"""The leaf that schedules the lanes from the front."""

from collections import deque

from .lanes import MAX_CLASSES, Lanes, Rest
from .reader import INF, need
from .shares import plus
from .slots import slot_bound
from .walk import Task, Walk

BOUND, ORDER, PLACE, KEEP, RECALL = range(5)


class Front:
    def __init__(self, walk: Walk, task: Task) -> None:
        classes = {j: walk.reader.below(MAX_CLASSES, "class") for j in sorted(task.jobs)}
        self.walk, self.reader, self.lanes = walk, walk.reader, Lanes(walk.state, classes)
        self.lemmas: deque[tuple[Rest, int]] = deque(maxlen=2**18 // max(len(self.lanes.lane), 16))  # the newest first

    def prove(self, rest: Rest, task: Task) -> int:
        """Read a step, and return its bound on what the jobs with open legs cost. This changes the rest."""
        bound, task = INF, task.nested()
        while (step := self.reader.below(RECALL + 1, "kind of step")) in (ORDER, PLACE):
            if step == ORDER:
                bound = min(bound, self.order(rest, task))
                continue
            u = self.walk.leg()
            need(self.lanes.may_go(rest, u), f"leg {u} may not go next")
            bound = min(bound, self.place(rest.copy(), u, task))
            if not (partners := self.lanes.open_partners(rest, u)):
                return bound
            rest.passed.add(u)
            self.lanes.delay(rest, u, min(rest.heads[v] + self.lanes.partners[v][u] for v in partners))
        if step == BOUND:
            return min(bound, slot_bound(self.lanes, rest))
        if step == KEEP:
            self.lemmas.appendleft((rest, self.prove(rest.copy(), task)))
        known, proved = self.lemmas[0 if step == KEEP else self.reader.below(len(self.lemmas), "age of a lemma")]
        need(known.covers(rest), "a lemma does not cover what is left to schedule")
        return min(bound, proved)

    def order(self, rest: Rest, task: Task) -> int:
        """Prove the first order of two slots, and leave the second in the rest."""
        u, v = self.walk.leg(), self.walk.leg()
        need(u in self.lanes.lane and v in self.lanes.lane, "a step names a leg that is not counted")
        own, theirs = (self.lanes.lane[u], self.lanes.lane[v]), (self.lanes.lane[v], self.lanes.lane[u])
        need(own in rest.yields, "slots are ordered in lanes that are no rivals")
        s, t = (self.reader.below(len(rest.yields[key]), "slot") for key in (own, theirs))
        first = rest.copy()
        for slots, begin, count in (first.yields[theirs], t, s + 1), (rest.yields[own], s, t + 1):
            slots[begin:] = [max(yields, count) for yields in slots[begin:]]
        return self.prove(first, task)

    def place(self, rest: Rest, u: int, task: Task) -> int:
        head, lane, leg = rest.heads.pop(u), self.lanes.lane[u], self.lanes.legs[u]
        for rival in self.lanes.rivals[lane]:
            del rest.yields[lane, rival][0]
            rest.yields[rival, lane] = [max(0, yields - 1) for yields in rest.yields[rival, lane]]
        for v in self.lanes.open_partners(rest, u):
            rest.passed.discard(v)
            self.lanes.delay(rest, v, head + self.lanes.partners[u][v])
        return plus(self.walk.state.cost(leg.job, head) if leg.last else 0, self.prove(rest, task))


def queues(walk: Walk, task: Task) -> int:
    front = Front(walk, task)
    return front.prove(front.lanes.first_rest(), task)
