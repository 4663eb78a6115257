/** @import { Job } from "./types.js" */
import { clamp } from "./dom.js";

/** The part of a view that is in sight, and the box on the screen that it fills. */
export class Viewport {
  /** The plot's box, in the pixels of the stage. */
  left = 0;
  top = 0;
  width = 1;
  height = 1;

  /** All that there is to see. */
  first = 0;
  last = 1;
  pathHeight = 1;

  /** The times in sight, and the part of the path in sight, as shares of it. */
  from = 0;
  span = 1;
  pathFrom = 0;
  pathSpan = 1;

  get to() { return this.from + this.span; }
  get right() { return this.left + this.width; }
  get bottom() { return this.top + this.height; }
  get whole() { return this.last - this.first; }

  /** Finer than this there is nothing to see, or the numbers are too coarse to show it. */
  get leastSpan() { return Math.min(this.whole, Math.max(this.width / 100, Math.abs(this.first) * 1e-12, Math.abs(this.last) * 1e-12)); }

  /** @param {number} time */
  x(time) { return this.left + ((time - this.from) / this.span) * this.width; }

  /** @param {number} y */
  y(y) { return this.top + ((y / this.pathHeight - this.pathFrom) / this.pathSpan) * this.height; }

  /** @param {number} x */
  timeAt(x) { return this.from + ((x - this.left) / this.width) * this.span; }

  /** @type {(x: number, y: number) => boolean} */
  holds(x, y) { return x >= this.left && x <= this.right && y >= this.top - 0.5 && y <= this.bottom + 0.5; }

  /** @param {Job[]} jobs */
  inSight(jobs) { return jobs.filter((job) => job.to >= this.from && job.from <= this.to); }

  /** @param {{first: number, last: number, height: number}} view */
  cover({ first, last, height }) {
    const margin = Math.max((last - first) * 0.015, Math.abs(first) * 1e-12);
    [this.first, this.last, this.pathHeight] = [first - margin, last + margin, height];
  }

  /** @type {(from: number, span?: number) => void} */
  show(from, span = this.span) {
    this.span = clamp(span, this.leastSpan, this.whole);
    this.from = clamp(from, this.first, this.last - this.span);
  }

  /** @type {(from: number, span?: number) => void} */
  showPath(from, span = this.pathSpan) {
    this.pathSpan = clamp(span, Math.min(1, this.height / this.pathHeight / 3), 1);
    this.pathFrom = clamp(from, 0, 1 - this.pathSpan);
  }

  showAll() {
    this.show(this.first, this.whole);
    this.showPath(0, 1);
  }

  /** @type {(time: number, span?: number) => void} */
  centre(time, span = this.span) { this.show(time - clamp(span, this.leastSpan, this.whole) / 2, span); }

  /**
   * Zooms in time, and keeps what is at x in its place.
   * @type {(factor: number, x?: number) => void}
   */
  zoom(factor, x = this.left + this.width / 2) {
    const span = clamp(this.span / factor, this.leastSpan, this.whole);
    this.show(this.timeAt(x) - ((x - this.left) / this.width) * span, span);
  }

  /** @param {number} factor */
  zoomPath(factor) {
    const middle = this.pathFrom + this.pathSpan / 2;
    this.showPath(0, this.pathSpan / factor);
    this.showPath(middle - this.pathSpan / 2);
  }

  /**
   * Moves the sight by pixels.
   * @type {(dx: number, dy: number) => void}
   */
  pan(dx, dy) {
    this.show(this.from + (dx / this.width) * this.span);
    this.showPath(this.pathFrom + (dy / this.height) * this.pathSpan);
  }

  /**
   * Brings a point into sight.
   * @type {(time: number, y: number) => void}
   */
  reveal(time, y) {
    if (time < this.from || time > this.to) this.centre(time);
    if (!this.holds(this.left, this.y(y))) this.showPath(y / this.pathHeight - this.pathSpan / 2);
  }
}
