"""A whole certificate: its claim, its schedule and its proof."""

from mmap import mmap

from .instance import Doc, Instance
from .kinds import ITEMS, NODES
from .reader import INF, Frames, Reader, need
from .schedule import check_schedule
from .state import State
from .walk import Task, Walk

OBJECTIVES = ("waiting", "completion", "makespan", "lateness")
ALLOWANCE = 64 << 20  # of the head and the outline


def verify(inst: Instance, file: bytes | mmap, chosen: set[int] | None = None) -> Doc:
    """What the certificate proves, in the fields of `siding verify --json`, and the nodes that it uses. Raises Reject.

    If parts are chosen, the others are taken on trust, and the result is only what the certificate claims.
    """
    frames = Frames(file)
    head = Reader(frames.next(ALLOWANCE), len(inst.fingerprint))
    need(head.data.startswith(inst.fingerprint), "it was written for another instance")
    state = State(inst, OBJECTIVES[head.below(3 if frames.version == 1 else 4, "objective")])
    claim, goal = read_claim(head, state)
    head.finish()
    walk = Walk(state, frames, NODES, ITEMS)
    walk.chosen = chosen
    walk.frame(Task(frozenset(range(len(inst.jobs))), goal), ALLOWANCE)
    frames.finish()
    return {**claim, "objective": state.objective, "nodes": dict(walk.used)}


def read_claim(head: Reader, state: State) -> tuple[Doc, int]:
    """Check the schedule, if there is one, and return the claim and the goal that proves it."""
    inst, kind, offset = state.inst, head.below(3, "kind of claim"), 0
    if kind == 0:
        return {"status": "infeasible"}, INF
    if state.objective == "completion":
        offset = sum(inst.jobs[leg.job].weight * (leg.alone + leg.p + leg.tau) for leg in inst.legs if leg.last)
    bound = head.signed()
    need(bound - offset < INF - 1, "the bound is out of range")
    if kind == 1:
        return {"status": "unknown", "bound": bound}, bound - offset
    value, starts = head.signed(), [leg.alone + head.number() for leg in inst.legs]
    check_schedule(inst, starts)
    cost = state.total(state.cost(j, starts[job.legs[-1]]) for j, job in enumerate(inst.jobs))
    need(value == offset + cost, "its schedule does not have the stated value")
    need(value >= bound, "its bound is above its schedule's value")
    return {"status": "optimal" if value == bound else "feasible", "bound": bound, "value": value}, bound - offset
