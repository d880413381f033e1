/** @import { App } from "../core/app.js" */
import { fill, h } from "./dom.js";
import { opening } from "./lazy.js";

/**
 * Add a tab whose module and style sheets load when it is first shown.
 * @param {App} app
 * @param {string} id
 * @param {string} label
 * @param {() => Promise<{mountPanel: (app: App, panel: HTMLElement) => void}>} load
 * @param {URL[]} [styles]
 */
export function lazyTab(app, id, label, load, styles = []) {
  const panel = app.shell.addTab(id, label);
  fill(panel, h("p", { class: "muted" }, "Loading…"));
  const opener = () => load().then(({ mountPanel }) => ({ open: () => mountPanel(app, panel) }));
  let asked = false;
  app.store.watch(["tab"], ({ tab }) => {
    if (asked || tab !== id) return;
    asked = true;
    opening(app, opener, styles)();
  });
  return panel;
}
