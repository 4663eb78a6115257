// The controls above the plot, the slider under it, and the legend.
/** @import { Diagram } from "./diagram.js" */
/** @import { View } from "./types.js" */
import { dateText, day, momentText, ticksBetween } from "./clock.js";
import { element } from "./dom.js";
import { Painter } from "./paint.js";

const mostDays = 400, sliderSteps = 1000;

/**
 * Case and accents do not count in a search.
 * @param {string} text
 */
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

export class Toolbar {
  search = element("input", { type: "search", className: "search", autocomplete: "off", spellcheck: false });
  found = element("span", { className: "found", role: "status" });
  days = element("select", { className: "days", ariaLabel: "Go to a day" });
  time = element("input", { type: "number", className: "time", placeholder: "Go to time", ariaLabel: "Go to a time" });
  slider = element("input", { type: "range", className: "slider", max: String(sliderSteps), ariaLabel: "Position in time" });
  keys = element("ul");
  omitted = element("span", { className: "omitted" }, "Zoom in to see more names.");
  legend = element("details", { className: "legend", open: innerWidth >= 700 }, element("summary", {}, "Key", this.omitted), this.keys);

  /** @param {Diagram} diagram */
  constructor(diagram) {
    const { port } = diagram;
    this.diagram = diagram;
    /** @type {(control: HTMLElement, event: string, action: () => void) => void} */
    const on = (control, event, action) => control.addEventListener(event, () => {
      action();
      diagram.redraw();
    });
    /** @type {(className: string, text: string, name: string, action: () => void) => HTMLButtonElement} */
    const button = (className, text, name, action) => {
      const made = element("button", { type: "button", className, ariaLabel: name, title: name }, text);
      on(made, "click", action);
      return made;
    };
    this.now = button("go-now", "Now", "Go to now", () => port.centre(diagram.view.now ?? 0, Math.min(port.span, port.whole / 2)));
    this.out = button("zoom-out", "−", "Zoom out", () => port.zoom(0.5));
    this.in = button("zoom-in", "+", "Zoom in", () => port.zoom(2));
    this.taller = button("taller", "↕", "Stretch the path", () => port.zoomPath(2));
    this.all = button("zoom-fit", "All", "Show all", () => port.showAll());
    this.bar = element("div", { className: "toolbar" }, this.search, this.found, this.days, this.time, this.now,
      element("div", { className: "zoom", role: "group", ariaLabel: "Zoom" }, this.out, this.in, this.taller, this.all));

    on(this.search, "input", () => this.find(0));
    this.search.addEventListener("keydown", (event) => event.key === "Enter" && this.find(event.shiftKey ? -1 : 1));
    on(this.days, "change", () => port.show(Number(this.days.value), Math.min(port.span, day)));
    on(this.time, "change", () => this.time.value && port.centre(this.time.valueAsNumber, Math.min(port.span, port.whole / 4)));
    on(this.slider, "input", () => port.show(port.first + (this.slider.valueAsNumber / sliderSteps) * (port.whole - port.span)));
  }

  /**
   * Chooses the best match, or with a step the one after or before the chosen job.
   * @param {number} step
   */
  find(step) {
    const { diagram } = this, wanted = folded(this.search.value);
    const matches = wanted ? diagram.view.jobs.filter((job) => folded(job.id).includes(wanted)) : [];
    const at = step === 0
      ? Math.max(0, matches.findIndex((job) => folded(job.id) === wanted))
      : (matches.findIndex((job) => job === diagram.chosen?.job) + step + matches.length) % matches.length;
    this.found.textContent = matches.length > 0 ? `${at + 1} of ${matches.length}` : wanted && "None";
    diagram.select(matches[at]?.id);
  }

  /** @param {View} view */
  update(view) {
    const { clock, first, last } = view;
    this.search.placeholder = this.search.ariaLabel = `Find a ${view.noun}`;
    const starts = clock && last - first < mostDays * day ? [first, ...ticksBetween(view, first + 1, last, day)] : [];
    this.days.replaceChildren(...(clock ? starts.map((start) => element("option", { value: String(start) }, dateText(clock, start))) : []));
    this.days.hidden = starts.length < 2;
    this.time.hidden = clock !== undefined;
    this.now.hidden = view.now === undefined;
    this.keys.replaceChildren(...view.legend.map(({ text, sample }) => {
      const canvas = element("canvas", { hidden: Object.values(sample).every((shapes) => shapes.length === 0) });
      new Painter(canvas, 26, 16, { x: (x) => x + 1, y: (y) => y + 8, left: 0, right: 26 }).drawing(sample);
      return element("li", {}, canvas, text);
    }));
  }

  /**
   * Follows the viewport.
   * @param {number} unnamed how many jobs in sight have no room for their names
   */
  follow(unnamed) {
    const { port, view } = this.diagram, whole = port.span >= port.whole;
    this.in.ariaDisabled = String(port.span <= port.leastSpan);
    this.out.ariaDisabled = String(whole);
    this.all.ariaDisabled = String(whole && port.pathSpan === 1);
    this.taller.hidden = view.height < 1.2 * port.height;
    this.slider.disabled = whole;
    this.slider.valueAsNumber = whole ? 0 : ((port.from - port.first) / (port.whole - port.span)) * sliderSteps;
    this.slider.ariaValueText = `from ${momentText(view, Math.round(port.from))}`;
    // The last day may be too short to reach the left edge, so the one that was picked stays for as long as it is at the right.
    const starts = [...this.days.options].map((option) => Number(option.value)), picked = starts[this.days.selectedIndex];
    const atLeft = Math.max(0, starts.findLastIndex((start) => start <= port.from + 1)), stays = picked > port.from && port.to >= port.last - 1 && !whole;
    if (!stays && atLeft !== this.days.selectedIndex) this.days.selectedIndex = atLeft;
    this.omitted.hidden = unnamed === 0;
  }
}
