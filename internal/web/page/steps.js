// The steps taken with their costs, undo and redo, and the report on the plan.
/** @import { Planner } from "./planner.js" */
/** @import { Section } from "./types.js" */
import { bullets, byId, element, refill, tile, warn } from "./dom.js";
import { costClass, costOf, costText, counted, plain, withoutZeroSeconds } from "./words.js";

/** @type {(planner: Planner, at: number) => HTMLElement} */
function stepItem(planner, at) {
  const { work, view } = planner, { title, result } = work.steps[at], cost = costOf(result, work.before(at));
  const unproved = cost !== undefined && (result?.status !== "optimal" || work.before(at)?.status !== "optimal") ? ", not proved" : "";
  const outcome = cost === undefined ? (result?.status === "infeasible" ? "No plan is possible" : "") : costText(view, cost) + unproved;
  const text = title.startsWith("Set --") ? plain(title).replaceAll(" in Settings", "") : withoutZeroSeconds(title);
  const made = tile(text, element("span", { className: costClass(cost ?? 0) }, outcome), () => planner.move(at - work.at).catch(warn));
  made.ariaCurrent = String(at === work.at);
  made.firstElementChild?.classList.toggle("undone", at > work.at);
  return element("li", {}, made);
}

/** @param {Section} section */
function fold({ heading, lines }) {
  const title = heading.replace(/:$/, "").replace("the given plan", "the plan before");
  if (lines.length === 0) return element("p", {}, title);
  const open = [...byId("report").querySelectorAll("details[open] summary")].some((summary) => summary.textContent === title);
  return element("details", { open }, element("summary", {}, title), bullets(lines.map(plain)));
}

/** @param {Planner} planner */
export function mountSteps(planner) {
  byId("undo").onclick = () => planner.move(-1).catch(warn);
  byId("redo").onclick = () => planner.move(1).catch(warn);
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase(), typing = event.target instanceof HTMLInputElement && event.target.value !== event.target.defaultValue;
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || typing || !planner.isOpen || document.querySelector("dialog")) return;
    event.preventDefault();
    byId(key === "y" || event.shiftKey ? "redo" : "undo").click();
  });

  let shown = "";
  planner.addEventListener("result", () => {
    const { work, result, reading } = planner;
    byId("undo").ariaDisabled = String(work.at === 0);
    byId("redo").ariaDisabled = String(work.at === work.steps.length - 1);
    const items = work.steps.map((_, at) => stepItem(planner, at)).reverse();
    const notes = [...(reading.notes ?? []), ...(result?.notes ?? [])];
    const sections = [...(result?.report ?? []).toReversed(), ...(notes.length > 0 ? [{ heading: counted(notes.length, "note"), lines: notes }] : [])];
    // A button that is replaced between a press and its release is not clicked.
    const content = JSON.stringify([work.id, work.at, items.map((item) => item.textContent), sections]);
    if (content === shown) return;
    shown = content;
    refill(byId("steps"), items);
    byId("report").replaceChildren(...sections.map(fold));
  });
}
