"""Tests of objectives and known values from reference files."""

import math
from pathlib import Path

import pytest

import run
from cases import Case, Known, find_cases


def cases_of(folder: Path, reference: str, *flags: str) -> list[Case]:
    (folder / "a.json").write_text('{"segments": [{"transit": 1}], "jobs": [{"id": "j", "direction": "left"}]}')
    (folder / "reference.csv").write_text(reference)
    return find_cases(run.parser().parse_args([str(folder), *flags]))


@pytest.mark.parametrize(
    ("reference", "known"),
    [
        ("instance,lower,upper\na,3,5\n", {"waiting": (3, 5)}),
        ("instance,objective,lower,upper\na,makespan,infeasible,\n", {"makespan": (math.inf, math.inf)}),
        ("instance,best\na,5\nb,7\n", {"waiting": (-math.inf, 5)}),
        ("instance,objective,optimum\na,lateness,0\na,makespan,9\n", {"lateness": (0, 0), "makespan": (9, 9)}),
    ],
)
def test_a_case_for_each_row(tmp_path: Path, reference: str, known: dict[str, Known]) -> None:
    cases = cases_of(tmp_path, reference)
    assert [(case.objective, case.known) for case in cases] == [(objective, known) for objective in known]
    assert len({case.name for case in cases}) == len(known)
    assert [case.objective for case in cases_of(tmp_path, reference, "--objective", "completion")] == ["completion"]


@pytest.mark.parametrize("reference", ["name,best\na,1\n", "instance,best\na,few\n", "instance,objective\na,speed\n"])
def test_a_bad_reference_is_refused_with_its_line(tmp_path: Path, reference: str) -> None:
    with pytest.raises(ValueError, match="reference.csv: line 2: "):
        cases_of(tmp_path, reference)


def test_a_known_value_contradicts_a_result(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    cases_of(tmp_path, "instance,objective,optimum\na,makespan,2\n")
    arguments = [str(tmp_path), "-s", "highs", "--results", str(tmp_path / "results.jsonl")]
    assert run.main(arguments) == 1
    assert "the bound 2 of the reference is above the value 1 of highs" in capsys.readouterr().out
    assert run.main([*arguments, "--no-known"]) == 0
