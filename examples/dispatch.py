"""Write a dispatching rule for a lock, measure it against the optimum, and draw its worst case."""

import siding


def shortest_first(instance: siding.Instance) -> dict[str, list[int]]:
    """Send the job that can be out of the way first. The instance has one segment."""
    transit = instance.segments[0].transit
    free = {"right": 0, "left": 0}  # when the next job of each direction may enter
    waiting, starts = list(instance.jobs), {}
    while waiting:
        job = min(waiting, key=lambda job: max(job.release, free[job.direction]) + job.processing)
        start = max(job.release, free[job.direction])
        for direction in free:
            free[direction] = start + job.processing + (0 if direction == job.direction else transit)
        starts[job.id] = [start]
        waiting.remove(job)
    return starts


family = {f"seed {seed}": siding.generate("lock", jobs=10, seed=seed) for seed in range(1, 21)}
comparison = siding.compare(family, [shortest_first, "fcfs"])
for line in comparison.summary:
    print(f"{line['method']}: optimal on {line['optimal']} of {line['rows']}, mean gap {line['mean_gap']:.0%}")

worst = comparison.worst("shortest_first")
print(f"worst case: {worst['instance']}, with waiting {worst['value']} where {worst['best']} is the least")
comparison.write_report("report.html")  # it draws that case beside its optimum
