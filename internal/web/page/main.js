// The page's start, and the way between its two screens. The address ends in #open for the first, or in the id of a plan.
/** @import { Edited, Label, Start, Upload } from "./types.js" */
import { call } from "./api.js";
import { byId, warn } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { mountHome, showSaved } from "./home.js";
import { Planner } from "./planner.js";
import { askSettings } from "./settings.js";
import { mountSteps } from "./steps.js";
import { mountVerdict } from "./verdict.js";
import { mountViews } from "./views.js";
import { mountWishes } from "./wishes.js";
import { Work } from "./work.js";

const planner = new Planner();

/** @param {"home" | "plan"} screen */
function showScreen(screen) {
  byId("home").hidden = screen !== "home";
  for (const id of ["plan", "actions", "saved", "file-name"]) byId(id).hidden = screen !== "plan";
  byId(screen).querySelector("h1")?.focus({ preventScroll: true });
  scrollTo(0, 0);
  document.title = "Siding";
}

async function showHome() {
  await planner.close();
  showSaved(await call("GET", "saved"));
  showScreen("home");
}

/** @type {(step: Edited, source?: string) => Promise<void>} */
async function begin(step, source) {
  const work = new Work({ steps: [step], at: 0 }, { source });
  warn();
  await planner.open(work);
  history[location.hash ? "pushState" : "replaceState"](null, "", `#${work.id}`);
  work.save();
}

/**
 * A list begins new work. A canal file alone is a step of the work that is open.
 * @param {Upload[]} files
 */
async function open(files) {
  /** @type {Edited & { isNew: boolean }} */
  const { isNew, ...step } = await call("POST", "open", { files, problem: planner.isOpen ? planner.problem : undefined });
  await (isNew ? begin(step) : planner.adopt(step));
}

async function followAddress() {
  const id = location.hash.slice(1);
  if (!/^[0-9a-f]+$/.test(id)) await showHome();
  else if (!planner.isOpen || planner.work.id !== id) await planner.open(await Work.open(id));
}

/**
 * A server that was given a file carries on with the last work on it, unless the file has changed since.
 * @param {Start} start
 */
async function resume({ given, source }) {
  /** @type {Label[]} */
  const labels = await call("GET", "saved");
  const last = labels.find((label) => given && label.source === source);
  if (given && !last) return begin({ title: `Opened ${given.file.name}`, problem: given }, source);
  history.replaceState(null, "", `#${last?.id ?? "open"}`);
  return followAddress();
}

/** @param {unknown} error */
function retreat(error) {
  warn(error);
  history.replaceState(null, "", "#open");
  showHome().catch(warn);
}

async function main() {
  /** @type {Start} */
  const start = await call("GET", "start");
  planner.addEventListener("open", () => showScreen("plan"));
  planner.addEventListener("step", () => {
    byId("file-name").textContent = planner.problem.file.name;
    document.title = `${planner.problem.file.name} – Siding`;
  });
  for (const mount of [mountVerdict, mountViews, mountWishes, mountSteps]) mount(planner);
  mountHome(start, begin, open);
  byId("open").onclick = () => (location.hash = "open");
  byId("settings").onclick = () => askSettings(planner, start);
  byId("download").onclick = () => showDownloads(planner).catch(warn);
  addEventListener("hashchange", () => followAddress().catch(retreat));
  await (location.hash ? followAddress() : resume(start)).catch(retreat);
}

byId("alert-close").onclick = () => warn();
main().catch(warn);
