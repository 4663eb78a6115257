"""Find the instances to run, with their objectives and what is known about their optima."""

import argparse
import csv
import functools
import gzip
import json
import math
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from problem import OBJECTIVES

REFERENCE = "reference.csv"
LISTS = (".csv", ".xlsx")
INSTANCES = (".json", ".json.gz", *LISTS)
SOLUTIONS = (".solution.json", ".solution.json.gz")
BAD_INPUT = 2  # Siding's exit code

Known = tuple[float, float]
"""A lower and an upper bound on an optimum. Both are infinite if there is no schedule."""


class Refused(Exception):
    """Siding does not take a file as an instance."""


@dataclass(frozen=True)
class Case:
    """A line of the tables: an instance under an objective."""

    path: Path
    name: str  # folder/name, and the objective if the instance has several
    objective: str = "waiting"
    flags: tuple[str, ...] = ()  # those that Siding needs to read the file
    native: bool = True  # whether the file is plain JSON in Siding's own format
    known: dict[str, Known] = field(default_factory=dict)  # by objective

    def as_json(self, siding: str) -> bytes:
        """The instance in Siding's own format, for the peers and the check."""
        return self.path.read_bytes() if self.native else export(siding, self.path, self.flags)


@functools.lru_cache(maxsize=1)
def export(siding: str, path: Path, flags: tuple[str, ...]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "instance.json"
        command = [siding, "export", *flags, "-o", str(output), str(path)]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        if done.returncode:
            error = Refused if done.returncode == BAD_INPUT else ValueError
            raise error(done.stderr.strip().removeprefix("siding: "))
        return output.read_bytes()


def readable(cases: Iterable[Case], siding: str) -> Iterator[Case]:
    """Leaves out, with a line each, the files that Siding refuses to translate."""
    for case in cases:
        try:
            case.as_json(siding)
        except Refused as reason:
            print(f"skipped {case.name}: {reason}", file=sys.stderr)
        else:
            yield case


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instances", nargs="+", type=Path, help="instance files, or folders of them")
    parser.add_argument("--siding", default="siding", help="the program to run (siding, from PATH)")
    parser.add_argument("--list-flags", type=shlex.split, default=[], help="how to read lists: '--canal kiel --room none'")
    parser.add_argument("--objective", choices=OBJECTIVES, help=f"in place of those in {REFERENCE} and the usual one")
    parser.add_argument("--reference", type=Path, help="one more CSV file of objectives and known values")
    parser.add_argument("--results", type=Path, help="a JSON-lines file to append to and resume from")


def find_cases(args: argparse.Namespace) -> list[Case]:
    """The cases that the options of add_options ask for."""
    read, cases = functools.cache(read_reference), []
    for name, path in find_files(args.instances).items():
        is_list = path.suffix in LISTS
        displib = not is_list and is_displib(path)
        usual = "lateness" if displib else "waiting"
        beside = path.with_name(REFERENCE)
        rows = read(beside).get(name.partition("/")[2], []) if beside.exists() else []
        rows = rows + (read(args.reference).get(name, []) if args.reference else [])
        known: dict[str, Known] = {}
        for objective, (lower, upper) in rows:
            before = known.get(objective or usual, (lower, upper))
            known[objective or usual] = max(lower, before[0]), min(upper, before[1])
        objectives = [args.objective] if args.objective else list(known) or [usual]
        flags, native = tuple(args.list_flags) if is_list else (), path.suffix == ".json" and not displib
        cases += [Case(path, f"{name} ({o})" if len(known) > 1 else name, o, flags, native, known) for o in objectives]
    return cases


def find_files(given: list[Path]) -> dict[str, Path]:
    """By folder/name, in natural order within each folder."""

    def natural(path: Path) -> list[str]:
        return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]

    found: dict[str, Path] = {}
    for place in given:
        inside = (path for path in place.rglob("*") if path.name.endswith(INSTANCES))
        paths = [path for path in (sorted(inside, key=natural) if place.is_dir() else [place]) if path.name != REFERENCE]
        if not place.exists() or (place.is_dir() and not paths):
            raise ValueError(f"{place}: there is no instance here")
        for path in paths:
            name = f"{path.absolute().parent.name}/{Path(path.name.removesuffix('.gz')).stem}"
            if path.name.endswith(SOLUTIONS):
                print(f"skipped {name}: it is a solution", file=sys.stderr)
            elif not found.setdefault(name, path).samefile(path):
                raise ValueError(f"{path}: another instance is also called {name}")
    return found


def is_displib(path: Path) -> bool:
    """A broken file is left for Siding to complain about."""
    data = path.read_bytes()
    try:
        return "trains" in json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)
    except (ValueError, TypeError, OSError, EOFError):
        return False


def read_reference(path: Path) -> dict[str, list[tuple[str, Known]]]:
    """By instance, each row's objective (empty for the usual one) and bounds."""
    rows = defaultdict(list)
    with path.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file)
        for row in reader:
            try:
                if "instance" not in row:
                    raise ValueError("there is no column 'instance'")
                if (objective := row.get("objective") or "") not in ("", *OBJECTIVES):
                    raise ValueError(f"there is no objective {objective!r}")
                rows[row["instance"]].append((objective, known_range(row)))
            except ValueError as error:
                raise ValueError(f"{path}: line {reader.line_num}: {error}") from error
    return rows


def known_range(row: dict[str, str]) -> Known:
    """An empty cell says nothing. `best` is the value of some schedule, so only an upper bound."""

    def numbers(*columns: str) -> Iterator[float]:
        return (math.inf if row[c] == "infeasible" else int(row[c]) for c in columns if row.get(c))

    return max(numbers("lower", "optimum"), default=-math.inf), min(numbers("upper", "optimum", "best"), default=math.inf)
