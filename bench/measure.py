"""Run one solver on one instance, and check what it claims."""

import argparse
import contextlib
import json
import math
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field, replace
from pathlib import Path

from cases import Case
from peer import PEERS
from problem import OBJECTIVES, InvalidSchedule, Json, Problem

GRACE_SECONDS = 120  # past the time limit, for Python to build a large model
RESULT_CODES = (0, 3, 4)  # the exit codes that come with a result
GNU_TIME = shutil.which("gtime" if sys.platform == "darwin" else "time")


@dataclass(frozen=True)
class Solver:
    """A column of the tables."""

    name: str
    program: str  # siding or a peer
    flags: tuple[str, ...]
    objective: str | None  # in place of each case's own
    time_limit: float
    certificate: bool
    build: str | None = None  # the path of another siding than the runner's

    @classmethod
    def parse(cls, text: str, time_limit: float) -> "Solver":
        """Reads `[NAME=]PROGRAM [FLAG...]`. The flags may override the objective and the time limit."""
        first, *rest = shlex.split(text) or [""]
        name, _, program = first.rpartition("=")
        if program != "siding" and program not in PEERS:
            raise ValueError(f"there is no solver {program!r}; choose from siding, {', '.join(PEERS)}")
        parser = argparse.ArgumentParser(prog=text, add_help=False, allow_abbrev=False)
        parser.add_argument("--objective", choices=OBJECTIVES)
        parser.add_argument("--time-limit", type=seconds, default=time_limit)
        parser.set_defaults(certificate=False, program=None)
        if program == "siding":
            parser.add_argument("--certificate", action="store_true")
            parser.add_argument("--program")
        own, flags = parser.parse_known_args(rest)
        return cls(name or text, program, tuple(flags), own.objective, own.time_limit, own.certificate, own.program)

    def settings(self, case: Case) -> str:
        """Everything that decides what is measured."""
        certificate = ["--certificate"] if self.certificate else []
        build = ["--program", self.build] if self.build else []
        return shlex.join([self.program, *self.arguments(case), *certificate, *build, *case.flags])

    def arguments(self, case: Case) -> list[str]:
        return ["--objective", self.objective or case.objective, "--time-limit", f"{self.time_limit:g}", *self.flags]


def seconds(text: str) -> float:
    """A positive time limit, such as 10 or 10s."""
    value = float(text.removesuffix("s"))
    if not 0 < value < 1e6:
        raise ValueError(text)
    return value


@dataclass
class Row:
    """One run. A line of the results file."""

    instance: str  # the case's name
    solver: str
    settings: str
    objective: str
    time_limit: float
    status: str = "error"  # that of the result; or error, for a run without one; or wrong
    value: int | None = None
    bound: int | None = None
    seconds: float = 0  # siding: the whole process; a peer: its solver's run alone
    process_seconds: float = 0
    peak_mb: float | None = None
    details: Json = field(default_factory=dict)  # the other fields of the result
    certificate_bytes: int | None = None
    verify_seconds: float | None = None
    verify_peak_mb: float | None = None
    fault: str = ""
    runs: int = 1  # that this one is the median of

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def proven_bound(self) -> float | None:
        return math.inf if self.status == "infeasible" else self.bound

    @property
    def folder(self) -> str:
        return self.instance.rpartition("/")[0]


def median(runs: list[Row]) -> Row:
    """The run of median time, where one without a proof counts as slowest. No fault is outvoted."""
    ordered = sorted(runs, key=lambda run: (not run.proved, run.seconds))
    faulty = [run for status in ("wrong", "error") for run in runs if run.status == status]
    row = replace(faulty[0] if faulty else ordered[len(runs) // 2], runs=len(runs))
    bounds = [run.proven_bound for run in runs if run.proven_bound is not None]
    values = [run.value for run in runs if run.value is not None]
    if row.status != "wrong" and bounds and values and max(bounds) > min(values):
        row.status, row.fault = "wrong", f"one run's bound {max(bounds)} is above another's value {min(values)}"
    return row


@dataclass
class Process:
    code: int
    output: bytes
    complaint: str
    seconds: float
    peak_mb: float | None


def execute(command: list[str], deadline: float, scratch: Path) -> Process:
    """Runs a command to its end, or kills it and its children at the deadline.

    GNU time reports the memory, because a process that Python starts inherits Python's own peak.
    """
    memory = scratch / "memory"
    memory.write_text("")
    wrapper = [GNU_TIME, "--quiet", "--format=%M", f"--output={memory}"] if GNU_TIME else []
    began, pipe = time.perf_counter(), subprocess.PIPE
    with subprocess.Popen(wrapper + command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, process_group=0) as child:

        def kill() -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)

        timer = threading.Timer(deadline, kill)  # communicate's own timeout polls, which adds milliseconds
        timer.start()
        try:
            output, errors = child.communicate()
            elapsed = time.perf_counter() - began
        except KeyboardInterrupt:
            kill()
            raise
        finally:
            timer.cancel()
    last_line = errors.decode(errors="replace").strip().rpartition("\n")[2]
    complaint = f"killed after {deadline:g} s" if elapsed >= deadline else f"exit code {child.returncode}: {last_line}"
    kilobytes = memory.read_text().strip()
    return Process(child.returncode, output, complaint, elapsed, int(kilobytes) / 1024 if kilobytes.isdigit() else None)


def measure(solver: Solver, case: Case, siding: str) -> Row:
    """Solves, checks the schedule and, if there is one, has `siding verify` check the certificate."""
    row = Row(case.name, solver.name, solver.settings(case), solver.objective or case.objective, solver.time_limit)
    instance, program = case.as_json(siding), solver.build or siding
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        certificate, path = scratch / "certificate", case.path
        if solver.program == "siding":
            command = [program, "solve", "--json", "--quiet", *case.flags]
            command += ["--certificate", str(certificate)] if solver.certificate else []
        else:
            command = [sys.executable, str(Path(__file__).with_name("peer.py")), solver.program]
            path = scratch / "instance.json"
            path.write_bytes(instance)
        run = execute([*command, *solver.arguments(case), str(path)], solver.time_limit + GRACE_SECONDS, scratch)
        row.seconds, row.process_seconds, row.peak_mb = run.seconds, run.seconds, run.peak_mb
        if run.code not in RESULT_CODES:
            row.fault = run.complaint
            return row
        record(row, json.loads(run.output), Problem.parse(instance))
        if solver.program != "siding":
            row.seconds = row.details["seconds"]
        if solver.certificate and not row.fault:
            command = [program, "verify", "--json", *case.flags, str(path), str(certificate)]
            record_verification(row, execute(command, 10 * solver.time_limit + GRACE_SECONDS, scratch), certificate)
    return row


def record(row: Row, result: Json, problem: Problem) -> None:
    """Copies a result into the row, and marks it as wrong if it does not hold up."""
    row.status, row.value, row.bound = result["status"], result.get("value"), result.get("bound")
    row.details = {k: v for k, v in result.items() if k not in ("version", "status", "objective", "value", "bound", "jobs")}
    try:
        value = problem.check(result)[row.objective] if "jobs" in result else None
    except InvalidSchedule as error:
        row.fault = f"invalid schedule: {error}"
    else:
        if value != row.value:
            row.fault = f"the stated value is {row.value}, but the schedule's is {value}"
        elif (value is not None) != (row.status in ("optimal", "feasible")):
            row.fault = f"the status is {row.status}, but the value is {value}"
        elif row.status == "optimal" and row.bound != value:
            row.fault = f"the status is optimal, but the bound {row.bound} is not the value {value}"
    if row.fault:
        row.status = "wrong"


def record_verification(row: Row, run: Process, certificate: Path) -> None:
    row.verify_seconds, row.verify_peak_mb = run.seconds, run.peak_mb
    row.certificate_bytes = certificate.stat().st_size if certificate.exists() else None
    verdict = json.loads(run.output) if run.code in RESULT_CODES else {}
    if not verdict.get("valid"):
        row.fault = f"verify rejects the certificate: {run.complaint}"
    elif (verdict["status"] == "infeasible") != (row.status == "infeasible"):
        row.fault = f"the certificate's status is {verdict['status']}, not {row.status}"
    elif row.status != "infeasible" and verdict["bound"] != row.bound:
        row.fault = f"the certificate proves the bound {verdict['bound']}, not {row.bound}"
    if row.fault:
        row.status = "wrong"
