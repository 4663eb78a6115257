"""Tests of the peers under tracks, room, closures, windows and due times, against trying every schedule."""

import contextlib
import itertools
import json
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

import pytest

from cases import Case
from measure import Solver, measure
from peer import Task, solve
from problem import InvalidSchedule, Json, Problem


def crossing(first: Json, second: Json, b: Json) -> Json:
    """Without further rules, job a stops between the segments for one unit, until b has arrived."""
    a = {"id": "a", "direction": "right", "length": 2, "legs": [{"window": [0, 0]}, {}]}
    jobs = [a, {"id": "b", "direction": "left"} | b]
    return {"version": 1, "segments": [{"transit": 2} | first, {"transit": 3} | second], "jobs": jobs}


ONE_TRACK = {"tracks": 1, "compatible": "all"}
RULES = {
    "tracks": (crossing(ONE_TRACK, ONE_TRACK, {}), "waiting"),
    "room": (crossing({"room": 1}, {}, {}), "waiting"),
    "closures": (crossing({}, {"closed": [[4, 6]]}, {}), "waiting"),
    "windows": (crossing({}, {}, {"legs": [{"window": [3, 4]}, {}]}), "waiting"),
    "lateness": (crossing({}, {}, {"due": 2}), "lateness"),
}


def optimum(problem: Problem, objective: str) -> int:
    values = []
    for delays in itertools.product(itertools.combinations_with_replacement(range(8), 2), repeat=2):
        starts = [leg.alone + delay for leg, delay in zip(problem.legs, itertools.chain(*delays), strict=True)]
        with contextlib.suppress(InvalidSchedule):
            values.append(problem.check(problem.schedule(starts))[objective])
    return min(values)


@pytest.fixture(scope="module")
def apart() -> Iterator[Executor]:
    """One process for all of CP-SAT's runs, since it is slow to load and clashes with highspy."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        yield executor


@pytest.mark.parametrize("rule", RULES)
def test_cpsat_keeps_each_rule(rule: str, apart: Executor) -> None:
    problem, objective = Problem(RULES[rule][0]), RULES[rule][1]
    best = optimum(problem, objective)
    assert best > optimum(Problem(crossing({}, {}, {})), "waiting")
    result = apart.submit(solve, Task(problem, objective, 60, 1), "cpsat").result()
    assert (result["status"], result["value"], problem.check(result)[objective]) == ("optimal", best, best)


@pytest.mark.parametrize("rule", RULES)
def test_highs_refuses_each_rule(rule: str, tmp_path: Path) -> None:
    (instance, objective), path = RULES[rule], tmp_path / "instance.json"
    path.write_text(json.dumps(instance))
    row = measure(Solver.parse("highs", 60), Case(path, rule, objective), "")
    assert row.status == "error" and row.fault.endswith(f"does not model {rule}")
