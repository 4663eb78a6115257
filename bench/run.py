"""Run instances on Siding and its peers, one after the other, check every result, and print tables.

Exit code 1 means a wrong result or a contradiction. See README.md.
"""

import argparse
import dataclasses
import json
import re
import shutil
import sys
from pathlib import Path

import report
from measure import Row, Solver, instance_name, measure, seconds

Key = tuple[str, str]
"""An instance's name and a solver's settings."""


def parser() -> argparse.ArgumentParser:
    p = argparse.ArgumentParser(description=__doc__)
    p.add_argument("instances", nargs="+", type=Path, help="instance files, or folders of them")
    p.add_argument("-s", "--solver", action="append", help="'[NAME=]siding|cpsat|highs [FLAG...]'; default: all three")
    p.add_argument("--time-limit", type=seconds, default=10, help="seconds, for solvers that set none (10)")
    p.add_argument("--objective", default="waiting", choices=["waiting", "completion", "makespan"])
    p.add_argument("--siding", default="siding", help="the program to run (siding, from PATH)")
    p.add_argument("--results", type=Path, help="a JSON-lines file to append to and resume from")
    p.add_argument("--redo", action="append", default=[], metavar="NAME", help="run this solver again in any case")
    p.add_argument("--no-run", action="store_true", help="only report what the results file holds")
    p.add_argument("--reference", type=Path, help="a CSV file of known bounds: instance, lower, upper")
    p.add_argument("--baseline", help="the solver that ratios refer to (the first cpsat)")
    p.add_argument("--plot", type=Path, help="an SVG file for the plot of instances proved against time")
    return p


def find_instances(given: list[Path]) -> list[Path]:
    def natural(path: Path) -> list[str]:
        return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]

    found: dict[str, Path] = {}
    for place in given:
        paths = sorted(place.rglob("*.json"), key=natural) if place.is_dir() else [place]
        if not paths or not place.exists():
            raise ValueError(f"{place}: there is no instance here")
        for path in paths:
            if not found.setdefault(instance_name(path), path).samefile(path):
                raise ValueError(f"{path}: another instance is also called {instance_name(path)}")
    return list(found.values())


def read_results(path: Path | None) -> dict[Key, Row]:
    """The latest row of each run."""
    rows = {}
    for number, line in enumerate(path.read_text().splitlines() if path and path.exists() else [], 1):
        try:
            row = Row(**json.loads(line))
        except (ValueError, TypeError) as error:
            raise ValueError(f"{path}: line {number} is not a row of results: {error}") from error
        rows[row.instance, row.settings] = row
    return rows


def collect(args: argparse.Namespace, solvers: list[Solver]) -> list[Row]:
    """A row for each instance and solver, from the results file or from a new run. Failed runs are tried again."""
    known, rows = read_results(args.results), []
    for path in find_instances(args.instances):
        for solver in solvers:
            row = known.get((instance_name(path), solver.settings))
            if not args.no_run and (row is None or row.status == "error" or solver.name in args.redo):
                row = measure(solver, path, args.siding)
                print(row.instance, row.solver, *report.outcome(row)[:2], row.fault, sep="  ", file=sys.stderr)
                if args.results:
                    with args.results.open("a") as file:
                        print(json.dumps(dataclasses.asdict(row)), file=file)
            if row:
                rows.append(dataclasses.replace(row, solver=solver.name))
    return rows


def benchmark(args: argparse.Namespace) -> int:
    solvers = [Solver.parse(text, args.objective, args.time_limit) for text in args.solver or ["siding", "cpsat", "highs"]]
    names = [solver.name for solver in solvers]
    if len(set(names)) < len(names):
        raise ValueError("two solvers have the same name")
    if unknown := {*args.redo, args.baseline} - {*names, None}:
        raise ValueError(f"no solver is called {min(unknown)!r}")
    if not args.no_run and any(solver.program == "siding" for solver in solvers) and not shutil.which(args.siding):
        raise ValueError(f"{args.siding}: there is no such program; build it, and name it with --siding")
    reference = report.read_reference(args.reference) if args.reference else {}
    rows = collect(args, solvers)
    if not rows:
        raise ValueError("the results file holds no run of these solvers on these instances")
    baseline = args.baseline or next((solver.name for solver in solvers if solver.program == "cpsat"), "")
    contradictions = report.contradictions(rows, reference)
    print(report.markdown(rows, baseline, contradictions))
    if args.plot:
        from plot import write_plot  # only this needs Matplotlib

        write_plot(rows, args.plot)
    return 1 if contradictions else 0


def main(arguments: list[str]) -> int:
    try:
        return benchmark(parser().parse_args(arguments))
    except (ValueError, OSError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
