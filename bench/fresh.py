"""Write a seeded set of congested instances: a folder for each family, with a reference.csv of objectives."""

import argparse
import subprocess
import sys
from pathlib import Path

from cases import REFERENCE

WAITING, MAKESPAN, EACH = ("waiting",), ("makespan",), ("waiting", "lateness", "makespan")
FAMILIES: dict[str, dict[int, tuple[str, ...]]] = {  # the objectives, by family and number of jobs
    "convoy": {12: WAITING, 14: MAKESPAN, 16: WAITING, 24: WAITING, 28: MAKESPAN, 32: WAITING},
    "queue": {10: WAITING, 12: WAITING},
    "shop": {8: MAKESPAN, 10: MAKESPAN, 14: MAKESPAN, 20: MAKESPAN},
    "tight": {14: WAITING, 16: WAITING, 18: WAITING, 20: WAITING},
    "takt": {24: MAKESPAN, 40: MAKESPAN},
    "rush": {300: WAITING},
    "batches": {73: WAITING},
    "line": {4: EACH, 6: EACH},
    "berth": {6: WAITING, 8: WAITING},
    "places": {4: EACH, 5: EACH},
}


def write_set(siding: str, folder: Path, seed: int) -> None:
    if folder.exists() and any(folder.iterdir()):
        raise ValueError(f"{folder}: the folder is not empty")
    for family, sizes in FAMILIES.items():
        (folder / family).mkdir(parents=True)
        lines = ["instance,objective"]
        for jobs, objectives in sizes.items():
            path = folder / family / f"{family}-{jobs}-seed{seed}.json"
            subprocess.run([siding, "generate", family, f"--jobs={jobs}", f"--seed={seed}", "-o", path], check=True)
            lines += [f"{path.stem},{objective}" for objective in objectives]
        (folder / family / REFERENCE).write_text("\n".join(lines) + "\n")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new or empty folder")
    parser.add_argument("--seed", type=int, required=True, help="the same seed gives the same set")
    parser.add_argument("--siding", default="siding", help="the program to run (siding, from PATH)")
    args = parser.parse_args(arguments)
    try:
        write_set(args.siding, args.folder, args.seed)
    except (ValueError, OSError, subprocess.CalledProcessError) as error:
        print(f"fresh.py: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
