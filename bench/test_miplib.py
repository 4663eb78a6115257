"""miplib.py on an invented file of two ships, in the shape of MIPLIB's."""

import json
from pathlib import Path

import pytest

import miplib

FILE = """Minimize
 obj: w_a_t0 + w_a_t4 + w_b_t0 + w_b_t4
Subject To
 c1: w_a_t0 - d_a_e0 = 0
 c2: d_a_e0 - d_a_e2 = -10
 c3: w_a_t4 + d_a_e2 - d_a_e4 = -3
 c4: w_b_t4 - d_b_e4 = -4
 c5: d_b_e4 - d_b_e2 = -10
 c6: w_b_t0 + d_b_e2 - d_b_e0 = -3
 c7: d_a_e2 - d_b_e2 + 100 z <= 90
 c8: d_b_e2 - d_a_e2 - 100 z <= -10
 c9: w_a_t0 + w_a_t4 <= 12
 c10: z = 1
Bounds
 w_a_t0 <= 20
 w_a_t4 <= 20
 w_b_t0 <= 20
 w_b_t4 <= 20
 d_a_e0 free
 d_a_e2 free
 d_a_e4 free
 d_b_e0 free
 d_b_e2 free
 d_b_e4 free
Binary
 z
End
"""
INSTANCE = {
    "segments": [{"transit": 10}],
    "jobs": [
        {"id": "a", "direction": "right", "max_stop": 20, "max_wait": 12},
        {"id": "b", "direction": "left", "release": 4, "max_stop": 20},
    ],
}


def run(folder: Path, text: str, start: int = 10) -> int:
    schedule = {"jobs": [{"id": "a", "starts": [0]}, {"id": "b", "starts": [start]}]}
    files = {"model.lp": text, "instance.json": json.dumps(INSTANCE), "schedule.json": json.dumps(schedule)}
    for name, content in files.items():
        (folder / name).write_text(content)
    return miplib.main([str(folder / name) for name in files])


def test_same_problem(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    assert run(tmp_path, FILE) == 0
    assert "with objective 6" in capsys.readouterr().out
    assert run(tmp_path, FILE, start=9) == 1


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("z <= 90", "z <= 91", "only in the file"),
        ("w_b_t4 - d_b_e4 = -4", "w_b_t4 - d_b_e4 = -5", "only in the file"),
        ("100 z <= 90", "11 z <= 1", "too small an M"),
        ("<= 12", "<= 13", "c9 is no rule"),
        (" c9: w_a_t0 + w_a_t4 <= 12\n", "", "max_wait has no row"),
        ("w_b_t0 <= 20", "w_b_t0 <= 21", "another max_stop"),
        ("obj: w_a_t0", "obj: 2 w_a_t0", "not the waiting"),
        ("z = 1", "z = 0", "c10 does not follow"),
        (" d_a_e4 free\n", "", "has bounds"),
    ],
)
def test_other_problem(tmp_path: Path, capsys: pytest.CaptureFixture[str], old: str, new: str, fault: str) -> None:
    assert run(tmp_path, FILE.replace(old, new)) == 1
    assert fault in capsys.readouterr().err


def test_highs_refuses_values_that_break_the_file(tmp_path: Path) -> None:
    (tmp_path / "model.lp").write_text(FILE)
    file = miplib.File(tmp_path / "model.lp")
    with pytest.raises(miplib.Differs, match="does not accept"):
        miplib.judge(file, [0.0] * len(file.names))
