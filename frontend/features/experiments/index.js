import { opening } from "../../lib/lazy.js";

const STYLES = ["../../lib/study.css", "experiments.css"].map(
  (path) => new URL(path, import.meta.url),
);

/** @param {import("../../core/app.js").App} app */
export function mount(app) {
  const group = "Experiments";
  app.shell.menus.compare.add(
    {
      group,
      label: "The paper's Table I",
      choose: opening(app, () => import("./table-one.js"), STYLES),
    },
    {
      group,
      label: "How often the bound holds",
      choose: opening(app, () => import("./sweep.js"), STYLES),
    },
  );
}
