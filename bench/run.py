"""Run instances on Siding and its peers, one after the other, check every result, and print tables.

Exit code 1 means a wrong result or a contradiction. See README.md.
"""

import argparse
import dataclasses
import json
import shutil
import sys
from pathlib import Path

import report
from cases import Case, add_options, find_cases, readable
from measure import Row, Solver, measure, median, seconds

Key = tuple[str, str]
"""An instance's name and a solver's settings."""

SHORT_SECONDS = 5  # only proofs that take less are repeated


def parser() -> argparse.ArgumentParser:
    p = argparse.ArgumentParser(description=__doc__)
    add_options(p)
    p.add_argument("-s", "--solver", action="append", help="'[NAME=]siding|cpsat|highs [FLAG...]'; default: all three")
    p.add_argument("--time-limit", type=seconds, default=10, help="seconds, for solvers that set none (10)")
    p.add_argument("--repeat", type=int, default=1, metavar="N", help="keep the median of N runs of each short proof")
    p.add_argument("--redo", action="append", default=[], metavar="NAME", help="run this solver again in any case")
    p.add_argument("--no-run", action="store_true", help="only report what the results file holds")
    p.add_argument("--no-known", action="store_true", help="do not compare results with known values")
    p.add_argument("--baseline", help="the solver that ratios refer to (the first cpsat)")
    p.add_argument("--plot", type=Path, help="an SVG file for the plot of instances proved against time")
    return p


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


def keep(row: Row, results: Path | None) -> Row:
    print(row.instance, row.solver, *report.outcome(row)[:2], row.fault, sep="  ", file=sys.stderr)
    if results:
        with results.open("a") as file:
            print(json.dumps(dataclasses.asdict(row)), file=file)
    return row


def lacks_repeats(row: Row, repeat: int) -> bool:
    return row.runs < repeat and row.proved and row.seconds < SHORT_SECONDS


def run_case(args: argparse.Namespace, case: Case, solvers: list[Solver]) -> list[Row]:
    """Runs each solver once, then the quick ones in turns, so that a slow spell of the machine hits all alike."""
    first = {solver: keep(measure(solver, case, args.siding), args.results) for solver in solvers}
    quick = {solver: [row] for solver, row in first.items() if lacks_repeats(row, args.repeat)}
    for _ in range(args.repeat - 1):
        for solver, runs in quick.items():
            runs.append(measure(solver, case, args.siding))
    return [keep(median(quick[solver]), args.results) if solver in quick else row for solver, row in first.items()]


def collect(args: argparse.Namespace, cases: list[Case], solvers: list[Solver]) -> list[Row]:
    """A row for each case and solver, from the results file or from a new run. Failed runs are tried again."""
    stored, rows = read_results(args.results), []

    def is_due(solver: Solver, row: Row | None) -> bool:
        return row is None or row.status == "error" or solver.name in args.redo or lacks_repeats(row, args.repeat)

    for case in cases if args.no_run else readable(cases, args.siding):
        latest = {solver: stored.get((case.name, solver.settings(case))) for solver in solvers}
        if not args.no_run:
            due = [solver for solver, row in latest.items() if is_due(solver, row)]
            latest.update(zip(due, run_case(args, case, due), strict=True))
        rows += [dataclasses.replace(row, solver=solver.name) for solver, row in latest.items() if row]
    return rows


def benchmark(args: argparse.Namespace) -> int:
    solvers = [Solver.parse(text, args.time_limit) for text in args.solver or ["siding", "cpsat", "highs"]]
    names = [solver.name for solver in solvers]
    if len(set(names)) < len(names):
        raise ValueError("two solvers have the same name")
    if unknown := {*args.redo, args.baseline} - {*names, None}:
        raise ValueError(f"no solver is called {min(unknown)!r}")
    cases = find_cases(args)
    programs = {solver.build or args.siding for solver in solvers if solver.program == "siding"}
    for program in programs | {args.siding for case in cases if not case.native}:
        if not args.no_run and not shutil.which(program):
            raise ValueError(f"{program}: there is no such program; build it, and name it with --siding or --program")
    rows = collect(args, cases, solvers)
    if not rows:
        raise ValueError("there is no run of these solvers on these instances")
    reference = {(case.name, objective): known for case in cases for objective, known in case.known.items()}
    baseline = args.baseline or next((solver.name for solver in solvers if solver.program == "cpsat"), "")
    contradictions = report.contradictions(rows, {} if args.no_known else reference)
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
