// The two views of a plan, the diagram and the list, and the tabs between them.
/** @import { Diagram } from "../../plan/diagram/web/diagram.js" */
/** @import { Handlers } from "../../plan/diagram/web/types.js" */
/** @import { Planner } from "./planner.js" */
import { mount } from "../../plan/diagram/web/diagram.js";
import { byId, warn } from "./dom.js";
import { List } from "./list.js";
import { StopCard } from "./stop.js";

const tabs = ["diagram", "list"];

/** @param {Planner} planner */
function mountDiagram(planner) {
  /** @type {Diagram | undefined} */
  let diagram;
  const root = byId("diagram"), card = new StopCard(planner, () => diagram?.stage.focus());
  /** @type {Handlers} */
  const handlers = {
    onSelect: ({ job }) => void (planner.chosen = job),
    // Without a plan the diagram is still that of the step before, whose times and legs may differ.
    onStop: (stop) => void (planner.result?.plan && card.show(stop)),
    onDeparture: ({ job, leg, time }) => void (planner.result?.plan && planner.edit({ kind: "drag", job, leg, at: time }).catch(warn)),
  };
  planner.addEventListener("open", () => {
    diagram?.destroy();
    diagram = undefined;
  });
  planner.addEventListener("view", () => {
    const { view, result } = planner;
    root.classList.toggle("stale", !result?.plan);
    if (view && view !== diagram?.view) diagram?.update(view);
    if (view) diagram ??= mount(root, view, handlers);
  });
}

/** @param {Planner} planner */
export function mountViews(planner) {
  mountDiagram(planner);
  const list = new List(planner);

  /** @type {(shown: string, goToProblem?: boolean) => void} */
  function showTab(shown, goToProblem = false) {
    for (const tab of tabs) {
      Object.assign(byId(`${tab}-tab`), { ariaSelected: String(tab === shown), tabIndex: tab === shown ? 0 : -1 });
      byId(`${tab}-panel`).hidden = tab !== shown;
    }
    if (shown === "list") list.show(goToProblem);
  }

  for (const [i, tab] of tabs.entries()) {
    byId(`${tab}-tab`).onclick = () => showTab(tab);
    byId(`${tab}-tab`).onkeydown = ({ key }) => {
      if (!["ArrowLeft", "ArrowRight"].includes(key) || byId("list-tab").hidden) return;
      showTab(tabs[1 - i]);
      byId(`${tabs[1 - i]}-tab`).focus();
    };
  }

  let hadBadRows = false;
  planner.addEventListener("open", () => showTab("diagram"));
  planner.addEventListener("step", () => {
    const { cells, error, title = "" } = planner.reading, hasBadRows = Boolean(cells && error);
    const correcting = byId("list-panel").contains(document.activeElement);
    Object.assign(byId("rules"), { textContent: title, title });
    byId("list-tab").hidden = !cells;
    const stays = cells && (!hadBadRows || list.isInUse) && !byId("list-panel").hidden;
    showTab(hasBadRows || stays ? "list" : "diagram", hasBadRows && !correcting);
    if (hadBadRows && !hasBadRows && correcting && !stays) byId("headline").focus();
    hadBadRows = hasBadRows;
  });
}
