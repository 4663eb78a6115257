// Chooses which jobs in sight are named, and where. Names never overlap, and stay near their lines.
/** @import { Job } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */
import { clamp, lineHeight, svgElement, textWidth } from "./dom.js";

const leaderHeight = 12, nameGap = 10, farthestShift = 40;

/** @typedef {{job: Job, text: string, width: number}} Name */
/** @typedef {Name & {x: number, y: number, room: number}} Slot A name at an end of the path, and the point that it names. */

/** The names of a view's jobs. The strips above and below the plot keep their height, so zooming does not move it. */
export class Names {
  /**
   * @param {Job[]} jobs
   * @param {Viewport} port whose left edge and width are set
   * @param {boolean} small whether the screen is
   */
  constructor(jobs, port, small) {
    /** @type {Map<Job, Name>} */
    this.byJob = new Map(jobs.map((job) => {
      const text = small ? job.short : job.label;
      return [job, { job, text, width: textWidth(text) }];
    }));
    const all = [...this.byJob.values()];
    const strips = ["top", "bottom"].map((end) => all.filter(({ job }) => job.entersAt === end || job.exitsAt === end));
    /** @type {(name: Name) => Slot} */
    const levelSlot = (name) => {
      const time = name.job.entersAt ? name.job.departures[0] : name.job.to;
      return { ...name, x: port.left + ((time - port.first) / port.whole) * port.width, y: 0, room: name.width + nameGap };
    };
    this.upright = strips.some((names) => thinned(names.map(levelSlot), port).length < names.length);
    const [above, below] = strips.map((names) =>
      names.reduce((height, name) => Math.max(height, leaderHeight + 5 + (this.upright ? name.width : lineHeight)), 8));
    this.above = above;
    this.below = below;
  }

  /**
   * Names a job where it enters the path, or else where it leaves it, or else on its line.
   * @type {(jobs: Job[], port: Viewport) => {elements: SVGElement[], named: number}}
   */
  layOut(jobs, port) {
    /** @type {{top: Slot[], bottom: Slot[]}} */
    const strips = { top: [], bottom: [] };
    const inside = [];
    for (const name of jobs.flatMap((job) => this.byJob.get(job) ?? [])) {
      const { entersAt, exitsAt, departures, course } = name.job;
      const ends = [{ end: entersAt, at: departures }, { end: exitsAt, at: course.slice(-2) }];
      const found = ends.find(({ end, at }) => end && port.holds(port.x(at[0]), port.y(at[1])));
      if (found?.end) strips[found.end].push({ ...name, x: port.x(found.at[0]), y: port.y(found.at[1]), room: this.upright ? lineHeight : name.width + nameGap });
      else inside.push(name);
    }
    const elements = [...this.strip(strips.top, port, -1), ...this.strip(strips.bottom, port, 1)];
    if (jobs.length < port.width / 3) elements.push(...namesOnLines(inside, port));
    return { elements, named: elements.filter((made) => made.tagName === "text").length };
  }

  /**
   * Sets the names above the plot (side -1) or below it (side 1).
   * @type {(slots: Slot[], port: Viewport, side: number) => SVGElement[]}
   */
  strip(slots, port, side) {
    const kept = thinned(slots, port), edge = side < 0 ? port.top : port.bottom, foot = edge + side * leaderHeight;
    let leaders = "";
    const texts = spreadOut(kept, port).map((x, i) => {
      const slot = kept[i], y = foot + side * 2;
      leaders += `M${slot.x} ${slot.y}V${edge}L${x} ${foot}`;
      return svgElement("text", this.upright
        ? { class: `name ${slot.job.direction} ${side < 0 ? "start" : "end"}`, transform: `translate(${x} ${y})rotate(-90)` }
        : { class: `name ${slot.job.direction}`, x, y: y + (side * lineHeight) / 2 }, slot.text);
    });
    return [svgElement("path", { class: "leaders", d: leaders }), ...texts];
  }
}

/**
 * The slots, from left to right, that find room near their points. If most cannot, a sparse few stay right at theirs.
 * @type {(slots: Slot[], port: Viewport) => Slot[]}
 */
function thinned(slots, port) {
  const crowded = slots.reduce((sum, slot) => sum + slot.room, 0) > port.width;
  const shift = crowded ? 0 : farthestShift;
  let free = port.left;
  return slots.sort((a, b) => a.x - b.x).filter(({ x, room }) => {
    const wanted = clamp(x - room / 2, port.left, port.right - room), left = Math.max(free, wanted - shift);
    if (left > wanted + shift || left + room > port.right + 0.01) return false;
    free = left + room * (crowded ? 1.4 : 1);
    return true;
  });
}

/**
 * The middles of the slots, apart and as near to their points as can be (in least squares, by pooling adjacent violators).
 * @type {(slots: Slot[], port: Viewport) => number[]}
 */
function spreadOut(slots, port) {
  /** @type {{sum: number, size: number}[]} */
  const pools = [];
  let packed = 0;
  const middles = slots.map(({ x, room }) => {
    const middle = packed + room / 2, pool = { sum: x - middle, size: 1 };
    packed += room;
    for (let last = pools.at(-1); last && last.sum / last.size > pool.sum / pool.size; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
    return middle;
  });
  return pools.flatMap(({ sum, size }) => Array(size).fill(clamp(sum / size, port.left, port.right - packed))).map((shift, i) => shift + middles[i]);
}

/**
 * Puts each name on the first stretch of its job's line that is in sight, and where it covers no other name.
 * @type {(names: Name[], port: Viewport) => SVGElement[]}
 */
function namesOnLines(names, port) {
  /** @type {{x: number, y: number, width: number}[]} */
  const taken = [];
  return names.flatMap(({ job: { course, direction }, text, width }) => {
    for (let i = 2; i < course.length; i += 2) {
      const x0 = port.x(course[i - 2]), x1 = port.x(course[i]), y0 = port.y(course[i - 1]), y1 = port.y(course[i + 1]);
      const x = clamp((x0 + x1) / 2, port.left + width / 2, port.right - width / 2);
      const y = x0 === x1 ? (y0 + y1) / 2 : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
      const onLine = x >= x0 && x <= x1 && y0 !== y1 && y > port.top + lineHeight / 2 && y < port.bottom - lineHeight / 2;
      if (!onLine || taken.some((other) => Math.abs(other.x - x) < (other.width + width) / 2 + nameGap && Math.abs(other.y - y) < lineHeight + 4)) continue;
      taken.push({ x, y, width });
      return svgElement("text", { class: `name halo ${direction}`, x, y }, text);
    }
    return [];
  });
}
