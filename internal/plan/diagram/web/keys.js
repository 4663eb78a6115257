// The keyboard. All that a pointer can do has a key, while the focus is on the plot.
/** @import { Diagram } from "./diagram.js" */
import { clamp } from "./dom.js";

/** @param {Diagram} diagram */
export function listenToKeys(diagram) {
  const { port } = diagram;

  /** @param {number} step */
  function nextJob(step) {
    const { jobs } = diagram.view;
    const at = diagram.chosen ? jobs.indexOf(diagram.chosen.job) + step : jobs.findIndex((job) => job.departures[0] >= port.from);
    const job = jobs[clamp(diagram.chosen || at >= 0 ? at : jobs.length, 0, jobs.length - 1)];
    if (job) diagram.select(job.id);
  }

  /** @param {number} step 1 is down the screen */
  function nextLeg(step) {
    if (!diagram.chosen) return port.pan(0, (step * port.height) / 4);
    const { job, leg } = diagram.chosen;
    const next = leg === undefined ? 0 : clamp(leg + (job.direction === "right" ? step : -step), 0, job.departures.length / 2 - 1);
    port.reveal(job.departures[2 * next], job.departures[2 * next + 1]);
    diagram.choose({ job, leg: next });
  }

  /** @param {number} step */
  function nudge(step) {
    if (diagram.chosen?.leg === undefined || !diagram.handlers.onDeparture) return port.pan((step * port.width) / 10, 0);
    const { job, leg, time } = diagram.chosen;
    diagram.moveDeparture((time ?? job.departures[2 * leg]) + step * diagram.grain);
  }

  /** @type {Record<string, ((event: KeyboardEvent) => void) | undefined>} */
  const actions = {
    ArrowLeft: (event) => (event.shiftKey ? nudge(-1) : nextJob(-1)),
    ArrowRight: (event) => (event.shiftKey ? nudge(1) : nextJob(1)),
    ArrowUp: () => nextLeg(-1),
    ArrowDown: () => nextLeg(1),
    PageUp: () => port.pan(-0.8 * port.width, 0),
    PageDown: () => port.pan(0.8 * port.width, 0),
    Home: () => port.show(port.first),
    End: () => port.show(port.last),
    "+": () => port.zoom(2),
    "=": () => port.zoom(2),
    "-": () => port.zoom(0.5),
    "0": () => port.showAll(),
    "/": () => diagram.toolbar.search.focus(),
    Enter: () => diagram.confirm(),
    Escape: () => (diagram.chosen?.time === undefined ? diagram.choose(undefined) : diagram.moveDeparture(undefined)),
  };
  diagram.stage.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event);
    diagram.point(undefined);
  });
}
