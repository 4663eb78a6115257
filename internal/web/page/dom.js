// Small helpers for the page's elements. No text is ever read as markup.
import { element } from "../../plan/diagram/web/dom.js";

export { element };

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no ${id}`);
  return found;
}

/** @type {(text: string, onclick: () => unknown, properties?: Partial<HTMLButtonElement>) => HTMLButtonElement} */
export const button = (text, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, text);

/**
 * A large button, with a line of small print.
 * @type {(title: string, about: Node | string, onclick: () => unknown) => HTMLButtonElement}
 */
export const tile = (title, about, onclick) =>
  element("button", { type: "button", className: "tile", onclick }, element("span", {}, title), element("small", {}, about));

/** @param {string[]} lines */
export function bullets(lines) {
  const most = 500, shown = lines.length > most ? [...lines.slice(0, most), `and ${lines.length - most} more`] : lines;
  return element("ul", {}, ...shown.map((line) => element("li", {}, line)));
}

/**
 * Leaves a text alone if it is the same, or a screen reader would say it again.
 * @type {(target: Element, text: string) => void}
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * Replaces an element's children. If a button among them had the focus, the one in its place gets it.
 * @type {(parent: HTMLElement, children: Node[]) => void}
 */
export function refill(parent, children) {
  const focused = [...parent.querySelectorAll("button")].findIndex((candidate) => candidate === document.activeElement);
  parent.replaceChildren(...children);
  const buttons = parent.querySelectorAll("button");
  if (focused >= 0) buttons[Math.min(focused, buttons.length - 1)]?.focus();
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Shows an error above the page, or with none takes it away.
 * @param {unknown} [error]
 */
export function warn(error) {
  byId("alert").hidden = error === undefined;
  byId("alert-text").textContent = error === undefined ? "" : messageOf(error);
}
