"""Print how much longer siding.solve takes than the command that it runs. `make bench-call` runs it."""

import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas

import siding
from siding._program import find_program

EXAMPLES = Path(__file__).parent.parent / "examples"
ROUNDS = 40


def milliseconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    intro, ships = EXAMPLES / "intro.json", EXAMPLES / "ships.csv"
    cases: dict[str, tuple[Callable[[], object], list[str | Path]]] = {
        "a JSON file": (partial(siding.solve, intro), [intro]),
        "dataclasses": (partial(siding.solve, siding.read(intro)), [intro]),
        "a ship list": (partial(siding.solve, ships, canal="kiel"), [ships, "--canal=kiel"]),
        "a frame": (partial(siding.solve, pandas.read_csv(ships), canal="kiel"), [ships, "--canal=kiel"]),
    }
    print(f"Medians of {ROUNDS} alternating runs, in ms. The target is under 20 more.")
    print(f"{'':12} {'command':>8} {'call':>8} {'more':>8}")
    for name, (call, words) in cases.items():
        command = partial(subprocess.run, [find_program(), "solve", "--json", *words], capture_output=True, check=True)
        pairs = [(milliseconds(command), milliseconds(call)) for _ in range(ROUNDS)]
        plain, called = map(statistics.median, zip(*pairs, strict=True))
        print(f"{name:12} {plain:8.1f} {called:8.1f} {called - plain:8.1f}")


if __name__ == "__main__":
    main()
