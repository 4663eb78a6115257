"""The walk through a proof's tree. kinds.py says which rule reads which node."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .instance import Arc
from .reader import INF, Frames, Reader, Reject, need
from .state import State

MAX_DEPTH = 20_000
FIRST_KIND_OF_VERSION_2 = 6


class Share(NamedTuple):
    job: int
    level: int
    amount: int


@dataclass(frozen=True)
class Task:
    """A node must prove that no schedule that keeps the orders has `jobs` cost less than `goal`."""

    jobs: frozenset[int]
    goal: int
    depth: int = 1
    worth: int = 0  # of the sharing
    shares: list[Share] = field(default_factory=list)  # sorted

    def nested(self) -> "Task":
        need(self.depth < MAX_DEPTH, "it is nested too deeply")
        return replace(self, depth=self.depth + 1)


# A node's rule reads what follows its kind. It returns the bound that it gives, or the task of its last child, with
# that child's orders in force. An item's rule adds its shares to the list, and returns its worth.
NodeRule = Callable[["Walk", Task], int | Task]
ItemRule = Callable[["Walk", Task, list[Share]], int]


class Walk:
    def __init__(self, state: State, frames: Frames, nodes: dict[int, NodeRule], items: dict[int, ItemRule]) -> None:
        self.state, self.inst, self.frames, self.nodes, self.items = state, state.inst, frames, nodes, items
        self.reader = Reader(b"")
        self.in_part = False
        self.parts = 0  # met so far
        self.chosen: set[int] | None = None  # the parts to check, from 1; None is all
        self.used: Counter[str] = Counter()  # by the name of the rule

    def frame(self, task: Task, allowance: int) -> None:
        """Check that the next frame holds exactly one node."""
        outer, self.reader = self.reader, Reader(self.frames.next(allowance))
        self.node(task)
        self.reader.finish()
        self.reader = outer

    def node(self, task: Task, *arcs: Arc) -> None:
        """Check one node, with more arcs in force."""
        with self.state.under(*arcs):
            outcome: int | Task = task
            while isinstance(outcome, Task):
                task, kind = outcome, self.reader.number()
                known = kind in self.nodes and (self.frames.version > 1 or kind < FIRST_KIND_OF_VERSION_2)
                need(known, f"there is no kind of node {kind}")
                name = self.nodes[kind].__name__
                self.used[name] += 1
                outcome = self.nodes[kind](self, task)
            need(
                self.state.dead or outcome >= task.goal,
                f"`{name}` before byte {self.reader.at} gives {outcome}, not {task.goal}",
            )

    def closed(self, task: Task) -> bool:
        return self.state.dead or (task.goal < INF and self.state.base(task.jobs) >= task.goal)

    def leg(self) -> int:
        return self.reader.below(len(self.inst.legs), "leg")

    def orders_of(self, u: int, v: int) -> tuple[Arc, Arc]:
        a, b = self.inst.gap(u, v), self.inst.gap(v, u)
        if a is None or b is None:
            raise Reject(f"legs {u} and {v} are no pair")
        return Arc(u, v, a), Arc(v, u, b)
