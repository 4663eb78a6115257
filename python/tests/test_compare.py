import functools
import json
import time
from pathlib import Path
from typing import Any

import pytest
from helpers import INTRO, SHIPS

import siding
from siding import Instance, Job, Segment

PAIR = Instance([Segment(transit=5)], [Job("a", "right"), Job("b", "left", release=1)], name="pair")  # the optimum is 4


def b_at(start: int, _: Instance) -> dict[str, list[int]]:
    return {"a": [0], "b": [start]}


def test_functions_lambdas_and_closures() -> None:
    seen = []

    def closure(instance: Instance) -> siding.Result:
        seen.append(instance)
        return siding.solve(instance)

    comparison = siding.compare(
        [PAIR, PAIR], ["fcfs", closure, lambda i: b_at(9, i), lambda i: b_at(2, i), functools.partial(b_at, 6)]
    )
    assert seen == [PAIR, PAIR] and comparison.instances == {"pair": PAIR, "pair (2)": PAIR}
    assert [(row["method"], row["status"], row["gap"]) for row in comparison.rows[:5]] == [
        ("fcfs", "valid", 0),
        ("closure", "valid", 0),
        ("lambda", "valid", 0.5),
        ("lambda (2)", "invalid", None),
        ("b_at", "valid", 0.2),
    ]
    assert comparison.worst("lambda")["value"] == 8
    comparison.write_report("report.html")
    assert "pair (2)" in Path("report.html").read_text() and "temporary" not in comparison.html


def test_each_answer_goes_to_its_own_instance() -> None:
    family = [siding.generate("lock", jobs=5, seed=seed) for seed in range(12)]
    steps: list[dict[str, Any]] = []
    comparison = siding.compare(family, {"exact": siding.solve}, parallel=4, progress=steps.append)
    assert comparison.summary[0]["optimal"] == 12
    assert {step["instance"] for step in steps} == {instance.name for instance in family}


def test_files_folders_and_rows() -> None:
    Path("folder").mkdir()
    Path("folder/pair.json").write_text(json.dumps(PAIR.to_dict()))
    comparison = siding.compare([INTRO, "folder"], "fcfs", output="rows.csv")
    assert list(comparison.instances) == [str(INTRO), "folder/pair.json"] and Path("rows.csv").exists()
    rows = [{"Ship": name, "Direction": "east", "Arrival": "2026-05-11 05:00", "Group": 3} for name in "ab"]
    for one in rows, SHIPS:
        assert len(siding.compare(one, "fcfs", canal="kiel").rows) == 1
    with pytest.raises(siding.InputError, match="^bad: .*segments"):
        siding.compare({"good": PAIR, "bad": {"segments": [], "jobs": []}})


def test_a_fault_fails_its_row_or_with_strict_raises() -> None:
    faulty: dict[str, Any] = {"raises": lambda _: 1 / 0, "none": lambda _: None, "float": lambda _: {"a": [0], "b": [5.5]}}
    rows = siding.compare(PAIR, faulty).rows
    assert [row["status"] for row in rows] == ["failed"] * 3
    assert rows[0]["reason"].startswith("ZeroDivisionError: division by zero (test_compare.py, line")
    assert "not NoneType" in rows[1]["reason"] and "5.5 is not a whole number" in rows[2]["reason"]
    with pytest.raises(ZeroDivisionError):
        siding.compare(PAIR, faulty, strict=True)
    with pytest.raises(siding.Error, match="b_at on pair: invalid"):
        siding.compare(PAIR, functools.partial(b_at, 2), strict=True)


def test_a_late_answer_fails() -> None:
    def slow(instance: Instance) -> object:
        time.sleep(1.1)  # a second is allowed beyond the limit
        return b_at(5, instance)

    assert "time limit" in siding.compare(PAIR, slow, time_limit=0.01).rows[0]["reason"]


def test_resuming_asks_a_changed_function_again() -> None:
    values = [siding.compare(PAIR, functools.partial(b_at, start), resume="journal").rows[0]["value"] for start in (5, 6)]
    assert values == [4, 5]
