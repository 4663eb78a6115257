// The steps that lead to a plan, saved on the server after each change.
/** @import { History, Label, Step } from "./types.js" */
import { Refusal, call } from "./api.js";
import { byId, messageOf, warn } from "./dom.js";

/** Each step holds its whole problem, so beyond these limits the oldest can no longer be undone. No edit is lost with them. */
const mostSteps = 100, mostCharacters = 16 * 2 ** 20;
const retryAfter = 3000;

const newId = () => [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export class Work {
  #saving = false;
  #changed = false;
  #warned = false;

  /**
   * @param {History} history
   * @param {Partial<Label>} label
   */
  constructor({ steps, at }, { id = newId(), revision = 0, source }) {
    this.steps = steps;
    this.at = at;
    this.id = id;
    this.revision = revision;
    this.source = source;
  }

  /**
   * Opens saved work, or what this tab had not yet saved when it was reloaded.
   * @param {string} id
   */
  static async open(id) {
    const unsaved = JSON.parse(sessionStorage.getItem(id) ?? "null");
    if (!unsaved) {
      const saved = await call("GET", `saved/${id}`);
      byId("saved").textContent = "Saved";
      return new Work(saved.work, saved);
    }
    /** @type {Label[]} */
    const labels = await call("GET", "saved");
    const arrived = labels.some((label) => label.id === id && label.revision === unsaved.revision + 1); // the save that the reload cut off
    const work = new Work(unsaved.work, { ...unsaved, id, revision: unsaved.revision + (arrived ? 1 : 0) });
    work.save();
    return work;
  }

  get step() { return this.steps[this.at]; }

  /** The result that the current one is compared with: the last that has a plan. */
  before(at = this.at) { return this.steps.slice(0, at).findLast((step) => step.result?.plan)?.result; }

  /** @param {Step} step */
  push(step) {
    this.steps = [...this.steps.slice(0, this.at + 1), step].slice(-mostSteps);
    const fit = Math.max(2, Math.floor(mostCharacters / JSON.stringify(step).length));
    this.steps = this.steps.slice(-fit);
    this.at = this.steps.length - 1;
  }

  save() {
    this.#changed = true;
    this.#keepInTab();
    if (!this.#saving) void this.#send();
  }

  get #piece() {
    return { title: this.step.problem.file.name.slice(0, 80), source: this.source, revision: this.revision, work: { version: 1, steps: this.steps, at: this.at } };
  }

  #keepInTab() {
    sessionStorage.removeItem(this.id);
    try {
      if (this.#changed) sessionStorage.setItem(this.id, JSON.stringify(this.#piece));
    } catch {
      // It is too large for the browser's store. The server's copy follows in a moment.
    }
  }

  async #send() {
    const status = byId("saved");
    this.#saving = true;
    while (this.#changed) {
      this.#changed = false;
      if (!this.#warned) status.textContent = "Saving…";
      try {
        this.revision = (await call("PUT", `saved/${this.id}`, this.#piece)).revision;
        this.#keepInTab();
        this.#warned = false;
      } catch (error) {
        this.#changed = true;
        if (error instanceof Refusal && error.status === 409) this.#becomeCopy();
        else await this.#failed(error);
      }
    }
    this.#saving = false;
    Object.assign(status, { textContent: "Saved", className: "" });
  }

  /** Another tab has saved the same work, and neither may lose its edits. */
  #becomeCopy() {
    const shown = location.hash === `#${this.id}`;
    sessionStorage.removeItem(this.id);
    Object.assign(this, { id: newId(), revision: 0 });
    this.#keepInTab();
    if (shown) history.replaceState(null, "", `#${this.id}`);
    warn("This plan was also changed in another tab, so this tab now works on a copy. Both are under Open.");
  }

  /** @param {unknown} error */
  async #failed(error) {
    Object.assign(byId("saved"), { textContent: "Not saved", className: "failed" });
    if (!this.#warned) warn(`Your last change is not saved yet. ${messageOf(error)}`);
    this.#warned = true;
    await new Promise((resolve) => setTimeout(resolve, retryAfter));
  }
}
