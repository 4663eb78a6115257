"""Stopping. After each test, conftest.py looks for processes and files that are left."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import INTRO, descendants, is_running, wait_until

import siding


def test_a_callback_can_stop_the_run(hard: siding.Instance) -> None:
    seen: list[siding.Progress] = []

    def watch(progress: siding.Progress) -> None:
        if progress.value is not None:
            seen.append(progress)
            raise StopIteration

    result = siding.solve(hard, progress=watch, threads=1)
    assert result.stopped == "interrupted" and len(seen) == 1
    assert result.value and seen[0].value and result.value <= seen[0].value


def test_an_exception_in_a_callback_ends_the_run(hard: siding.Instance) -> None:
    with pytest.raises(ZeroDivisionError):
        siding.solve(hard, progress=lambda _: 1 / 0, time_limit=0, threads=1, certificate="hard.cert")
    assert os.listdir() == ["temporary"]


def test_ctrl_c_in_a_heuristic_keeps_the_finished_rows(hard: siding.Instance) -> None:
    def heuristic(instance: siding.Instance) -> siding.Result:
        press = (lambda _: signal.raise_signal(signal.SIGINT)) if instance == hard else None
        return siding.solve(instance, progress=press, threads=1)

    with pytest.warns(siding.Note, match="1 of 2 instances"):
        comparison = siding.compare([INTRO, hard], heuristic, parallel=1)
    assert comparison.stopped == "interrupted" and [row["value"] for row in comparison.rows] == [24]


SOLVING = """
import os, signal, sys, siding
signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs ignore it
def announce(progress, said=[]):
    if progress.value is not None and not said:
        said.append(forked := os.fork() if sys.argv[2] == "fork" else -1)
        if forked == 0:
            signal.pause()
        print(forked, flush=True)
result = siding.solve("hard.json", method=sys.argv[1], progress=announce, time_limit=0, threads=1)
print(result.stopped, siding.check("hard.json", result).valid)
"""


def start_solving(instance: siding.Instance, *words: str) -> tuple[subprocess.Popen[str], int]:
    """Return a Python process once it has a schedule, and the copy that it has forked."""
    Path("hard.json").write_text(json.dumps(instance.to_dict()))
    python = subprocess.Popen(
        [sys.executable, "-c", SOLVING, *words], stdout=subprocess.PIPE, text=True, start_new_session=True
    )
    assert python.stdout
    return python, int(python.stdout.readline())


@pytest.mark.parametrize("to_group", [True, False], ids=["terminal", "notebook"])
def test_ctrl_c_keeps_the_best_result(hard: siding.Instance, to_group: bool) -> None:
    python, _ = start_solving(hard, "auto", "alone")
    (os.killpg if to_group else os.kill)(python.pid, signal.SIGINT)
    assert python.communicate(timeout=30)[0] == "interrupted True\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it lists processes")
@pytest.mark.parametrize(("family", "method", "copy", "count"), [("lock", "milp", "alone", 2), ("rush", "auto", "fork", 1)])
def test_nothing_outlives_a_killed_python(family: str, method: str, copy: str, count: int) -> None:
    python, forked = start_solving(siding.generate(family, jobs=150), method, copy)
    try:
        wait_until(lambda: len(set(descendants(python.pid)) - {forked}) >= count)
        children = set(descendants(python.pid)) - {forked}
        python.kill()
        wait_until(lambda: not any(map(is_running, children)))
    finally:
        python.kill()
        if forked > 0:
            os.kill(forked, signal.SIGKILL)
        python.communicate()
