"""Tests that need the siding command on PATH. Without it they are skipped, except in CI."""

import itertools
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from measure import Solver, measure

pytestmark = pytest.mark.skipif(not shutil.which("siding") and os.getenv("CI") != "true", reason="siding is not on PATH")

INTRO = Path(__file__).parent.parent / "examples" / "intro.json"


def test_siding_is_measured_with_its_certificate() -> None:
    row = measure(Solver.parse("siding --certificate", "waiting", 10), INTRO, "siding")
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

    row = measure(Solver.parse("cpsat --workers 1", "makespan", 60), path, "")
    assert (row.status, row.value) == (("optimal", target) if satisfiable else ("infeasible", None))
