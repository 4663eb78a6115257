// Paints the plot on a canvas. Only what is in sight is touched, so a week costs no more than the hours shown.
/** @import { Drawing, Job, Pen, Points, Selection, View } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */
import { clamp, contextOf } from "./dom.js";

/** @typedef {Pick<Viewport, "x" | "y" | "left" | "right">} Scale */

const inkColour = "#1c2430", paperColour = "#fff", conflictColour = "#d0102a";

export class Painter {
  /**
   * Clears a canvas, and gives it a size in CSS pixels.
   * @param {HTMLCanvasElement} canvas
   * @param {number} width
   * @param {number} height
   * @param {Scale} scale
   */
  constructor(canvas, width, height, scale) {
    const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    this.scale = scale;
    this.context = contextOf(canvas);
    this.context.reset();
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.lineJoin = "bevel";
  }

  /**
   * Strokes a line, cut to what is in sight: dashes cost as much where nobody sees them.
   * @type {(points: Points, pen: Pen) => void}
   */
  line(points, pen) {
    const { context, scale } = this;
    context.beginPath();
    let joined = false;
    for (let i = 2; i < points.length; i += 2) {
      const x0 = scale.x(points[i - 2]), x1 = scale.x(points[i]), y0 = scale.y(points[i - 1]), y1 = scale.y(points[i + 1]);
      if (Math.max(x0, x1) < scale.left || Math.min(x0, x1) > scale.right) {
        joined = false;
        continue;
      }
      const from = clamp(x0, scale.left, scale.right), to = clamp(x1, scale.left, scale.right), slope = x0 === x1 ? 0 : (y1 - y0) / (x1 - x0);
      if (!joined) context.moveTo(from, y0 + slope * (from - x0));
      context.lineTo(to, y1 + slope * (to - x1));
      joined = to === x1;
    }
    context.strokeStyle = pen.colour;
    context.lineWidth = pen.width;
    context.setLineDash(pen.dashed ? [6, 3] : []);
    context.stroke();
  }

  /** @type {(points: Points, radius: number, fill: string, outline?: string) => void} */
  discs(points, radius, fill, outline) {
    const { context, scale } = this;
    Object.assign(context, { fillStyle: fill, strokeStyle: outline ?? fill, lineWidth: 1.5 }).setLineDash([]);
    for (let i = 0; i < points.length; i += 2) {
      const x = scale.x(points[i]);
      if (x < scale.left || x > scale.right) continue;
      context.beginPath();
      context.arc(x, scale.y(points[i + 1]), radius, 0, 2 * Math.PI);
      context.fill();
      if (outline) context.stroke();
    }
  }

  /** @param {Points} points */
  crosses(points) {
    const { context, scale } = this;
    context.setLineDash([]);
    for (let i = 0; i < points.length; i += 2) {
      const x = scale.x(points[i]), y = scale.y(points[i + 1]);
      if (x < scale.left || x > scale.right) continue;
      const cross = new Path2D(`M${x - 4.5} ${y - 4.5}l9 9m-9 0l9 -9`);
      Object.assign(context, { strokeStyle: paperColour, lineWidth: 4.8 }).stroke(cross);
      Object.assign(context, { strokeStyle: conflictColour, lineWidth: 2.2 }).stroke(cross);
    }
  }

  /** @param {Drawing} drawing */
  drawing({ areas, lines, dots, crosses }) {
    const { context, scale } = this;
    for (const { corners, colour, opacity } of areas) {
      const left = Math.max(scale.x(corners[0]), scale.left), right = Math.min(scale.x(corners[2]), scale.right), top = scale.y(corners[1]);
      if (left < right) Object.assign(context, { fillStyle: colour, globalAlpha: opacity }).fillRect(left, top, right - left, scale.y(corners[3]) - top);
    }
    context.globalAlpha = 1;
    for (const { points, pen } of lines) this.line(points, pen);
    this.discs(dots, 2.6, inkColour);
    this.crosses(crosses);
  }

  /** @type {(job: Job, pen: Pen, opacity: number) => void} */
  job({ bodies, course }, pen, opacity) {
    const { context, scale } = this;
    Object.assign(context, { fillStyle: pen.colour, globalAlpha: 0.2 * opacity });
    for (let i = 0; i < bodies.length; i += 8) {
      if (scale.x(bodies[i + 2]) - scale.x(bodies[i]) <= 1.5) continue; // its line hides it
      context.beginPath();
      for (let k = i; k < i + 8; k += 2) context.lineTo(scale.x(bodies[k]), scale.y(bodies[k + 1]));
      context.fill();
    }
    context.globalAlpha = opacity;
    this.line(course, pen);
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} height
 * @param {View} view
 * @param {Viewport} port
 * @param {{jobs: Job[], ticks: number[], picked?: Selection, handles: boolean}} sight
 */
export function paintPlot(canvas, height, view, port, { jobs, ticks, picked, handles }) {
  const painter = new Painter(canvas, Math.round(port.width), height, port), { context } = painter, { pens } = view;
  /** @type {(time: number, pen: Pen) => void} */
  const upright = (time, pen) => painter.line([time, 0, time, view.height], pen);
  const overhang = port.pathSpan < 1 ? 0 : 6; // for the marks on the path's ends
  context.rect(port.left, port.top - overhang, port.width, port.height + 2 * overhang);
  context.clip();
  const squeezed = port.height / port.pathSpan < view.height / 2; // the stations' tracks would run together
  painter.drawing(squeezed ? { ...view.bands, lines: [] } : view.bands);
  painter.drawing(view.shading);
  for (const tick of ticks) upright(tick, pens.grid);

  // In a crowd, thin solid lines are easier to tell apart, and many times quicker to paint.
  const crowded = jobs.length > port.width / 8;
  for (const job of jobs) painter.job(job, crowded ? { ...pens[job.direction], width: 1 / devicePixelRatio, dashed: false } : pens[job.direction], picked ? 0.3 : 1);
  for (const job of jobs) for (const stop of job.stops) painter.line(stop.bar, pens.stop);
  context.globalAlpha = 1;
  if (picked) {
    const { job, leg, time } = picked, pen = pens[job.direction];
    const awaited = new Set(job.stops.flatMap((stop) => (leg === undefined || stop.leg === leg ? stop.waitsFor : [])));
    for (const other of jobs) if (awaited.has(other.id)) painter.job(other, pens[other.direction], 1);
    painter.job(job, { ...pen, width: 3 }, 1);
    for (const stop of job.stops) painter.line(stop.bar, { ...pens.stop, width: 6 });
    if (handles) painter.discs(job.departures, 4, paperColour, pen.colour);
    if (leg !== undefined) painter.discs([time ?? job.departures[2 * leg], job.departures[2 * leg + 1]], 5.5, pen.colour, paperColour);
  }
  painter.drawing(view.marks);
  if (view.now !== undefined) upright(view.now, pens.now);
}
