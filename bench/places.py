"""Closures, room and tracks as constraints of the CP-SAT peer."""

import itertools
from collections import defaultdict
from typing import Any

from problem import Problem

MOST_TICKS = 64
"""Ticks order the moves of one instant. A longer chain of hand-overs within one instant is lost to the peer."""


class Places:
    """Adds the rules to a model that has a start for each leg, none of them after `horizon`."""

    def __init__(self, model: Any, problem: Problem, starts: list[Any], horizon: int) -> None:
        self.model, self.problem, self.starts = model, problem, starts
        self.first = min(leg.alone for leg in problem.legs)
        self.span = horizon + max(map(problem.length, range(len(starts)))) - self.first + 1
        self.ticks = min(len(starts) + len(problem.jobs), MOST_TICKS)

    def keep_closures(self) -> None:
        for u, start in enumerate(self.starts):
            leaving, delay = self.problem.leaves(u)
            for begin, end in self.problem.closures(u):
                after = self.model.new_bool_var("")
                self.model.add(start >= end).only_enforce_if(after)
                self.model.add(self.starts[leaving] + delay <= begin).only_enforce_if(~after)

    def limit_room(self) -> None:
        """A cumulative constraint for each siding, over the stops that are made."""
        stops = defaultdict(list)
        for u, leg in enumerate(self.problem.legs):
            if leg.room:
                ready, stopping = self.starts[u - 1] + leg.lag, self.model.new_bool_var("")
                self.model.add(self.starts[u] == ready).only_enforce_if(~stopping)
                duration = self.model.new_int_var(0, self.span, "")
                stop = self.model.new_optional_interval_var(ready, duration, self.starts[u], stopping, "")
                stops[leg.room].append((stop, self.problem.jobs[leg.job].length))
        for room, uses in stops.items():
            self.model.add_cumulative(*zip(*uses, strict=True), room.size)

    def limit_tracks(self) -> None:
        """Each leg takes one track, and of two legs on the same track one leaves before the other enters."""
        stays = defaultdict(list)
        for u, leg in enumerate(self.problem.legs):
            if leg.tracks:
                stays[leg.tracks].append(u)
        if not stays:
            return
        enters, leaves = self._moves()
        for tracks, legs in stays.items():
            if len(legs) <= tracks.size:
                continue
            # Tracks are interchangeable, so the k-th leg needs only the first k.
            on = {u: [self.model.new_bool_var("") for _ in range(min(tracks.size, k))] for k, u in enumerate(legs, 1)}
            for choices in on.values():
                self.model.add_exactly_one(choices)
            for u, v in itertools.combinations(legs, 2):
                u_first, v_first = self.model.new_bool_var(""), self.model.new_bool_var("")
                self.model.add(enters[v] > leaves[u]).only_enforce_if(u_first)
                self.model.add(enters[u] > leaves[v]).only_enforce_if(v_first)
                self.model.add_at_most_one(u_first, v_first)
                for x, y in zip(on[u], on[v], strict=False):
                    self.model.add_bool_or(u_first, v_first, ~x, ~y)

    def _moves(self) -> tuple[list[Any], list[Any]]:
        """For each leg, the ticks at which its job enters it and moves on."""
        enters, leaves = [self._tick(start) for start in self.starts], []
        for u, leg in enumerate(self.problem.legs):
            length = self.problem.length(u)
            leaves.append(self._tick(self.starts[u] + length) if leg.last else enters[u + 1])
            self.model.add(leaves[u] >= enters[u] + self.ticks * length)
        return enters, leaves

    def _tick(self, time: Any) -> Any:
        tick = self.model.new_int_var(0, self.ticks * self.span, "")
        self.model.add_linear_constraint(tick - self.ticks * (time - self.first), 0, self.ticks - 1)
        return tick
