// The dialog of settings.
/** @import { Planner } from "./planner.js" */
/** @import { Field, Start } from "./types.js" */
import { uploadOf } from "./api.js";
import { ask } from "./dialog.js";
import { settingLabels } from "./words.js";

/** @type {(planner: Planner, start: Start) => Field[]} */
function fieldsFor(planner, { limits }) {
  /** @type {(name: keyof typeof settingLabels, more: Partial<Field>) => Field} */
  const field = (name, more) => ({ name, label: settingLabels[name], value: planner.setting(name), ...more });
  /** @type {(name: keyof typeof settingLabels, hint: string) => Field} */
  const rule = (name, hint) => field(name, { hint, placeholder: planner.reading.usual?.[name] ?? "as in the canal or line" });
  const general = [
    field("objective", { choices: [["", "The usual one for this file"], ["waiting", "Least waiting"], ["lateness", "Least lateness"],
      ["makespan", "Earliest last exit"], ["completion", "Least total completion time"]] }),
    field("time-limit", { type: "number", range: [1, limits.seconds], placeholder: String(Math.min(60, limits.seconds)), hint: `Seconds, up to ${limits.seconds}` }),
  ];
  const softCaps = field("soft-caps", { type: "checkbox", hint: "If the limits on waiting allow no plan, pass them by as little as possible" });
  if (planner.reading.kind !== "list") return [...general, softCaps];
  const own = planner.problem.canal?.name;
  const ships = [
    rule("following-distance", "Metres: 800, or 600,1000 for small and large ships"),
    field("room", { choices: [["", "As the canal says"], ["none", "Unlimited"]] }),
    rule("room-gap", "Metres"),
  ];
  return [
    { name: "canal", label: "Canal or line", choices: [...(own ? [["own", own]] : []), ["kiel", "Kiel Canal"]] },
    { name: "canal-file", label: "Or another, from a file", type: "file" },
    ...general,
    rule("max-stop", "Minutes, or “none”"),
    rule("max-wait", "Minutes, or “none”"),
    softCaps,
    rule("speed", "km/h"),
    ...(planner.reading.noun === "train" ? [rule("headway", "Minutes between trains of one direction")] : ships),
    rule("timezone", "Such as Europe/Berlin or UTC"),
    field("date", { hint: "For times without a date, such as 2026-03-13" }),
    field("date-order", { choices: [["", "Tell from the list"], ["dmy", "Day first: 31/12/2026"], ["mdy", "Month first: 12/31/2026"]] }),
    field("sheet", { hint: "Of a workbook, if not the one that fits" }),
  ];
}

/** @type {(planner: Planner, start: Start) => void} */
export function askSettings(planner, start) {
  const fields = fieldsFor(planner, start);
  ask({ title: "Settings", about: "An empty field keeps the usual value.", fields, action: "Apply" }, async (answers, data) => {
    const settings = fields.filter(({ name }) => name in settingLabels).map(({ name }) => ({ name, value: answers[name].trim() }));
    const file = data.get("canal-file");
    const chosen = file instanceof File && file.name ? await uploadOf(file, start.limits.fileBytes) : undefined;
    await planner.edit({ kind: "settings", settings, canal: chosen ?? (answers.canal === "own" ? planner.problem.canal : undefined) });
  });
}
