"""Draw how many instances each solver proves within a given time."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from measure import Row
from report import SHORTEST_SECONDS, unique

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]  # Okabe and Ito's
DASHES = ["-", "--", "-.", ":"]


def write_plot(rows: list[Row], path: Path) -> None:
    """Each solver's line ends at its time limit."""
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    left = max(min(row.seconds for row in rows), SHORTEST_SECONDS) / 1.5
    for k, solver in enumerate(unique(row.solver for row in rows)):
        own = [row for row in rows if row.solver == solver]
        times = sorted(max(row.seconds, left) for row in own if row.proved)
        axes.step(
            [left, *times, max([own[0].time_limit, *times])],
            [*range(len(times) + 1), len(times)],
            where="post",
            label=f"{solver} ({len(times)})",
            color=COLOURS[k % len(COLOURS)],
            linestyle=DASHES[k % len(DASHES)],
        )
    total = len({row.instance for row in rows})
    axes.set(xscale="log", xlabel="seconds", ylabel=f"instances proved, of {total}", ylim=(0, total * 1.03))
    axes.set_xlim(left=left)
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(color="#dddddd")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="best")
    with matplotlib.rc_context({"svg.hashsalt": "siding", "svg.fonttype": "none"}):  # the same rows give the same file
        figure.savefig(path, format="svg", metadata={"Date": None})
