// Times as a planner reads them. They follow the view's clock, never the browser's time zone.
/** @import { Clock, View } from "./types.js" */
import { textWidth } from "./dom.js";

export const day = 24 * 3600;
const clockSteps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600];
const yearOne = -62135596800;

/** @type {(clock: Clock, time: number) => Clock["zones"][number]} */
const zoneAt = (clock, time) => clock.zones.findLast((zone) => zone.from <= time) ?? clock.zones[0];

/**
 * What the clock shows, counted like Unix time.
 * @type {(clock: Clock, time: number) => number}
 */
const onTheFace = (clock, time) => clock.origin + time + zoneAt(clock, time).offset;

/** @type {(clock: Clock, time: number) => string} */
export function dateText(clock, time) {
  const face = onTheFace(clock, time);
  if (!clock.dated) return `day ${Math.floor((face - yearOne) / day) + 1}`;
  const [weekday, date, month] = new Date(face * 1000).toUTCString().split(/,? /);
  return `${weekday} ${Number(date)} ${month}`;
}

/** @type {(clock: Clock, time: number, withSeconds: boolean) => string} */
function timeOfDay(clock, time, withSeconds) {
  const second = ((onTheFace(clock, time) % day) + day) % day;
  const text = new Date(second * 1000).toISOString().slice(11, withSeconds ? 19 : 16);
  return clock.repeated.some(([from, to]) => from <= time && time < to) ? `${text} ${zoneAt(clock, time).name}` : text;
}

/** @type {(view: View, time: number) => string} */
export const momentText = ({ clock }, time) => (clock ? `${dateText(clock, time)} ${timeOfDay(clock, time, true)}` : time.toLocaleString("en"));

/**
 * The least round step between ticks that leaves room for their labels.
 * @type {(view: View, unitsPerPixel: number) => number}
 */
export function tickStep(view, unitsPerPixel) {
  const room = view.clock ? 72 : 24 + Math.max(40, textWidth(momentText(view, view.first)), textWidth(momentText(view, view.last)));
  const least = room * unitsPerPixel;
  const step = view.clock && clockSteps.find((candidate) => candidate >= least);
  if (step) return step;
  for (let unit = view.clock ? day : 1; ; unit *= 10) {
    const factor = [1, 2, 5].find((candidate) => candidate * unit >= least);
    if (factor) return factor * unit;
  }
}

/**
 * The multiples of a step between two times. With a clock they are multiples on its face, also after it changes.
 * @type {(view: View, from: number, to: number, step: number) => number[]}
 */
export function ticksBetween({ clock }, from, to, step) {
  const spans = clock?.zones.map((zone, i) => [i > 0 ? zone.from : -Infinity, clock.zones[i + 1]?.from ?? Infinity, clock.origin + zone.offset]);
  return (spans ?? [[-Infinity, Infinity, 0]]).flatMap(([begins, ends, shift]) => {
    const first = Math.ceil((Math.max(from, begins) + shift) / step) * step - shift;
    const length = Math.max(0, Math.floor((Math.min(to, ends - 1) - first) / step) + 1);
    return Array.from({ length }, (_, i) => first + i * step);
  });
}

/**
 * A tick's label, and the date to put under it.
 * @type {(view: View, time: number, step: number) => [string, string]}
 */
export function tickText(view, time, step) {
  if (!view.clock) return [momentText(view, time), ""];
  return step < day ? [timeOfDay(view.clock, time, step < 60), dateText(view.clock, time)] : [dateText(view.clock, time), ""];
}
