"""Exact scheduling of two-way traffic on a single lane with passing places.

Each function runs the command `siding`, and turns its keyword arguments into flags:

    siding.solve("ships.csv", canal="kiel", time_limit=10).value

docs/python.md is the manual.
"""

from ._commands import check, generate, read, solve, verify
from ._compare import Comparison, compare
from ._errors import Error, InputError, Note
from ._model import Instance, Job, Leg, Segment, Separation
from ._results import Check, Progress, Result, Verification, Violation

__all__ = [
    "Check",
    "Comparison",
    "Error",
    "InputError",
    "Instance",
    "Job",
    "Leg",
    "Note",
    "Progress",
    "Result",
    "Segment",
    "Separation",
    "Verification",
    "Violation",
    "check",
    "compare",
    "generate",
    "read",
    "solve",
    "verify",
]
