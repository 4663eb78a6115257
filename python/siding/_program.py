"""Where the command and the HiGHS library are."""

import functools
import importlib.util
import os
import sys
import sysconfig
from pathlib import Path

from ._errors import Error


def find_program() -> str:
    return os.environ.get("SIDING_PROGRAM") or _installed_program()


@functools.cache
def _installed_program() -> str:
    """Return the program that came with this package. One on the path may be of another release."""
    name = "siding.exe" if sys.platform == "win32" else "siding"
    # The nearest is right for an environment, for pip's --user, --prefix and --target, and after make build in a clone.
    folders = [above / scripts for above in list(Path(__file__).resolve().parents)[1:5] for scripts in ("bin", "Scripts")]
    folders.append(Path(sysconfig.get_path("scripts")))
    for folder in folders:
        if (folder / name).is_file():
            return str(folder / name)
    raise Error("the program siding is missing; install the package again, or name the program in SIDING_PROGRAM")


def environment() -> dict[str, str]:
    """Return the command's environment. The library is named, since Python may import it from anywhere."""
    variables = dict(os.environ)
    if not variables.get("SIDING_HIGHS") and (spec := importlib.util.find_spec("highsbox")) and spec.origin:
        variables["SIDING_HIGHS"] = str(Path(spec.origin).with_name("highs_dist"))
    return variables
