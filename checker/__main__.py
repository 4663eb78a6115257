"""The command: python3 -m checker INSTANCE.json CERTIFICATE."""

import argparse
import json
import random
import sys
from decimal import Decimal
from mmap import ACCESS_READ, mmap
from pathlib import Path

from .certificate import verify
from .instance import Instance
from .reader import Frames, LaterVersion, Reject
from .walk import MAX_DEPTH


def contents(path: Path) -> bytes | mmap:
    """A certificate may be larger than memory."""
    if not path.is_file() or path.stat().st_size == 0:
        return path.read_bytes()
    with path.open("rb") as file:
        return mmap(file.fileno(), 0, access=ACCESS_READ)


def spot_check(instance: Instance, path: Path, options: argparse.Namespace) -> dict[str, object]:
    """Check the head, the outline and some parts. That proves nothing, so the verdict has no `valid`."""
    file = contents(path)
    parts = range(1, Frames(file).count() - 1)
    if missing := [number for number in options.part if number not in parts]:
        raise OSError(f"{path}: there is no part {missing[0]}; it has {len(parts)}")
    chosen = {*options.part, *random.Random(options.seed).sample(parts, min(options.sample or 0, len(parts)))}
    claim = verify(instance, file, chosen)
    nodes = claim.pop("nodes")
    return {"status": "unknown", "parts": len(parts), "accepted": sorted(chosen), "nodes": nodes, "claim": claim}


def judge(instance_path: Path, certificate_path: Path, options: argparse.Namespace) -> int:
    """Print one verdict, and return its exit code."""
    try:
        instance = Instance(json.loads(instance_path.read_bytes(), parse_float=Decimal))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise OSError(f"{instance_path}: it is not an instance as `siding export` writes it ({error!r})") from error
    try:
        if options.part or options.sample is not None:
            print(json.dumps(spot_check(instance, certificate_path, options)))
        else:
            print(json.dumps({"valid": True, **verify(instance, contents(certificate_path))}))
    except LaterVersion as error:
        raise OSError(f"{certificate_path}: {error}") from error
    except Reject as reason:
        print(json.dumps({"valid": False, "status": "unknown", "error": str(reason)}))
        return 1
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m checker",
        description="Check certificates, and print a line of JSON for each. Exits 1 if one is wrong, and 2 on bad input.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="INSTANCE.json CERTIFICATE")
    parser.add_argument("--part", type=int, action="append", default=[], metavar="K", help="check only this part, from 1")
    parser.add_argument("--sample", type=int, metavar="N", help="check only N parts, at random")
    parser.add_argument("--seed", type=int, default=1, help="for --sample")
    options = parser.parse_args()
    files = options.files
    if (options.sample or 0) < 0:
        parser.error("--sample needs a count")
    if len(files) % 2:
        parser.error("give a certificate after each instance")
    sys.setrecursionlimit(10 * MAX_DEPTH)
    try:
        return max(judge(instance, file, options) for instance, file in zip(files[::2], files[1::2], strict=True))
    except OSError as error:
        print(f"checker: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
