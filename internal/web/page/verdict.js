// What is known of the plan, in plain words, and the button that stops or continues the search.
/** @import { Planner } from "./planner.js" */
/** @import { Result } from "./types.js" */
import { bullets, byId, element, setText, warn } from "./dom.js";
import { amountText, costClass, costOf, costText, counted, measureText, plain, valueText } from "./words.js";

const evidence = {
  certificate: "A certificate proves this, and Siding’s separate checker has accepted it.",
  exact: "The search proved this in exact arithmetic. Download has a certificate, with which anyone can check it.",
  highs: "The solver HiGHS found this in floating-point arithmetic, which can err. Download has an exact certificate.",
  guarantee: "The method’s guarantee says so.",
};

/** @param {Result} result */
function whyEnded({ stopped }) {
  if (stopped === "time-limit") return "The time to search ran out.";
  if (stopped === "finished") return "The search has ended.";
  return stopped === "memory-limit" ? "The search ran out of memory." : "The search was stopped.";
}

/**
 * A class for the colour, a headline, and what backs it.
 * @type {(planner: Planner) => [string, string, string]}
 */
function stateOf({ reading, result, run, certifying, view }) {
  const rows = new Set(reading.problems?.map(({ row }) => row)).size;
  if (rows > 0) return ["bad", `${counted(rows, "row")} to correct`, "They are marked in the list. Planning starts as soon as they are right. If the list is for another canal or a railway line, drop that file here too."];
  if (reading.error) return ["bad", "This file cannot be planned", plain(reading.error)];
  if (run && certifying) return ["running", "Making a certificate…", "Every step of the proof is written down and checked."];
  if (run) return ["running", result?.plan ? "Looking for a better plan…" : "Looking for a plan…", "The best plan so far is shown. You can stop, or change something, at any time."];
  const backing = result?.evidence ? evidence[result.evidence] : "";
  if (result?.status === "optimal") return ["good", "Proved best", `No plan is better. ${backing}`];
  if (result?.status === "infeasible") return ["bad", "No plan is possible", `Undo the last step, or loosen a rule. ${backing}`];
  if (result?.loosened) return ["open", "Some waits are over their limits", "Settings allows that. They are listed here, and marked in the timetable."];
  if (result?.value === undefined) return ["open", "No plan found yet", `${result ? whyEnded(result) : ""} There may still be one.`];
  return ["open", "Valid, but not proved best", `${whyEnded(result)} A better plan could save at most ${amountText(view, result.value - (result.bound ?? 0))}.`];
}

/** @type {(name: string, text: string, className?: string) => HTMLElement} */
const figure = (name, text, className = "") => element("div", {}, element("dt", {}, name), element("dd", { className }, text));

/** @param {Planner} planner */
function figuresOf({ reading, result, view, work }) {
  if (result?.value === undefined) return [];
  const cost = costOf(result, work.before()), weighted = reading.jobs?.some(({ priority }) => priority > 1) ?? false;
  return [
    figure(measureText(result, weighted), valueText(view, result, result.value)),
    figure("No plan can beat", valueText(view, result, result.bound ?? 0)),
    ...(cost === undefined ? [] : [figure("Against the plan before", costText(view, cost), costClass(cost))]),
  ];
}

/** @param {Planner} planner */
export function mountVerdict(planner) {
  const control = byId("run");
  control.onclick = () => (planner.run ? planner.run.stop() : planner.solve().catch(warn));

  planner.addEventListener("result", () => {
    const [tone, headline, backing] = stateOf(planner), { reading, result, run } = planner;
    byId("verdict").className = `card ${tone}`;
    setText(byId("headline"), headline);
    setText(byId("backing"), backing.trim());
    byId("figures").replaceChildren(...figuresOf(planner));
    byId("reasons").replaceChildren(...(result?.reasons ?? []).flatMap(({ heading, lines }) => [element("strong", {}, plain(heading)), bullets(lines.map(plain))]));
    const settled = !run && (Boolean(reading.error) || result?.status === "optimal" || result?.status === "infeasible" || result?.stopped === "finished");
    if (settled && document.activeElement === control) byId("headline").focus();
    control.hidden = settled;
    setText(control, run ? "Stop" : "Search on");
  });
}
