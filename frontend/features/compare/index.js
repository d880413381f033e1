import { opening } from "../../lib/lazy.js";

export const styles = new URL("compare.css", import.meta.url);

/** @param {import("../../core/app.js").App} app */
export function mount(app) {
  const shared = { group: "On this network", enabled: () => Boolean(app.store.state.run) };
  app.shell.menus.compare.add(
    {
      ...shared,
      label: "Two methods side by side",
      choose: opening(app, () => import("./side-by-side.js")),
    },
    {
      ...shared,
      label: "Every oracle and selector",
      choose: opening(app, () => import("./table.js")),
    },
  );
}
