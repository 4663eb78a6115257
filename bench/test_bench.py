"""Tests of the benchmark's own checker, bookkeeping and peers. They need the real CP-SAT and HiGHS."""

import json
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import report
import run
from cases import Case
from measure import Row, Solver, execute, measure, median, record
from problem import InvalidSchedule, Json, Problem

INTRO = Path(__file__).parent.parent / "examples" / "intro.json"


def two_jobs(segment: Json | None = None, b: Json | None = None, **top: Any) -> Problem:
    """Job a is on the segment from 0 to 6 if it starts at once."""
    jobs = [
        {"id": "a", "direction": "right", "processing": 1, "group": 2},
        {"id": "b", "direction": "left", "release": 2, "processing": 1, "group": 4} | (b or {}),
    ]
    return Problem({"segments": [{"transit": 5} | (segment or {})], "jobs": jobs} | top)


def row(solver: str, status: str, bound: int | None, value: int | None, seconds: float = 1, instance: str = "f/i") -> Row:
    return Row(instance, solver, solver, "waiting", 10, status, value, bound, seconds)


@pytest.mark.parametrize(
    ("problem", "good", "bad"),
    [
        (two_jobs(), 6, 5),
        (two_jobs({"compatible": "all"}), 2, 1),
        (two_jobs({"compatible": [["b", "a"]]}), 2, 1),
        (two_jobs({"passage": 6}), 2, 1),
        (two_jobs({"passage": 5}), 6, 5),
        (two_jobs(b={"direction": "right", "legs": [{"transit": 2}]}), 4, 3),
        (two_jobs(b={"legs": [{"earliest": 9}]}), 9, 8),
        (two_jobs(b={"max_wait": 5}), 7, 8),
        (two_jobs(b={"max_stop": 5}), 7, 8),
        (two_jobs(separations=[{"segment": 1, "jobs": ["b", "a"], "gaps": [1, 20]}]), 20, 19),
        (two_jobs(b={"direction": "right", "headway": 9, "release": -20}), -10, -9),
        (two_jobs(b={"legs": [{"window": [9, 12]}]}), 9, 8),
        (two_jobs(b={"legs": [{"window": [9, 12]}]}), 12, 13),
        (two_jobs({"closed": [[12, 20]]}), 6, 7),
        (two_jobs({"closed": [[12, 20]]}), 20, 19),
        (two_jobs({"compatible": "all", "tracks": 1}), 6, 5),
    ],
)
def test_checker_draws_the_line(problem: Problem, good: int, bad: int) -> None:
    problem.check(problem.schedule([0, good]))
    with pytest.raises(InvalidSchedule):
        problem.check(problem.schedule([0, bad]))


@pytest.mark.parametrize(
    ("starts", "bound", "value", "status"),
    [([0, 6], 4, 4, "optimal"), ([0, 5], 3, 3, "wrong"), ([0, 6], 3, 3, "wrong"), ([0, 6], 3, 4, "wrong")],
)
def test_claims_are_checked(starts: list[int], bound: int, value: int, status: str) -> None:
    problem, recorded = two_jobs(), row("s", "error", None, None)
    record(recorded, problem.schedule(starts) | {"status": "optimal", "bound": bound, "value": value}, problem)
    assert recorded.status == status


@pytest.mark.parametrize("peer", ["cpsat", "highs"])
@pytest.mark.parametrize(("objective", "optimum"), [("completion", 148), ("makespan", 45)])
def test_peers_solve_the_papers_example(peer: str, objective: str, optimum: int) -> None:
    measured = measure(Solver.parse(peer, 10), Case(INTRO, "intro", objective), "")
    assert (measured.status, measured.value, measured.fault) == ("optimal", optimum, "")


def test_contradictions() -> None:
    honest = [row("a", "optimal", 5, 5), row("b", "feasible", 3, 7)]
    assert report.contradictions(honest, {("f/i", "waiting"): (5, 5)}) == []
    assert report.contradictions(honest, {("f/i", "waiting"): (6, 9)}) == [
        "f/i: the bound 6 of the reference is above the value 5 of a"
    ]
    assert len(report.contradictions(honest, {("f/i", "waiting"): (0, 4)})) == 1
    assert len(report.contradictions([*honest, row("c", "optimal", 6, 6)], {})) == 1
    assert len(report.contradictions([*honest, row("c", "infeasible", None, None)], {})) == 2


def test_ratio_charges_the_limit_and_skips_what_neither_proves() -> None:
    rows = [
        *(row("new", "optimal", 1, 1, 0.5, "f/easy"), row("old", "optimal", 1, 1, 0.5, "f/easy")),
        *(row("new", "optimal", 1, 1, 0.1, "f/hard"), row("old", "feasible", 0, 1, 2, "f/hard")),
        *(row("new", "feasible", 0, 1, 10, "f/open"), row("old", "feasible", 0, 1, 10, "f/open")),
    ]
    assert "| f | new | 10.0 | 2 of 3 | 10.6 | 0.100 (2) | 0.0100 (1) |" in report.summary_table(rows, "old")


def test_the_median_run_is_kept_and_no_fault_is_outvoted() -> None:
    runs = [row("a", "optimal", 5, 5, seconds) for seconds in (9, 1, 2)]
    assert (median(runs).seconds, median(runs).runs) == (2, 3)
    assert median([*runs[1:], row("a", "feasible", 4, 5, 0.1)]).seconds == 2
    for odd in row("a", "wrong", 5, 5, 50), row("a", "optimal", 6, 6, 50), row("a", "infeasible", None, None, 50):
        assert median([*runs, odd]).status == "wrong"


def test_solver_settings() -> None:
    solver = Solver.parse("quick=siding --method milp --time-limit 4s --certificate --program old", 10)
    assert solver == Solver("quick", "siding", ("--method", "milp"), None, 4, True, "old")


def test_a_run_is_killed_at_its_deadline(tmp_path: Path) -> None:
    process = execute([sys.executable, "-c", "import time; time.sleep(60)"], 0.1, tmp_path)
    assert process.complaint == "killed after 0.1 s"


def test_resume_and_plot(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    results, plot = tmp_path / "results.jsonl", tmp_path / "plot.svg"
    arguments = [str(INTRO), "--solver", "highs", "--results", str(results)]
    assert run.main(arguments) == 0
    assert run.main([*arguments, "--plot", str(plot)]) == 0
    assert [json.loads(line)["value"] for line in results.read_text().splitlines()] == [24]
    assert capsys.readouterr().out.count("| examples/intro | **24** |") == 2
    assert "highs (1)" in ElementTree.parse(plot).getroot().itertext()
    assert run.main([*arguments, "--redo", "highs"]) == 0
    assert len(results.read_text().splitlines()) == 2
