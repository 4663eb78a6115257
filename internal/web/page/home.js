// The first page, and all the ways to open a file: dropping, choosing and pasting.
/** @import { Edited, Label, Start, Upload } from "./types.js" */
import { call, uploadOf } from "./api.js";
import { ask } from "./dialog.js";
import { button, byId, element, refill, tile, warn } from "./dom.js";

/** @param {Label[]} labels */
export function showSaved(labels) {
  byId("recent").hidden = labels.length === 0;
  refill(byId("recent-list"), labels.map(({ id, title, saved }) => {
    const when = new Date(saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
    const question = { title: `Delete the work on ${title}?`, about: "Its edits and plans are lost. Your own file is not touched.", fields: [], action: "Delete" };
    const remove = () => ask(question, async () => showSaved(await call("DELETE", `saved/${id}`)));
    return element("li", {}, tile(title, `Saved ${when}`, () => (location.hash = id)), button("Delete", remove, { className: "quiet", ariaLabel: `Delete ${title}` }));
  }));
}

/** @type {(text: string) => Upload} */
const pasted = (text) => ({ name: text.trimStart().startsWith("{") ? "pasted.json" : "pasted.tsv", text });

/**
 * @param {Start} start
 * @param {(step: Edited) => Promise<void>} begin
 * @param {(files: Upload[]) => Promise<void>} open
 */
export function mountHome(start, begin, open) {
  /** @param {Iterable<File>} files */
  const openFiles = (files) => Promise.all([...files].map((file) => uploadOf(file, start.limits.fileBytes))).then(open).catch(warn);
  const chooser = /** @type {HTMLInputElement} */ (byId("files"));
  byId("choose").onclick = () => chooser.click();
  chooser.onchange = () => {
    if (chooser.files?.length) void openFiles(chooser.files);
    chooser.value = "";
  };
  byId("paste").onclick = () => ask({ title: "Paste cells", about: "Copy them in your spreadsheet, with the row of headings.", action: "Plan",
    fields: [{ name: "cells", label: "Cells", type: "lines", required: true }] }, ({ cells }) => open([pasted(cells)]));
  byId("examples").append(...start.examples.map(({ title, about, problem }) => tile(title, about, () => begin({ title: `Opened ${problem.file.name}`, problem }).catch(warn))));

  /** @param {DragEvent} event */
  const bringsFiles = (event) => Boolean(event.dataTransfer?.types.includes("Files")) && !document.querySelector("dialog");
  addEventListener("dragover", (event) => {
    if (bringsFiles(event)) event.preventDefault();
    document.body.classList.toggle("dragging", bringsFiles(event));
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (!bringsFiles(event)) return;
    event.preventDefault();
    void openFiles(event.dataTransfer?.files ?? []);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    if (target instanceof HTMLInputElement || document.querySelector("dialog") || !clipboardData) return;
    const text = clipboardData.getData("text/plain"); // a spreadsheet also offers a picture of the cells
    if (text.trim().includes("\n") || text.startsWith("{")) open([pasted(text)]).catch(warn);
    else if (clipboardData.files.length > 0) void openFiles(clipboardData.files);
  });
}
