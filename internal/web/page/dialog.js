// Dialogs. The browser keeps the focus inside one, closes it on Escape, and gives the focus back.
/** @import { Field } from "./types.js" */
import { Refusal } from "./api.js";
import { button, element, messageOf, warn } from "./dom.js";
import { plain } from "./words.js";

/** @type {(title: string, wide: boolean, ...children: Node[]) => HTMLDialogElement} */
export function showDialog(title, wide, ...children) {
  const dialog = element("dialog", { className: wide ? "wide" : "", ariaLabel: title, onclose: () => dialog.remove() }, element("h2", {}, title), ...children);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {Field} field */
function controlOf({ name, value = "", placeholder = "", required = false, type, range, choices }) {
  if (choices) return element("select", { name }, ...choices.map(([choice, text = choice]) => new Option(text, choice, false, choice === value)));
  if (type === "lines") return element("textarea", { name, placeholder, required, spellcheck: false });
  if (type === "checkbox") return element("input", { name, type, value: "true", checked: value === "true" });
  const bounds = range && { min: String(range[0]), max: String(range[1]) };
  return element("input", { name, type: type ?? "text", ...bounds, value, placeholder, required, autocomplete: "off", spellcheck: false });
}

/**
 * Asks for some fields. The dialog stays open, and shows why, until `submit` succeeds.
 * @param {{ title: string, about?: string, fields: Field[], action: string }} question
 * @param {(answers: Record<string, string>, data: FormData) => Promise<unknown>} submit
 */
export function ask({ title, about = "", fields, action }, submit) {
  const controls = fields.map(controlOf);
  const labels = fields.map(({ label, hint, type }, i) =>
    element("label", { className: type === "checkbox" ? "tick" : "" }, label, controls[i], ...(hint ? [element("small", {}, hint)] : [])));
  const refusal = element("p", { className: "refusal", role: "alert" });
  const confirm = element("button", { className: "primary" }, action);
  const form = element("form", {}, element("p", {}, about), element("div", { className: "fields" }, ...labels), refusal,
    element("div", { className: "buttons" }, confirm, button("Back", () => dialog.close())));
  const dialog = showDialog(title, fields.length > 4, form);

  form.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLSelectElement)) return;
    event.preventDefault();
    form.requestSubmit();
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (confirm.ariaDisabled) return;
    confirm.ariaDisabled = "true";
    warn();
    const data = new FormData(form);
    try {
      await submit(Object.fromEntries(fields.map(({ name }) => [name, String(data.get(name) ?? "")])), data);
      dialog.close();
    } catch (error) {
      const isRow = error instanceof Refusal && fields.some(({ name }) => name.startsWith("column ")), problems = isRow ? error.problems : [];
      const columns = problems.map(({ column }) => `column ${column}`);
      for (const control of controls) control.ariaInvalid = String(columns.includes(control.name));
      refusal.textContent = problems.map(({ cause }) => plain(cause)).join("\n") || messageOf(error);
      confirm.ariaDisabled = null;
    }
  };
}
