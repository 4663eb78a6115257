// Numbers and messages in a planner's words.
/** @import { Result, View } from "./types.js" */
import { momentText } from "../../plan/diagram/web/clock.js";

/** The settings by the names of their flags. */
export const settingLabels = {
  objective: "Aim", "time-limit": "Time to search", speed: "Speed limit", "following-distance": "Following distance", "max-stop": "Longest stop",
  "max-wait": "Longest total wait", room: "Room in sidings", "room-gap": "Gap between moored ships", headway: "Headway", "soft-caps": "Allow longer waits",
  timezone: "Time zone", date: "Day", "date-order": "Order of dates", sheet: "Sheet",
};

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const withoutZeroSeconds = (text) => text.replace(/( \d\d:\d\d):00\b/g, "$1");

/**
 * Makes a sentence of a message that was written for a terminal, and names settings as the page does.
 * @param {string} message
 */
export function plain(message) {
  const labels = new Map(Object.entries(settingLabels));
  const text = message.replace(/^--(close|hold|first|now)( ".*?")?: /, "").replace("add --date-order dmy or --date-order mdy", "choose --date-order")
    .replace(/(?<![\w"-])--([a-z][a-z-]*)/g, (flag, name) => (labels.has(name) ? `“${labels.get(name)}” in Settings` : flag));
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @type {(view: View | undefined, amount: number) => string} */
export function amountText(view, amount) {
  if (!view?.clock) return `${amount.toLocaleString("en")} ${view?.unit ?? ""}`.trim();
  /** @type {[number, string][]} */
  const parts = [[Math.floor(amount / 3600), "h"], [Math.floor(amount / 60) % 60, "min"], [amount % 60, "s"]];
  const shown = parts.slice(parts.findIndex(([count]) => count > 0), parts.findLastIndex(([count]) => count > 0) + 1);
  return shown.map(([count, unit]) => `${count.toLocaleString("en")} ${unit}`).join(" ") || "0 min";
}

/** @type {(view: View | undefined, result: Result, value: number) => string} */
export const valueText = (view, result, value) => (result.objective === "makespan" && view?.clock ? momentText(view, value) : amountText(view, value));

/** @type {(result: Result, weighted: boolean) => string} */
export function measureText({ objective }, weighted) {
  if (objective === "makespan") return "Last exit";
  return `${weighted ? "Weighted" : "Total"} ${objective === "completion" ? "completion time" : objective}`;
}

/**
 * How much worse one result is than another, if they can be compared. Times count from a list's first arrival, which an edit may move.
 * @type {(result: Result | undefined, before: Result | undefined) => number | undefined}
 */
export function costOf(result, before) {
  if (result?.value === undefined || before?.value === undefined || result.objective !== before.objective) return undefined;
  const shift = (result.origin ?? 0) - (before.origin ?? 0);
  if (result.objective === "completion" && shift !== 0) return undefined;
  return result.value - before.value + (result.objective === "makespan" ? shift : 0);
}

/** @type {(view: View | undefined, cost: number) => string} */
export const costText = (view, cost) => (cost === 0 ? "No cost" : `${cost > 0 ? "+" : "−"}${amountText(view, Math.abs(cost))}`);

/** @param {number} cost */
export const costClass = (cost) => (cost > 0 ? "more" : cost < 0 ? "less" : "");
