import { opening } from "../../lib/lazy.js";

const STYLES = ["../../lib/study.css", "compare.css"].map((path) => new URL(path, import.meta.url));

/** @param {import("../../core/app.js").App} app */
export function mount(app) {
  const shared = { group: "On this network", enabled: () => Boolean(app.store.state.run) };
  app.shell.menus.compare.add(
    {
      ...shared,
      label: "Two methods side by side",
      choose: opening(app, () => import("./side-by-side.js"), STYLES),
    },
    {
      ...shared,
      label: "Every oracle and selector",
      choose: opening(app, () => import("./table.js"), STYLES),
    },
  );
}
