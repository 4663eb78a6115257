"""The command: python3 -m checker INSTANCE.json CERTIFICATE."""

import argparse
import json
import sys
from decimal import Decimal
from pathlib import Path

from .certificate import verify
from .instance import Instance
from .reader import LaterVersion, Reject
from .walk import MAX_DEPTH


def judge(instance_path: Path, certificate_path: Path) -> int:
    """Print one verdict, and return its exit code."""
    try:
        instance = Instance(json.loads(instance_path.read_bytes(), parse_float=Decimal))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise OSError(f"{instance_path}: it is not an instance as `siding export` writes it ({error!r})") from error
    try:
        print(json.dumps({"valid": True, **verify(instance, certificate_path.read_bytes())}))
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
    files = parser.parse_args().files
    if len(files) % 2:
        parser.error("give a certificate after each instance")
    sys.setrecursionlimit(10 * MAX_DEPTH)
    try:
        return max(map(judge, files[::2], files[1::2]))
    except OSError as error:
        print(f"checker: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
