/** @import { App } from "../../core/app.js" */
import { opening } from "../../lib/lazy.js";

/** The Bounds tab, which loads when it is first shown. @param {App} app */
export function mount(app) {
  const panel = app.shell.addTab("bounds", "Bounds");
  const load = async () => {
    const { mountPanel } = await import("./panel.js");
    return { open: () => mountPanel(app, panel) };
  };
  let opened = false;
  app.store.watch(["tab"], ({ tab }) => {
    if (opened || tab !== "bounds") return;
    opened = true;
    opening(app, load, [new URL("bounds.css", import.meta.url)])();
  });
}
