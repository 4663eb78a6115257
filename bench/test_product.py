"""Tests that need the siding command on PATH. Without it they are skipped, except in CI."""

import gzip
import itertools
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import fresh
import run
from cases import Case, find_cases
from measure import Solver, measure

pytestmark = pytest.mark.skipif(not shutil.which("siding") and os.getenv("CI") != "true", reason="siding is not on PATH")

ROOT = Path(__file__).parent.parent
INTRO = ROOT / "examples" / "intro.json"


def test_siding_is_measured_with_its_certificate() -> None:
    row = measure(Solver.parse("siding --certificate", 10), Case(INTRO, "intro"), "siding")
    assert (row.status, row.value, row.fault) == ("optimal", 24, "")
    assert row.certificate_bytes and row.verify_seconds


@pytest.mark.parametrize(
    "clauses",
    [
        [[1, 2], [-1, -2]],
        [[1], [-1, 2], [-2]],
        [[1], [1], [1]],  # needs copies of the variable
        [[1], [1], [1], [-1]],  # needs them to agree
        [[1, 2, 3, 4], [-1], [-2], [-3]],
        [[1, 2, 3, 4], [-1], [-2], [-3], [-4]],
    ],
    ids=str,
)
def test_sat_reduction_meets_its_target_exactly_if_satisfiable(clauses: list[list[int]], tmp_path: Path) -> None:
    assignments = itertools.product(*((v, -v) for v in range(1, 5)))
    satisfiable = any(all(set(clause) & set(true) for clause in clauses) for true in assignments)

    formula = f"p cnf 4 {len(clauses)}\n" + "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    generated = subprocess.run(["siding", "generate", "sat", "-"], input=formula.encode(), capture_output=True, check=True)
    instance, target = json.loads(generated.stdout), int(generated.stderr.split()[-1])
    for job in instance["jobs"]:
        job["max_wait"] = target - 2 - job["release"]  # so that it ends by the target
    path = tmp_path / "sat.json"
    path.write_text(json.dumps(instance))

    row = measure(Solver.parse("cpsat --workers 1", 60), Case(path, "sat", "makespan"), "")
    assert (row.status, row.value) == (("optimal", target) if satisfiable else ("infeasible", None))


def test_displib_beside_cpsat(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (tmp_path / "line.json.gz").write_bytes(gzip.compress((ROOT / "testdata/displib/problem.json").read_bytes()))
    (tmp_path / "line.solution.json.gz").touch()
    (tmp_path / "other.json.gz").write_bytes(gzip.compress(b'{"trains": 1}'))
    results = tmp_path / "results.jsonl"
    assert run.main([str(tmp_path), "-s", "siding --certificate", "-s", "cpsat --workers 1", "--results", str(results)]) == 0
    assert [(row.objective, row.status) for row in run.read_results(results).values()] == [("lateness", "optimal")] * 2
    log = capsys.readouterr().err
    assert f"skipped {tmp_path.name}/other: " in log and f"skipped {tmp_path.name}/line.solution: " in log


def test_a_list_is_solved_checked_and_verified_with_its_flags(tmp_path: Path) -> None:
    results = tmp_path / "results.jsonl"
    arguments = [str(ROOT / "examples/ships.csv"), "-s", "siding --certificate", "--results", str(results)]
    for speed in 12, 15:
        assert run.main([*arguments, "--list-flags", f"--canal kiel --room none --speed {speed}"]) == 0
    slow, fast = run.read_results(results).values()
    assert slow.status == fast.status == "optimal" and slow.value != fast.value


def test_two_builds_take_turns(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    for name in "new", "old":
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} >> "{tmp_path}/calls"\nexec siding "$@"\n')
        (tmp_path / name).chmod(0o755)
    arguments = [str(INTRO), "--siding", str(tmp_path / "new"), "--results", str(tmp_path / "results.jsonl")]
    arguments += ["-s", "siding", "-s", f"old=siding --program '{tmp_path}/old'", "--baseline", "old", "--repeat", "3"]
    assert run.main(arguments) == run.main(arguments) == 0
    assert (tmp_path / "calls").read_text().split() == ["new", "old"] * 3
    assert "Time ratio to old" in capsys.readouterr().out


def test_the_fresh_set_follows_its_seed(tmp_path: Path) -> None:
    sets = []
    for name, seed in ("a", "5"), ("b", "5"), ("c", "6"):
        assert fresh.main([str(tmp_path / name), "--seed", seed]) == 0
        cases = find_cases(run.parser().parse_args([str(tmp_path / name)]))
        sets.append([json.loads(case.path.read_bytes())["jobs"] for case in cases])
    assert sets[0] == sets[1] != sets[2]
    assert {case.objective for case in cases if case.name.startswith("shop/")} == {"makespan"}
    assert {case.objective for case in cases if case.name.startswith("line/")} == {"waiting", "lateness", "makespan"}
    assert fresh.main([str(tmp_path / "a"), "--seed", "6"]) == 2
