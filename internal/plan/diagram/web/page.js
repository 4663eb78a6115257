// The stand-alone page: a diagram, and a table whose names lead into it.
/** @import { View } from "./types.js" */
import { mount } from "./diagram.js";

const pageRoot = /** @type {HTMLElement} */ (document.getElementById("diagram"));
/** @type {View} */
const pageView = JSON.parse(document.getElementById("view")?.textContent ?? "");
const pageRows = document.querySelectorAll("tbody tr");

const pageDiagram = mount(pageRoot, pageView, {
  onSelect({ job }) {
    pageRows.forEach((row, i) => row.classList.toggle("picked", pageView.jobs[i].id === job));
  },
});

document.getElementById("table")?.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  pageDiagram.select(pageView.jobs[Number(target.value)].id);
  pageDiagram.stage.focus({ preventScroll: true });
  scrollTo(0, 0);
});
