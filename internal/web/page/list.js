// The list as a sheet of cells to type in, with each bad row marked and explained in its place.
/** @import { Planner } from "./planner.js" */
/** @import { BadCell } from "./types.js" */
import { byId, element, warn } from "./dom.js";
import { plain } from "./words.js";

/** A browser lays out thousands of fields slowly, so a long list comes in parts. */
const rowsAtOnce = 100;

const inputById = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(row: number, column: number) => string} */
const cellId = (row, column) => `cell-${row}-${column}`;

/** @param {HTMLInputElement | null | undefined} cell */
function goTo(cell) {
  cell?.focus();
  cell?.select();
}

export class List {
  #body = byId("rows");
  #search = inputById("list-search");
  #onlyBad = inputById("only-bad");
  #mostRows = rowsAtOnce;
  /** @type {number | undefined} An empty row that is shown, to be filled in. */
  #newRow;
  /** @type {Map<string, string>} What was typed and is on its way to the server, by the cell's id. */
  #pending = new Map();
  #rendering = false;
  #lastTyped = "";

  /** @param {Planner} planner */
  constructor(planner) {
    this.planner = planner;
    planner.addEventListener("open", () => {
      [this.#search.value, this.#mostRows, this.#newRow] = ["", rowsAtOnce, undefined];
      this.#body.replaceChildren();
    });
    this.#search.oninput = this.#onlyBad.onchange = () => this.#render();
    byId("more-rows").onclick = () => {
      this.#mostRows += rowsAtOnce;
      this.#render();
    };
    byId("add-row").onclick = () => {
      this.#newRow = (planner.reading.cells?.length ?? 0) + 1;
      this.#render();
      byId(cellId(this.#newRow, 1)).focus();
    };
    this.#body.addEventListener("focusin", ({ target }) => this.#letTabInto(target instanceof Element ? target.closest("tr") : null));
  }

  /** Whether the planner has gone on to another cell, and must not be taken away from it. */
  get isInUse() { return this.#body.contains(document.activeElement) && document.activeElement?.id !== this.#lastTyped; }

  /** @param {boolean} goToProblem */
  show(goToProblem) {
    const { cells = [], problems = [] } = this.planner.reading;
    byId("only-bad-label").hidden = problems.length === 0;
    if (goToProblem) [this.#search.value, this.#onlyBad.checked] = ["", cells.length > rowsAtOnce];
    if (problems.length === 0) this.#onlyBad.checked = false;
    this.#render();
    if (goToProblem) goTo(this.#body.querySelector('[aria-invalid="true"]'));
  }

  #render() {
    const { cells = [], header = 0, problems = [] } = this.planner.reading, wanted = this.#search.value.trim().toLowerCase();
    const bad = new Set(problems.map(({ row }) => row));
    const fitting = cells.map((_, i) => i + 1).filter((row) => row === header ||
      (this.#onlyBad.checked ? bad.has(row) : cells[row - 1].length > 0) && cells[row - 1].join(" ").toLowerCase().includes(wanted));
    const shown = fitting.slice(0, this.#mostRows);
    Object.assign(byId("more-rows"), { hidden: shown.length === fitting.length, textContent: `Show more of the ${fitting.length} rows` });
    if (this.#newRow && !shown.includes(this.#newRow)) shown.push(this.#newRow);

    /** @type {number[]} */
    const widths = [];
    for (const row of shown) cells[row - 1]?.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 3, row < header ? 0 : Math.min(cell.length, 28))));
    this.#replaceRows(shown.flatMap((row) => this.#row(row, widths, bad.has(row) ? problems.filter((problem) => problem.row === row) : [])));
  }

  /**
   * Keeps the focus, and what is being typed.
   * @param {HTMLElement[]} rows
   */
  #replaceRows(rows) {
    const old = document.activeElement;
    this.#rendering = true;
    this.#body.replaceChildren(...rows);
    this.#rendering = false;
    this.#letTabInto(rows[0]);
    const again = old instanceof HTMLInputElement && !old.isConnected ? document.getElementById(old.id) : null;
    if (!(old instanceof HTMLInputElement && again instanceof HTMLInputElement)) return;
    if (old.value !== old.defaultValue) again.value = old.value;
    again.focus({ preventScroll: true });
    again.setSelectionRange(old.selectionStart, old.selectionEnd);
  }

  /** @type {(row: number, widths: number[], problems: BadCell[]) => HTMLElement[]} */
  #row(row, widths, problems) {
    const { cells = [], header = 0 } = this.planner.reading;
    const inputs = widths.map((size, i) => {
      const id = cellId(row, i + 1), wrong = problems.some(({ column }) => column === 0 || column === i + 1);
      const input = element("input", { id, size, defaultValue: this.#pending.get(id) ?? cells[row - 1]?.[i] ?? "", tabIndex: -1, spellcheck: false,
        ariaLabel: `${cells[header - 1]?.[i] || `Column ${i + 1}`}, row ${row}`, ariaInvalid: String(wrong),
        onblur: () => this.#commit(input, row, i + 1), onkeydown: (event) => this.#press(event, input, row, i + 1) });
      if (wrong) input.setAttribute("aria-describedby", `cause-${row}`);
      return element("td", {}, input);
    });
    const line = element("tr", { className: row === header ? "header" : "" }, element("th", { scope: "row" }, String(row)), ...inputs);
    const causes = element("td", { id: `cause-${row}`, colSpan: widths.length + 1 }, ...problems.map(({ cause }) => element("p", {}, plain(cause))));
    return problems.length > 0 ? [line, element("tr", { className: "cause" }, causes)] : [line];
  }

  /**
   * Tab passes through one row only, so that it can leave a long list.
   * @param {Element | null | undefined} line
   */
  #letTabInto(line) {
    for (const input of this.#body.querySelectorAll('input[tabindex="0"]')) input.setAttribute("tabindex", "-1");
    for (const input of line?.querySelectorAll("input") ?? []) input.tabIndex = 0;
  }

  /** @type {(event: KeyboardEvent, input: HTMLInputElement, row: number, column: number) => void} */
  #press(event, input, row, column) {
    if (event.key === "Enter") this.#commit(input, row, column);
    if (event.key === "Escape") input.value = input.defaultValue;
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    const inputs = /** @type {HTMLInputElement[]} */ ([...this.#body.querySelectorAll(`input[id$="-${column}"]`)]);
    goTo(inputs[inputs.indexOf(input) + (event.key === "ArrowUp" ? -1 : 1)]);
  }

  /** @type {(input: HTMLInputElement, row: number, column: number) => void} */
  #commit(input, row, column) {
    const { id, value } = input;
    if (this.#rendering || value === input.defaultValue) return;
    [input.defaultValue, this.#lastTyped] = [value, id];
    this.#pending.set(id, value);
    this.planner.edit({ kind: "cell", row, column, text: value }).catch(warn).finally(() => this.#pending.get(id) === value && this.#pending.delete(id));
  }
}
