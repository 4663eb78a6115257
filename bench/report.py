"""Turn rows into Markdown tables, and find claims that contradict each other."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable

from cases import Known
from measure import Row

Reference = dict[tuple[str, str], Known]
"""By instance and objective."""

HARD_SECONDS = 1
SHORTEST_SECONDS = 1e-4  # keeps a ratio finite if a peer needs no solver at all


def contradictions(rows: list[Row], reference: Reference) -> list[str]:
    """Every wrong result, and every bound that lies above a value for the same instance and objective."""
    found = [f"{row.instance}: {row.solver}: {row.fault}" for row in rows if row.status == "wrong"]
    bounds: dict[tuple[str, str], list[tuple[str, float]]] = defaultdict(list)
    values: dict[tuple[str, str], list[tuple[str, float]]] = defaultdict(list)
    for key in {(row.instance, row.objective) for row in rows} & reference.keys():
        bounds[key].append(("the reference", reference[key][0]))
        values[key].append(("the reference", reference[key][1]))
    for row in rows:
        for claims, claim in (bounds, row.proven_bound), (values, row.value):
            if claim is not None and row.status != "wrong":
                claims[row.instance, row.objective].append((row.solver, claim))
    for key in sorted(bounds):
        found += [
            f"{key[0]}: the bound {bound} of {prover} is above the value {value} of {finder}"
            for prover, bound in bounds[key]
            for finder, value in values[key]
            if bound > value
        ]
    return found


def table(header: list[str], lines: Iterable[list[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return "\n".join("| " + " | ".join(c.replace("|", r"\|") for c in line) + " |" for line in [header, rule, *lines])


def figure(number: float | None) -> str:
    """Three significant digits, without an exponent."""
    if number is None:
        return ""
    return f"{number:,.{max(0, 2 - math.floor(math.log10(number))) if number > 0 else 0}f}"


def outcome(row: Row | None) -> list[str]:
    """The cells for result, seconds and memory. An open result is the range from its bound to its value."""
    if row is None:
        return ["", "", ""]
    if row.status == "optimal":
        result = f"**{row.value}**"
    elif row.status in ("feasible", "unknown"):
        result = " to ".join("?" if end is None else str(end) for end in (row.bound, row.value))
    else:
        result = row.status
    return [result, figure(row.seconds), figure(row.peak_mb)]


def unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def instance_table(rows: list[Row]) -> str:
    solvers, runs = unique(row.solver for row in rows), {(row.instance, row.solver): row for row in rows}
    return table(
        ["Instance"] + [title for solver in solvers for title in (solver, "s", "MB")],
        (
            [instance] + [cell for solver in solvers for cell in outcome(runs.get((instance, solver)))]
            for instance in unique(row.instance for row in rows)
        ),
    )


def charged(row: Row) -> float:
    """The seconds that count for a run. One without a proof is charged its whole limit, however early it gave up."""
    if row.status == "error":  # its seconds may be those of building a peer's model
        return row.time_limit
    return max(row.seconds, SHORTEST_SECONDS) if row.proved else max(row.seconds, row.time_limit)


def ratio(rows: list[Row], baseline: dict[str, Row], above: float) -> str:
    """The geometric mean of time over the baseline's time, and the number of instances behind it.

    It leaves out instances that neither proves: their ratio would only be that of the two limits.
    """
    ratios = [
        charged(row) / charged(other)
        for row in rows
        if (other := baseline.get(row.instance)) and charged(other) > above and (row.proved or other.proved)
    ]
    return f"{figure(statistics.geometric_mean(ratios))} ({len(ratios)})" if ratios else ""


def summary_table(rows: list[Row], baseline_name: str) -> str:
    baseline = {row.instance: row for row in rows if row.solver == baseline_name}
    groups = [(name, [row for row in rows if row.folder == name]) for name in unique(row.folder for row in rows)]
    lines = []
    for folder, members in groups + ([("all", rows)] if len(groups) > 1 else []):
        for solver in unique(row.solver for row in members):
            own = [row for row in members if row.solver == solver]
            proved, total = sum(row.proved for row in own), sum(row.seconds for row in own)
            ratios = [ratio(own, baseline, above) for above in (0, HARD_SECONDS) if baseline]
            lines.append([folder, solver, figure(own[0].time_limit), f"{proved} of {len(own)}", figure(total), *ratios])
    titles = [f"Time ratio to {baseline_name}", f"Where it takes over {HARD_SECONDS} s"] if baseline else []
    return table(["Folder", "Solver", "Limit, s", "Proved", "Total s", *titles], lines)


def certificate_table(rows: list[Row]) -> str:
    return table(
        ["Instance", "Solver", "Result", "Solve s", "Solve MB", "Certificate kB", "Verify s", "Verify MB"],
        (
            [row.instance, row.solver, *outcome(row)]
            + [figure(x) for x in ((row.certificate_bytes or 0) / 1000, row.verify_seconds, row.verify_peak_mb)]
            for row in rows
        ),
    )


def markdown(rows: list[Row], baseline: str, contradicted: list[str]) -> str:
    sections = {"Instances": instance_table(rows), "Summary": summary_table(rows, baseline)}
    if certified := [row for row in rows if row.verify_seconds is not None]:
        sections["Certificates"] = certificate_table(certified)
    if failed := [row for row in rows if row.status == "error"]:
        sections["Runs without a result"] = "\n".join(f"- {r.instance}: {r.solver}: {r.fault}" for r in failed)
    sections["Contradictions"] = "\n".join(f"- {line}" for line in contradicted) or "None."
    return "\n\n".join(f"## {title}\n\n{body}" for title, body in sections.items())
