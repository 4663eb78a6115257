// A stop that was clicked: whom it waits for, and what the other order would cost.
/** @import { Planner } from "./planner.js" */
/** @import { Result, Step } from "./types.js" */
import { Run } from "./api.js";
import { byId, messageOf, setText, warn } from "./dom.js";
import { amountText, costOf, plain } from "./words.js";

export class StopCard {
  /** @type {Run | undefined} */
  #run;
  /** @type {Step | undefined} The plan with the other order. */
  #other;
  /** @type {object | undefined} The stop that is shown. */
  #stop;

  /**
   * @param {Planner} planner
   * @param {() => void} onClose
   */
  constructor(planner, onClose) {
    this.planner = planner;
    const close = () => {
      this.#hide();
      onClose();
    };
    byId("stop-close").onclick = close;
    byId("stop").onkeydown = ({ key }) => void (key === "Escape" && close());
    byId("stop-swap").onclick = () => {
      if (this.#other) planner.adopt(this.#other).catch(warn);
      close();
    };
    planner.addEventListener("step", () => this.#hide());
  }

  /** @param {{ job: string, leg: number, text: string, waitsFor: string[] }} stop */
  async show(stop) {
    this.#hide();
    this.#stop = stop;
    byId("stop").hidden = false;
    byId("stop-title").textContent = `Why ${stop.job} stops`;
    byId("stop-text").textContent = `It waits ${stop.text}.`;
    byId("stop-title").focus();
    if (stop.waitsFor.length === 0) return this.#say("It waits for nobody else, so there is no other order to try.");
    this.#say("Trying the other order…");
    try {
      const { result: before } = this.planner, step = await this.planner.preview({ kind: "first", job: stop.job, leg: stop.leg });
      if (this.#stop !== stop) return;
      this.#run = new Run({ problem: step.problem }, ({ result }) => this.#take(step, result, before));
      const last = await this.#run.ended;
      if (last) this.#take(step, last.result, before);
    } catch (error) {
      if (this.#stop === stop) this.#say(messageOf(error));
    }
  }

  /** @type {(step: Step, result: Result | undefined, before: Result | undefined) => void} */
  #take(step, result, before) {
    const cost = costOf(result, before);
    if (result?.status === "infeasible") return this.#say(["The other order is not possible.", ...(result.reasons?.[0]?.lines ?? []).map(plain)].join("\n"));
    if (!result || cost === undefined) return result?.stopped && this.#say("No plan with the other order was found in time.");
    this.#other = { ...step, result: { plan: this.#other?.result?.plan, ...result } };
    const amount = amountText(this.planner.view, Math.abs(cost)), outcome = cost === 0 ? "costs nothing" : `${cost > 0 ? "costs" : "saves"} ${amount}`;
    const certainty = result.status === "optimal" ? "" : result.stopped ? " A better plan with that order may exist." : " Still looking for better…";
    this.#say(`The other order ${outcome}.${certainty}`);
  }

  /** @param {string} text */
  #say(text) {
    setText(byId("stop-other"), text);
    byId("stop-swap").hidden = !this.#other;
  }

  #hide() {
    this.#run?.cancel();
    this.#run = this.#other = this.#stop = undefined;
    byId("stop").hidden = true;
  }
}
