// The dialog of downloads, with the commands that give and check the same result.
/** @import { Planner } from "./planner.js" */
/** @import { Result, View } from "./types.js" */
import { send } from "./api.js";
import { showDialog } from "./dialog.js";
import { button, element, messageOf, tile } from "./dom.js";
import { plain, valueText } from "./words.js";

/** @type {(blob: Blob, name: string) => void} */
function offer(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(planner: Planner, kind: string) => Promise<string>} */
async function download({ problem, result }, kind) {
  const response = await send("POST", "file", { problem, result, kind });
  const name = decodeURIComponent(response.headers.get("Siding-File-Name") ?? kind);
  offer(await response.blob(), name);
  return `Downloaded ${name}.`;
}

/** @param {Planner} planner */
async function downloadCertificate(planner) {
  const { certificate, result, error = "" } = (await planner.solve(true)) ?? {};
  if (!certificate || !result) throw new Error(`No certificate was made. ${plain(error)}`);
  const text = atob(certificate.data ?? "");
  offer(new Blob([new Uint8Array(text.length).map((_, i) => text.charCodeAt(i))]), certificate.name);
  return `Downloaded ${certificate.name}. ${claimOf(planner.view, result)}`;
}

/** @type {(view: View | undefined, result: Result) => string} */
function claimOf(view, result) {
  if (result.loosened) return "It is about the limits as they are set, and not about this plan.";
  if (result.status === "optimal") return "It proves that this plan is the best.";
  if (result.status === "infeasible") return "It proves that no plan is possible.";
  return `It proves only that no plan beats ${valueText(view, result, result.bound ?? 0)}. More time to search may prove more.`;
}

/** @param {Planner} planner */
export async function showDownloads(planner) {
  const commands = await planner.commands(), { kind, error } = planner.reading, hasPlan = Boolean(planner.result?.plan);
  /** @type {(id: string, title: string, about: string, action?: () => Promise<string>) => HTMLElement} */
  function choice(id, title, about, action = () => download(planner, id)) {
    const status = element("span", { ariaLive: "polite" }, about);
    /** @type {(className: string, textContent: string) => void} */
    const say = (className, textContent) => void Object.assign(status, { className, textContent });
    return Object.assign(tile(title, status, () => {
      say("", id === "certificate" ? "Making it, which may take as long as a search…" : "Preparing…");
      action().then((text) => say("done", text), (refusal) => say("failed", messageOf(refusal)));
    }), { id: `get-${id}` });
  }

  const ofPlan = [
    choice("timetable.xlsx", "Timetable", "A workbook, with every departure"),
    choice("timetable.csv", "Timetable as CSV", "The same, for other programs"),
    choice("sidings.xlsx", kind === "list" && planner.reading.noun === "train" ? "Lists by station" : "Lists by siding", "Who stops where, when and for whom"),
    choice("diagram.html", "Diagram as a page", "To explore in any browser"),
    choice("diagram.png", "Diagram as a picture", "PNG, to print or send"),
    choice("result.json", kind === "displib" ? "DISPLIB solution" : "Result as JSON", "For other programs"),
  ];
  const files = [
    ...(hasPlan ? ofPlan : []),
    ...(error ? [] : [choice("certificate", "Certificate", "A proof that anyone can check", () => downloadCertificate(planner))]),
    choice("problem", kind === "list" ? "Edited list" : "Edited instance", "With your changes"),
  ];
  const terminal = !commands ? [] : [
    element("h3", {}, "The same result in a terminal"),
    element("pre", { id: "command" }, commands.solve),
    element("div", { className: "fields" }, choice("all.zip", "Files for this command", "Unpack them, and run it there"),
      choice("command", "Copy the command", "To the clipboard", () => navigator.clipboard.writeText(commands.solve).then(() => "Copied."))),
    element("details", {}, element("summary", {}, "Check the timetable and the certificate"), element("pre", { id: "checks" }, `${commands.check}\n${commands.verify}`)),
  ];
  const dialog = showDialog("Download", true, element("div", { className: "fields" }, ...files), ...terminal,
    element("div", { className: "buttons" }, button("Close", () => dialog.close())));
}
