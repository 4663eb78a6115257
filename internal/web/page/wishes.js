// The what-ifs: a button and a dialog for each, and the list of those that are in force.
/** @import { Planner } from "./planner.js" */
/** @import { Change, Field, Setting } from "./types.js" */
import { ask } from "./dialog.js";
import { button, byId, element, refill, warn } from "./dom.js";
import { withoutZeroSeconds } from "./words.js";

/** @typedef {{ id: string, title: string, about: string, fields: Field[], action: string, change: (answers: Record<string, string>) => Change }} Wish */

/** @type {(planner: Planner) => Wish[]} */
function wishesFor(planner) {
  const { kind, noun, places = [], jobs = [], begins = "" } = planner.reading, isList = kind === "list";
  const now = withoutZeroSeconds(planner.setting("now") ?? begins), place = !isList ? "segment" : noun === "train" ? "station" : "siding";
  /** @type {Field} */
  const job = { name: "job", label: `Which ${noun}`, choices: jobs.map(({ id }) => [id]), value: planner.chosen };
  /** @type {(name: string, label: string) => Field} */
  const time = (name, label) => ({ name, label, value: now, required: true });
  /** @type {(name: string, label: string, first: number) => Field} */
  const where = (name, label, first) => ({ name, label, choices: places.map((choice) => [choice]), value: places[first] });
  const priority = jobs.find(({ id }) => id === planner.chosen)?.priority ?? 1;
  return [
    { id: "delay", title: `Delay a ${noun}`, action: "Delay", about: `Its waiting then counts from its new time. One that is under way is held at its next ${place} instead.`,
      fields: [job, { name: "by", label: isList ? "By how many minutes" : "By how much", type: "number", value: isList ? "30" : "1", required: true }],
      change: (answers) => ({ kind: "delay", job: answers.job, by: Number(answers.by) * (isList ? 60 : 1) }) },
    { id: "hold", title: "Hold a departure", action: "Hold", about: "You can also drag a departure in the diagram.",
      fields: [job, where("place", isList ? "At" : "Before", 0), time("time", "It departs at")], change: (answers) => ({ kind: "hold", ...answers }) },
    { id: "add", title: `Add a ${noun}`, action: "Add", ...(isList ? newRow(planner) : newJob(job, time("time", "Ready at"))) },
    { id: "cancel", title: `Cancel a ${noun}`, action: "Take it out", about: "It is taken out of the list.", fields: [job], change: (answers) => ({ kind: "cancel", ...answers }) },
    { id: "priority", title: "Change a priority", action: "Change", about: "1 is normal. With 3, each minute that it loses counts as three.",
      fields: [job, { name: "priority", label: "Priority", type: "number", value: String(priority === 1 ? 3 : priority), required: true }],
      change: (answers) => ({ kind: "priority", job: answers.job, priority: Number(answers.priority) }) },
    { id: "close", title: "Close a section", action: "Close it", about: `No ${noun} may be on it between these times.`,
      fields: [where("place", isList ? "Between" : "From", 0), where("other", isList ? "And" : "To", isList ? 1 : 0), time("time", "Closed from"), time("until", "Until")],
      change: (answers) => ({ kind: "close", ...answers }) },
    { id: "now", title: "Set the time now", action: "Set", about: "What the plan does before this time has happened, and no longer changes.",
      fields: [time("time", "It is now")], change: (answers) => ({ kind: "now", ...answers }) },
  ];
}

/**
 * Asks for each column of the list, and shows a row of it as an example.
 * @type {(planner: Planner) => Pick<Wish, "about" | "fields" | "change">}
 */
function newRow({ reading: { cells = [], header = 1, jobs = [] } }) {
  const headings = cells[header - 1], example = cells[(jobs[0]?.row ?? 0) - 1] ?? [];
  return {
    about: "Fill it in like a row of your list.",
    fields: headings.map((label, i) => ({ name: `column ${i + 1}`, label, placeholder: example[i] ? `e.g. ${example[i]}` : "" })).filter(({ label }) => label),
    change: (answers) => ({ kind: "add", cells: headings.map((_, i) => answers[`column ${i + 1}`] ?? "") }),
  };
}

/** @type {(job: Field, time: Field) => Pick<Wish, "about" | "fields" | "change">} */
const newJob = (job, time) => ({
  about: "It gets the route, the running times and the rules of the one that you choose.",
  fields: [{ name: "name", label: "Name", required: true }, { ...job, label: "Like" }, time],
  change: (answers) => ({ kind: "add", ...answers }),
});

/** @type {Record<string, (parts: string[]) => string>} The settings that last until they are lifted, in words. */
const lasting = {
  now: (parts) => `It is now ${parts.join(" ")}`,
  close: ([places, from, ...until]) => `${places.replace("..", " – ")} is closed from ${from} until ${until.join(" ")}`,
  hold: ([job, place, time]) => `${job} departs from ${place} at ${time}`,
  first: ([job, place, other]) => `${job} goes before ${other} at ${place}`,
};

/** @type {(planner: Planner, setting: Setting) => HTMLElement} */
function inForce(planner, setting) {
  const parts = [...setting.value.matchAll(/"((?:[^"]|"")*)"|[^,]+/g)].map(([whole, quoted]) => quoted?.replaceAll('""', '"') ?? whole); // a row of CSV
  const text = withoutZeroSeconds(lasting[setting.name](parts));
  const lift = () => planner.edit({ kind: "lift", settings: [setting] }).catch(warn);
  return element("li", {}, text, button("Lift", lift, { className: "quiet", ariaLabel: `Lift: ${text}` }));
}

/** @param {Planner} planner */
export function mountWishes(planner) {
  /** @param {string} id */
  function open(id) {
    const wish = wishesFor(planner).find((candidate) => candidate.id === id);
    if (wish) ask(wish, (answers) => planner.edit(wish.change(answers)).then(() => scrollTo(0, 0))); // on a phone, the answer is up there
  }

  planner.addEventListener("step", () => {
    const wishes = planner.reading.error ? [] : wishesFor(planner);
    byId("what-if").hidden = wishes.length === 0;
    // The buttons stay, so that a dialog can give the focus back.
    for (const { id, title } of wishes) {
      const made = document.getElementById(`wish-${id}`) ?? byId("wishes").appendChild(button("", () => open(id), { id: `wish-${id}` }));
      made.textContent = title;
    }
    const settings = planner.problem.settings?.filter(({ name }) => name in lasting) ?? [];
    refill(byId("in-force-list"), settings.map((setting) => inForce(planner, setting)));
    byId("in-force").hidden = settings.length === 0;
  });
}
