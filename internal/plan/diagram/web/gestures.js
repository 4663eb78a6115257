// The mouse, the wheel and fingers.
/** @import { Diagram } from "./diagram.js" */
/** @import { Spot } from "./hit.js" */
import { clamp } from "./dom.js";
import { departureAt, selectionAt } from "./hit.js";

/** A press that moves less than this many pixels is a click. */
const clickSlack = 4;

/** @param {Diagram} diagram */
export function listenToPointers(diagram) {
  const { stage, port } = diagram;
  /** @type {Map<number, Spot>} */
  const pressed = new Map();
  let travelled = 0, movingDeparture = false;

  /** @type {(event: MouseEvent) => Spot} */
  const spotOf = (event) => {
    const box = stage.getBoundingClientRect(), finger = event instanceof PointerEvent && event.pointerType === "touch";
    return { x: event.clientX - box.left, y: event.clientY - box.top, reach: finger ? 14 : 6 };
  };
  /** @param {Spot} spot */
  const handleAt = (spot) => (diagram.chosen && diagram.handlers.onDeparture ? departureAt(diagram.chosen.job, port, spot) : undefined);
  /** @param {Spot} spot */
  const under = (spot) => (port.holds(spot.x, port.top) && spot.y > port.top - spot.reach && spot.y < port.bottom + spot.reach
    ? selectionAt(port.inSight(diagram.view.jobs), port, spot) : undefined);

  /** @type {(id: number, from: Spot, to: Spot) => void} */
  function drag(id, from, to) {
    const other = [...pressed].find(([otherId]) => otherId !== id)?.[1];
    if (other) port.zoom(Math.max(20, Math.abs(to.x - other.x)) / Math.max(20, Math.abs(from.x - other.x)), other.x);
    else if (movingDeparture) diagram.moveDeparture(port.timeAt(to.x));
    else port.pan(from.x - to.x, from.y - to.y);
    diagram.point(undefined);
  }

  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const spot = spotOf(event), leg = handleAt(spot);
    stage.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, spot);
    travelled = pressed.size > 1 ? Infinity : 0;
    movingDeparture = pressed.size === 1 && leg !== undefined;
    if (movingDeparture && diagram.chosen) diagram.choose({ job: diagram.chosen.job, leg });
  });
  stage.addEventListener("pointermove", (event) => {
    const spot = spotOf(event), before = pressed.get(event.pointerId);
    if (!before) {
      const onHandle = handleAt(spot) !== undefined;
      stage.classList.toggle("on-handle", onHandle);
      diagram.point(onHandle ? undefined : under(spot));
      return;
    }
    travelled = Math.max(travelled, Math.hypot(spot.x - before.x, spot.y - before.y));
    if (travelled < clickSlack) return;
    pressed.set(event.pointerId, spot);
    drag(event.pointerId, before, spot);
  });
  stage.addEventListener("pointerup", (event) => {
    if (!pressed.delete(event.pointerId)) return;
    const clicked = travelled < clickSlack;
    if (clicked && !movingDeparture) diagram.choose(under(spotOf(event)));
    if (clicked || movingDeparture) diagram.confirm();
  });
  stage.addEventListener("pointercancel", (event) => {
    pressed.delete(event.pointerId);
    diagram.moveDeparture(undefined);
  });
  stage.addEventListener("pointerleave", () => diagram.point(undefined));
  stage.addEventListener("dblclick", (event) => {
    port.zoom(2, spotOf(event).x);
    diagram.redraw();
  });
  stage.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) port.zoom(Math.exp(-clamp(event.deltaY, -40, 40) / 100), spotOf(event).x);
    else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) port.pan(event.deltaX || event.deltaY, 0);
    else if (port.pathSpan < 1) port.pan(0, event.deltaY);
    else return; // the page scrolls
    event.preventDefault();
    diagram.point(undefined);
  }, { passive: false });
}
