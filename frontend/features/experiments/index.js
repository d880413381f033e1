import { opening } from "../../lib/lazy.js";

export const styles = new URL("experiments.css", import.meta.url);

/** @param {import("../../core/app.js").App} app */
export function mount(app) {
  const group = "Experiments";
  app.shell.menus.compare.add(
    { group, label: "The paper's Table I", choose: opening(app, () => import("./table-one.js")) },
    { group, label: "How often the bound holds", choose: opening(app, () => import("./sweep.js")) },
  );
}
