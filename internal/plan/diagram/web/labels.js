// The texts around the plot: places to its left, facts to its right, and times below.
/** @import { Caption, View } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */
import { ticksBetween, tickStep, tickText } from "./clock.js";
import { clamp, lineHeight, svgElement, textWidth } from "./dom.js";
import { Names } from "./names.js";

const axisHeight = 34, marginGap = 6, leastPitch = 13;

/** The layout of a view on a stage of one size. */
export class Labels {
  /**
   * Fits the viewport's box between the labels.
   * @param {View} view
   * @param {Viewport} port
   * @param {number} width
   * @param {number} height
   */
  constructor(view, port, width, height) {
    const narrow = width < 700;
    this.view = view;
    this.port = port;
    this.height = height;
    this.places = view.places.map((caption) => ({ ...caption, text: narrow ? caption.short : caption.text }));
    this.facts = narrow ? [] : view.facts;
    const [left, right] = [this.places, this.facts].map((captions) =>
      captions.reduce((most, { text }) => Math.max(most, Math.ceil(textWidth(text)) + marginGap + 2), 2));
    port.left = left;
    port.width = Math.max(1, width - left - right);
    this.names = new Names(view.jobs, port, narrow || height < 560);
    port.top = this.names.above;
    port.height = Math.max(1, height - this.names.above - this.names.below - axisHeight);
  }

  /** The places that fit, and the facts about those. */
  margins() {
    const { port } = this;
    /** @type {Caption[]} */
    const shown = [];
    for (const place of this.places) {
      const y = port.y(place.y);
      if (port.holds(port.left, y) && shown.every((other) => Math.abs(port.y(other.y) - y) >= leastPitch)) shown.push(place);
    }
    /** @type {(caption: Caption, x: number, kind: string) => SVGElement} */
    const set = ({ text, y, minor }, x, kind) => svgElement("text", { class: minor ? `${kind} minor` : kind, x, y: port.y(y) }, text);
    const facts = this.facts.filter((fact) => shown.some((place) => place.y === fact.y));
    return [...shown.map((place) => set(place, port.left - marginGap, "place end")), ...facts.map((fact) => set(fact, port.right + marginGap, "start"))];
  }

  /** The times under the plot. The first has its date, and so has each day's first. */
  axis() {
    const { view, port } = this, y = port.bottom + this.names.below + lineHeight / 2 + 2, made = [];
    const step = tickStep(view, port.span / port.width);
    let free = 0, shownDate = "";
    /** @type {(x: number, text: string) => number} */
    const inside = (x, text) => clamp(x, textWidth(text) / 2, port.right - textWidth(text) / 2);
    const now = view.now !== undefined && port.holds(port.x(view.now), port.top) ? inside(port.x(view.now), "now ") : NaN;
    if (!Number.isNaN(now)) made.push(svgElement("text", { class: "now", x: now, y }, "now"));
    for (const tick of ticksBetween(view, port.from, port.to, step)) {
      const [text, date] = tickText(view, tick, step), x = port.x(tick), half = textWidth(text) / 2;
      if (x - half < free || x + half > port.right + 2 || Math.abs(x - now) < half + 16) continue;
      made.push(svgElement("text", { class: "tick", x, y }, text));
      free = x + half + 4;
      if (date !== shownDate) made.push(svgElement("text", { class: "date minor", x: inside(x, date), y: y + 15 }, (shownDate = date)));
    }
    if (!view.clock) {
      const name = view.unit && textWidth(view.unit) < port.width / 2 ? `time (${view.unit})` : "time";
      made.push(svgElement("text", { class: "minor", x: port.left + port.width / 2, y: y + 15 }, name));
    }
    return made;
  }
}
