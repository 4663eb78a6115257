"""Check that the default is no worse than any single method that gets a part of its time, with and without certificates.

Prints a row for each instance that the default leaves open. Exit code 1 means that a single method did better somewhere.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cases import Case, add_options, find_cases, readable

NOT_APPLICABLE = 2
RESULT_EXITS = (0, 3, 4)


@dataclass(frozen=True)
class Range:
    """What a run knows. Both ends are infinite if there is no schedule, and the value alone if none was found."""

    bound: float
    value: float

    @staticmethod
    def of(result: dict[str, Any]) -> "Range":
        if result["status"] == "infeasible":
            return Range(math.inf, math.inf)
        return Range(result.get("bound", -math.inf), result.get("value", math.inf))

    @property
    def settled(self) -> bool:
        return self.bound == self.value


class Runner:
    """Runs the solver, unless the results file already has that run."""

    def __init__(self, siding: str, results: Path | None) -> None:
        self.siding, self.results = siding, results
        lines = results.read_text().splitlines() if results and results.exists() else []
        self.known: dict[str, dict[str, Any]] = {row["run"]: row for row in map(json.loads, lines)}

    def methods(self) -> list[str]:
        command = [self.siding, "solve", "-", "--method", "?"]
        refusal = subprocess.run(command, capture_output=True, text=True, input="", check=False)
        return [name for name in refusal.stderr.split("choose from ")[1].strip().split(", ") if name != "auto"]

    def solve(self, case: Case, method: str, seconds: float, certify: bool = False) -> Range:
        flags = ["--objective", case.objective, "--method", method, "--time-limit", str(seconds), *case.flags]
        run = " ".join([case.path.name, *flags] + ["--certificate"] * certify)
        if run not in self.known:
            self.known[run] = {"run": run} | self.call(case.path, flags, certify)
            if self.results:
                with self.results.open("a") as file:
                    print(json.dumps(self.known[run]), file=file)
        return Range.of(self.known[run])

    def call(self, instance: Path, flags: list[str], certify: bool) -> dict[str, Any]:
        with tempfile.TemporaryDirectory() as folder:
            command = [self.siding, "solve", str(instance), "--json", "--quiet", *flags]
            command += ["--certificate", f"{folder}/proof"] * certify
            done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode == NOT_APPLICABLE and "does not apply" in done.stderr:
            return {"status": "not applicable"}
        if done.returncode not in RESULT_EXITS:
            sys.exit(f"{' '.join(command)}: {done.stderr.strip()}")
        return {key: value for key, value in json.loads(done.stdout).items() if key != "jobs"}


def row(name: str, default: Range, singles: dict[str, Range]) -> bool:
    """Print the default beside the best single bound and value, and return whether it is no worse."""
    highest = max(singles, key=lambda method: singles[method].bound)
    lowest = min(singles, key=lambda method: singles[method].value)
    good = default.bound >= singles[highest].bound and default.value <= singles[lowest].value
    cells = [name, default.bound, f"{singles[highest].bound} {highest}", default.value, f"{singles[lowest].value} {lowest}"]
    print("|", *(f"{cell} |" for cell in cells), "ok |" if good else "WORSE |", flush=True)
    return good


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_options(parser)
    parser.add_argument("--default-limit", type=float, default=10, help="seconds for the default (10)")
    parser.add_argument("--single-limit", type=float, default=3, help="seconds for each single method (3)")
    parser.add_argument("--no-certificates", action="store_true", help="leave out the runs with --certificate")
    args = parser.parse_args()
    runner, cases = Runner(args.siding, args.results), find_cases(args)
    print("| Instance | Default's bound | Best single | Default's value | Best single | |\n|---|---|---|---|---|---|")
    settled = worse = 0
    for case in readable(cases, args.siding):
        for certify in [False] if args.no_certificates else [False, True]:
            default = runner.solve(case, "auto", args.default_limit, certify)
            if default.settled:
                settled += 1
                continue
            methods = ["search"] if certify else runner.methods()  # with a certificate, the LP runs beside the search
            singles = {method: runner.solve(case, method, args.single_limit, certify) for method in methods}
            worse += not row(case.name + ", certified" * certify, default, singles)
    print(f"\nThe default settled {settled} runs, and was worse in {worse}.")
    return 1 if worse else 0


if __name__ == "__main__":
    sys.exit(main())
