"use strict";
const byId = (id) => document.getElementById(id);
const view = byId("view"), plot = byId("plot"), details = byId("details");
const levels = [...plot.querySelectorAll(".level")];
const widths = [...new Set(levels.map((level) => Number(level.dataset.width)))];
const jobs = [...plot.querySelectorAll(".job")];
const rows = [...document.querySelectorAll("tbody tr")];
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

// Zooming stretches the plot, and shows the labels that were laid out for the widest level that fits into it.
let zoom = 1;

function setZoom(wanted, fixedX = view.clientWidth / 2) {
  const fitted = Math.max(view.clientWidth, widths[0]);
  const deepest = Math.max(1, 2 * widths.at(-1) / fitted);
  const share = (view.scrollLeft + fixedX) / plot.getBoundingClientRect().width;
  zoom = clamp(wanted, 1, deepest);
  const width = Math.floor(fitted * zoom);
  plot.style.minWidth = 0;
  plot.style.width = width + "px";
  view.scrollLeft = share * width - fixedX;
  showLevel(width);
  byId("zoom-in").ariaDisabled = zoom === deepest;
  byId("zoom-out").ariaDisabled = byId("zoom-fit").ariaDisabled = zoom === 1;
}

function showLevel(width) {
  const shown = widths.findLast((w) => w <= width);
  for (const level of levels) level.classList.toggle("shown", Number(level.dataset.width) === shown);
  byId("omitted").hidden = plot.querySelector(".names.shown").dataset.omitted === "0";
}

const xInView = (event) => event.clientX - view.getBoundingClientRect().left;

byId("zoom").hidden = false;
byId("zoom-in").addEventListener("click", () => setZoom(zoom * 2));
byId("zoom-out").addEventListener("click", () => setZoom(zoom / 2));
byId("zoom-fit").addEventListener("click", () => setZoom(1));
view.addEventListener("dblclick", (event) => setZoom(zoom * 2, xInView(event)));
view.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  setZoom(zoom * Math.exp(-clamp(event.deltaY, -40, 40) / 100), xInView(event));
}, { passive: false });
view.addEventListener("pointermove", (event) => {
  if (event.pointerType === "mouse" && event.buttons === 1) view.scrollLeft -= event.movementX;
});
addEventListener("resize", () => setZoom(zoom));
addEventListener("beforeprint", () => showLevel(400));
addEventListener("afterprint", () => setZoom(zoom));

// Days of traffic would be a solid block, so they open on their first stretch.
const crowd = 150, pixelsPerJob = 12;
setZoom(jobs.length > crowd ? jobs.length * pixelsPerJob / view.clientWidth : 1, 0);

// One job at a time is picked, in the plot and in the table.
let picked = -1;
const jobAt = (element) => Number(element?.closest("[data-job]")?.dataset.job ?? -1);

function pick(job) {
  for (const element of [jobs[picked], rows[picked]]) element?.classList.remove("picked");
  picked = job;
  for (const element of [jobs[picked], rows[picked]]) element?.classList.add("picked");
  plot.classList.toggle("picking", job >= 0);
  details.hidden = true;
}

// showDetails puts them on whichever side of the stretch from left to right has room.
function showDetails(job, left, right, y) {
  if (job !== picked) pick(job);
  if (job < 0) return;
  const gap = 14, edge = 8, page = document.documentElement;
  details.textContent = jobs[job].ariaLabel;
  details.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = details;
  const x = right + gap + width + edge <= page.clientWidth ? right + gap : left - gap - width;
  details.style.left = clamp(x, edge, page.clientWidth - width - edge) + "px";
  details.style.top = clamp(y + gap, edge, page.clientHeight - height - edge) + "px";
}

function showFocused() {
  const job = plot.contains(document.activeElement) ? jobAt(document.activeElement) : -1;
  if (job < 0) return pick(-1);
  const box = jobs[job].getBoundingClientRect();
  showDetails(job, box.left, box.right, box.top);
}

function focusJob(job) {
  jobs[job]?.focus({ preventScroll: true });
  jobs[job]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  showFocused();
}

plot.addEventListener("pointermove", (event) => {
  const job = jobAt(event.target);
  if (job < 0) showFocused();
  else showDetails(job, event.clientX, event.clientX, event.clientY);
});
plot.addEventListener("pointerleave", showFocused);
view.addEventListener("focusin", showFocused);
view.addEventListener("focusout", () => pick(-1));

const table = byId("table");
table.addEventListener("pointermove", (event) => jobAt(event.target) === picked || pick(jobAt(event.target)));
table.addEventListener("pointerleave", showFocused);
table.addEventListener("click", (event) => event.target.closest("button") && focusJob(jobAt(event.target)));

const keys = new Map([
  ["+", () => setZoom(zoom * 2)], ["=", () => setZoom(zoom * 2)], ["-", () => setZoom(zoom / 2)], ["0", () => setZoom(1)],
  ["Escape", () => document.activeElement.blur()],
]);
const steps = new Map([["ArrowLeft", -1], ["ArrowRight", 1]]);

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const inPlot = () => jobs.includes(document.activeElement);
  if (!keys.has(event.key) && !(steps.has(event.key) && inPlot())) return;
  event.preventDefault();
  keys.get(event.key)?.();
  if (inPlot()) focusJob(jobAt(document.activeElement) + (steps.get(event.key) ?? 0));
});
