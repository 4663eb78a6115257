/** @import { Labels } from "./labels.js" */
/** @import { Selection } from "./types.js" */
import { ticksBetween, tickStep } from "./clock.js";
import { element, svgElement } from "./dom.js";
import { paintPlot } from "./paint.js";
import { Viewport } from "./viewport.js";

/** How far a moving sheet reaches past each side of the plot, in plot widths. */
const overhang = 0.75;

/** After this many milliseconds without a move, the names are laid out for exactly what is in sight. */
const restAfter = 250;

/**
 * The plot and its names, behind a window. Painting takes longer than a frame on a slow machine, so while the sight
 * moves in time a wider sheet is painted now and then, and only slid in between.
 */
export class Sheet {
  #canvas = element("canvas");
  #names = svgElement("svg", { "aria-hidden": "true" });
  #sheet = element("div", { className: "sheet" }, this.#canvas, this.#names);
  window = element("div", { className: "window" }, this.#sheet);

  /** The part of the view that is painted. */
  #painted = new Viewport();
  /** @type {unknown[]} All else that the picture depends on. */
  #state = [];
  #from = NaN;
  #timer = 0;

  /** @param {(unnamed: number) => void} onPaint is told how many jobs have no room for their names */
  constructor(onPaint) { this.onPaint = onPaint; }

  /** @type {(labels: Labels, picked: Selection | undefined, handles: boolean) => void} */
  show(labels, picked, handles) {
    const { port } = labels, state = [labels, port.span, port.pathFrom, port.pathSpan, picked?.job, picked?.leg, picked?.time, handles];
    const same = state.every((part, i) => part === this.#state[i]);
    if (same && port.from === this.#from) return;
    this.#state = state;
    this.#from = port.from;
    this.stop();
    if (!same) return this.#paint(labels, picked, handles, 0);
    this.#timer = setTimeout(() => this.#paint(labels, picked, handles, 0), restAfter);
    if (port.from < this.#painted.from || port.to > this.#painted.to) this.#paint(labels, picked, handles, overhang);
    else this.#slide(port);
  }

  stop() { clearTimeout(this.#timer); }

  /** @param {Viewport} port */
  #slide(port) {
    const shift = Math.round((port.x(this.#painted.from) - port.left) * devicePixelRatio) / devicePixelRatio;
    this.#sheet.style.transform = `translateX(${shift}px)`;
  }

  /** @type {(labels: Labels, picked: Selection | undefined, handles: boolean, beyond: number) => void} */
  #paint({ view, port, names, height }, picked, handles, beyond) {
    const wider = 1 + 2 * beyond;
    const painted = Object.assign(this.#painted, port, { left: 0, width: port.width * wider, from: port.from - beyond * port.span, span: port.span * wider });
    const jobs = painted.inSight(view.jobs), ticks = ticksBetween(view, painted.from, painted.to, tickStep(view, port.span / port.width));
    Object.assign(this.window.style, { left: `${port.left}px`, width: `${port.width}px` });
    this.#sheet.style.width = `${Math.round(painted.width)}px`;
    paintPlot(this.#canvas, height, view, painted, { jobs, ticks, picked, handles });
    const { elements, named } = names.layOut(jobs, painted);
    this.#names.replaceChildren(...elements);
    this.#slide(port);
    this.onPaint(jobs.length - named);
  }
}
