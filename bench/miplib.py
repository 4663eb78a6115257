"""Show that MIPLIB's `shipsched` and a Siding instance are the same problem, and give HiGHS a schedule as a solution of it.

The file has a column w for each stop, d for each time at which a ship passes a point, and z for each order of two ships.
Each w and d is written in terms of the instance's starts. Every row and bound must then be a rule of the instance, or follow
from its rules, and every rule must be among them. Ships may also stop after their last leg, which only costs.
"""

import argparse
import json
import math
import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import highspy

from problem import InvalidSchedule, Problem

Sum = dict[int | str, float]
"""Factors of the starts of legs, by number, of columns, by name, and of the constant ONE."""
Arc = tuple[int, int, float]
"""(u, v, gap): leg v starts at least gap after leg u."""
ONE = "1"


class Differs(Exception):
    """The file and the instance are not the same problem."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise Differs(fault)


def combine(*parts: tuple[float, Sum]) -> Sum:
    total: Sum = defaultdict(float)
    for factor, part in parts:
        for key, value in part.items():
            total[key] += factor * value
    return {key: value for key, value in total.items() if value}


@dataclass
class Row:
    name: str
    terms: dict[str, float]
    lower: float
    upper: float


class File:
    """An MPS file as HiGHS reads it."""

    def __init__(self, path: Path) -> None:
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        require(self.highs.readModel(str(path)) == highspy.HighsStatus.kOk, f"HiGHS cannot read {path}")
        lp = self.highs.getLp()
        require(lp.sense_ == highspy.ObjSense.kMinimize and lp.offset_ == 0, "the objective is not a plain sum to minimise")
        self.names: list[str] = lp.col_names_
        self.costs = dict(zip(self.names, lp.col_cost_, strict=True))
        self.bounds = dict(zip(self.names, zip(lp.col_lower_, lp.col_upper_, strict=True), strict=True))
        kinds = zip(self.names, lp.integrality_, strict=False)  # empty if no column is an integer
        self.integers = {name for name, kind in kinds if kind == highspy.HighsVarType.kInteger}
        self.rows = [
            Row(name, {}, *limits) for name, *limits in zip(lp.row_names_, lp.row_lower_, lp.row_upper_, strict=True)
        ]
        start, index, value = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
        for j, name in enumerate(self.names):
            for k in range(start[j], start[j + 1]):
                self.rows[index[k]].terms[name] = value[k]


class Comparison:
    """Raises Differs unless a file and an instance are the same problem."""

    def __init__(self, file: File, problem: Problem) -> None:
        self.file, self.problem = file, problem
        self.meaning: dict[str, Sum] = {name: {name: 1} for name in file.integers}
        self.orders: dict[str, dict[int, Arc]] = defaultdict(dict)  # by z and its value
        self.latest: list[float] = []
        self.caps: list[tuple[Sum, float]] = []  # those that no row has stated yet
        require(all(file.bounds[name] == (0, 1) for name in file.integers), "an integer column is not binary")
        self._match_stops()
        rows = self._solve_for_times()
        self._match_objective()
        logic = [row for row in rows if row.terms.keys() <= file.integers]
        for row in rows:
            if not row.terms.keys() <= file.integers:
                self._match_row(row)
        require(not self.caps, "a max_wait has no row")
        self._match_pairs()
        for row in logic:
            self._check_follows(row)
        self.implied = len(logic)

    def _match_stops(self) -> None:
        """Each w is the stop before a leg, or after the last."""
        stops = defaultdict(list)
        for name in self.file.names:
            if match := re.fullmatch(r"w_(.+)_t(\d+)", name):
                stops[match[1]].append((int(match[2]), name))
        for job, route in zip(self.problem.given, self.problem.routes, strict=True):
            names = [name for _, name in sorted(stops[job["id"]], reverse=job["direction"] == "left")]
            require(len(names) == len(route) + 1, f"ship {job['id']} has {len(names)} stops for {len(route)} legs")
            most_stop, most_wait = job.get("max_stop", math.inf), job.get("max_wait", math.inf)
            require(
                all(self.file.bounds[name] == (0, most_stop) for name in names), f"ship {job['id']} has another max_stop"
            )
            alone = job.get("release", 0)
            for k, u in enumerate(route):
                leg = self.problem.legs[u]
                lag = leg.lag or 0
                alone += lag
                require(leg.alone == alone, f"ship {job['id']} has an earliest start")
                self.meaning[names[k]] = {u: 1, u - 1: -1, ONE: -lag} if k else {u: 1, ONE: -alone}
                self.latest.append(alone + min(most_wait, (k + 1) * most_stop))
            self.meaning[names[-1]] = {names[-1]: 1}
            if most_wait < math.inf:
                self.caps.append((self._sum(dict.fromkeys(names, 1)), most_wait))

    def _solve_for_times(self) -> list[Row]:
        """Each equation with a d defines one d, so these restrict nothing. Returns the other rows."""
        rows, before = self.file.rows, -1
        while len(self.meaning) > before:
            before, rest = len(self.meaning), []
            for row in rows:
                unknown = [name for name in row.terms if name not in self.meaning]
                if row.lower != row.upper or len(unknown) != 1:
                    rest.append(row)
                    continue
                name, factor = unknown[0], row.terms[unknown[0]]
                require(self.file.bounds[name] == (-math.inf, math.inf), f"column {name} has bounds")
                others = self._sum({other: value for other, value in row.terms.items() if other != name})
                self.meaning[name] = combine((1 / factor, {ONE: row.upper}), (-1 / factor, others))
            rows = rest
        require(len(self.meaning) == len(self.file.names), "a column is no stop, time or order")
        return rows

    def _sum(self, terms: dict[str, float]) -> Sum:
        return combine(*((factor, self.meaning[name]) for name, factor in terms.items()))

    def _match_objective(self) -> None:
        parts: list[tuple[float, Sum]] = [(-1, self._sum(self.file.costs))]
        for job, route in zip(self.problem.given, self.problem.routes, strict=True):
            parts.append((job.get("weight", 1), {route[-1]: 1, ONE: -self.problem.legs[route[-1]].alone}))
        rest = combine(*parts)
        require(
            all(str(key).startswith("w_") and value < 0 for key, value in rest.items()), "the objective is not the waiting"
        )

    def _match_row(self, row: Row) -> None:
        """A row is a max_wait, or an arc for one value of a z that says nothing for the other."""
        terms = self._sum(row.terms)
        if row.lower == -math.inf and (terms, row.upper) in self.caps:
            self.caps.remove((terms, row.upper))
            return
        limit = row.upper - terms.pop(ONE, 0)
        legs = sorted((key for key in terms if isinstance(key, int)), key=lambda leg: -terms[leg])
        switches = [key for key in terms if key in self.file.integers]
        shaped = row.lower == -math.inf and len(terms) == 3 and len(switches) == 1 and [terms[u] for u in legs] == [1, -1]
        require(shaped, f"row {row.name} is no rule")
        (u, v), z = legs, str(switches[0])
        on = int(terms[z] > 0)
        require(
            self.latest[u] - self.problem.legs[v].alone + (1 - on) * terms[z] <= limit, f"row {row.name} has too small an M"
        )
        arc = (u, v, on * terms[z] - limit)
        known = self.orders[z].setdefault(on, arc)
        require(known[:2] == arc[:2], f"{z} orders several pairs")
        self.orders[z][on] = max(known, arc)

    def _match_pairs(self) -> None:
        theirs = {frozenset(self.orders[z].values()) for z in self.file.integers}
        ours = {frozenset({(u, v, a), (v, u, b)}) for u, v, a, b in self.problem.pairs()}
        require(len(theirs) == len(self.file.integers), "two z order the same pair")
        require(
            theirs == ours, f"{len(theirs - ours)} pairs are only in the file, and {len(ours - theirs)} only in the instance"
        )

    def _check_follows(self, row: Row) -> None:
        """A row of one or two z must exclude only orders that no schedule has."""
        require(len(row.terms) <= 2, f"row {row.name} is no rule")
        for bits in range(1 << len(row.terms)):
            values = {z: bits >> i & 1 for i, z in enumerate(row.terms)}
            if not row.lower <= sum(row.terms[z] * value for z, value in values.items()) <= row.upper:
                require(
                    self._impossible([self.orders[z][value] for z, value in values.items()]),
                    f"row {row.name} does not follow",
                )

    def _impossible(self, arcs: list[Arc]) -> bool:
        """Whether arcs push a leg past its latest start. Those on a cycle of positive length would do so in the end."""
        legs = self.problem.legs
        starts: dict[int, float] = {}
        for _ in range(len(arcs) + 1):
            before = dict(starts)
            for u, v, gap in arcs:
                delay = starts.get(u, legs[u].alone) + gap - legs[v].alone
                while v < len(legs) and delay > starts.get(v, legs[v].alone) - legs[v].alone:
                    starts[v] = legs[v].alone + delay
                    if starts[v] > self.latest[v]:
                        return True
                    if v + 1 < len(legs) and legs[v + 1].job is legs[v].job:
                        v += 1
        return starts != before

    def solution(self, starts: list[int]) -> list[float]:
        """The file's columns for a schedule."""
        known: Sum = {ONE: 1}
        known.update(enumerate(starts))
        for z, arcs in self.orders.items():
            u, v, gap = arcs[1]
            known[z] = starts[v] >= starts[u] + gap
        return [
            float(sum(known.get(key, 0) * factor for key, factor in self.meaning[name].items())) for name in self.file.names
        ]


def judge(file: File, values: list[float]) -> float:
    """Has HiGHS solve the file with every column fixed, and returns its objective."""
    for j, (name, value) in enumerate(zip(file.names, values, strict=True)):
        lower, upper = file.bounds[name]
        file.highs.changeColBounds(j, max(lower, value), min(upper, value))
    file.highs.run()
    require(file.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, "HiGHS does not accept the schedule")
    return float(file.highs.getInfo().objective_function_value)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mps", type=Path, help="shipsched.mps or shipsched.mps.gz")
    parser.add_argument("instance", type=Path)
    parser.add_argument("schedule", type=Path, help="a schedule or a result")
    args = parser.parse_args(arguments)
    try:
        file, problem, schedule = File(args.mps), Problem.load(args.instance), json.loads(args.schedule.read_bytes())
        same = Comparison(file, problem)
        print(f"The same problem: all {len(file.names)} columns and {len(file.rows)} rows, and the objective.")
        print(f"{len(problem.jobs)} ships, {len(same.orders)} pairs; {same.implied} rows follow from the others.")
        waiting = problem.check(schedule)["waiting"]
        given = {entry["id"]: entry["starts"] for entry in schedule["jobs"]}
        objective = judge(file, same.solution([start for job in problem.given for start in given[job["id"]]]))
        require(objective == waiting, f"HiGHS gives the schedule {objective}, but its waiting is {waiting}")
    except (Differs, InvalidSchedule, OSError) as fault:
        print(f"miplib.py: {fault}", file=sys.stderr)
        return 1
    print(f"HiGHS accepts the schedule as a solution of the file, with objective {waiting}.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
