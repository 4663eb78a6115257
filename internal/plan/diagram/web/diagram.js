// An interactive time-distance diagram, for any page. With diagram.css linked, and an element that has a height:
//
//   const diagram = mount(root, view, { onStop, onDeparture });
//   diagram.update(newView); // keeps the times in sight, and the chosen job
//   diagram.select(id);
//   diagram.destroy();
//
// A view is the JSON of the Go function diagram.NewView. types.d.ts describes it, and the handlers.
/** @import { Handlers, Selection, View } from "./types.js" */
import { momentText } from "./clock.js";
import { clamp, element, svgElement } from "./dom.js";
import { listenToPointers } from "./gestures.js";
import { listenToKeys } from "./keys.js";
import { Labels } from "./labels.js";
import { Sheet } from "./sheet.js";
import { Toolbar } from "./toolbar.js";
import { Viewport } from "./viewport.js";

/** @type {(root: HTMLElement, view: View, handlers?: Handlers) => Diagram} */
export const mount = (root, view, handlers = {}) => new Diagram(root, view, handlers);

export class Diagram {
  port = new Viewport();
  /** @type {Selection | undefined} The job that was clicked, found or reached by key. */
  chosen;
  /** @type {Selection | undefined} The job under the mouse, which is shown in its place. */
  #pointedAt;
  /** @type {Labels | undefined} Made again when the view or the size changes. */
  #labels;
  #opened = false;
  #frame = 0;
  #margins = svgElement("svg", { "aria-hidden": "true" });
  #axis = svgElement("svg", { "aria-hidden": "true" });
  // Touching the controls lays out the whole page again, so they wait until the sheet is painted.
  #sheet = new Sheet((unnamed) => {
    this.#margins.replaceChildren(...(this.#labels?.margins() ?? []));
    this.toolbar.follow(unnamed);
  });
  #details = element("div", { className: "details", role: "status" });
  stage = element("div", { className: "stage", tabIndex: 0, role: "application" }, this.#sheet.window, this.#margins, this.#axis, this.#details);
  #sizes = new ResizeObserver(() => {
    this.#labels = undefined;
    this.#draw();
  });

  /**
   * @param {HTMLElement} root
   * @param {View} view
   * @param {Handlers} handlers
   */
  constructor(root, view, handlers) {
    this.root = root;
    this.view = view;
    this.handlers = handlers;
    this.toolbar = new Toolbar(this);
    root.classList.add("siding-diagram");
    root.replaceChildren(this.toolbar.bar, this.stage, this.toolbar.slider, this.toolbar.legend);
    listenToPointers(this);
    listenToKeys(this);
    this.update(view);
    this.#sizes.observe(this.stage);
  }

  /**
   * Shows another view. The same clock times stay in sight, also if the instance's time 0 has moved.
   * @param {View} view
   */
  update(view) {
    const { port, chosen } = this, shift = view.clock && this.view.clock ? this.view.clock.origin - view.clock.origin : 0;
    const whole = port.span >= port.whole, job = view.jobs.find(({ id }) => id === chosen?.job.id);
    this.#opened &&= this.view.jobs.length > 0;
    this.view = view;
    port.cover(view);
    if (whole) port.show(port.first, port.whole);
    else port.show(port.from + shift);
    const sameRoute = job?.departures.length === chosen?.job.departures.length;
    this.chosen = job && (sameRoute ? { job, leg: chosen?.leg, time: chosen?.time === undefined ? undefined : chosen.time + shift } : { job });
    this.#pointedAt = this.#labels = undefined;
    this.stage.ariaLabel = `Time-distance diagram. The left and right arrows go from ${view.noun} to ${view.noun}.`;
    this.toolbar.update(view);
    this.#draw();
  }

  /**
   * Chooses a job by its id and brings it into sight, or lets go.
   * @param {string | undefined} id
   */
  select(id) {
    const { port } = this, job = this.view.jobs.find((candidate) => candidate.id === id);
    if (job) {
      const length = job.to - job.from, span = clamp(port.span, 1.2 * length, Math.max(12 * length, port.whole / 8));
      if (span !== port.span || job.from < port.from || job.to > port.to) port.centre(job.from + length / 2, span);
      port.reveal(job.departures[0], job.departures[1]);
    }
    this.choose(job && { job });
  }

  destroy() {
    this.#sizes.disconnect();
    this.#sheet.stop();
    cancelAnimationFrame(this.#frame);
    this.root.classList.remove("siding-diagram");
    this.root.replaceChildren();
  }

  // The rest is for the modules that read the controls.

  /** @param {Selection | undefined} selection */
  choose(selection) {
    const changed = selection?.job !== this.chosen?.job;
    this.chosen = selection;
    this.point(undefined);
    if (changed) this.handlers.onSelect?.({ job: selection?.job.id });
  }

  /** @param {Selection | undefined} selection */
  point(selection) {
    this.#pointedAt = selection;
    this.redraw();
  }

  /** The step in which departures move: a minute on a clock, and else about a hundredth of the times in sight. */
  get grain() { return this.view.clock ? 60 : Math.max(1, 10 ** Math.round(Math.log10(this.port.span / 100))); }

  /**
   * Tries the chosen departure at another time, or puts it back.
   * @param {number | undefined} time
   */
  moveDeparture(time) {
    const { chosen, grain } = this, origin = this.view.clock?.origin ?? 0;
    if (chosen?.leg !== undefined) this.choose({ ...chosen, time: time === undefined ? time : Math.round((time + origin) / grain) * grain - origin });
  }

  /** Tells the host of the departure that has been moved, or else of the chosen stop. */
  confirm() {
    if (this.chosen?.leg === undefined) return;
    const { job, leg, time } = this.chosen, stop = job.stops.find((candidate) => candidate.leg === leg);
    this.moveDeparture(undefined);
    if (time !== undefined) this.handlers.onDeparture?.({ job: job.id, leg, time });
    else if (stop) this.handlers.onStop?.({ job: job.id, leg, from: stop.bar[0], to: stop.bar[2], text: stop.text, waitsFor: stop.waitsFor });
  }

  /** Draws before the next frame, however often it is asked. */
  redraw() { this.#frame ||= requestAnimationFrame(() => this.#draw()); }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const { view, port, stage } = this;
    if (!this.#labels && stage.clientWidth === 0) return; // hidden, until the observer says otherwise
    const labels = (this.#labels ??= new Labels(view, port, stage.clientWidth, stage.clientHeight));
    if (!this.#opened) this.#open();
    const picked = this.#pointedAt ?? this.chosen;
    this.#sheet.show(labels, picked, this.handlers.onDeparture !== undefined && picked?.job === this.chosen?.job);
    this.#axis.replaceChildren(...labels.axis());
    stage.classList.toggle("on-job", this.#pointedAt !== undefined);
    stage.classList.toggle("stretched", port.pathSpan < 1);
    this.#describe(picked);
  }

  /** Days of traffic would be a solid block, so they open on a stretch: the one asked for, the one around now, or the first. */
  #open() {
    const { view, port } = this, pixelsPerJob = 12;
    const span = port.whole * Math.min(1, port.width / (view.jobs.length * pixelsPerJob));
    const from = view.from ?? view.first;
    if (view.from !== undefined || view.to !== undefined) port.show(from, (view.to ?? view.last) - from);
    else port.show(view.now === undefined ? view.first - span / 50 : view.now - span / 4, span);
    this.#opened = true;
  }

  /**
   * Puts a job's details in a corner of the plot, away from its line.
   * @param {Selection | undefined} picked
   */
  #describe(picked) {
    const { port, view } = this, details = this.#details;
    let lines = picked?.job.details ?? [];
    if (picked?.leg !== undefined) {
      const { job, leg, time } = picked, stop = job.stops.find((candidate) => candidate.leg === leg);
      lines = [lines[0], ...(stop ? [`Stops ${stop.text}`] : []), `Departs at ${momentText(view, job.departures[2 * leg])}`];
      if (time !== undefined) lines.push(`Move to ${momentText(view, time)}`);
    }
    const text = lines.join("\n");
    if (details.textContent !== text) details.textContent = text; // or a screen reader would say it again
    if (!picked) return;
    const { job } = picked, onLeft = port.x((job.from + job.to) / 2) > port.left + port.width / 2;
    const level = picked.leg === undefined ? undefined : port.y(job.departures[2 * picked.leg + 1]);
    const atTop = level === undefined ? onLeft === (job.direction === "left") : level > port.top + port.height / 2;
    details.style.left = `${clamp(onLeft ? port.left : port.right - details.offsetWidth, 0, this.stage.clientWidth - details.offsetWidth)}px`;
    details.style.top = `${atTop ? 0 : Math.max(0, port.bottom + (this.#labels?.names.below ?? 0) - details.offsetHeight)}px`;
  }
}
