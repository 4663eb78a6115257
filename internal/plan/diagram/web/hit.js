// Finds what lies under the pointer.
/** @import { Job, Points, Selection } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */
import { clamp } from "./dom.js";

/** @typedef {{x: number, y: number, reach: number}} Spot A point of the stage, and how far the pointer may miss. */

/** @type {(points: Points, port: Viewport, spot: Spot) => number} */
function distanceTo(points, port, { x, y }) {
  let least = Infinity;
  for (let i = 2; i < points.length; i += 2) {
    const x0 = port.x(points[i - 2]), y0 = port.y(points[i - 1]), dx = port.x(points[i]) - x0, dy = port.y(points[i + 1]) - y0;
    const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(x0 + along * dx - x, y0 + along * dy - y));
  }
  return least;
}

/**
 * The nearest job within reach, with the leg that it waits for if a stop is hit. Stops lie on top, and so come first.
 * @type {(jobs: Job[], port: Viewport, spot: Spot) => Selection | undefined}
 */
export function selectionAt(jobs, port, spot) {
  const stopsLead = 3;
  let found, least = spot.reach;
  for (const job of jobs) {
    if (port.x(job.from) > spot.x + spot.reach || port.x(job.to) < spot.x - spot.reach) continue;
    for (const { leg, bar } of [{ leg: undefined, bar: job.course }, ...job.stops]) {
      const distance = distanceTo(bar, port, spot) - (leg === undefined ? 0 : stopsLead);
      if (distance < least) [found, least] = [{ job, leg }, distance];
    }
  }
  return found;
}

/**
 * The leg of a job whose departure is nearest, if one is within reach.
 * @type {(job: Job, port: Viewport, spot: Spot) => number | undefined}
 */
export function departureAt({ departures }, port, spot) {
  let found, least = spot.reach;
  for (let i = 0; i < departures.length; i += 2) {
    const distance = Math.hypot(port.x(departures[i]) - spot.x, port.y(departures[i + 1]) - spot.y);
    if (distance < least) [found, least] = [i / 2, distance];
  }
  return found;
}
