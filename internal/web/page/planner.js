// The state of the page: the work, what the server reads in its current step, and the run that solves it.
// It fires "step" when another problem is shown, "result" when more is known of it, and "view" when there is more to draw.
/** @import { Change, Edited, Reading, Result, RunEvent, Step, View } from "./types.js" */
/** @import { Work } from "./work.js" */
import { Run, call } from "./api.js";
import { warn } from "./dom.js";

export class Planner extends EventTarget {
  /** @type {Reading} */
  reading = { kind: "list", noun: "ship" };
  /** @type {View | undefined} It may still be that of the step before. */
  view;
  /** @type {Run | undefined} */
  run;
  certifying = false;
  /** @type {string | undefined} The job that is chosen in the diagram. */
  chosen;
  /** @type {Promise<unknown>} */
  #lastAction = Promise.resolve();
  /** @type {Work | undefined} */
  #work;

  get isOpen() { return this.#work !== undefined; }

  get work() {
    if (!this.#work) throw new Error("no plan is open");
    return this.#work;
  }

  get problem() { return this.work.step.problem; }
  get result() { return this.work.step.result; }

  /** @param {string} name */
  setting(name) { return this.problem.settings?.find((setting) => setting.name === name)?.value; }

  /** @param {Work} work */
  open(work) {
    return this.#inTurn(async () => {
      const reading = await read(work.step);
      this.#endRun();
      [this.#work, this.view, this.chosen] = [work, undefined, undefined];
      this.#fire("open");
      this.#show(reading);
    });
  }

  close() {
    return this.#inTurn(async () => {
      this.#endRun();
      this.#work = undefined;
    });
  }

  /**
   * What a change would make of the problem. It is solved from the current plan.
   * @type {(change: Change) => Promise<Edited>}
   */
  preview(change) { return call("POST", "edit", { problem: this.problem, result: this.result, change }); }

  /** The commands for the plan as it is now. */
  async commands() { return (await read(this.work.step)).commands; }

  /** @param {Change} change */
  edit(change) { return this.#inTurn(async () => this.#add(await this.preview(change))); }

  /** @param {Step} step */
  adopt(step) { return this.#inTurn(() => this.#add(step)); }

  /**
   * Undoes or redoes steps.
   * @param {number} by
   */
  move(by) {
    return this.#inTurn(async () => {
      const { work } = this, step = work.steps[work.at + by];
      if (!step || by === 0) return;
      const reading = await read(step);
      this.#endRun();
      work.at += by;
      work.save();
      this.#show(reading);
    });
  }

  /**
   * Solves the current step, from its best plan so far. It returns the run's last event, unless another run took its place.
   * @param {boolean} certify
   */
  async solve(certify = false) {
    this.run?.cancel();
    const { work } = this, { step } = work, known = step.result;
    const run = new Run({ problem: step.problem, result: known, certify, draw: true }, (event) => this.#take(event, known));
    [this.run, this.certifying] = [run, certify];
    this.#fire("result");
    try {
      const last = await run.ended;
      if (last) this.#take(last, known);
      return last;
    } finally {
      if (this.run === run) this.#endRun();
    }
  }

  /** @param {"open" | "step" | "result" | "view"} name */
  #fire(name) { this.dispatchEvent(new Event(name)); }

  /**
   * Each edit builds on the one before, however fast they come.
   * @param {() => Promise<void>} action
   */
  #inTurn(action) {
    const done = this.#lastAction.then(action);
    this.#lastAction = done.catch(() => {}); // its caller is told
    return done;
  }

  /** @param {Step} step */
  async #add(step) {
    const reading = await read(step);
    this.#endRun();
    this.work.push(step);
    this.work.save();
    this.#show(reading);
  }

  /** @param {Reading} reading */
  #show(reading) {
    this.reading = reading;
    if (this.result?.stopped || this.result?.plan || !this.view) this.view = reading.view;
    if (!reading.error && !this.result?.stopped) this.solve().catch(warn);
    this.#fire("step");
    this.#fire("result");
    this.#fire("view");
  }

  /** @type {(event: RunEvent, known: Result | undefined) => void} */
  #take({ result, view }, known) {
    if (!result || known?.stopped && (saysLess(result, known) || known.loosened && this.certifying)) return;
    this.work.step.result = { plan: this.result?.plan, ...result };
    this.view = view ?? this.view;
    this.#fire("result");
    if (view) this.#fire("view");
  }

  /** A run that is cut off keeps its best plan. */
  #endRun() {
    if (!this.run) return;
    this.run.cancel();
    this.run = undefined;
    if (this.result?.plan) this.result.stopped ??= "interrupted";
    this.work.save();
    this.#fire("result");
  }
}

/** @type {(step: Step) => Promise<Reading>} */
const read = ({ problem, result }) => call("POST", "read", { problem, result });

/**
 * A further run proves its bound afresh, and must not take back what is known.
 * @type {(result: Result, known: Result) => boolean}
 */
function saysLess(result, known) {
  if (known.status === "infeasible") return result.status !== "infeasible";
  if (result.value === undefined) return known.value !== undefined;
  return result.value === known.value && (result.bound ?? 0) < (known.bound ?? 0);
}
