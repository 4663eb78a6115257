"""Solve an instance as the user of a general solver would, and print a result file.

`seconds` covers the solver's run alone: not starting Python, nor building the model.
OR-Tools and highspy clash in one process, so each is imported only when it is used.
"""

import argparse
import json
import math
import os
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from places import Places
from problem import OBJECTIVES, Json, Pair, Problem


class Outcome(NamedTuple):
    starts: list[int] | None
    bound: float  # on the objective, or on the waiting for completion; infinite if there is no schedule
    seconds: float


@dataclass
class Task:
    problem: Problem
    objective: str
    time_limit: float
    workers: int

    def __post_init__(self) -> None:
        self.pairs = list(self.problem.pairs())
        self.latest = self._latest_starts()

    def _latest_starts(self) -> list[int]:
        """For each leg, a start that some optimal schedule does not exceed."""
        legs = self.problem.legs
        reach = [self.problem.length(u) for u in range(len(legs))]
        for u, v, a, b in self.pairs:
            reach[u], reach[v] = max(reach[u], a), max(reach[v], b)
        given = [leg.opens for leg in legs] + [end for u in range(len(legs)) for _, end in self.problem.closures(u)]
        horizon = max(given, default=0) + sum(reach) + sum(leg.lag or 0 for leg in legs)
        latest = [min(horizon, leg.latest) for leg in legs]
        for u, v, least, _ in reversed(list(self.chains())):
            latest[u] = min(latest[u], latest[v] - least)
        return latest

    def chains(self) -> Iterator[tuple[int, int, int, int | None]]:
        """(before, after, least gap, greatest gap) for consecutive legs of a job."""
        for v, leg in enumerate(self.problem.legs):
            if leg.lag is not None:
                stop = self.problem.jobs[leg.job].max_stop
                yield v - 1, v, leg.lag, None if stop is None else leg.lag + stop

    def last_legs(self) -> Iterator[tuple[int, int, int]]:
        """(weight, number, length) for the last leg of each job."""
        for job in self.problem.jobs:
            yield job.weight, job.legs[-1], self.problem.length(job.legs[-1])

    def machines(self) -> tuple[list[dict[int, int]], list[Pair]]:
        """Splits the pairs into segments that take one leg at a time ({leg: length}), and the rest."""
        by_segment = defaultdict(list)
        for pair in self.pairs:
            by_segment[self.problem.legs[pair[0]].segment].append(pair)
        whole, rest = [], []
        for pairs in by_segment.values():
            lengths = {(u, a) for u, _, a, _ in pairs} | {(v, b) for _, v, _, b in pairs}
            n = len(dict(lengths))
            if len(lengths) == n and len(pairs) == n * (n - 1) // 2 and min(a for _, a in lengths) > 0:
                whole.append(dict(lengths))
            else:
                rest += pairs
        return whole, rest


def cpsat(task: Task) -> Outcome:
    """No-overlap constraints where a segment takes one leg at a time, and a Boolean for each other pair."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    starts = [model.new_int_var(leg.opens, t, "") for leg, t in zip(task.problem.legs, task.latest, strict=True)]
    for u, v, least, most in task.chains():
        model.add(starts[v] >= starts[u] + least)
        if most is not None:
            model.add(starts[v] <= starts[u] + most)
    whole, rest = task.machines()
    for lengths in whole:
        model.add_no_overlap([model.new_fixed_size_interval_var(starts[u], a, "") for u, a in lengths.items()])
    for u, v, a, b in rest:
        first = model.new_bool_var("")
        model.add(starts[v] >= starts[u] + a).only_enforce_if(first)
        model.add(starts[u] >= starts[v] + b).only_enforce_if(~first)
    places = Places(model, task.problem, starts, max(task.latest))
    places.keep_closures()
    places.limit_room()
    places.limit_tracks()
    model.minimize(cpsat_objective(task, model, starts))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = task.time_limit, task.workers
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise ValueError(model.validate())
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = math.inf if status == cp_model.INFEASIBLE else solver.best_objective_bound
    if not found and bound == 0:  # also what CP-SAT reports before it has any bound
        bound = -math.inf
    return Outcome([solver.value(start) for start in starts] if found else None, bound, solver.wall_time)


def cpsat_objective(task: Task, model: Any, starts: list[Any]) -> Any:
    if task.objective == "makespan":
        end = model.new_int_var(-(2**52), 2**52, "")
        model.add_max_equality(end, [starts[u] + length for _, u, length in task.last_legs()])
        return end
    if task.objective != "lateness":
        return sum(weight * (starts[u] - task.problem.legs[u].alone) for weight, u, _ in task.last_legs())
    costs = []
    for j, (weight, u, length) in enumerate(task.last_legs()):
        last_on_time = task.problem.due("lateness", j) - length
        late = model.new_int_var(0, max(0, task.latest[u] - last_on_time), "")
        model.add(late >= starts[u] - last_on_time)
        costs.append(weight * late)
    return sum(costs)


def lacking_in_highs(problem: Problem, objective: str) -> list[str]:
    """The rules in use that the big-M model does not state. The end of a window is only a latest start."""
    used = {
        "tracks": any(leg.tracks for leg in problem.legs),
        "room": any(leg.room for leg in problem.legs),
        "closures": any(segment.get("closed") for segment in problem.segments),
        "windows": any(leg.opens > leg.alone for leg in problem.legs),
        "lateness": objective == "lateness",
    }
    return [rule for rule in used if used[rule]]


def highs(task: Task) -> Outcome:
    """The big-M model. A leg's variable is its delay against running alone."""
    import highspy

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options = {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": task.time_limit, "threads": task.workers}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    alone = [leg.alone for leg in task.problem.legs]
    for earliest, latest in zip(alone, task.latest, strict=True):
        solver.addVar(0, latest - earliest)

    def row(least: float, most: float, terms: dict[int, int]) -> None:
        solver.addRow(least, most, len(terms), list(terms), list(terms.values()))

    for u, v, least, most in task.chains():
        shift = alone[u] - alone[v]
        row(least + shift, math.inf if most is None else most + shift, {v: 1, u: -1})
    for u, v, a, b in task.pairs:
        big_a, big_b, first = task.latest[u] + a - alone[v], task.latest[v] + b - alone[u], solver.getNumCol()
        if big_a > 0 and big_b > 0:
            solver.addVar(0, 1)
            solver.changeColIntegrality(first, highspy.HighsVarType.kInteger)
            row(a + alone[u] - alone[v] - big_a, math.inf, {v: 1, u: -1, first: -big_a})
            row(b + alone[v] - alone[u], math.inf, {u: 1, v: -1, first: big_b})
    end = solver.getNumCol()
    solver.addVar(-math.inf, math.inf)
    for weight, u, length in task.last_legs():
        if task.objective == "makespan":
            row(alone[u] + length, math.inf, {end: 1, u: -1})
            solver.changeColCost(end, 1)
        else:
            solver.changeColCost(u, weight)

    began = time.monotonic()
    solver.run()
    seconds, info = time.monotonic() - began, solver.getInfo()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Outcome(None, math.inf, seconds)
    bound = info.mip_dual_bound if end > len(alone) else info.objective_function_value
    starts = [t + round(delay) for t, delay in zip(alone, solver.getSolution().col_value, strict=False)]
    return Outcome(starts if info.primal_solution_status == highspy.kSolutionStatusFeasible else None, bound, seconds)


PEERS = {"cpsat": cpsat, "highs": highs}


def solve(task: Task, peer: str) -> Json:
    """The result of a peer. The caller checks its schedule."""
    if not task.problem.jobs:
        starts, bound, seconds = Outcome([], 0, 0)
    elif any(t < leg.opens for leg, t in zip(task.problem.legs, task.latest, strict=True)):
        starts, bound, seconds = Outcome(None, math.inf, 0)
    else:
        starts, bound, seconds = PEERS[peer](task)
    status = "infeasible" if bound == math.inf else "unknown"
    result: Json = {"version": 1, "status": status, "objective": task.objective, "method": peer, "seconds": seconds}
    alone = task.problem.values([leg.alone for leg in task.problem.legs])
    offset = alone["completion"] if task.objective == "completion" else 0
    if math.isfinite(bound):
        result["bound"] = math.ceil(bound - 1e-4) + offset
    if starts is not None:
        result["value"] = task.problem.values(starts)[task.objective]
        result["status"] = "optimal" if result["value"] == result.get("bound") else "feasible"
        result["jobs"] = task.problem.schedule(starts)["jobs"]
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("instance", type=Path)
    parser.add_argument("--objective", default="waiting", choices=OBJECTIVES)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds")
    parser.add_argument("--workers", type=int, help="default: 8 for cpsat, and all cores for highs")
    args = parser.parse_args()
    workers = args.workers or (8 if args.peer == "cpsat" else os.cpu_count() or 1)
    problem = Problem.load(args.instance)
    if args.peer == "highs" and (lacking := lacking_in_highs(problem, args.objective)):
        sys.exit(f"the highs peer does not model {', '.join(lacking)}")
    print(json.dumps(solve(Task(problem, args.objective, args.time_limit, workers), args.peer)))


if __name__ == "__main__":
    main()
