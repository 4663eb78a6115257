import contextlib
import os
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
INTRO = ROOT / "examples" / "intro.json"  # its least waiting is 24
SHIPS = ROOT / "examples" / "ships.csv"


def processes() -> dict[int, tuple[str, int]]:
    """Return each process's state and parent. Only Linux lists them."""
    found = {}
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, parent = stat.read_text().rpartition(")")[2].split()[:2]
            found[int(stat.parent.name)] = state, int(parent)
    return found


def descendants(of: int | None = None) -> list[int]:
    table, family = processes(), [of or os.getpid()]
    for member in family:
        family += [pid for pid, (_, parent) in table.items() if parent == member]
    return family[1:]


def is_running(pid: int) -> bool:
    return processes().get(pid, ("Z", 0))[0] != "Z"


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
